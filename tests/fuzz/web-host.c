/* Any Host header. A server on loopback must allow none that could be another site's name. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "clients/web/hosts.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct hosts loopback, beyond = { { "panel.example" }, 1, "shelf.example" };
	char *header = strndup((const char *)data, size);
	bool allowed_beyond = hosts_allow(&beyond, header);

	if (hosts_allow(&loopback, header)) {
		bool numeric = header[strspn(header, "0123456789abcdefABCDEF.:[]")] == '\0';

		if (!allowed_beyond || (!numeric && !strcasestr(header, "localhost")))
			abort();
	}
	free(header);
	return 0;
}
