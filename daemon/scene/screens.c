/* Named screens, and whose turn it is. */
#include "daemon/scene/screens.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void screens_init(struct screens *screens)
{
	*screens = (struct screens){ 0 };
	list_init(&screens->list);
}

struct screen *screens_find(const struct screens *screens, const char *name)
{
	list_for_each(struct screen, screen, &screens->list, link)
		if (!strcmp(screen->name, name))
			return screen;
	return NULL;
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
	screen->priority = TRIPLANE_PRIORITY_NORMAL;
	snprintf(screen->name, sizeof(screen->name), "%s", name);
	list_append(&screens->list, &screen->link);
	screens->count++;
	return screen;
}

void screens_prune(struct screens *screens)
{
	list_for_each(struct screen, screen, &screens->list, link) {
		if (screen->surfaces)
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
			top = MAX(top, screen->priority);
	return top;
}

static bool takes_turns(const struct screen *screen, int top)
{
	return screen && screen->in_use && screen->priority == top &&
	       top != TRIPLANE_PRIORITY_HIDDEN;
}

/* Round the ring from the present turn, which is found again if it has no rival. */
static struct screen *neighbour(const struct screens *screens, int top, bool forward)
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
	struct screen *pinned = screens->pin[0] ? screens_find(screens, screens->pin) : NULL;

	return pinned && (top < TRIPLANE_PRIORITY_ALERT || pinned->priority >= top) ? pinned : NULL;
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
static void hand_over(struct screens *screens, int top, uint64_t now_ms)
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

void screens_switch(struct screens *screens, enum triplane_switch how, struct screen *screen,
		    uint64_t now_ms)
{
	int top = top_priority(screens);
	bool pinned = pin_in_force(screens, top);

	switch (how) {
	case TRIPLANE_SWITCH_AUTO:
		if (pinned)
			screens->turn_began_ms = now_ms;
		screens->pin[0] = '\0';
		break;
	case TRIPLANE_SWITCH_PIN:
		memcpy(screens->pin, screen->name, NAME_SIZE);
		break;
	case TRIPLANE_SWITCH_SHOW:
		if (!pinned && takes_turns(screen, top))
			begin_turn(screens, screen, now_ms);
		break;
	case TRIPLANE_SWITCH_NEXT:
	case TRIPLANE_SWITCH_PREVIOUS:
		screen = neighbour(screens, top, how == TRIPLANE_SWITCH_NEXT);
		if (screen && pinned)
			memcpy(screens->pin, screen->name, NAME_SIZE);
		if (screen)
			begin_turn(screens, screen, now_ms);
		break;
	}
}

static uint64_t end_of_turn(const struct screens *screens, uint32_t default_dwell_ms)
{
	uint32_t dwell_ms = screens->shown->dwell_ms;

	return screens->turn_began_ms + (dwell_ms ? dwell_ms : default_dwell_ms);
}

uint64_t screens_settle(struct screens *screens, uint32_t default_dwell_ms, uint64_t now_ms)
{
	int top = top_priority(screens);
	struct screen *pinned = pin_in_force(screens, top);

	if (pinned) {
		begin_turn(screens, pinned, now_ms);
		return 0;
	}
	if (!takes_turns(screens->shown, top))
		hand_over(screens, top, now_ms);

	struct screen *next = neighbour(screens, top, true);

	if (!takes_turns(screens->shown, top) ||
	    (next != screens->shown && now_ms >= end_of_turn(screens, default_dwell_ms)))
		begin_turn(screens, next, now_ms);
	if (!screens->shown || neighbour(screens, top, true) == screens->shown)
		return 0;
	return end_of_turn(screens, default_dwell_ms);
}
