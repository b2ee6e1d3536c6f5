#include "clients/mqtt/bridge.h"

#include <string.h>

#include "clients/actions/apply.h"
#include "clients/actions/remarks.h"
#include "clients/common/loop.h"
#include "clients/mqtt/backlog.h"
#include "clients/mqtt/discovery.h"
#include "clients/mqtt/report.h"
#include "clients/mqtt/retained.h"
#include "clients/mqtt/sensors.h"
#include "common/clock.h"

#define SURFACE_PREFIX "mqtt-"
/* An animation changes the scene far more often than the state is worth looking at. */
#define REFRESH_MS 250
#define PICTURE_CHECK_MS 20
/* A call that takes this long has made the messages old that came meanwhile. */
#define BLOCKED_MS 1000

struct bridge {
	const struct bridge_options *options;
	struct log *log;
	struct loop loop;
	struct link *link;
	struct broker *broker;
	struct report report;
	struct retained retained;
	struct sensors sensors;
	/* When a call that blocked began, until all that came meanwhile has been read. Or 0. */
	uint64_t blocked_ms;

	struct backlog backlog;
	/* One of the connections is new, or the daemon has gone. */
	bool connections_changed;
	/* The state may differ from what was published. */
	bool state_changed;
	uint64_t next_refresh_ms;
	bool has_put;
	/* A retained pin for a screen that is not there yet, as after a boot. */
	char wanted_pin[TRIPLANE_MAX_NAME + 1];
};

static void refuse(struct bridge *bridge, const char *topic, const struct error *error)
{
	log_warning(bridge->log, "%s: %s", topic, error->text);
	report_error(&bridge->report, topic, error);
}

/* A message that comes while a call waits for the daemon is read only after that. */
static struct sensor_clock arrival(const struct bridge *bridge)
{
	uint64_t now_ms = clock_now_ms();
	uint64_t waited_ms = bridge->blocked_ms ? now_ms - bridge->blocked_ms : 0;

	return (struct sensor_clock){ now_ms - waited_ms, clock_wall_ms() - waited_ms,
				      waited_ms > 0 };
}

static void note_wait(struct bridge *bridge, uint64_t start_ms)
{
	if (!bridge->blocked_ms && clock_now_ms() - start_ms >= BLOCKED_MS)
		bridge->blocked_ms = start_ms;
}

static void on_message(void *data, const struct message *message)
{
	struct bridge *bridge = data;
	const char *path = options_find_path(bridge->options, message->topic);
	struct sensor_clock clock = arrival(bridge);
	uint64_t start_ms = clock_now_ms();
	struct error error;

	if (sensors_take(&bridge->sensors, message, clock))
		note_wait(bridge, start_ms);
	else if (report_take_old_discovery(&bridge->report, message))
		bridge->state_changed = true;
	else if (!retained_take(&bridge->retained, message) && path && !report_is_own(path) &&
		 backlog_add(&bridge->backlog, message, path, clock.now_ms, &error) < 0)
		refuse(bridge, message->topic, &error);
}

static void on_broker_connected(void *data)
{
	struct bridge *bridge = data;

	report_forget(&bridge->report);
	sensors_subscribe(&bridge->sensors);
	bridge->connections_changed = true;
}

static int on_daemon_connected(void *data, struct triplane *triplane, struct error *error)
{
	struct bridge *bridge = data;
	unsigned int events = TRIPLANE_EVENT_FRAME | TRIPLANE_EVENT_SCREEN | TRIPLANE_EVENT_SCENE;

	bridge->connections_changed = true;
	sensors_resend(&bridge->sensors);
	if (bridge->options->input) {
		if (triplane_subscribe(triplane, events | TRIPLANE_EVENT_ALL_INPUT) == 0)
			return 0;
		if (triplane_error_code(triplane) == TRIPLANE_ERROR_DENIED)
			log_warning(bridge->log,
				    "cannot publish keys and touches: %s; see --no-input",
				    triplane_error_text(triplane));
	}
	return triplane_subscribe(triplane, events) < 0 ? link_failure(triplane, error) : 0;
}

static void on_daemon_disconnected(void *data)
{
	struct bridge *bridge = data;

	bridge->connections_changed = true;
}

static void on_event(void *data, const struct triplane_event *event)
{
	struct bridge *bridge = data;

	if (event->type == TRIPLANE_EVENT_KEY || event->type == TRIPLANE_EVENT_TOUCH)
		report_input(&bridge->report, event);
	else
		bridge->state_changed = true;
}

static void check_for_tiles(struct bridge *bridge, struct triplane *triplane)
{
	for (const struct triplane_stat *const *stat = triplane_get_stats(triplane); stat && *stat;
	     stat++)
		if (strcmp((*stat)->key, "reading_viewers") == 0 && (*stat)->number == 0)
			log_warning(bridge->log,
				    "no program is showing readings now; start one with "
				    "\"sudo systemctl enable --now triplane-tiles\"");
	bridge->has_put = true;
}

static int carry_out(struct bridge *bridge, struct triplane *triplane, struct pending *pending,
		     struct error *error)
{
	struct remarks remarks = { .knows_pace = true };

	/* The age is taken once the daemon answers, since it may have been paused. */
	triplane_sync(triplane);
	if (!pending->action.replayed)
		pending->action.age_ms = clock_now_ms() - pending->arrival_ms;
	if (apply_message(triplane, SURFACE_PREFIX, &pending->action, error) < 0)
		return -1;
	remarks_note(&remarks, &pending->action);
	remarks_log(&remarks, triplane, bridge->log);
	remarks_finish(&remarks);
	return 0;
}

/* Returns false if it must wait for the daemon, or for its picture. */
static bool deliver(struct bridge *bridge, struct pending *pending)
{
	struct triplane *triplane = link_get(bridge->link);
	const struct action *action = &pending->action;
	struct error error;
	int ready;

	if (!triplane_is_connected(triplane))
		return false;
	ready = pending_read_picture(pending, triplane_get_info(triplane), bridge->log, &error);
	if (ready == 0)
		return false;
	if (ready > 0 && carry_out(bridge, triplane, pending, &error) == 0) {
		if (action->kind == ACTION_SCREEN)
			bridge->wanted_pin[0] = '\0';
		if (action->kind == ACTION_PUT && !action->empty && !bridge->has_put)
			check_for_tiles(bridge, triplane);
		bridge->state_changed = true;
	} else if (!triplane_is_connected(triplane) && !pending->retried) {
		pending->retried = true;
		return false;
	} else if (action->replayed && action->kind == ACTION_SCREEN &&
		   error.code == TRIPLANE_ERROR_NOT_FOUND) {
		snprintf(bridge->wanted_pin, sizeof(bridge->wanted_pin), "%s",
			 action->options.text[OPTION_SCREEN]);
	} else {
		refuse(bridge, pending->topic, &error);
	}
	retained_note(&bridge->retained, pending->topic, action, pending->retained);
	return true;
}

static bool undo(void *data, const char *path)
{
	struct bridge *bridge = data;
	struct triplane *triplane = link_get(bridge->link);
	struct action action;
	struct error error;

	if (!triplane)
		return false;
	if (action_parse(&action, path, "", 0, NULL, 0, &error) < 0 ||
	    apply_message(triplane, SURFACE_PREFIX, &action, &error) < 0)
		log_warning(bridge->log, "cannot remove %s, which is no longer retained: %s", path,
			    error.text);
	action_finish(&action);
	bridge->state_changed = true;
	return triplane_is_connected(triplane);
}

static void refresh(struct bridge *bridge, struct triplane *triplane)
{
	const struct triplane_scene *scene = triplane_list(triplane);

	bridge->state_changed = false;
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
		bridge->state_changed = true;
	}
}

/* The panel's own retained messages come last, and so replace a group's of the same name. */
static void subscribe(struct bridge *bridge)
{
	const struct bridge_options *options = bridge->options;
	char filter[TOPIC_SIZE];

	if (discovery_get_old_filter(options, filter))
		broker_subscribe(bridge->broker, filter);
	for (size_t i = 0; i < options->target_count; i++) {
		snprintf(filter, sizeof(filter), "%s/%s/#", options->prefix, options->targets[i]);
		broker_subscribe(bridge->broker, filter);
	}
	retained_start_replay(&bridge->retained);
}

/* A new daemon needs the retained messages as much as a new session does. */
static void announce(struct bridge *bridge, struct triplane *triplane)
{
	bridge->connections_changed = false;
	if (triplane) {
		subscribe(bridge);
		refresh(bridge, triplane);
	}
	broker_set_available(bridge->broker, triplane != NULL);
}

/* `wait_ms` may be -1, for no limit. */
static int wait_until(int wait_ms, uint64_t due_ms)
{
	uint64_t now_ms = clock_now_ms();
	int left_ms = (int)(MAX(due_ms, now_ms) - now_ms);

	return wait_ms < 0 ? left_ms : MIN(wait_ms, left_ms);
}

/* Returns false if any must wait. */
static bool deliver_all(struct bridge *bridge)
{
	const struct pending *waiting = NULL;

	list_for_each(struct pending, pending, &bridge->backlog.list, link) {
		/* Readings do not wait for a slow picture, since they would be old. */
		if (waiting && pending->action.kind != ACTION_PUT)
			continue;
		if (waiting && (!waiting->has_thread || pending->action.empty))
			break;
		if (!deliver(bridge, pending)) {
			waiting = waiting ? waiting : pending;
			if (pending->has_thread)
				continue;
			break;
		}
		/* What a new message has cleared must go before the next one draws. */
		if (!waiting && !pending->action.replayed)
			retained_update(&bridge->retained, undo, bridge);
		backlog_remove(&bridge->backlog, pending);
	}
	return !waiting;
}

/* For while the daemon is away. Returns when to call it again, or 0. */
static uint64_t expire(struct bridge *bridge)
{
	struct pending *pending;
	struct error error;

	while ((pending = backlog_next_to_expire(&bridge->backlog))) {
		if (clock_now_ms() < pending->expiry_ms)
			return pending->expiry_ms;
		error_format(&error, 0, "the daemon is not running");
		refuse(bridge, pending->topic, &error);
		backlog_remove(&bridge->backlog, pending);
	}
	return 0;
}

static int update(void *data)
{
	struct bridge *bridge = data;
	struct triplane *triplane = link_get(bridge->link);
	uint64_t start_ms = clock_now_ms(), due_ms;
	bool is_waiting;
	int wait_ms;

	sensors_update(&bridge->sensors);
	if (triplane && bridge->sensors.has_put && !bridge->has_put)
		check_for_tiles(bridge, triplane);
	is_waiting = !deliver_all(bridge);
	if (bridge->connections_changed && link_has_tried(bridge->link))
		announce(bridge, triplane);
	if (!is_waiting)
		retained_update(&bridge->retained, undo, bridge);
	if (triplane && bridge->state_changed && clock_now_ms() >= bridge->next_refresh_ms)
		refresh(bridge, triplane);
	note_wait(bridge, start_ms);
	if (bridge->blocked_ms && !broker_has_unread(bridge->broker))
		bridge->blocked_ms = 0;

	due_ms = triplane_is_connected(triplane) ? clock_now_ms() + PICTURE_CHECK_MS
						 : expire(bridge);
	wait_ms = broker_update(bridge->broker);
	if (is_waiting && due_ms)
		wait_ms = wait_until(wait_ms, due_ms);
	if (triplane && bridge->state_changed)
		wait_ms = wait_until(wait_ms, bridge->next_refresh_ms);
	return wait_ms;
}

int bridge_run(const struct bridge_options *options, struct log *log, struct error *error)
{
	static const struct broker_handler from_broker = { on_broker_connected, on_message };
	static const struct link_handler from_daemon = { on_daemon_connected, on_event,
							 on_daemon_disconnected };
	struct bridge bridge = { .options = options, .log = log };
	int result = -1;

	if (loop_init(&bridge.loop, error) < 0)
		return -1;
	backlog_init(&bridge.backlog);
	bridge.broker = broker_create(options, &bridge.loop.uv, &from_broker, &bridge, log, error);
	bridge.report = (struct report){ .options = options, .broker = bridge.broker };
	bridge.retained = (struct retained){ .options = options, .broker = bridge.broker };
	if (bridge.broker)
		bridge.link = link_create(options->server, "triplane-mqtt", &from_daemon, &bridge,
					  log, error);
	bridge.sensors =
		(struct sensors){ options, bridge.broker, bridge.link, &bridge.report, .log = log };
	if (bridge.link && sensors_start(&bridge.sensors, &bridge.loop.uv, error) == 0)
		result = loop_run(&bridge.loop, bridge.link, update, &bridge, error);

	loop_finish(&bridge.loop);
	backlog_finish(&bridge.backlog);
	sensors_finish(&bridge.sensors);
	retained_finish(&bridge.retained);
	report_forget(&bridge.report);
	link_destroy(bridge.link);
	broker_destroy(bridge.broker);
	return result;
}
