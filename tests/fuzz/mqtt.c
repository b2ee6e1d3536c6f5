/*
 * An input is the end of a topic or the value of --map, a newline, and a payload. The payload is
 * also taken for a graph's annotation.
 */
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clients/mqtt/history.h"
#include "clients/mqtt/sensor.h"
#include "common/text/printable.h"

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
		assert(strlen(command->screen) <= TRIPLANE_MAX_NAME);
	assert(command->screen || !command->configures_screen);
	assert(command->screen || command->turn != TRIPLANE_SWITCH_PIN);
	assert(box.width > 0 && box.height > 0);
	assert(!isinf(widget->value) && !strpbrk(command->value, "\033\t\n"));
	assert(command->kind != COMMAND_BAR || widget->range.min < widget->range.max);
	if (command->kind == COMMAND_TEXT || command->kind == COMMAND_NOTIFY)
		assert(command->empty || *widget->text);
}

static void add_to_history(const struct command *command, const uint8_t *annotation, size_t size)
{
	struct history history = { 0 };
	struct buffer out = { 0 };
	struct command whole;
	struct error error;

	history_decode(&history, annotation, size);
	if (history_add(&history, command, &whole, &error) > 0 &&
	    history_encode(&history, &out, &error) == 0)
		assert(out.size <= TRIPLANE_MAX_ANNOTATION);
	command_finish(&whole);
	history_finish(&history);
	buffer_finish(&out);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const uint8_t *end = memchr(data, '\n', size);
	char *path = end ? strndup((const char *)data, end - data) : NULL;
	struct error error = { 0 };
	struct command command;
	struct sensor sensor;

	if (!path)
		return 0;
	size -= end + 1 - data;
	data = end + 1;
	if (command_parse(&command, path, data, size, &error) == 0)
		check(&command);
	else
		assert(error.text[0]);
	command_finish(&command);
	if (sensor_parse(&sensor, path, &error) == 0) {
		sensor_read(&sensor, data, size, &command, &error);
		check(&command);
		command_finish(&command);
	}
	if (command_parse(&command, "graph", "1", 1, &error) == 0)
		add_to_history(&command, data, size);
	command_finish(&command);
	free(path);
	return 0;
}
