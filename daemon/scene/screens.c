/* Named screens, and whose turn it is. */
#include "daemon/scene/screens.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void screens_init(struct screens *screens)
{
	*screens = (struct screens){ .dwell_ms = UINT32_MAX };
	list_init(&screens->list);
}

struct screen *screens_find(const struct screens *screens, const char *name)
{
	list_for_each(struct screen, screen, &screens->list, link)
		if (!strcmp(screen->name, name))
			return screen;
	return NULL;
}

/* The N of NAME-N, and the size of NAME. A name with no such end is page 1. */
static unsigned long page_number(const char *name, size_t *size)
{
	const char *dash = strrchr(name, '-');

	*size = strlen(name);
	if (!dash || dash[1] < '1' || dash[1 + strspn(dash + 1, "0123456789")])
		return 1;
	*size = (size_t)(dash - name);
	return strtoul(dash + 1, NULL, 10);
}

struct screen *screens_find_page(const struct screens *screens, const char *name)
{
	struct screen *best = screens_find(screens, name);
	size_t size, own_size;
	unsigned long wanted = page_number(name, &size), highest = 0;

	if (best)
		return best;
	list_for_each(struct screen, screen, &screens->list, link) {
		if (!screen->has_pages || strncmp(screen->name, name, size) != 0)
			continue;

		unsigned long number = page_number(screen->name, &own_size);

		if (!screen->name[size])
			number = 1;
		else if (own_size != size)
			continue;
		if (number > highest && number < wanted) {
			best = screen;
			highest = number;
		}
	}
	return best;
}

struct screen *screens_get(struct screens *screens, const char *name)
{
	struct screen *screen = screens_find(screens, name);

	if (screen)
		return screen;
	screen = calloc(1, sizeof(*screen));
	if (!screen)
		return NULL;
	screen->id = ++screens->last_id;
	screen->defaults.priority = TRIPLANE_PRIORITY_NORMAL;
	list_init(&screen->users);
	snprintf(screen->name, sizeof(screen->name), "%s", name);
	list_append(&screens->list, &screen->link);
	screens->count++;
	return screen;
}

struct screen_user *screen_find_user(const struct screen *screen, const struct owner *owner)
{
	list_for_each(struct screen_user, user, &screen->users, link)
		if (user->owner == owner)
			return user;
	return NULL;
}

struct screen_user *screens_join(struct screens *screens, const char *name, struct owner *owner,
				 struct error *error)
{
	struct screen *screen = screens_get(screens, name);
	struct screen_user *user = screen ? screen_find_user(screen, owner) : NULL;

	if (user || owner_check_room(owner, RESOURCE_SCREENS, 1, error) < 0)
		return user;
	user = screen ? calloc(1, sizeof(*user)) : NULL;
	if (!user) {
		error_out_of_memory(error, "a screen");
		return NULL;
	}
	user->screen = screen;
	user->owner = owner_hold(owner);
	owner_use(owner, RESOURCE_SCREENS, 1);
	list_append(&screen->users, &user->link);
	return user;
}

static bool replace_settings(struct screen_settings *old, struct screen_settings settings)
{
	bool differs = old->priority != settings.priority || old->dwell_ms != settings.dwell_ms;

	*old = settings;
	return differs;
}

bool screen_configure(struct screen *screen, const struct owner *owner,
		      struct screen_settings settings)
{
	bool changed = owner->root && replace_settings(&screen->defaults, settings);

	list_for_each(struct screen_user, user, &screen->users, link) {
		if (owner->root) {
			changed |= user->has_settings;
			user->has_settings = false;
		} else if (user->owner == owner) {
			changed =
				replace_settings(&user->settings, settings) || !user->has_settings;
			user->has_settings = true;
		}
	}
	return changed;
}

static struct screen_settings user_settings(const struct screen_user *user)
{
	struct screen_settings own = user->has_settings ? user->settings : user->screen->defaults;

	/* An alert would go over a pin, and over the alerts of others. */
	if (user->owner->draw_only)
		own.priority = MIN(own.priority, TRIPLANE_PRIORITY_ALERT - 1);
	return own;
}

struct screen_settings screen_own_settings(const struct screen *screen, const struct owner *owner)
{
	const struct screen_user *user = screen_find_user(screen, owner);

	return user ? user_settings(user) : screen->defaults;
}

static void refresh_screen(const struct screens *screens, struct screen *screen)
{
	struct screen_settings best = { .priority = -1 };
	bool asked_to_show = false;

	list_for_each(struct screen_user, user, &screen->users, link) {
		struct screen_settings own = user_settings(user);

		if (!user->surfaces) {
			list_remove(&user->link);
			owner_use(user->owner, RESOURCE_SCREENS, -1);
			owner_release(user->owner);
			free(user);
			continue;
		}
		asked_to_show |= user->has_settings && own.priority != TRIPLANE_PRIORITY_HIDDEN;
		if (own.priority > best.priority ||
		    (own.priority == best.priority &&
		     screens_dwell_ms(screens, own) > screens_dwell_ms(screens, best)))
			best = own;
	}
	screen->settings = best;
	list_for_each(struct screen_user, user, &screen->users, link)
		user->hidden = user_settings(user).priority == TRIPLANE_PRIORITY_HIDDEN &&
			       best.priority != TRIPLANE_PRIORITY_HIDDEN && !asked_to_show;
}

void screens_refresh(struct screens *screens)
{
	list_for_each(struct screen, screen, &screens->list, link) {
		refresh_screen(screens, screen);
		if (!list_empty(&screen->users))
			continue;
		if (screens->shown == screen)
			screens->shown = NULL;
		list_remove(&screen->link);
		free(screen);
		screens->count--;
	}
}

static int top_priority(const struct screens *screens)
{
	int top = TRIPLANE_PRIORITY_HIDDEN;

	list_for_each(struct screen, screen, &screens->list, link)
		if (screen->in_use)
			top = MAX(top, screen->settings.priority);
	return top;
}

static bool takes_turns(const struct screen *screen, int top)
{
	return screen && screen->in_use && screen->settings.priority == top &&
	       top != TRIPLANE_PRIORITY_HIDDEN;
}

/* The screen after or before the present turn, which is found again if no other takes turns. */
static struct screen *next_in_turn(const struct screens *screens, int top, bool forward)
{
	struct screen *first = NULL, *last = NULL, *before = NULL, *after = NULL;

	list_for_each(struct screen, screen, &screens->list, link) {
		if (!takes_turns(screen, top))
			continue;
		first = first ? first : screen;
		last = screen;
		if (screen->id < screens->turn_id)
			before = screen;
		if (screen->id > screens->turn_id && !after)
			after = screen;
	}
	if (forward)
		return after ? after : first;
	return before ? before : last;
}

/* The pinned screen, unless there is none or an alert goes over it. */
static struct screen *pin_in_force(const struct screens *screens, int top)
{
	struct screen *pinned = screens->pin[0] ? screens_find_page(screens, screens->pin) : NULL;

	return pinned && (top < TRIPLANE_PRIORITY_ALERT || pinned->settings.priority >= top)
		       ? pinned
		       : NULL;
}

bool screens_show(const struct screens *screens, const struct surface *surface)
{
	const struct screen_user *user = surface->on_screen;

	if (!user || !surface->properties.visible)
		return surface->properties.visible;
	return user->screen == screens->shown && (!user->hidden || screens->shows_all);
}

static void begin_turn(struct screens *screens, struct screen *screen, uint64_t now_ms)
{
	screens->shown = screen;
	screens->turn_id = screen ? screen->id : 0;
	screens->turn_began_ms = now_ms;
	if (screen)
		screen->interrupted = false;
}

/* Were the round to start afresh after each alert, frequent ones would hide its later screens. */
static void resume_interrupted(struct screens *screens, int top, uint64_t now_ms)
{
	struct screen *shown = screens->shown;

	if (shown && shown->in_use) {
		shown->interrupted = true;
		shown->spent_ms = now_ms - screens->turn_began_ms;
	}
	list_for_each(struct screen, screen, &screens->list, link) {
		if (screen->interrupted && takes_turns(screen, top)) {
			begin_turn(screens, screen, now_ms - screen->spent_ms);
			return;
		}
	}
}

void screens_switch(struct screens *screens, enum triplane_switch how, const char *name,
		    uint64_t now_ms)
{
	struct screen *screen = screens_find_page(screens, name);
	int top = top_priority(screens);
	bool pinned = pin_in_force(screens, top);

	switch (how) {
	case TRIPLANE_SWITCH_AUTO:
		if (pinned)
			screens->turn_began_ms = now_ms;
		screens->pin[0] = '\0';
		break;
	case TRIPLANE_SWITCH_PIN:
		snprintf(screens->pin, NAME_SIZE, "%s", name);
		break;
	case TRIPLANE_SWITCH_ALARM:
		snprintf(screens->alarm, NAME_SIZE, "%s", name);
		screens->alarm_ends_ms = now_ms + screens->alarm_dwell_ms;
		break;
	case TRIPLANE_SWITCH_SHOW:
		if (!pinned && !screens->alarm_ends_ms && takes_turns(screen, top))
			begin_turn(screens, screen, now_ms);
		break;
	case TRIPLANE_SWITCH_NEXT:
	case TRIPLANE_SWITCH_PREVIOUS:
		/* A step away from an alarm returns to the pin. */
		screen = pinned && screens->alarm_ends_ms
				 ? NULL
				 : next_in_turn(screens, top, how == TRIPLANE_SWITCH_NEXT);
		screens->alarm_ends_ms = 0;
		if (screen && pinned)
			memcpy(screens->pin, screen->name, NAME_SIZE);
		if (screen)
			begin_turn(screens, screen, now_ms);
		break;
	}
}

static uint64_t end_of_turn(const struct screens *screens)
{
	uint64_t dwell_ms = screens_dwell_ms(screens, screens->shown->settings);

	return MAX(screens->turn_began_ms + dwell_ms, screens->still_until_ms);
}

uint64_t screens_settle(struct screens *screens, uint64_t now_ms)
{
	int top = top_priority(screens);
	uint64_t alarm_ms =
		screens->alarm_ends_ms ? MAX(screens->alarm_ends_ms, screens->still_until_ms) : 0;
	struct screen *front =
		now_ms < alarm_ms ? screens_find_page(screens, screens->alarm) : NULL;

	if (!front) {
		screens->alarm_ends_ms = alarm_ms = 0;
		front = pin_in_force(screens, top);
	}
	screens->shows_all = front;
	if (front) {
		begin_turn(screens, front, now_ms);
		return alarm_ms;
	}
	if (!takes_turns(screens->shown, top))
		resume_interrupted(screens, top, now_ms);

	struct screen *next = next_in_turn(screens, top, true);

	if (!takes_turns(screens->shown, top) ||
	    (next != screens->shown && now_ms >= end_of_turn(screens)))
		begin_turn(screens, next, now_ms);
	if (!screens->shown || next_in_turn(screens, top, true) == screens->shown)
		return 0;
	return end_of_turn(screens);
}
