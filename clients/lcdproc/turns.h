/* What time does to screens: time-outs, and turns where the daemon does not give them. */
#ifndef TRIPLANE_LCDPROC_TURNS_H
#define TRIPLANE_LCDPROC_TURNS_H

#include "clients/lcdproc/model.h"

#define NEVER UINT64_MAX

/* LCDd's, for a screen that names no duration. */
#define DEFAULT_DURATION_TICKS 32

/* Deletes the shown screen if its time is up. */
void turns_expire(struct model *model);

/* When that will be, or NEVER. */
uint64_t turns_expiry_ms(const struct model *model);

/* The first screen of the highest priority after the shown one, which comes last. May be NULL. */
struct screen *turns_next(struct model *model);

/* Shows the screen whose turn it is, and returns when the next turn starts, or NEVER. */
uint64_t turns_take(struct model *model);

/* Whether screens of this priority give way to their equals. */
static inline bool turns_rotate(enum priority priority)
{
	return priority < PRIORITY_ALERT;
}

static inline int turns_duration_ticks(const struct screen *screen)
{
	return screen->duration_ticks ? screen->duration_ticks : DEFAULT_DURATION_TICKS;
}

#endif
