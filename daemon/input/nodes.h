/* Finds event devices by name without opening any, and notices when nodes come and go. */
#ifndef TRIPLANE_INPUT_NODES_H
#define TRIPLANE_INPUT_NODES_H

#include <uv.h>

#include "daemon/config/config.h"

typedef void node_function(void *data, const char *path, const char *name);

/* Calls `visit` for each event device that sysfs knows. Its node may not be there yet. */
void nodes_list(node_function *visit, void *data);

/* All zeros watches nothing. */
struct node_watch {
	void (*changed)(struct node_watch *watch);
	uv_poll_t poll;
	int fd;
	/* inotify's descriptors: of /dev/input, and of the folder of each path. */
	int folders[CONFIG_LIST_MAX + 1];
	size_t folder_count;
};

int node_watch_start(struct node_watch *watch, uv_loop_t *loop,
		     void (*changed)(struct node_watch *watch), struct error *error);
void node_watch_stop(struct node_watch *watch);

/*
 * Watches where those devices would be, in place of any others. Folders come and go too, so call
 * it after every change, before looking. If it fails, the rest are still watched.
 */
int node_watch_aim(struct node_watch *watch, const struct config_list *devices,
		   struct error *error);

#endif
