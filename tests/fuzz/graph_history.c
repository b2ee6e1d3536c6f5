/* Any client may have written a surface's annotation. What is read from it must survive a trip. */
#include <stdlib.h>
#include <string.h>

#include "clients/cli/history.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct history first, second;
	struct options options = { 0 }, again = { 0 };
	struct buffer encoded = { 0 };
	struct error error;

	if (history_decode(&first, &options, data, size) &&
	    history_encode(&first, &options, NULL, &encoded, &error) == 0 &&
	    (!history_decode(&second, &again, encoded.data, encoded.size) ||
	     second.count != first.count ||
	     memcmp(options.number, again.number, sizeof(options.number)) != 0))
		abort();
	buffer_finish(&encoded);
	return 0;
}
