/*
 * All that is ever sent to e-paper. A wrong command can damage the glass, or burn the chip for
 * good, so no other file has a way to send one. A failure is left on the bus.
 */
#ifndef TRIPLANE_CONTROLLERS_EPAPER_UPDATE_H
#define TRIPLANE_CONTROLLERS_EPAPER_UPDATE_H

#include "daemon/controllers/epaper/config.h"

/* The longest that any of these takes, with the bus at its usual speed. */
#define EPAPER_LONGEST_MS 31000

struct epaper_update {
	/* As memory holds them, and `size` bytes each. For a full refresh they are the same. */
	const uint8_t *old, *new;
	size_t size;
	bool full;
};

enum epaper_outcome {
	EPAPER_NOT_REFRESHED,
	/* A refresh began, or may have. */
	EPAPER_REFRESHED,
	/* BUSY did not rise, so the longest time of a refresh was waited instead. */
	EPAPER_REFRESHED_WITHOUT_BUSY,
};

void epaper_power_on(struct bus *bus, const struct epaper_board *board);

/* Wakes the chip, refreshes the glass, and puts the chip into deep sleep. */
enum epaper_outcome epaper_send_update(struct bus *bus, const struct epaper_board *board,
				       const struct epaper_update *update);

/* Lets a refresh end that something else began. BUSY is high in deep sleep too: that is no error.
 */
void epaper_await_refresh(struct bus *bus);

/* Wakes the chip and puts it into deep sleep, with no refresh. Returns whether BUSY then rose. */
bool epaper_send_sleep(struct bus *bus);

#endif
