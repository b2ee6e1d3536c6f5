/* Named screens, and whose turn it is. */
#ifndef TRIPLANE_SCENE_SCREENS_H
#define TRIPLANE_SCENE_SCREENS_H

#include "daemon/scene/surface.h"

struct screen {
	struct list link;
	/* Rises along the list. Never reused. */
	uint64_t id;
	char name[NAME_SIZE];
	int priority;
	/* 0 for the default. */
	uint32_t dwell_ms;
	/* The live surfaces on it, and whether any is visible. Only then does it take turns. */
	int surfaces;
	bool in_use;
	/* A higher priority cut its turn short, after this long. */
	bool interrupted;
	uint64_t spent_ms;
};

struct screens {
	/* In the order of their turns. */
	struct list list;
	size_t count;
	uint64_t last_id;
	/* A name, so that a pin outlasts a restart of the screen's client. Empty for none. */
	char pin[NAME_SIZE];

	/* NULL for none. */
	struct screen *shown;
	/* The screen whose turn it is or was, and since when. */
	uint64_t turn_id, turn_began_ms;
};

void screens_init(struct screens *screens);
struct screen *screens_find(const struct screens *screens, const char *name);

/* Finds the screen or adds it. NULL when out of memory. */
struct screen *screens_get(struct screens *screens, const char *name);

/* Frees those that no surface is on. */
void screens_prune(struct screens *screens);

/* `screen` is for TRIPLANE_SWITCH_PIN and TRIPLANE_SWITCH_SHOW. Stepping moves a pin along. */
void screens_switch(struct screens *screens, enum triplane_switch how, struct screen *screen,
		    uint64_t now_ms);

/* Decides which is shown. Returns when its turn ends, or 0 if it has no rival. */
uint64_t screens_settle(struct screens *screens, uint32_t default_dwell_ms, uint64_t now_ms);

#endif
