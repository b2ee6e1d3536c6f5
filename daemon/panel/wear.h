/* A file that tells the next daemon when glass that wears was refreshed, and how it was left. */
#ifndef TRIPLANE_PANEL_WEAR_H
#define TRIPLANE_PANEL_WEAR_H

#include "common/log.h"
#include "daemon/panel/pace.h"

/* The values are stored. */
enum wear_state {
	/* The chip is at rest, and the glass has a picture from a daemon that was running. */
	WEAR_SHOWING = 0,
	/* A refresh has begun, and the chip has not been put to rest since. */
	WEAR_REFRESHING = 1,
	/* The glass has the last picture of a daemon that stopped normally. */
	WEAR_STOPPED = 2,
};

/* All zeros keeps the state, and writes no file. */
struct wear {
	const char *folder;
	struct log *log;
	enum wear_state state;
	bool cannot_write;
};

/*
 * Reads the file, and gives `pace` what is left of the last daemon's intervals. Without a good file
 * none is left. If no file can be written, all of each is. `folder` must outlive `wear`.
 */
void wear_init(struct wear *wear, const char *folder, struct log *log, struct pace *pace,
	       uint64_t now_ms);

void wear_note(struct wear *wear, enum wear_state state, const struct pace *pace, uint64_t now_ms);

#endif
