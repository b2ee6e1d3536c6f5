/* An input is the end of a topic, a newline, and a payload. */
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clients/mqtt/command.h"
#include "common/printable.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_name(const char *name)
{
	assert(*name && strlen(name) <= COMMAND_MAX_NAME && printable_check(name, strlen(name)));
}

/* What the bridge relies on, in a command that was accepted. */
static void check(const struct command *command)
{
	const struct widget *widget = &command->widget;
	struct box box = geometry_place(&command->geometry, (struct box){ 0, 0, 320, 240 }, 10, 10);

	check_name(command->name);
	if (command->screen)
		check_name(command->screen);
	assert(command->screen || !command->configures_screen);
	assert(command->screen || command->turn != TRIPLANE_SWITCH_PIN);
	assert(box.width > 0 && box.height > 0);
	assert(isfinite(widget->value) && widget->range.min < widget->range.max);
	if (command->kind == COMMAND_TEXT || command->kind == COMMAND_NOTIFY)
		assert(command->empty || *widget->text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const uint8_t *end = memchr(data, '\n', size);
	char *path = end ? strndup((const char *)data, end - data) : NULL;
	struct error error = { 0 };
	struct command command;

	if (!path)
		return 0;
	if (command_parse(&command, path, end + 1, data + size - end - 1, &error) == 0)
		check(&command);
	else
		assert(error.text[0]);
	command_finish(&command);
	free(path);
	return 0;
}
