/*
 * Keeps the glass right over time: presents frames, blinks where the controller cannot, repairs,
 * and tries a failed bus again. It has no thread and reads no clock; its caller says what time it
 * is.
 */
#ifndef TRIPLANE_PANEL_UPDATER_H
#define TRIPLANE_PANEL_UPDATER_H

#include "daemon/panel/controller.h"
#include "daemon/panel/panel.h"
#include "daemon/panel/wear.h"

#define UPDATER_NEVER UINT64_MAX

/* Anyone may read it. */
struct updater {
	const struct panel_config *config;
	struct log *log;
	struct bus *bus;
	struct controller *controller;
	/* Without what the thread, the layers and the simulator add to it. */
	struct panel_report report;

	/* The newest frame as it came, or NULL, and as the controller is to show it. */
	struct frame *frame, mounted;
	/* Of the glass's size, for the mounted frame's pictures. */
	struct bitmap *lit, *dark, *under;

	bool needs_start;
	struct pace pace;
	struct wear wear;
	/* A failure has cut a refresh short. */
	bool needs_recovery;
	/* Whether the timer has the dark phase on the glass. */
	bool in_dark_phase;
	struct repair_config repair;
	int next_slice;
	/* For REPAIR_AUTO: when the last frame came, and when the last step was and what it cost.
	 */
	uint64_t changed_ms, step_ms, step_cycles;
	uint64_t backoff_ms;
	/* When each is due, or UPDATER_NEVER. */
	uint64_t blink_ms, repair_ms, reinit_ms, retry_ms;
};

/*
 * Opens the bus and shows a blank picture, for which glass that wears waits as for any other. It
 * must be finished even if this fails.
 */
int updater_init(struct updater *updater, const struct panel_config *config, struct log *log,
		 uint64_t now_ms, struct error *error);
/* As panel_set_state_folder(), and only for glass that wears. */
void updater_set_state_folder(struct updater *updater, const char *folder, uint64_t now_ms);
/* Presents a frame that still waits, unless the glass wears, and calls the controller's stop(). */
void updater_stop(struct updater *updater, uint64_t now_ms);
void updater_finish(struct updater *updater);

/* Takes the frame over. The report says what came of it. */
void updater_show(struct updater *updater, struct frame *frame, uint64_t now_ms);

void updater_set_repair(struct updater *updater, const struct repair_config *repair,
			uint64_t now_ms);

/* When updater_tick() next has something to do, or UPDATER_NEVER. */
uint64_t updater_due_ms(const struct updater *updater);
void updater_tick(struct updater *updater, uint64_t now_ms);

#endif
