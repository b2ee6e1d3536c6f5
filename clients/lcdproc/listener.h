/* The clients' side of the bridge: TCP connections, none of which can hold up another. */
#ifndef TRIPLANE_LCDPROC_LISTENER_H
#define TRIPLANE_LCDPROC_LISTENER_H

#include <uv.h>

#include "clients/lcdproc/model.h"
#include "common/log.h"
#include "common/net/address.h"

struct listener {
	/* For the owner to set. `changed` is called when the model may have changed. */
	struct model *model;
	struct log *log;
	void (*changed)(struct listener *listener);

	struct bound_address bound;
	uv_tcp_t tcp;
	struct list connections;
	int count;
	/* Small, so that the replies to one read cannot fill a client's output. */
	char input[2048];
};

/* Binds the address. Clients wait until listener_start(). To be closed either way. */
int listener_open(struct listener *listener, uv_loop_t *loop, const struct address *address,
		  struct error *error);

/* Does nothing the second time. */
int listener_start(struct listener *listener, struct error *error);

/* Sends what the model has for its clients. */
void listener_flush(struct listener *listener);

/* The loop must run again before the listener is freed. */
void listener_close(struct listener *listener);

#endif
