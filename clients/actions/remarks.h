/* Warnings for a commit that has succeeded, but does not show what was meant, or not yet. */
#ifndef TRIPLANE_ACTIONS_REMARKS_H
#define TRIPLANE_ACTIONS_REMARKS_H

#include "clients/actions/action.h"
#include "common/log.h"

/* What has been staged. All zeros is nothing. */
struct remarks {
	/* The names of the readings that were given text, each ending in NUL. */
	struct buffer names;
	bool has_put, has_notice;
	/* The time to live of a drawing, or 0. */
	uint32_t ttl_ms;
	/* Set it to hear nothing of a slow panel. It is set once that has been said. */
	bool knows_pace;
};

void remarks_finish(struct remarks *remarks);

/* Whether it is a PUT whose value is text. */
bool remarks_is_text(const struct action *action);

void remarks_note(struct remarks *remarks, const struct action *action);

/* After the commit. It asks the daemon only what it must, and forgets what was noted. */
void remarks_log(struct remarks *remarks, struct triplane *triplane, struct log *log);

/* After a discard. */
void remarks_forget(struct remarks *remarks);

#endif
