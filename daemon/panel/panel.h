/*
 * The panel as the server sees it: frames go in, reports come out. A thread of its own drives the
 * bus, and between panel_create() and panel_destroy() no call here waits for it.
 */
#ifndef TRIPLANE_PANEL_PANEL_H
#define TRIPLANE_PANEL_PANEL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "common/error.h"
#include "common/log.h"
#include "daemon/panel/config.h"
#include "daemon/panel/frame.h"

#define PANEL_LAYERS_MAX 3

/* What never changes while a panel exists. */
struct panel_info {
	/* Of a frame's pictures: after rotation. */
	int width, height;
	/* Of a character of native text. */
	int cell_width, cell_height;
	/* How many hardware layers may be used. */
	int layers;
	bool simulated;
	/* Ink is lit and the background is dark, as on an OLED. It allows for panel.invert. */
	bool ink_is_light;
	/* A frame's contrast has an effect; and the percentage for a frame that has none. */
	bool sets_contrast;
	int own_contrast;
	/* The least time between refreshes, and whether that is too long for anything to move. */
	uint32_t interval_ms;
	bool slow;
	/* It wants a last frame that says that the daemon has stopped. */
	bool keeps_picture;
	/* How long one piece of work may take, where that is seconds. panel_destroy() may need two.
	 */
	uint32_t longest_ms;
	const char *model, *controller, *bus;
};

struct panel_report {
	/* The number of the newest frame that reached the glass, or 0. */
	uint64_t presented;
	/* The number of the newest frame whose refresh was too far away to wait for, or 0. */
	uint64_t postponed;
	/* By clock_now_ms(): when the frame that waits is due, or else when one could be shown. */
	uint64_t next_refresh_ms;
	bool frame_waits;
	/*
	 * The number of the newest frame that the bus failed to deliver, or 0. It is tried again,
	 * so `presented` may catch up with it.
	 */
	uint64_t failed;
	/* Whether the bus is failing now. `failure` keeps the last cause, or is empty. */
	bool failing;
	struct error failure;

	/* Frames presented, and frames that a newer one replaced before their turn. */
	uint64_t updates, dropped;
	/* Bus cycles: all of them, those of the last update, and those spent on repair. */
	uint64_t cycles, update_cycles, repair_cycles;
	/* Time spent on choosing cycles: for all updates, and for the last. */
	uint64_t plan_ns, update_plan_ns;
	/* How often the thread woke, and how often the controller was initialised. */
	uint64_t wakeups, inits;
	/* On the simulator: broken rules, and memory accesses while a line was being scanned. */
	uint64_t violations, scan_accesses;

	/* What each of panel_info's layers holds, in a few words. */
	char layers[PANEL_LAYERS_MAX][64];
};

struct panel;

/*
 * Opens the bus, initialises the controller to a blank picture, and starts the thread with all
 * signals blocked. `config` must be resolved; it and its strings must outlive the panel.
 * `notify` is called on the panel's thread, with no lock held, when `presented`, `postponed`,
 * `failed` or `failing` has changed. By then the trace is flushed and the pictures below are up to
 * date.
 */
struct panel *panel_create(const struct panel_config *config, struct log *log,
			   void (*notify)(void *data), void *data, struct error *error);

/*
 * Before the first frame: where a panel that wears notes its refreshes, for the next daemon.
 * `folder` must outlive the panel.
 */
void panel_set_state_folder(struct panel *panel, const char *folder);

/* Presents the frame that is waiting, as updater_stop() does, and stops the thread. Takes NULL. */
void panel_destroy(struct panel *panel);

const struct panel_info *panel_get_info(const struct panel *panel);

/* Takes the frame over, and destroys the one that was still waiting. */
void panel_submit(struct panel *panel, struct frame *frame);

void panel_get_report(struct panel *panel, struct panel_report *report);

/*
 * Pictures as of the last update, turned as frames are, for the caller to destroy. NULL when out
 * of memory.
 *
 * A layer, counted from 0, is as the controller holds it: blank when it is not in use.
 * The glass is what the simulator scans out in one phase of the blink, and NULL on a real bus. It
 * shows `panel.invert`, and is blank while the power is off. While a timer does the blinking, the
 * phase that is not on the glass is the one that is, with the blinking pixels turned over.
 */
struct bitmap *panel_copy_layer(struct panel *panel, int layer);
struct bitmap *panel_copy_glass(struct panel *panel, bool dark);

/* Whether the thread has been at one piece of work for this much longer than `longest_ms`. */
bool panel_is_hung(struct panel *panel, uint64_t limit_ms);

void panel_set_repair(struct panel *panel, const struct repair_config *repair);

/*
 * For bring-up, in place of panel_create(): walks the lines for a meter and, where the bus can
 * read, tests the controller's memory. Tells `out` how it goes; `error` names the line at fault.
 */
int panel_self_test(const struct panel_config *config, struct log *log, FILE *out,
		    struct error *error);

#endif
