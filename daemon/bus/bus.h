/*
 * Bus cycles to a controller, with their timing, on whatever the panel is wired to.
 *
 * Where the interface says that the power rests on, read "on" for its "off" below.
 *
 * A bus belongs to one thread at a time. Failure is sticky: after the first, every cycle is
 * dropped and reads give zeros, so a driver sends a whole update and asks once, at its end.
 */
#ifndef TRIPLANE_BUS_BUS_H
#define TRIPLANE_BUS_BUS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "common/error.h"
#include "common/log.h"
#include "daemon/bus/config.h"

struct bus;
struct sim;

/* Since the bus was opened. A byte is one cycle, however many strobes or clocks it takes. */
struct bus_counts {
	uint64_t commands, writes, reads;
	/* With the signalling's own polls. */
	uint64_t status_reads;
	uint64_t gap_timeouts;
};

/*
 * Takes the lines at their idle levels, with backlight and power off, and logs which path is in
 * use. `config` is resolved, and is copied. `log` may be NULL. NULL on failure.
 */
struct bus *bus_open(const struct bus_config *config, struct log *log, struct error *error);
/* Leaves every line idle, with backlight and power off. Takes NULL. */
void bus_close(struct bus *bus);

const struct bus_config *bus_get_config(const struct bus *bus);
struct log *bus_get_log(const struct bus *bus);
const struct bus_counts *bus_get_counts(const struct bus *bus);
/* The simulated panel, which the bus owns, or NULL on real pins. */
struct sim *bus_get_sim(const struct bus *bus);
bool bus_can_read(const struct bus *bus);
bool bus_has_pin(const struct bus *bus, enum bus_control pin);

void bus_command(struct bus *bus, uint8_t command);
void bus_write(struct bus *bus, const uint8_t *data, size_t size);

/* Zeros, and no cycle, where the bus cannot read. */
void bus_read(struct bus *bus, uint8_t *data, size_t size);
uint8_t bus_read_status(struct bus *bus);

/* Sends what is queued, and samples BUSY, which must be wired. False once the bus has failed. */
bool bus_is_busy(struct bus *bus);

/* Pulses the reset line, if there is one. Either way, waits as long as a start-up takes. */
void bus_reset(struct bus *bus);

/* Waits from the last cycle on. On the simulator, only its own clock moves. */
void bus_wait(struct bus *bus, uint64_t duration_ns);
/* The clock that the bus waits by. 0 while it has failed. */
uint64_t bus_now_ns(struct bus *bus);

/* Each does nothing where its pin is not wired. */
void bus_set_backlight(struct bus *bus, bool on);
void bus_set_power(struct bus *bus, bool on);

/* Sends whatever is queued and lets go of chip select. 0, or -1 if the bus has failed. */
int bus_flush(struct bus *bus, struct error *error);

/* bus_flush(), then FRAME in the trace, which is written out before this returns. */
int bus_end_frame(struct bus *bus, struct error *error);

/* A "# ..." line in the trace, if there is one. `text` is one line. */
void bus_comment(struct bus *bus, const char *text);

/* What went wrong first, or NULL. */
const char *bus_failure(const struct bus *bus);

/* Fails the bus as a failing GPIO call would. */
void bus_fail(struct bus *bus, const char *text);

/*
 * Clears a failure by taking the lines afresh. The controller is then in no known state, and
 * backlight and power are off. 0, or -1 with the bus still failed.
 */
int bus_retry(struct bus *bus, struct error *error);

/*
 * For a meter: moves a line, if it is wired, away from its resting level for `dwell_ms`, and says
 * on `out` what should be measured where. Lines 0 to 7 are D0 to D7, and BUS_LINE() gives the
 * others. Start the controller afterwards.
 */
void bus_walk_line(struct bus *bus, int line, unsigned int dwell_ms, FILE *out);

#endif
