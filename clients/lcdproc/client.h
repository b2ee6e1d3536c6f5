/* One client's replies, and the memory that is counted against it. */
#ifndef TRIPLANE_LCDPROC_CLIENT_H
#define TRIPLANE_LCDPROC_CLIENT_H

#include "clients/lcdproc/lines.h"
#include "common/buffer.h"
#include "common/list.h"

/* For one client: of screens, widgets, keys and menus, and of replies that it has not read. */
#define CLIENT_MAX_BYTES (1 << 20)
#define CLIENT_MAX_OUTPUT (256 << 10)

enum backlight {
	/* No wish. */
	BACKLIGHT_OPEN,
	BACKLIGHT_ON,
	BACKLIGHT_OFF,
	BACKLIGHT_BLINK,
	BACKLIGHT_FLASH,
};

struct client {
	struct list link;
	struct model *model;
	struct lines lines;
	/* Whole lines, for the owner to send and consume. */
	struct buffer output;
	bool greeted;
	/* It takes no more input, and its connection should be closed. */
	bool finished;
	char *name;
	enum backlight backlight;
	struct list keys;
	/* NULL while it has no items. */
	struct item *menu;
	size_t bytes;
};

/* Adds the newline. A line is dropped where the client has left too many unread. */
void client_send(struct client *client, const char *format, ...) PRINTF(2, 3);

/* Zeroed memory, counted against the client's limit. NULL, with a reply, when there is none. */
void *client_alloc(struct client *client, size_t size);
void client_free(struct client *client, void *memory);

/* Replaces a string from client_alloc() with a copy of `value`. Fails as that does. */
bool client_set_string(struct client *client, char **string, const char *value);

#endif
