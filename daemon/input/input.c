/* Keeps open the input devices that the config names, and passes what they say to the server. */
#include "daemon/input/input.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "daemon/input/device.h"
#include "daemon/input/place.h"
#include "daemon/server/routing.h"

static void on_key(void *data, enum triplane_action action, uint16_t code)
{
	const struct input *input = ((struct device *)data)->input;
	const char *name = libevdev_event_code_get_name(EV_KEY, code);

	route_key(input->server, &(struct key){ action, code, name ? name : "" });
}

static void on_touch(void *data, enum triplane_action action, struct position position)
{
	struct device *device = data;
	struct input *input = device->input;
	struct server *server = input->server;

	if (action == TRIPLANE_ACTION_DOWN && !input->touching)
		input->touching = device;
	if (input->touching != device)
		return;
	if (action == TRIPLANE_ACTION_UP)
		input->touching = NULL;

	const struct glass glass = route_get_glass(server);
	struct touch touch = { .action = action, .raw_x = position.x, .raw_y = position.y };

	place_position(&glass, position, &touch.x, &touch.y);
	route_touch(server, &touch);
}

/* The search for one item of input.devices. */
struct search {
	struct input *input;
	const char *item;
	bool found;
	/* Why a device that is there cannot be had, or else empty. */
	struct error error;
	/* The names that did not match. */
	char others[256];
};

static struct device *find_open(const struct input *input, const struct stat *node)
{
	list_for_each(struct device, device, &input->devices, link)
		if (device->node.st_dev == node->st_dev && device->node.st_ino == node->st_ino)
			return device;
	return NULL;
}

static void want_node(struct search *search, const char *path)
{
	static const struct controls_sink sink = { .key = on_key, .touch = on_touch };
	struct input *input = search->input;
	struct stat node = { 0 };

	if (stat(path, &node) < 0 && errno == ENOENT)
		return;
	search->found = true;

	struct device *device = find_open(input, &node);

	if (!device) {
		device = device_open(path, input->loop, &sink, input->server->log, &search->error);
		if (!device)
			return;
		device->input = input;
		list_append(&input->devices, &device->link);
	}
	device->wanted = true;
}

static void want_if_named(void *data, const char *path, const char *name)
{
	struct search *search = data;
	size_t used = strlen(search->others);

	if (strcmp(name, search->item) == 0)
		want_node(search, path);
	else
		snprintf(search->others + used, sizeof(search->others) - used, "%s\"%s\"",
			 used ? ", " : "; this machine has ", name);
}

/* Logs a problem once, however often it is met. An empty one says that it is over. */
static void log_problem(const struct input *input, struct error *last, const struct error *error)
{
	if (error->text[0] && strcmp(error->text, last->text) != 0)
		log_warning(input->server->log, "%s", error->text);
	*last = *error;
}

static void want_item(struct input *input, const char *item, struct error *problem)
{
	struct search search = { .input = input, .item = item };

	if (item[0] == '/')
		want_node(&search, item);
	else
		nodes_list(want_if_named, &search);
	if (!search.found)
		error_format(&search.error, 0, "waiting for the input device \"%s\"%s", item,
			     search.others);
	log_problem(input, problem, &search.error);
}

static void scan(struct node_watch *watch)
{
	struct input *input = CONTAINER_OF(watch, struct input, watch);
	const struct config_list *items = &input->server->config->input.devices;
	struct error error = { 0 };

	if (!watch->changed && items->count)
		node_watch_start(watch, input->loop, scan, &error);
	if (watch->changed)
		node_watch_aim(watch, items, &error);
	log_problem(input, &input->watch_problem, &error);

	list_for_each(struct device, device, &input->devices, link)
		device->wanted = false;
	for (size_t i = 0; i < items->count; i++)
		want_item(input, items->items[i], &input->problems[i]);
	list_for_each(struct device, device, &input->devices, link)
		if (!device->wanted)
			device_close(device);
}

void input_start(struct input *input, uv_loop_t *loop, struct server *server)
{
	input->loop = loop;
	input->server = server;
	list_init(&input->devices);
	scan(&input->watch);
}

void input_configure(struct input *input)
{
	memset(input->problems, 0, sizeof(input->problems));
	scan(&input->watch);
}

void input_stop(struct input *input)
{
	if (!input->server)
		return;
	node_watch_stop(&input->watch);
	list_for_each(struct device, device, &input->devices, link)
		device_close(device);
}
