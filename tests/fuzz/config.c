/* Any bytes give a config that equals itself, or an error that names the file. */
#include <stdlib.h>
#include <string.h>

#include "daemon/config/config.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct options options = { .config_path = "/etc/t.conf" };
	struct error error;
	struct config *config = config_parse(data, size, &options, &error);

	if (!config) {
		if (strncmp(error.text, "/etc/t.conf:", 12) != 0)
			abort();
		return 0;
	}

	struct config *again = config_parse(data, size, &options, &error);

	if (!again || config_differs(config, again, ""))
		abort();
	config_destroy(config);
	config_destroy(again);
	return 0;
}
