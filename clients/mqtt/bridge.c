#include "clients/mqtt/bridge.h"

#include <stdlib.h>
#include <string.h>

#include "clients/common/link.h"
#include "clients/mqtt/apply.h"
#include "clients/mqtt/report.h"
#include "common/clock.h"
#include "common/list.h"

/* What may wait for a daemon that is restarting, and for how long. */
#define BACKLOG_BYTES (2 * COMMAND_MAX_PAYLOAD)
#define BACKLOG_MS 60000
/* An animation changes the scene far more often than the state is worth looking at. */
#define REFRESH_MS 250

struct letter {
	struct list link;
	struct command command;
	size_t size;
	uint64_t expiry_ms;
	/* The broker had retained it, and sent it because of a new subscription. */
	bool replayed;
	/* The daemon went while it was being applied. That is not risked a third time. */
	bool retried;
	char topic[];
};

struct bridge {
	const struct options *options;
	struct log *log;
	struct link *link;
	struct broker *broker;
	struct report report;

	struct list backlog;
	size_t backlog_bytes;
	/* One of the connections is new, or the daemon has gone. */
	bool changed;
	/* The state may differ from what was published. */
	bool stale;
	uint64_t next_refresh_ms;
	/* A retained pin for a screen that is not there yet, as after a boot. */
	char wanted_pin[COMMAND_MAX_NAME + 1];
};

static void refuse(struct bridge *bridge, const char *topic, const struct error *error)
{
	log_warning(bridge->log, "%s: %s", topic, error->text);
	report_error(&bridge->report, topic, error);
}

static void letter_destroy(struct letter *letter)
{
	command_finish(&letter->command);
	free(letter);
}

static void dequeue(struct bridge *bridge, struct letter *letter)
{
	bridge->backlog_bytes -= letter->size;
	list_remove(&letter->link);
	letter_destroy(letter);
}

/* What follows "PREFIX/TARGET/". */
static const char *path_of(const struct bridge *bridge, const char *topic)
{
	const char *target = topic + MIN(strlen(bridge->options->prefix) + 1, strlen(topic));
	const char *slash = strchr(target, '/');

	return slash ? slash + 1 : "";
}

/* These tell of a moment, not of how the panel should be, so they are not done again. */
static bool is_momentary(const struct command *command)
{
	return command->kind == COMMAND_NOTIFY || command->kind == COMMAND_REMOVE ||
	       command->turn == TRIPLANE_SWITCH_NEXT || command->turn == TRIPLANE_SWITCH_PREVIOUS;
}

static int enqueue(struct bridge *bridge, const struct mosquitto_message *message,
		   struct error *error)
{
	size_t topic_size = strlen(message->topic) + 1;
	struct letter *letter = calloc(1, sizeof(*letter) + topic_size);
	int result;

	if (!letter)
		return error_set(error, "out of memory");
	memcpy(letter->topic, message->topic, topic_size);
	letter->size = sizeof(*letter) + topic_size + message->payloadlen;
	letter->expiry_ms = clock_now_ms() + BACKLOG_MS;
	letter->replayed = message->retain;
	result = command_parse(&letter->command, path_of(bridge, letter->topic), message->payload,
			       message->payloadlen, error);
	if (result == 0 && bridge->backlog_bytes + letter->size > BACKLOG_BYTES)
		result =
			error_set(error, "too much is waiting for the daemon; send it again later");
	if (result < 0 || (letter->replayed && is_momentary(&letter->command))) {
		letter_destroy(letter);
		return result;
	}
	bridge->backlog_bytes += letter->size;
	list_append(&bridge->backlog, &letter->link);
	return 0;
}

static void on_message(void *data, const struct mosquitto_message *message)
{
	struct bridge *bridge = data;
	struct error error;

	if (!report_is_own(path_of(bridge, message->topic)) && enqueue(bridge, message, &error) < 0)
		refuse(bridge, message->topic, &error);
}

static void on_broker_connected(void *data)
{
	struct bridge *bridge = data;

	report_forget(&bridge->report);
	bridge->changed = true;
}

static int on_daemon_connected(void *data, struct triplane *triplane, struct error *error)
{
	struct bridge *bridge = data;
	unsigned int events = TRIPLANE_EVENT_FRAME | TRIPLANE_EVENT_SCREEN | TRIPLANE_EVENT_SCENE;

	bridge->changed = true;
	if (bridge->options->input)
		events |= TRIPLANE_EVENT_ALL_INPUT;
	return triplane_subscribe(triplane, events) < 0 ? link_failure(triplane, error) : 0;
}

static void on_daemon_disconnected(void *data)
{
	struct bridge *bridge = data;

	bridge->changed = true;
}

static void on_event(void *data, const struct triplane_event *event)
{
	struct bridge *bridge = data;

	if (event->type == TRIPLANE_EVENT_KEY || event->type == TRIPLANE_EVENT_TOUCH)
		report_input(&bridge->report, event);
	else
		bridge->stale = true;
}

/* False if it must wait for the daemon. */
static bool deliver(struct bridge *bridge, struct letter *letter)
{
	struct triplane *triplane = link_get(bridge->link);
	const struct command *command = &letter->command;
	struct error error;

	if (!triplane || !triplane_is_connected(triplane)) {
		if (clock_now_ms() < letter->expiry_ms)
			return false;
		error_format(&error, 0, "the daemon is not running");
	} else if (apply_command(triplane, command, &error) == 0) {
		if (command->kind == COMMAND_SCREEN)
			bridge->wanted_pin[0] = '\0';
		bridge->stale = true;
		return true;
	} else if (!triplane_is_connected(triplane) && !letter->retried) {
		letter->retried = true;
		return false;
	} else if (letter->replayed && command->turn == TRIPLANE_SWITCH_PIN &&
		   error.code == TRIPLANE_ERROR_NOT_FOUND) {
		snprintf(bridge->wanted_pin, sizeof(bridge->wanted_pin), "%s", command->screen);
		return true;
	}
	refuse(bridge, letter->topic, &error);
	return true;
}

static void refresh(struct bridge *bridge, struct triplane *triplane)
{
	const struct triplane_scene *scene = triplane_list(triplane);

	bridge->stale = false;
	bridge->next_refresh_ms = clock_now_ms() + REFRESH_MS;
	if (!scene)
		return;
	report_state(&bridge->report, triplane, scene);
	for (size_t i = 0; i < scene->screen_count; i++) {
		if (strcmp(scene->screens[i]->name, bridge->wanted_pin) != 0)
			continue;
		triplane_screen_switch(triplane, TRIPLANE_SWITCH_PIN, bridge->wanted_pin);
		if (triplane_commit(triplane, TRIPLANE_WAIT_APPLIED) == 0)
			bridge->wanted_pin[0] = '\0';
		bridge->stale = true;
	}
}

/*
 * Subscribing, even again, brings the retained messages. The panel's own come last, and so replace
 * a group's of the same name.
 */
static void announce(struct bridge *bridge, struct triplane *triplane)
{
	const struct options *options = bridge->options;
	char filter[TOPIC_SIZE];

	bridge->changed = false;
	if (triplane) {
		for (size_t i = 0; i < options->target_count; i++) {
			snprintf(filter, sizeof(filter), "%s/%s/#", options->prefix,
				 options->targets[i]);
			broker_subscribe(bridge->broker, filter);
		}
		refresh(bridge, triplane);
	}
	broker_set_available(bridge->broker, triplane != NULL);
}

/* Does what is due, and returns how long to wait. */
static int work(struct bridge *bridge)
{
	struct triplane *triplane = link_get(bridge->link);

	broker_dispatch(bridge->broker);
	list_for_each(struct letter, letter, &bridge->backlog, link) {
		if (!deliver(bridge, letter))
			break;
		dequeue(bridge, letter);
	}
	if (bridge->changed)
		announce(bridge, triplane);
	if (triplane && bridge->stale && clock_now_ms() >= bridge->next_refresh_ms)
		refresh(bridge, triplane);

	int timeout_ms = broker_get_timeout_ms(bridge->broker);

	return triplane && bridge->stale ? MIN(timeout_ms, REFRESH_MS) : timeout_ms;
}

int bridge_run(const struct options *options, struct log *log, struct error *error)
{
	static const struct broker_handler from_broker = { on_broker_connected, on_message };
	static const struct link_handler from_daemon = { on_daemon_connected, on_event,
							 on_daemon_disconnected };
	struct bridge bridge = { .options = options, .log = log };

	list_init(&bridge.backlog);
	bridge.broker = broker_create(options, &from_broker, &bridge, log, error);
	if (!bridge.broker)
		return -1;
	bridge.report = (struct report){ .options = options, .broker = bridge.broker };
	bridge.link =
		link_create(options->server, "triplane-mqtt", &from_daemon, &bridge, log, error);

	int result = bridge.link ? 0 : -1, timeout_ms = 0;

	while (bridge.link &&
	       link_wait(bridge.link, broker_get_fd(bridge.broker), timeout_ms) != LINK_WAKE_STOP)
		timeout_ms = work(&bridge);

	list_for_each(struct letter, letter, &bridge.backlog, link)
		dequeue(&bridge, letter);
	report_forget(&bridge.report);
	link_destroy(bridge.link);
	broker_destroy(bridge.broker);
	return result;
}
