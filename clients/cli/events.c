/* The events command: a line for each key, touch and change of screen. */
#include <errno.h>
#include <string.h>

#include "clients/cli/commands.h"
#include "clients/cli/json.h"

struct listener {
	struct session *session;
	const struct options *options;
	/* The screen that is shown. */
	char screen[TRIPLANE_MAX_NAME + 1];
	/* Where the present touch came down: it stays that surface's until it lifts. */
	char touched[TRIPLANE_MAX_NAME + 1];
	int touched_x, touched_y;
	struct error *error;
	bool failed;
};

static int subscribe(void *data, struct triplane *triplane, struct error *error)
{
	const struct options *options = ((struct listener *)data)->options;

	triplane_subscribe(triplane, TRIPLANE_EVENT_SCREEN | TRIPLANE_EVENT_KEY |
					     TRIPLANE_EVENT_TOUCH | TRIPLANE_EVENT_ALL_INPUT);
	if (options_has(options, OPTION_CLAIM))
		triplane_claim_key(triplane, TRIPLANE_ALL_KEYS,
				   json_name(options->text[OPTION_SCREEN]));
	return triplane_sync(triplane) < 0 ? link_failure(triplane, error) : 0;
}

/*
 * A script's buttons are kept surfaces, which no connection holds, so they are looked up here.
 * A program's own surface covers them if it takes touches.
 */
static void find_touched(struct listener *listener, int x, int y)
{
	const struct triplane_scene *scene = triplane_list(listener->session->triplane);

	listener->touched[0] = '\0';
	listener->touched_x = listener->touched_y = 0;
	for (size_t i = 0; scene && i < scene->surface_count; i++) {
		const struct triplane_surface_info *info = scene->surfaces[i];

		if (!info->shown || !(info->name[0] || info->input) || x < info->x ||
		    x >= info->x + info->width || y < info->y || y >= info->y + info->height)
			continue;
		snprintf(listener->touched, sizeof(listener->touched), "%s", info->name);
		listener->touched_x = info->name[0] ? info->x : 0;
		listener->touched_y = info->name[0] ? info->y : 0;
	}
}

static const char *action_name(const struct triplane_event *event)
{
	if (event->action == TRIPLANE_ACTION_HELD)
		return event->type == TRIPLANE_EVENT_KEY ? "repeat" : "move";
	return event->action == TRIPLANE_ACTION_DOWN ? "down" : "up";
}

static json_t *event_json(const struct listener *listener, const struct triplane_event *event)
{
	const char *screen = json_name(listener->screen);

	if (event->type == TRIPLANE_EVENT_SCREEN)
		return json_pack("{s:s, s:s?}", "type", "screen", "screen", screen);
	if (event->type == TRIPLANE_EVENT_KEY)
		return json_pack("{s:s, s:s, s:s?, s:i, s:s?}", "type", "key", "action",
				 action_name(event), "key", json_name(event->key_name), "code",
				 event->key, "screen", screen);
	return json_pack("{s:s, s:s, s:s?, s:i, s:i, s:i, s:i, s:s?}", "type", "touch", "action",
			 action_name(event), "surface", json_name(listener->touched), "x",
			 event->x - listener->touched_x, "y", event->y - listener->touched_y,
			 "panel_x", event->x, "panel_y", event->y, "screen", screen);
}

static const char *or_dash(const char *name)
{
	return json_name(name) ? name : "-";
}

static void print_words(const struct listener *listener, const struct triplane_event *event)
{
	if (event->type == TRIPLANE_EVENT_SCREEN)
		printf("screen shown %s\n", or_dash(listener->screen));
	else if (event->type == TRIPLANE_EVENT_KEY)
		printf("key %s %s %d\n", action_name(event), or_dash(event->key_name), event->key);
	else
		printf("touch %s %s %d %d\n", action_name(event), or_dash(listener->touched),
		       event->x - listener->touched_x, event->y - listener->touched_y);
}

static void on_event(void *data, const struct triplane_event *event)
{
	struct listener *listener = data;
	const char *wanted = json_name(listener->options->text[OPTION_SCREEN]);

	if (event->type == TRIPLANE_EVENT_SCREEN)
		snprintf(listener->screen, sizeof(listener->screen), "%s", event->screen);
	else if ((event->type != TRIPLANE_EVENT_KEY && event->type != TRIPLANE_EVENT_TOUCH) ||
		 (wanted && strcmp(wanted, listener->screen) != 0))
		return;
	if (event->type == TRIPLANE_EVENT_TOUCH && event->action == TRIPLANE_ACTION_DOWN)
		find_touched(listener, event->x, event->y);
	if (!options_has(listener->options, OPTION_JSON))
		print_words(listener, event);
	else if (json_print(event_json(listener, event), listener->error) < 0)
		listener->failed = true;
	if (fflush(stdout) != 0) {
		error_format(listener->error, 0, "cannot write to standard output: %s",
			     strerror(errno));
		listener->failed = true;
	}
}

int run_events(struct session *session, const struct options *options, struct error *error)
{
	struct listener listener = { .session = session, .options = options, .error = error };

	session->connected = subscribe;
	session->event = on_event;
	session->data = &listener;
	if (!session_connect(session, error))
		return -1;
	while (!listener.failed && link_wait(session->link, -1, -1) != LINK_WAKE_STOP)
		continue;
	return listener.failed ? -1 : 0;
}
