/* Keeps open the input devices that the config names, and passes what they say to the server. */
#ifndef TRIPLANE_INPUT_INPUT_H
#define TRIPLANE_INPUT_INPUT_H

#include "daemon/input/nodes.h"
#include "daemon/server/server.h"

struct input {
	uv_loop_t *loop;
	struct server *server;
	struct node_watch watch;
	struct list devices;
	/* The one whose touch is going on, if any. The others' are ignored meanwhile. */
	struct device *touching;
	/* What was last logged about each item of input.devices, and about the watch. */
	struct error problems[CONFIG_LIST_MAX], watch_problem;
};

/* A device that cannot be had is logged and waited for, so none of these fails. */
void input_start(struct input *input, uv_loop_t *loop, struct server *server);

/* After server_configure(). */
void input_configure(struct input *input);

/* Before the sessions end, which are told of what this releases. Takes one that is all zeros. */
void input_stop(struct input *input);

#endif
