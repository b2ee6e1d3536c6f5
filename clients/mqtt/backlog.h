/* The messages that have not been carried out yet, in their order. No I/O with either side. */
#ifndef TRIPLANE_MQTT_BACKLOG_H
#define TRIPLANE_MQTT_BACKLOG_H

#include "clients/actions/message.h"
#include "clients/actions/picture.h"
#include "clients/mqtt/broker.h"
#include "common/list.h"

struct pending {
	struct list link;
	struct action action;
	size_t size;
	uint64_t arrival_ms, expiry_ms;
	/* It is the last word on a value, so it waits for any time. */
	bool stays;
	/* The broker keeps it, and it is on one of the panel's own topics. */
	bool retained;
	/* The daemon went while it was being applied. That is not risked a third time. */
	bool retried;
	/* NULL until its picture is needed. */
	struct picture *picture;
	bool has_thread;
	char topic[];
};

struct backlog {
	struct list list;
	size_t bytes;
};

void backlog_init(struct backlog *backlog);
void backlog_finish(struct backlog *backlog);

/* `path` is as for action_parse(). A replay of what tells of a moment is left out. */
int backlog_add(struct backlog *backlog, const struct message *message, const char *path,
		uint64_t arrival_ms, struct error *error);
void backlog_remove(struct backlog *backlog, struct pending *pending);

/* The one to give up next, at its `expiry_ms`, while the daemon is away. NULL if all stay. */
struct pending *backlog_next_to_expire(const struct backlog *backlog);

/* Returns 1 once the action has its picture, if it needs one, 0 while that is read, or -1. */
int pending_read_picture(struct pending *pending, const struct triplane_info *info, struct log *log,
			 struct error *error);

#endif
