/*
 * The machine's own readings, for triplane-status and for "system =" in a sources file.
 *
 * A probe measures one thing, each time it is asked. It never waits for more than a few
 * milliseconds: what may hang, such as a network mount, is read on a thread of its own.
 */
#ifndef TRIPLANE_SYSTEM_PROBE_H
#define TRIPLANE_SYSTEM_PROBE_H

#include <stdint.h>

#include "common/error.h"

/* From probe_read(): there is no value yet, and no fault. Ask again after PROBE_RETRY_MS. */
#define PROBE_LATER 1
#define PROBE_RETRY_MS 250

/* How a reading is shown unless its user says otherwise. */
struct probe_defaults {
	/* Each as "triplane put" takes it in the option of that name, or NULL for none. */
	const char *label, *icon, *unit, *as, *decimals, *warn, *critical;
	/* How often it is worth measuring. */
	uint32_t every_ms;
};

struct probe_value {
	/* In the unit of the defaults, or NAN if the value is `text`. */
	double number;
	char text[72];
	/* Of a disk or the memory, or else NAN. */
	double free_bytes;
};

struct probe;

/*
 * `what` is one of these, where a part in brackets may be left out:
 *
 *   hostname, address [INTERFACE], uptime, cpu, load, memory, temperature [SENSOR], throttled,
 *   received [INTERFACE], sent [INTERFACE], read, written, disk [PATH]
 *
 * `root` is the folder that holds proc and sys, or NULL for "/". Both are copied. Nothing is read
 * yet, so NULL means a mistake in `what`, or no memory.
 */
struct probe *probe_create(const char *what, const char *root, struct error *error);

/* Does not wait for a read that hangs. Takes NULL. */
void probe_destroy(struct probe *probe);

/* Makes a temperature, with its unit and limits, Fahrenheit. Other probes stay as they are. */
void probe_use_fahrenheit(struct probe *probe);

/* Valid as long as the probe. */
const struct probe_defaults *probe_get_defaults(const struct probe *probe);

/*
 * Returns 0 with a value, PROBE_LATER, or -1 with the cause. A speed is PROBE_LATER at first, and
 * after its counter has started again. `now_ms` is from clock_now_ms().
 */
int probe_read(struct probe *probe, uint64_t now_ms, struct probe_value *value,
	       struct error *error);

#endif
