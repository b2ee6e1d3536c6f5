/* A server that plays a conversation of wire.txt, and fails on any other byte from its client. */
#ifndef TRIPLANE_TESTS_VECTORS_SERVER_H
#define TRIPLANE_TESTS_VECTORS_SERVER_H

#include <sys/types.h>
#include <sys/un.h>

struct server {
	char folder[32];
	struct sockaddr_un address;
	pid_t pid;
};

/* Listens in a scratch folder, and plays "hello" and then that conversation. */
void server_start(struct server *server, const char *conversation);

/* For after the client has gone. Fails the test unless all went as written. */
void server_finish(struct server *server);

#endif
