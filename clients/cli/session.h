/* The program's connection, which is made when a command first needs it. */
#ifndef TRIPLANE_CLI_SESSION_H
#define TRIPLANE_CLI_SESSION_H

#include "clients/actions/apply.h"
#include "clients/actions/remarks.h"

struct batch;

struct session {
	const char *server;
	char client_name[64];
	struct log *log;
	struct link *link;
	/* NULL between connections. */
	struct triplane *triplane;
	/* Counts the connections made. */
	unsigned int connection;
	struct transaction transaction;
	struct remarks remarks;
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

/* Connects, and applies the action: commits it, or in a batch stages it. */
int session_apply(struct session *session, const struct action *action, struct error *error);

/* A commit returns once the panel is up to date, or else says when it will be. */
int session_commit(struct session *session, struct error *error);
void session_discard(struct session *session);

#endif
