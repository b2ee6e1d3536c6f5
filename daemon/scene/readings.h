/* Every owner's readings. */
#ifndef TRIPLANE_SCENE_READINGS_H
#define TRIPLANE_SCENE_READINGS_H

#include "daemon/scene/drafts.h"

struct readings {
	struct list list;
	uint64_t last_id;
	/* Counts the changes. `drop_revision` is its value when an id last went. */
	uint64_t revision, drop_revision;
	/* When to call readings_settle(), or 0. */
	uint64_t review_ms;
};

struct readings_news {
	/* One was put or dropped; more than its value changed. */
	bool changed, configured;
	/* Time alone has changed one, or `review_ms` has come forward. */
	bool aged;
	/* One has become critical. */
	bool alarm;
};

void readings_init(struct readings *readings);
void readings_finish(struct readings *readings);

/* NULL if the owner has none of that name. A NULL owner is any. */
struct reading *readings_find(const struct readings *readings, const struct owner *owner,
			      const char *name);

/* Fails if the owner cannot apply these drafts. */
int readings_check(const struct readings *readings, const struct owner *owner,
		   const struct reading_drafts *drafts, struct error *error);

/* Uses up drafts that have passed that check. */
struct readings_news readings_apply(struct readings *readings, struct owner *owner,
				    struct reading_drafts *drafts, uint64_t now_ms);

/* Drops those whose time to live is over, slides graphs, and judges ages by their limits. */
struct readings_news readings_settle(struct readings *readings, uint64_t now_ms);

#endif
