/* Any bytes as each of the kernel's files that the machine's own readings come from. */
#include <stdlib.h>
#include <string.h>

#include "clients/system/kernel.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	/* No folder is below this. */
	static const char root[] = "/dev/null";
	char *text = strndup(size ? (const char *)data : "", size);

	if (!text)
		return 0;
	kernel_parse_number(text);
	kernel_parse_cpu(text);
	kernel_parse_memory(text);
	kernel_parse_disks(text, root);
	if (kernel_parse_network(text, root, "eth0").sources >
	    kernel_parse_network(text, root, NULL).sources)
		abort();
	free(text);
	return 0;
}
