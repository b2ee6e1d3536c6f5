/* Checks the requests that change readings, and gathers them until their commit. */
#ifndef TRIPLANE_SCENE_DRAFTS_H
#define TRIPLANE_SCENE_DRAFTS_H

#include "daemon/scene/reading.h"

/* One client's drafts. */
struct reading_drafts {
	struct list list;
	size_t count, bytes;
};

/* Each checks a request and adds it to the drafts. */
int drafts_put(struct reading_drafts *drafts, const struct owner *owner, const struct wire_put *put,
	       struct error *error);
int drafts_put_details(struct reading_drafts *drafts, const struct owner *owner,
		       const struct wire_put_details *put, struct error *error);
int drafts_drop(struct reading_drafts *drafts, const struct owner *owner,
		const struct wire_drop *drop, struct error *error);
void drafts_discard(struct reading_drafts *drafts);

#endif
