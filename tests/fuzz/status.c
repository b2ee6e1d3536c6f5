/* Any bytes as each of the kernel's files that the machine's own readings come from. */
#include <stdlib.h>

#include "clients/system/kernel.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	FILE *file = size ? fmemopen((void *)data, size, "r") : NULL;

	if (!file)
		return 0;
	kernel_parse_cpu(file);
	rewind(file);
	kernel_parse_memory(file);
	rewind(file);
	kernel_parse_disks(file, -1);
	rewind(file);

	int one = kernel_parse_network(file, -1, "eth0").sources;

	rewind(file);
	if (one > kernel_parse_network(file, -1, NULL).sources)
		abort();
	fclose(file);
	return 0;
}
