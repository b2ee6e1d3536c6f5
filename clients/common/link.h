/* A connection for a long-running client: made again whenever the daemon restarts. */
#ifndef TRIPLANE_CLIENTS_LINK_H
#define TRIPLANE_CLIENTS_LINK_H

#include <stdbool.h>
#include <triplane.h>

#include "common/error.h"
#include "common/log.h"

/* Any member may be NULL. All are called from link_connect(), link_dispatch() or link_wait(). */
struct link_handler {
	/*
	 * A new connection, perhaps to a panel of another size: subscribe, make the surfaces and
	 * draw. Returns 0, or -1 with `error` set, which drops the connection.
	 */
	int (*connected)(void *data, struct triplane *triplane, struct error *error);
	void (*event)(void *data, const struct triplane_event *event);
	/* The connection and its surface handles are about to be freed: forget them. */
	void (*disconnected)(void *data);
};

struct link;

/* `server` and `name` are as for triplane_connect(). Every argument must outlive the link. */
struct link *link_create(const char *server, const char *name, const struct link_handler *handler,
			 void *data, struct log *log, struct error *error);

/* Does not call the handler. Takes NULL. */
void link_destroy(struct link *link);

/*
 * Tries once, and waits, for a program that should fail at its start when there is no daemon.
 * Without this call, or after it fails, link_dispatch() keeps trying in the background, and logs
 * each new reason once.
 */
int link_connect(struct link *link, struct error *error);

/*
 * NULL between connections. A call on it that finds the daemon gone just fails; the next
 * link_dispatch() sees to the rest.
 */
struct triplane *link_get(const struct link *link);

/* Whether the first try has ended, in either way. */
bool link_has_tried(const struct link *link);

/* For a program with its own loop: one descriptor for life, and what to do when it is readable. */
int link_get_fd(const struct link *link);
void link_dispatch(struct link *link);

enum link_wake {
	/* The time ran out, or the link was dispatched. */
	LINK_WAKE_OTHER,
	LINK_WAKE_READABLE,
	LINK_WAKE_STOP,
};

/*
 * A loop's one wait, for a program without one: for the link, for `fd` unless that is -1, and for
 * SIGINT or SIGTERM, which are blocked from the first call on. A `timeout_ms` of -1 is no limit.
 */
enum link_wake link_wait(struct link *link, int fd, int timeout_ms);

/* Copies the connection's last failure into `error`, and is worth -1. */
static inline int link_failure(const struct triplane *triplane, struct error *error)
{
	return error_set_code(error, triplane_error_code(triplane), "%s",
			      triplane_error_text(triplane));
}

#endif
