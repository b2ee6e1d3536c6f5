/* The surfaces that show the model's screens: one for each, or one for whichever has its turn. */
#ifndef TRIPLANE_LCDPROC_VIEWS_H
#define TRIPLANE_LCDPROC_VIEWS_H

#include "clients/lcdproc/model.h"
#include "clients/lcdproc/paint.h"

struct views {
	struct triplane *triplane;
	const struct options *options;
	struct format format;
	struct list list;
	/* To lay out on. */
	struct cells *spare;
	/* Whether there is anything to commit, and whether the shown screen is moving. */
	bool staged, moving;
};

/* For one connection. */
int views_init(struct views *views, struct triplane *triplane, const struct options *options,
	       struct error *error);

/* Stages the removal of every surface. The next views_update() starts afresh. */
void views_clear(struct views *views);
void views_finish(struct views *views);

/* Stages whatever makes the surfaces match the model. False when out of memory. */
bool views_update(struct views *views, struct model *model);

/* The model's screen that has this name in the daemon, or NULL. */
struct screen *views_find_screen(const struct views *views, const struct model *model,
				 const char *name);

#endif
