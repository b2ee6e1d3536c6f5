/* Who gets a key or a touch. */
#include "daemon/server/routing.h"

#include <linux/input-event-codes.h>

#include "common/clock.h"
#include "daemon/server/events.h"
#include "daemon/server/requests.h"

#define CLAIMS_MAX 1024

struct claim {
	uint16_t key;
	/* Empty for every screen. */
	char screen[NAME_SIZE];
	uint64_t order;
};

int request_claim(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_claim *wanted = &request->claim;
	struct claim claim = { .key = wanted->key, .order = ++session->server->last_claim };
	struct claim *claims = (void *)session->claims.data;
	size_t count = session->claims.size / sizeof(claim);

	if (name_read(claim.screen, wanted->screen.data, wanted->screen.size, "a screen's name",
		      error) < 0)
		return -1;
	for (size_t i = 0; i < count; i++)
		if (claims[i].key == claim.key && !strcmp(claims[i].screen, claim.screen))
			claims[i] = claims[--count];
	session->claims.size = count * sizeof(claim);
	if (wanted->release)
		return 0;
	if (count >= CLAIMS_MAX)
		return error_set_code(error, TRIPLANE_ERROR_LIMIT, "a client may claim %d keys",
				      CLAIMS_MAX);
	if (!buffer_append(&session->claims, &claim, sizeof(claim)))
		return error_set_code(error, TRIPLANE_ERROR_NO_MEMORY, "out of memory");
	return 0;
}

static bool beats(const struct claim *claim, const struct claim *other)
{
	if (!other || !claim->screen[0] != !other->screen[0])
		return !other || claim->screen[0];
	return claim->order > other->order;
}

static struct session *find_claimant(const struct server *server, uint16_t key, const char *screen)
{
	const struct claim *best = NULL;
	struct session *claimant = NULL;

	list_for_each(struct session, session, &server->sessions, link) {
		const struct claim *claims = (void *)session->claims.data;

		for (size_t i = 0; i < session->claims.size / sizeof(*claims); i++) {
			const struct claim *claim = &claims[i];

			if ((claim->key == key || claim->key == TRIPLANE_ALL_KEYS) &&
			    (!claim->screen[0] || !strcmp(claim->screen, screen)) &&
			    beats(claim, best)) {
				best = claim;
				claimant = session;
			}
		}
	}
	return claimant;
}

static enum triplane_switch direction_of(uint16_t key)
{
	static const uint16_t backward[] = { KEY_LEFT,	   KEY_UP,	     KEY_PAGEUP,
					     KEY_SCROLLUP, KEY_PREVIOUS,     KEY_BACK,
					     KEY_ESC,	   KEY_PREVIOUSSONG, KEY_VOLUMEDOWN };

	for (size_t i = 0; i < ARRAY_SIZE(backward); i++)
		if (backward[i] == key)
			return TRIPLANE_SWITCH_PREVIOUS;
	return TRIPLANE_SWITCH_NEXT;
}

void route_key(struct server *server, const struct key *key)
{
	if (key->action != TRIPLANE_ACTION_UP && display_wake(&server->display))
		server->waking_key = key->code;
	display_update(&server->display);

	const struct screen *shown = server->scene.screens.shown;
	const char *screen = shown ? shown->name : "";
	bool waking = server->waking_key == key->code;
	struct session *claimant = waking ? NULL : find_claimant(server, key->code, screen);
	const void *event = WIRE(key, .action = key->action, .key = key->code,
				 .name = wire_string(key->name), .screen = wire_string(screen));

	list_for_each(struct session, session, &server->sessions, link)
		events_send(session,
			    TRIPLANE_EVENT_ALL_INPUT |
				    (session == claimant ? TRIPLANE_EVENT_KEY : 0),
			    event);
	if (waking && key->action == TRIPLANE_ACTION_UP)
		server->waking_key = 0;
	if (!waking && !claimant && key->action == TRIPLANE_ACTION_DOWN)
		scene_switch(&server->scene, direction_of(key->code), "", clock_now_ms());
}

/* A surface keeps a touch until the finger lifts, wherever that strays. */
static const struct surface *find_touched(struct server *server, const struct touch *touch,
					  bool waking)
{
	if (touch->action == TRIPLANE_ACTION_DOWN) {
		const struct surface *surface =
			waking ? NULL : scene_find_touched(&server->scene, touch->x, touch->y);

		server->touched_surface = surface ? surface->id : 0;
	}
	list_for_each(struct surface, surface, &server->scene.surfaces, link)
		if (surface->id == server->touched_surface)
			return surface;
	return NULL;
}

void route_touch(struct server *server, const struct touch *touch)
{
	bool waking = touch->action != TRIPLANE_ACTION_UP && display_wake(&server->display);

	display_update(&server->display);

	const struct surface *surface = find_touched(server, touch, waking);
	const struct wire_touch on_panel = *WIRE(
		touch, .action = touch->action, .x = touch->x, .y = touch->y, .raw_x = touch->raw_x,
		.raw_y = touch->raw_y, .surface = wire_string(surface ? surface->name : ""));

	list_for_each(struct session, session, &server->sessions, link) {
		const struct handle *handle =
			surface && (session->subscriptions & TRIPLANE_EVENT_TOUCH)
				? stage_find_surface(&session->stage, surface->id)
				: NULL;
		struct wire_touch event = on_panel;

		if (handle) {
			event.id = handle->id;
			event.x -= surface->properties.x;
			event.y -= surface->properties.y;
		}
		events_send(session, handle ? TRIPLANE_EVENT_TOUCH : TRIPLANE_EVENT_ALL_INPUT,
			    &event);
	}
}
