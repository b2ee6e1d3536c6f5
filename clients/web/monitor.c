#include "clients/web/monitor.h"

#include "clients/web/describe.h"
#include "common/clock.h"

/* Liquid crystal is slower than this, and a flood of frames must not keep the daemon busy. */
#define REFRESH_PERIOD_MS 40

/* The state is also the heartbeat, by which each end notices that the other has gone. */
#define STATE_PERIOD_MS 1000

/* No page is served while a question waits. */
#define ANSWER_TIMEOUT_MS 10000

#define ALL_CHANGES (TRIPLANE_EVENT_FRAME | TRIPLANE_EVENT_SCREEN | TRIPLANE_EVENT_SCENE)

static void start_afresh(struct monitor *monitor)
{
	feed_clear(&monitor->feed);
	monitor->changes = ALL_CHANGES;
	monitor->next_state_ms = 0;
}

static int on_connected(void *data, struct triplane *triplane, struct error *error)
{
	(void)error;
	triplane_set_timeout(triplane, ANSWER_TIMEOUT_MS);
	start_afresh(data);
	return 0;
}

static void on_event(void *data, const struct triplane_event *event)
{
	struct monitor *monitor = data;

	monitor->changes |= event->type;
}

static void on_disconnected(void *data)
{
	struct monitor *monitor = data;

	monitor->subscribed = false;
	start_afresh(monitor);
}

int monitor_init(struct monitor *monitor, const char *server, struct log *log, struct error *error)
{
	static const struct link_handler handler = { on_connected, on_event, on_disconnected };

	*monitor = (struct monitor){ 0 };
	monitor->link = link_create(server, "triplane-web", &handler, monitor, log, error);
	return monitor->link ? 0 : -1;
}

void monitor_finish(struct monitor *monitor)
{
	link_destroy(monitor->link);
	feed_clear(&monitor->feed);
}

static void publish_changes(struct monitor *monitor, struct triplane *triplane)
{
	if (monitor->changes & TRIPLANE_EVENT_FRAME)
		feed_publish(&monitor->feed, TOPIC_PICTURE, describe_picture(triplane));
	if (monitor->changes & ~TRIPLANE_EVENT_FRAME)
		feed_publish(&monitor->feed, TOPIC_SCENE, describe_scene(triplane));
	monitor->changes = 0;
}

static void publish_state(struct monitor *monitor, struct triplane *triplane, uint64_t now_ms)
{
	bool ink_is_light =
		triplane && (triplane_get_info(triplane)->features & TRIPLANE_FEATURE_INK_IS_LIGHT);

	feed_publish(&monitor->feed, TOPIC_STATE,
		     json_pack("{sI sb so?}", "time_ms", (json_int_t)now_ms, "ink_is_light",
			       ink_is_light, "stats", triplane ? describe_stats(triplane) : NULL));
	/* Their ages change each second, so their events are not needed. */
	if (triplane)
		feed_publish(&monitor->feed, TOPIC_READINGS, describe_readings(triplane));
	/* Times to live run down with no event. */
	monitor->changes |= TRIPLANE_EVENT_SCENE;
}

int monitor_update(struct monitor *monitor, bool watched)
{
	struct triplane *triplane = link_get(monitor->link);
	uint64_t now_ms = clock_now_ms();

	if (watched != monitor->watched)
		start_afresh(monitor);
	monitor->watched = watched;
	if (triplane && watched != monitor->subscribed) {
		triplane_subscribe(triplane, watched ? ALL_CHANGES : 0);
		monitor->subscribed = watched;
	}
	if (!watched)
		return -1;

	if (now_ms >= monitor->next_state_ms) {
		publish_state(monitor, triplane, now_ms);
		monitor->next_state_ms = now_ms + STATE_PERIOD_MS;
	}
	if (triplane && monitor->changes) {
		if (now_ms < monitor->next_refresh_ms)
			return monitor->next_refresh_ms - now_ms;
		publish_changes(monitor, triplane);
		monitor->next_refresh_ms = now_ms + REFRESH_PERIOD_MS;
	}
	return monitor->next_state_ms - now_ms;
}
