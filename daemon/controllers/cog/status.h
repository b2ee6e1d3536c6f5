/*
 * Asks an OLED on I2C whether it is lit. A reset switches it off, so that finds a reset.
 *
 * Only the SH110x's data sheets promise an answer, and modules differ, so each must first prove
 * that its answers are true.
 */
#ifndef TRIPLANE_CONTROLLERS_COG_STATUS_H
#define TRIPLANE_CONTROLLERS_COG_STATUS_H

#include "daemon/bus/bus.h"

/* Starts as zeros. */
struct cog_status {
	/* By the bus's clock: when "display on" has had its effect. */
	uint64_t lit_ns;
	/* Since the last answer "on". */
	int offs, resets;
	/* In a row. */
	int unusable;
};

/* Call it after each "display on". */
void cog_status_note_lit(struct cog_status *status, struct bus *bus);

/* For the proof: whether it gives this answer twice, and never the other. */
bool cog_status_says(const struct cog_status *status, struct bus *bus, bool on);

enum cog_poll {
	/* It said "on" or "busy", or "off" for the first time. */
	COG_POLL_NO_CHANGE,
	COG_POLL_RESET,
	/* It still says "off" after it was set up again. */
	COG_POLL_UNTRUE,
	/* It takes writes, and has stopped giving answers. */
	COG_POLL_SILENT,
};

/* One question, for a chip that should be lit. */
enum cog_poll cog_status_poll(struct cog_status *status, struct bus *bus);

#endif
