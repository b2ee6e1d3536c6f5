/* A line of a batch: its words, its options, and the box that they come to. */
#include <stdlib.h>
#include <string.h>

#include "clients/cli/commands.h"
#include "clients/cli/words.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_place(const struct geometry *geometry)
{
	struct box panel = { .width = 320, .height = 240 };
	struct box room = geometry_room(geometry, panel);
	struct box box = geometry_place(geometry, panel, room.width, room.height);

	if (box.width < 1 || box.height < 1 || MAX(box.width, box.height) > GEOMETRY_MAX_PIXELS ||
	    MAX(abs(box.x), abs(box.y)) > GEOMETRY_MAX_PIXELS)
		abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *line = strndup((const char *)data, size);
	const struct command *command;
	struct words words = { 0 };
	struct options options;
	struct error error;

	if (line && words_split(&words, line, &error) == 0 &&
	    command_parse(words.items, words.count, size % 2, &command, &options, &error) == 0)
		check_place(&options.geometry);
	words_finish(&words);
	free(line);
	return 0;
}
