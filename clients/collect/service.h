/* Keeps a sources file's readings up to date in the daemon, until a signal ends it. */
#ifndef TRIPLANE_COLLECT_SERVICE_H
#define TRIPLANE_COLLECT_SERVICE_H

#include "clients/collect/publisher.h"
#include "clients/common/watch.h"

/* Set `path` and `server`, which may be NULL, and leave the others zero. It must not move. */
struct service {
	const char *path, *server;

	struct publisher publisher;
	struct link *link;
	struct watch watch;
	bool has_stopped;
};

/* Returns 0, or -1. */
int service_run(struct service *service, struct collector *collector, struct loop *loop,
		struct error *error);

/* Call it after the loop has been finished. It is safe on a service that has not run. */
void service_finish(struct service *service);

#endif
