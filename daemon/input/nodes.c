/* Finds event devices by name, and notices when nodes come and go. */
#include "daemon/input/nodes.h"

#include <errno.h>
#include <glob.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#define CLASS_FOLDER "/sys/class/input/"
#define NODE_FOLDER "/dev/input/"

static bool read_line(const char *path, char *line, int size)
{
	FILE *file = fopen(path, "re");

	if (!file)
		return false;

	bool found = fgets(line, size, file);

	fclose(file);
	return found;
}

/* Some makers pad a name with spaces, which a config cannot say. */
static const char *trim(char *name)
{
	size_t size = strlen(name);

	while (size && strchr(" \n", name[size - 1]))
		name[--size] = '\0';
	return name + strspn(name, " ");
}

void nodes_list(node_function *visit, void *data)
{
	glob_t found = { 0 };

	glob(CLASS_FOLDER "event*/device/name", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		const char *node = found.gl_pathv[i] + strlen(CLASS_FOLDER);
		char path[64], name[256];

		snprintf(path, sizeof(path), NODE_FOLDER "%.*s", (int)strcspn(node, "/"), node);
		if (read_line(found.gl_pathv[i], name, sizeof(name)))
			visit(data, path, trim(name));
	}
	globfree(&found);
}

/* Which change it was does not matter, so neither does an overflow of the queue. */
static void on_readable(uv_poll_t *poll, int status, int events)
{
	struct node_watch *watch = CONTAINER_OF(poll, struct node_watch, poll);
	char changes[4096];

	(void)status;
	(void)events;
	while (read(watch->fd, changes, sizeof(changes)) > 0)
		continue;
	watch->changed(watch);
}

/* Not libuv's own watcher: that also wakes for each write to any file in the folder. */
int node_watch_start(struct node_watch *watch, uv_loop_t *loop,
		     void (*changed)(struct node_watch *watch), struct error *error)
{
	int fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	int status = fd < 0 ? -errno : uv_poll_init(loop, &watch->poll, fd);

	if (status < 0) {
		if (fd >= 0)
			close(fd);
		return error_set(error, "cannot watch for input devices: %s", uv_strerror(status));
	}
	watch->fd = fd;
	watch->changed = changed;
	uv_poll_start(&watch->poll, UV_READABLE, on_readable);
	return 0;
}

void node_watch_stop(struct node_watch *watch)
{
	if (!watch->changed)
		return;
	watch->changed = NULL;
	uv_close((uv_handle_t *)&watch->poll, NULL);
	close(watch->fd);
}

/* Watches the nearest folder above `path` that exists. Returns inotify's descriptor, or -1. */
static int watch_above(const struct node_watch *watch, const char *path, struct error *error)
{
	/* udev sets a node's group some time after the kernel has made it. */
	const uint32_t changes = IN_CREATE | IN_DELETE | IN_MOVE | IN_ATTRIB | IN_ONLYDIR;
	char copy[PATH_MAX];

	snprintf(copy, sizeof(copy), "%s", path);
	for (const char *folder = dirname(copy);; folder = dirname(copy)) {
		int descriptor = inotify_add_watch(watch->fd, folder, changes);

		if (descriptor >= 0)
			return descriptor;
		if ((errno != ENOENT && errno != ENOTDIR) || strcmp(folder, "/") == 0)
			return error_set(error, "cannot watch %s for input devices: %s", folder,
					 strerror(errno));
	}
}

static bool is_watched(const struct node_watch *watch, int folder)
{
	for (size_t i = 0; i < watch->folder_count; i++)
		if (watch->folders[i] == folder)
			return true;
	return false;
}

static int add_folder(struct node_watch *watch, const char *path, struct error *error)
{
	int folder = watch_above(watch, path, error);

	if (folder < 0)
		return -1;
	watch->folders[watch->folder_count++] = folder;
	return 0;
}

static int aim_once(struct node_watch *watch, const struct config_list *devices,
		    struct error *error)
{
	int result = 0;

	watch->folder_count = 0;
	/* Also for a path, which is usually a link into there. */
	if (devices->count)
		result = add_folder(watch, NODE_FOLDER "event", error);
	for (size_t i = 0; i < devices->count; i++)
		if (devices->items[i][0] == '/' && add_folder(watch, devices->items[i], error) < 0)
			result = -1;
	return result;
}

/* Until nothing changes: a missing folder may be made just before its parent is watched. */
int node_watch_aim(struct node_watch *watch, const struct config_list *devices, struct error *error)
{
	struct node_watch before;
	int result;

	do {
		before = *watch;
		result = aim_once(watch, devices, error);
		for (size_t i = 0; i < before.folder_count; i++)
			if (!is_watched(watch, before.folders[i]))
				inotify_rm_watch(watch->fd, before.folders[i]);
	} while (memcmp(before.folders, watch->folders, sizeof(before.folders)) != 0);
	return result;
}
