/* Keys, between the daemon, which has Linux's codes for them, and the model, which has names. */
#ifndef TRIPLANE_LCDPROC_CLAIMS_H
#define TRIPLANE_LCDPROC_CLAIMS_H

#include <linux/input-event-codes.h>
#include <triplane.h>

#include "clients/lcdproc/model.h"

/* All zeros for a new connection. */
struct claims {
	bool claimed[KEY_CNT];
};

/*
 * Claims just the keys that the model would take now, so that the rest still switch screens.
 * Returns 0, or -1 if the daemon has refused one.
 */
int claims_update(struct claims *claims, struct triplane *triplane, const struct model *model);

void claims_press(struct model *model, int code);

#endif
