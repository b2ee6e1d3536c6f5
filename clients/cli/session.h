/* The program's connection, and the surfaces that it holds from one commit to the next. */
#ifndef TRIPLANE_CLI_SESSION_H
#define TRIPLANE_CLI_SESSION_H

#include "clients/common/link.h"
#include "clients/widgets/geometry.h"
#include "common/buffer.h"
#include "common/list.h"

struct batch;
struct session;

/* A kept surface as the staged changes leave it, which the server cannot yet be asked about. */
struct kept_surface {
	struct list link;
	char name[TRIPLANE_MAX_NAME + 1];
	/* NULL once it is removed. */
	struct triplane_surface *surface;
	struct box box;
	bool grid;
	char screen[TRIPLANE_MAX_NAME + 1];
	struct buffer annotation;
	/* Whether it is new, or has had a widget drawn on it, since the last commit. */
	bool created, drawn;
	/* Drawing that waits until the surface is committed or drawn on. May be NULL. */
	int (*draw_later)(struct session *session, struct kept_surface *kept, struct error *error);
};

struct session {
	const char *server;
	char client_name[64];
	struct log *log;
	struct link *link;
	/* NULL between connections. */
	struct triplane *triplane;
	/* Counts the connections made. */
	unsigned int connection;
	struct list surfaces;
	/* Whether there is something to commit. Holding a surface sets it. */
	bool staged;
	/* Set by a line of a batch that has sent nothing that the daemon could refuse. */
	bool deferred;
	/* The name of the surface last made, or opened to draw on. */
	char current[TRIPLANE_MAX_NAME + 1];
	/* Whether it has said how to get readings shown. */
	bool told_of_tiles;
	/* For the program to end with, if nothing fails. */
	int exit_status;
	/* NULL unless the commands come from a batch. */
	struct batch *batch;

	/* For a command that listens; each may be NULL. Set them before connecting. */
	int (*connected)(void *data, struct triplane *triplane, struct error *error);
	void (*event)(void *data, const struct triplane_event *event);
	void *data;
};

void session_init(struct session *session, const char *server, const char *command);
void session_finish(struct session *session);

/* Connects the first time it is called. NULL where there is no connection. */
struct triplane *session_connect(struct session *session, struct error *error);

/* As link_wait(), until clock_now_ms() reaches `deadline_ms`. UINT64_MAX is no limit. */
enum link_wake session_wait(struct session *session, int fd, uint64_t deadline_ms);

/* After the connection was lost: waits a while for the daemon to come back. */
int session_reconnect(struct session *session, struct error *error);

/* Whether the error is the loss of the connection. */
bool session_lost(const struct session *session, const struct error *error);

struct box session_panel(const struct session *session);

/* NULL where no surface of that name has been made, opened or removed since the last commit. */
struct kept_surface *session_find(struct session *session, const char *name);

/* Takes over a new surface, also when it fails. `surface` may be NULL, which fails. */
struct kept_surface *session_hold(struct session *session, const char *name,
				  struct triplane_surface *surface, struct error *error);

/* A kept surface. `flags` are of enum triplane_open_flag. */
struct kept_surface *session_open(struct session *session, const char *name, unsigned int flags,
				  struct error *error);

/* Does the drawing that was left for later, if there is any. */
int session_draw_now(struct session *session, struct kept_surface *kept, struct error *error);

int kept_annotate(struct kept_surface *kept, const void *data, size_t size, struct error *error);

/* Each lets go of every surface. A commit returns once the panel is up to date. */
int session_commit(struct session *session, struct error *error);
void session_discard(struct session *session);

#endif
