/* Any bytes as a file of settings. The first says which kind of value its lines have. */
#include <stdlib.h>
#include <string.h>

#include "common/settings/ini.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static int take(void *data, struct ini_line *line, struct error *error)
{
	uint8_t choice = *(const uint8_t *)data;

	for (bool more = line->key; more; more = line->separator) {
		const char *item = ini_item(line, choice / 2 % (INI_COMMAND + 1),
					    choice % 2 ? ",+" : "", error);

		if (!item)
			return -1;
		if (strchr(item, '\n'))
			abort();
	}
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct ini_file file = { .take = take, .data = (void *)data };
	struct buffer text = { 0 };
	struct error error;

	if (size && ini_parse(&file, data + 1, size - 1, &text, &error) < 0 &&
	    !strstr(error.text, "line "))
		abort();
	buffer_finish(&text);
	return 0;
}
