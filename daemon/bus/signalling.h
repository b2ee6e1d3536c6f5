/* What a controller's own signalling sees of the bus. It turns cycles into edges or transfers. */
#ifndef TRIPLANE_BUS_SIGNALLING_H
#define TRIPLANE_BUS_SIGNALLING_H

#include "daemon/bus/bus.h"
#include "daemon/bus/strobe.h"
#include "daemon/bus/trace.h"

/* The values are the trace's letters. */
enum cycle {
	CYCLE_COMMAND = 'C',
	CYCLE_WRITE = 'D',
	CYCLE_READ = 'R',
	CYCLE_STATUS = 'S',
};

/* Any of the functions may be NULL. A failure is told with bus_fail(). */
struct signalling {
	/* Of bus->state. It is zeros before each open(). */
	size_t state_size;
	/* Opens a device, once the pins are taken, and again at each bus_retry(). */
	int (*open)(struct bus *bus, struct error *error);
	/* Also called when open() has failed, or was not reached. */
	void (*close)(struct bus *bus);

	/* The caller records the cycle that it asks for; the signalling records its own polls. */
	void (*write)(struct bus *bus, enum cycle cycle, uint8_t byte);
	uint8_t (*read)(struct bus *bus, enum cycle cycle);
	/* Sends what write() has queued. It comes before each wait, switch, reset and flush. */
	void (*drain)(struct bus *bus);
	/* Chip select has gone idle, at a flush or a reset. */
	void (*deselected)(struct bus *bus);
};

struct bus {
	struct bus_config config;
	struct log *log;
	const struct signalling *signalling;
	struct strobes strobes;
	/* NULL on a real bus. */
	struct sim *sim;
	struct trace trace;
	struct bus_counts counts;
	/* The signalling's own. */
	max_align_t state[];
};

/* Counts and traces a cycle that was made. */
void bus_record(struct bus *bus, enum cycle cycle, uint8_t byte);

#endif
