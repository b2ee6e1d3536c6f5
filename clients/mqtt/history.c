/* The annotation is the members as JSON, a NUL, and the values as 32-bit floats. */
#include "clients/mqtt/history.h"

#include <stdlib.h>
#include <string.h>

void history_finish(struct history *history)
{
	json_decref(history->members);
}

void history_decode(struct history *history, const uint8_t *annotation, size_t size)
{
	const uint8_t *end = size ? memchr(annotation, '\0', size) : NULL;

	history->members = end ? json_loads((const char *)annotation, 0, NULL) : NULL;
	if (!history->members)
		return;
	history->count = MIN((annotation + size - end - 1) / sizeof(float), WIDGET_MAX_POINTS);
	memcpy(history->values, end + 1, history->count * sizeof(float));
}

int history_encode(const struct history *history, struct buffer *out, struct error *error)
{
	/* Judged as if the history were full, so that what works today works next week. */
	char text[TRIPLANE_MAX_ANNOTATION - sizeof(history->values)];
	size_t size = json_dumpb(history->members, text, sizeof(text), JSON_COMPACT);

	if (size >= sizeof(text))
		return error_set(error, "its members have more than %zu bytes; shorten the label",
				 sizeof(text) - 1);
	text[size] = '\0';
	if (!size || !buffer_append(out, text, size + 1) ||
	    !buffer_append(out, history->values, history->count * sizeof(float)))
		return error_set(error, "out of memory");
	return 0;
}

/* Only a graph has values, and only a graph inherits. "reading" and "reset" are for one value. */
static json_t *merge_members(const struct history *history, const struct command *message)
{
	bool inherits = message->kind == COMMAND_GRAPH && !message->reset && history->count > 0;
	json_t *members = inherits ? json_copy(history->members) : json_object();

	json_object_del(members, "reading");
	json_object_update(members, message->json);
	json_object_del(members, "reset");
	return members;
}

int history_add(struct history *history, const struct command *message, struct command *whole,
		struct error *error)
{
	json_t *members = merge_members(history, message);
	bool is_repeat = message->replayed && json_equal(members, history->members);

	json_decref(history->members);
	history->members = members;
	if (command_from_members(whole, message->kind, json_copy(members), error) < 0)
		return -1;
	if (is_repeat)
		return 0;
	if (message->reset || message->kind != COMMAND_GRAPH)
		history->count = 0;
	if (message->kind != COMMAND_GRAPH)
		return 1;
	/* Later values are converted to the unit that the first came with. */
	if (whole->widget.unit == whole->number.unit)
		json_object_set_new(members, "unit", json_string(whole->number.unit));
	if (history->count == WIDGET_MAX_POINTS)
		memmove(history->values, history->values + 1, --history->count * sizeof(float));
	history->values[history->count++] = (float)whole->widget.value;
	whole->widget.values = history->values;
	whole->widget.value_count = history->count;
	return 1;
}
