/* What a message asks for, read from its topic and payload. No I/O. */
#ifndef TRIPLANE_MQTT_COMMAND_H
#define TRIPLANE_MQTT_COMMAND_H

#include <jansson.h>

#include "clients/image/image.h"
#include "clients/widgets/widget.h"
#include "common/value/number.h"

#define COMMAND_MAX_PAYLOAD (4 << 20)
/* Leaves room for the prefix that the bridge's surfaces have. */
#define COMMAND_MAX_NAME 100

enum command_kind {
	COMMAND_TEXT,
	COMMAND_BAR,
	COMMAND_GRAPH,
	COMMAND_NOTIFY,
	COMMAND_IMAGE,
	COMMAND_PUT,
	/* The topics of those may end with a name. */
	COMMAND_LAST_NAMED = COMMAND_PUT,
	COMMAND_REMOVE,
	COMMAND_SCREEN,
	COMMAND_BACKLIGHT,
	COMMAND_POWER,
	COMMAND_CONTRAST,
};

struct command {
	enum command_kind kind;
	/* Of the surface or the reading: the kind's own, unless the message gave one. */
	const char *name;
	bool named;
	/* The payload, or the text in it, is empty. That is how a retained message is withdrawn. */
	bool empty;
	/* For the caller to set: the message is a retained one, which may have come before. */
	bool replayed;

	/* TEXT, BAR, GRAPH, NOTIFY and IMAGE */
	struct widget widget;
	struct geometry geometry;
	int z, blend;
	bool has_z, blink;
	uint32_t ttl_ms;
	bool has_ttl;
	/* Also for SCREEN. NULL is every screen. */
	const char *screen;
	int priority;
	uint32_t dwell_ms;
	bool configures_screen;

	/* BAR and GRAPH: the widget's unit points into `number` if it came with the value. */
	struct number_reading number;
	/* The message was refused for its value; and this one stands in for such a message. */
	bool has_bad_value, replaces_bad_value;
	uint32_t stale_ms;
	bool reset;

	/* IMAGE: the file, and how to read it but for the box. */
	struct buffer image;
	struct image_options image_options;
	/* For the caller to set, once it has read that file. */
	const struct image *picture;

	/* PUT: the value is not in `put`, but beside it. */
	struct triplane_put_fields put;
	char value[TRIPLANE_MAX_VALUE + 1];
	/* REMOVE */
	bool all;
	/* SCREEN */
	enum triplane_switch turn;
	/* BACKLIGHT and POWER */
	bool on;
	/* CONTRAST: a percentage, or TRIPLANE_CONTRAST_DEFAULT. */
	int contrast;

	/* What the strings point into, beside the topic. A graph always has `json`. */
	struct buffer text;
	json_t *json;
};

/*
 * `path` is the end of the topic, "KIND" or "KIND/NAME", and must outlive the command. Returns 0,
 * or -1. The command must not move, and must be finished either way.
 */
int command_parse(struct command *command, const char *path, const void *payload, size_t size,
		  struct error *error);

/* The same for a JSON object, which it takes over. */
int command_from_members(struct command *command, enum command_kind kind, json_t *members,
			 struct error *error);
void command_finish(struct command *command);

/*
 * For a command that command_parse() has refused. If it is a bar or a graph and its value was at
 * fault, makes it the same command with no value, and returns true.
 */
bool command_drop_value(struct command *command, const char *path);

/* It tells of a moment, not of how the panel should be, so it is not to be done again. */
bool command_is_momentary(const struct command *command);

#endif
