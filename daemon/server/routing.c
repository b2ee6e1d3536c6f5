/* Who gets a key or a touch. */
#include "daemon/server/routing.h"

#include <linux/input-event-codes.h>

#include "common/clock.h"
#include "daemon/server/events.h"
#include "daemon/server/handlers.h"

#define CLAIMS_MAX 1024

/* In place of a surface's id, for a touch that found the panel blank. */
#define WAKING_TOUCH UINT64_MAX

struct claim {
	uint16_t key;
	/* Not asked for: the client got this key's press, so its repeats and release follow. */
	bool pressed;
	/* Empty for every screen. */
	char screen[NAME_SIZE];
	uint64_t order;
};

/* The session's claim that differs from `like` only in its order, or NULL. */
static struct claim *find_claim(const struct session *session, const struct claim *like)
{
	struct claim *claims = (void *)session->claims.data;

	for (size_t i = 0; i < session->claims.size / sizeof(*claims); i++)
		if (claims[i].key == like->key && claims[i].pressed == like->pressed &&
		    !strcmp(claims[i].screen, like->screen))
			return &claims[i];
	return NULL;
}

static void drop_claim(struct session *session, const struct claim *like)
{
	struct claim *claim = find_claim(session, like);

	if (!claim)
		return;
	session->claims.size -= sizeof(*claim);
	memmove(claim, session->claims.data + session->claims.size, sizeof(*claim));
}

/* Whether no other owner has a surface on that screen. */
static bool is_own_screen(const struct session *session, const char *name)
{
	const struct screen *screen = screens_find(&session->server->scene.screens, name);

	if (!screen)
		return name[0];
	list_for_each(struct screen_user, user, &screen->users, link)
		if (user->owner != session->stage.owner)
			return false;
	return true;
}

int request_claim(struct session *session, const union wire_message *request, struct error *error)
{
	const struct wire_claim *wanted = &request->claim;
	struct claim claim = { .key = wanted->key, .order = ++session->server->last_claim };

	if (name_read(claim.screen, wanted->screen.data, wanted->screen.size, "a screen's name",
		      error) < 0)
		return -1;
	drop_claim(session, &claim);
	if (wanted->release)
		return 0;
	if (!is_own_screen(session, claim.screen) &&
	    owner_check_role(session->stage.owner, "take keys beyond its own screens", error) < 0)
		return -1;
	if (session->claims.size / sizeof(claim) >= CLAIMS_MAX)
		return error_set_code(error, TRIPLANE_ERROR_LIMIT, "a client may claim %d keys",
				      CLAIMS_MAX);
	if (!buffer_append(&session->claims, &claim, sizeof(claim)))
		return error_out_of_memory(error, "a claim");
	return 0;
}

static bool takes_precedence(const struct claim *claim, const struct claim *other)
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
		bool restricted = session->stage.owner->draw_only;

		if (restricted && !is_own_screen(session, screen))
			continue;
		for (size_t i = 0; i < session->claims.size / sizeof(*claims); i++) {
			const struct claim *claim = &claims[i];

			if (!claim->pressed && (claim->screen[0] || !restricted) &&
			    (claim->key == key || claim->key == TRIPLANE_ALL_KEYS) &&
			    (!claim->screen[0] || !strcmp(claim->screen, screen)) &&
			    takes_precedence(claim, best)) {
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

static struct session *find_receiver(const struct server *server, const struct claim *press)
{
	list_for_each(struct session, session, &server->sessions, link)
		if (find_claim(session, press))
			return session;
	return NULL;
}

/* Returns who gets a new press. If nobody claims it, it switches screens. */
static struct session *assign_press(struct server *server, const struct claim *press,
				    const char *screen)
{
	struct session *claimant = find_claimant(server, press->key, screen);

	if (!claimant)
		scene_switch(&server->scene, direction_of(press->key), "", clock_now_ms());
	return claimant && buffer_append(&claimant->claims, press, sizeof(*press)) ? claimant
										   : NULL;
}

/* Returns whether the panel was blank. Either way, the scene is then as it will be seen. */
static bool wake(struct server *server, enum triplane_action action)
{
	bool was_blank = action != TRIPLANE_ACTION_UP && display_wake(&server->display);

	display_update(&server->display);
	return was_blank;
}

struct glass route_get_glass(const struct server *server)
{
	static const int32_t none[6];
	const struct scene *scene = &server->scene;
	struct glass glass = {
		.calibration = server->calibration,
		.rotation = server->display.panel_config->rotation,
		.width = scene->width,
		.height = scene->height,
	};

	if (memcmp(scene->calibration, none, sizeof(none)) != 0)
		for (size_t i = 0; i < ARRAY_SIZE(none); i++)
			glass.calibration.matrix[i] = scene->calibration[i] / 65536.0;
	return glass;
}

void route_key(struct server *server, const struct key *key)
{
	bool waking = wake(server, key->action);
	const struct screen *shown = server->scene.screens.shown;
	const char *screen = shown ? shown->name : "";
	const struct claim press = { .key = key->code, .pressed = true };
	struct session *receiver = find_receiver(server, &press);

	if (key->action == TRIPLANE_ACTION_DOWN && !receiver && !waking)
		receiver = assign_press(server, &press, screen);

	const void *event = WIRE(key, .action = key->action, .key = key->code,
				 .name = wire_string(key->name), .screen = wire_string(screen));

	list_for_each(struct session, session, &server->sessions, link)
		events_send(session,
			    TRIPLANE_EVENT_ALL_INPUT |
				    (session == receiver ? TRIPLANE_EVENT_KEY : 0),
			    event);
	if (key->action == TRIPLANE_ACTION_UP && receiver)
		drop_claim(receiver, &press);
}

/* A surface keeps a touch until the finger lifts, wherever that moves. */
static const struct surface *find_touched(struct server *server, const struct touch *touch)
{
	if (touch->action == TRIPLANE_ACTION_DOWN) {
		const struct surface *surface =
			scene_find_touched(&server->scene, touch->x, touch->y);

		server->touched_surface = surface ? surface->id : 0;
	}
	list_for_each(struct surface, surface, &server->scene.surfaces, link)
		if (surface->id == server->touched_surface)
			return surface;
	return NULL;
}

static void send_touch(struct server *server, const struct touch *touch)
{
	const struct surface *surface = find_touched(server, touch);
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

void route_touch(struct server *server, const struct touch *touch)
{
	if (wake(server, touch->action) && touch->action == TRIPLANE_ACTION_DOWN)
		server->touched_surface = WAKING_TOUCH;
	if (server->touched_surface != WAKING_TOUCH)
		send_touch(server, touch);
	if (touch->action == TRIPLANE_ACTION_UP)
		server->touched_surface = 0;
}
