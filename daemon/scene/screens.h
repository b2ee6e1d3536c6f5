/* Named screens, and whose turn it is. */
#ifndef TRIPLANE_SCENE_SCREENS_H
#define TRIPLANE_SCENE_SCREENS_H

#include "daemon/scene/surface.h"

struct screen_settings {
	int priority;
	/* 0 for the default. */
	uint32_t dwell_ms;
};

/* An owner that has surfaces on a screen. What it asks of the screen goes when they do. */
struct screen_user {
	struct list link;
	struct screen *screen;
	struct owner *owner;
	int surfaces;
	/* Without settings of its own, it has the screen's defaults. */
	bool has_settings;
	struct screen_settings settings;
	/* It has hidden the screen, which takes turns only because another owner is on it. */
	bool hidden;
};

struct screen {
	struct list link;
	/* Rises along the list. Never reused. */
	uint64_t id;
	char name[NAME_SIZE];
	struct list users;
	/* Normal, until root sets them. */
	struct screen_settings defaults;
	/*
	 * The highest priority of any user, and the longest dwell of those who have it. So no
	 * owner gets less than it would have alone.
	 */
	struct screen_settings settings;
	/* Whether any surface on it is visible. Only then does it take turns. */
	bool in_use;
	/* A client that shows readings draws on it, so NAME-2 is a further page of it. */
	bool has_pages;
	/* A higher priority cut its turn short, after this long. */
	bool interrupted;
	uint64_t spent_ms;
};

struct screens {
	/* In the order of their turns. */
	struct list list;
	size_t count;
	uint64_t last_id;
	/* Of a screen that has none of its own. */
	uint32_t dwell_ms;
	/* A name, so that a pin outlasts a restart of the screen's client. Empty for none. */
	char pin[NAME_SIZE];

	/* The screen that an alarm keeps in front, until when or 0, and for how long each does. */
	char alarm[NAME_SIZE];
	uint64_t alarm_ends_ms;
	uint32_t alarm_dwell_ms;

	/*
	 * Until then no turn ends, and nor does the notice that is shown, so that a slow panel
	 * shows each. UINT64_MAX while the time is not known, and 0 on any other panel.
	 */
	uint64_t still_until_ms;

	/* NULL for none. */
	struct screen *shown;
	/* It is shown because of the pin or an alarm, so with the surfaces that are hidden. */
	bool shows_all;
	/* The screen whose turn it is or was, and since when. */
	uint64_t turn_id, turn_began_ms;
};

void screens_init(struct screens *screens);
struct screen *screens_find(const struct screens *screens, const char *name);

/* Pages come and go with the readings, so for NAME-3 this may be NAME-2 or NAME. Or NULL. */
struct screen *screens_find_page(const struct screens *screens, const char *name);

/* Finds the screen or adds it. NULL when out of memory. */
struct screen *screens_get(struct screens *screens, const char *name);

/* NULL if the owner is not on that screen. */
struct screen_user *screen_find_user(const struct screen *screen, const struct owner *owner);

/* What the screen would have if that owner were alone on it. */
struct screen_settings screen_own_settings(const struct screen *screen, const struct owner *owner);

/* Finds or adds the owner's place on a screen, and the screen too. NULL on failure. */
struct screen_user *screens_join(struct screens *screens, const char *name, struct owner *owner,
				 struct error *error);

/* For an owner that is on the screen, or for root, who sets them for all. True for a change. */
bool screen_configure(struct screen *screen, const struct owner *owner,
		      struct screen_settings settings);

/* Frees the users that have no surface and the screens that have no user, and updates the rest. */
void screens_refresh(struct screens *screens);

static inline uint32_t screens_dwell_ms(const struct screens *screens,
					struct screen_settings settings)
{
	return settings.dwell_ms ? settings.dwell_ms : screens->dwell_ms;
}

/* Empty where it is on every screen. */
static inline const char *surface_screen_name(const struct surface *surface)
{
	return surface->on_screen ? surface->on_screen->screen->name : "";
}

/* `name` is empty where `how` takes none. Stepping ends an alarm, or else moves a pin along. */
void screens_switch(struct screens *screens, enum triplane_switch how, const char *name,
		    uint64_t now_ms);

/* Whether the surface is visible, and on the screen that is shown or on every screen. */
bool screens_show(const struct screens *screens, const struct surface *surface);

/* Decides which is shown. Returns when its turn ends, or 0 if no other takes turns. */
uint64_t screens_settle(struct screens *screens, uint64_t now_ms);

#endif
