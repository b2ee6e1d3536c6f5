/* Pins between a bus and the simulator that count calls, and can fail or be late. */
#ifndef TRIPLANE_TESTS_BUS_SPY_H
#define TRIPLANE_TESTS_BUS_SPY_H

#include "tests/bus/rig.h"
#include "tests/support/random.h"

struct spy {
	struct pins pins, *inner;
	struct sim *sim;
	struct pin_map map;
	/* The line whose return to idle latches a write. */
	uint32_t strobe;

	/* Calls that set lines. The one with the number `failing_call` fails. */
	unsigned int calls, failing_call;
	/* Sets the lines of a call one by one, in random order and after random delays. */
	bool uneven;
	/* As an interrupt does, holds one call in this many up for 0.1 to 50 us. 0 is never. */
	int stall_one_in;
	uint64_t stalled_ns;
	struct random random;
	unsigned int clock_reads;

	uint64_t latched_ns, shortest_latch_gap_ns;
	/* Lines that were away from idle for 0.1 s, with no other line but DIR. */
	uint32_t dwelt_alone;
};

/* Resolves the config and makes its simulator. */
void spy_init(struct spy *spy, struct panel_config *config);
void spy_finish(struct spy *spy);

/* The same, with a bus on the pins. */
struct bus *spy_open(struct spy *spy, struct panel_config *config);
void spy_close(struct spy *spy, struct bus *bus);

#endif
