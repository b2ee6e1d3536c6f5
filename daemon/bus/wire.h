/*
 * Timed edges on the pins: strobes, address changes, and turning the data lines round.
 *
 * Each edge is stamped after it has reached the pin, and each wait runs to a deadline counted from
 * such stamps. So a slow call or a pre-empted thread lengthens a pulse and never shortens one, and
 * the time that the calls themselves take is not waited a second time.
 */
#ifndef TRIPLANE_BUS_WIRE_H
#define TRIPLANE_BUS_WIRE_H

#include "daemon/bus/pins.h"

struct wire {
	/* NULL after a failed attempt to take the lines again. */
	struct pins *pins;
	struct pin_map map;
	struct bus_timing timing;
	/* The least that a strobe rests between pulses. */
	uint32_t rest_ns;

	uint32_t levels;
	bool driving;
	/* When the last strobe ended, and the earliest that the next may start. */
	uint64_t latched_ns, ready_ns;

	/* Once set, no call reaches the pins. */
	bool failed;
	struct error failure;
};

/* Takes over `pins`, which are at their idle levels. */
void wire_init(struct wire *wire, struct pins *pins, const struct bus_config *config);
void wire_finish(struct wire *wire);

/* Keeps the first failure only. */
void wire_fail(struct wire *wire, const char *format, ...) PRINTF(2, 3);

/* 0 once the wire has failed. */
uint64_t wire_now_ns(struct wire *wire);
void wire_wait_until(struct wire *wire, uint64_t time_ns);
void wire_wait(struct wire *wire, uint64_t duration_ns);

/*
 * Of the lines in `mask`, takes those in `active` away from their idle level and the others back
 * to it, held after the last strobe and set up before the next. No call if nothing changes.
 */
void wire_activate(struct wire *wire, uint32_t mask, uint32_t active);

/* Turns the data lines, and the level translator, so that no two outputs ever meet. */
void wire_drive_data(struct wire *wire, bool drive);

/* One pulse of `strobe`, in two calls. The lines in `mask` take `levels` as it starts. */
void wire_write(struct wire *wire, uint32_t strobe, uint32_t mask, uint32_t levels);

/* One pulse of `strobe`, sampling the data lines before it ends. */
uint8_t wire_read(struct wire *wire, uint32_t strobe);

#endif
