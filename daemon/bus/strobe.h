/*
 * Timed edges on the pins: strobes, address changes, and turning the data lines round.
 *
 * Each edge is stamped after it has reached the pin, and each wait runs to a deadline counted from
 * such stamps. So a slow call or a pre-empted thread lengthens a pulse and never shortens one, and
 * the time that the calls themselves take is not waited a second time.
 */
#ifndef TRIPLANE_BUS_STROBE_H
#define TRIPLANE_BUS_STROBE_H

#include "daemon/bus/pins.h"

struct strobes {
	/* NULL after a failed attempt to take the lines again. */
	struct pins *pins;
	struct pin_map map;
	struct bus_timing timing;
	/* The least that a strobe rests between pulses. */
	uint32_t rest_ns;
	/* Writes are timed by the pins' spin(), and read no clock. */
	bool counts_waits;

	uint32_t levels;
	bool driving;
	/* When the last strobe ended, and the earliest that the next may start. */
	uint64_t latched_ns, ready_ns;
	/* A time that is known to have passed, with no need to read the clock. */
	uint64_t waited_ns;

	/* Once set, no call reaches the pins. */
	bool failed;
	struct error failure;
};

/* Takes over `pins`, which are at their idle levels. */
void strobe_init(struct strobes *strobes, struct pins *pins, const struct bus_config *config);
void strobe_finish(struct strobes *strobes);

/* Keeps the first failure only. */
void strobe_fail(struct strobes *strobes, const char *format, ...) PRINTF(2, 3);

/* 0 after a failure. */
uint64_t strobe_now_ns(struct strobes *strobes);
void strobe_wait_until(struct strobes *strobes, uint64_t time_ns);
void strobe_wait(struct strobes *strobes, uint64_t duration_ns);

/*
 * Of the lines in `mask`, takes those in `active` away from their idle level and the others back
 * to it, held after the last strobe and set up before the next. No call if nothing changes.
 */
void strobe_activate(struct strobes *strobes, uint32_t mask, uint32_t active);

/* Turns the data lines, and the level translator, so that no two outputs ever meet. */
void strobe_drive_data(struct strobes *strobes, bool drive);

/* One pulse of `strobe`, in two calls. The lines in `mask` take `levels` as it starts. */
void strobe_write(struct strobes *strobes, uint32_t strobe, uint32_t mask, uint32_t levels);

/* Eight pulses of `clock`, with the bits of `byte` on the line `data`, the highest first. */
void strobe_shift_out(struct strobes *strobes, uint32_t clock, uint32_t data, uint8_t byte);

/* One pulse of `strobe`, sampling the data lines before it ends. */
uint8_t strobe_read(struct strobes *strobes, uint32_t strobe);

/* The level of BUSY, which must be wired. False after a failure. */
bool strobe_read_busy(struct strobes *strobes);

#endif
