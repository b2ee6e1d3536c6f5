/* Any client may have written a surface's annotation. What is read from it must survive a trip. */
#include <stdlib.h>

#include "clients/actions/history.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct history first, second;
	struct options options = { .dialect.remakes_graph = size % 2 };
	struct buffer encoded = { 0 };
	struct error error;

	if (!history_decode(&first, data, size))
		return 0;
	history_recall(&first, &options);
	if (history_encode(&first, &options, first.last_value, NULL, &encoded, &error) == 0 &&
	    (!history_decode(&second, encoded.data, encoded.size) || second.count != first.count ||
	     !history_has_options(&second, &options)))
		abort();
	buffer_finish(&encoded);
	return 0;
}
