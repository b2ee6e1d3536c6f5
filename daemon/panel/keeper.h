/*
 * Keeps the glass right over time: presents frames, blinks where the controller cannot, repairs,
 * and tries a failed bus again. It has no thread and reads no clock; its caller says what time it
 * is.
 */
#ifndef TRIPLANE_PANEL_KEEPER_H
#define TRIPLANE_PANEL_KEEPER_H

#include "daemon/panel/controller.h"
#include "daemon/panel/panel.h"

#define KEEPER_NEVER UINT64_MAX

/* Anyone may read it. */
struct keeper {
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
	/* Whether the timer has the dark phase on the glass. */
	bool in_dark_phase;
	struct repair_config repair;
	int next_slice;
	uint64_t backoff_ms;
	/* When each is due, or KEEPER_NEVER. */
	uint64_t blink_ms, repair_ms, reinit_ms, retry_ms;
};

/* Opens the bus and shows a blank picture. It must be finished even if this fails. */
int keeper_init(struct keeper *keeper, const struct panel_config *config, struct log *log,
		uint64_t now_ms, struct error *error);
void keeper_finish(struct keeper *keeper);

/* Takes the frame over. The report says what came of it. */
void keeper_show(struct keeper *keeper, struct frame *frame, uint64_t now_ms);

void keeper_set_repair(struct keeper *keeper, const struct repair_config *repair, uint64_t now_ms);

/* When keeper_tick() next has something to do, or KEEPER_NEVER. */
uint64_t keeper_due_ms(const struct keeper *keeper);
void keeper_tick(struct keeper *keeper, uint64_t now_ms);

#endif
