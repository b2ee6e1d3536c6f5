/* What a message asks for, read from its topic and payload. No I/O. */
#ifndef TRIPLANE_MQTT_COMMAND_H
#define TRIPLANE_MQTT_COMMAND_H

#include <jansson.h>

#include "clients/image/image.h"
#include "clients/widgets/widget.h"

#define COMMAND_MAX_PAYLOAD (4 << 20)
/* Leaves room for the prefix that the bridge's surfaces have. */
#define COMMAND_MAX_NAME 100

enum command_kind {
	COMMAND_TEXT,
	COMMAND_BAR,
	COMMAND_NOTIFY,
	COMMAND_IMAGE,
	COMMAND_REMOVE,
	COMMAND_SCREEN,
	COMMAND_BACKLIGHT,
};

struct command {
	enum command_kind kind;
	/* Of the surface: the kind's own, unless the message gave one. */
	const char *name;
	bool named;
	/* The payload, or the text in it, is empty. That is how a retained message is withdrawn. */
	bool empty;

	/* TEXT, BAR, NOTIFY and IMAGE */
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

	/* IMAGE: the file, and how to read it but for the box. */
	struct buffer image;
	struct image_options image_options;

	/* REMOVE */
	bool all;
	/* SCREEN */
	enum triplane_switch turn;
	/* BACKLIGHT */
	bool on;

	/* What the strings point into, beside the topic. */
	struct buffer text;
	json_t *json;
};

/*
 * `path` is the end of the topic, "KIND" or "KIND/NAME", and must outlive the command. Returns 0,
 * or -1. The command must be finished either way.
 */
int command_parse(struct command *command, const char *path, const void *payload, size_t size,
		  struct error *error);
void command_finish(struct command *command);

#endif
