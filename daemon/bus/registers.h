/* A Raspberry Pi's GPIO registers, written directly. */
#ifndef TRIPLANE_BUS_REGISTERS_H
#define TRIPLANE_BUS_REGISTERS_H

#include <stddef.h>

#include "daemon/bus/pins.h"

/* One for each chip that is found behind a Pi's header. Offsets are in bytes. */
struct register_set {
	const char *label, *device;
	size_t size;
	/* How many lines these registers reach. */
	unsigned int line_count;
	bool by_default;
	/* A write may still be on its way to the pin when the CPU goes on. */
	bool posts_writes;
	size_t set, clear, level;
	/* Both 0 where direction is a field of the function select registers instead. */
	size_t enable_output, disable_output;
};

/* NULL for any other chip. */
const struct register_set *register_set_find(const char *label);

struct lines;

/*
 * Pins on registers that are mapped at `memory`; every wired offset must be within their reach.
 * They take over the mapping, and `owner`: the libgpiod request that set the lines up and keeps
 * other programs off them, or NULL. NULL when out of memory, and then neither is taken over.
 */
struct pins *pins_registers_create(const struct register_set *register_set, void *memory,
				   const struct pin_map *map, struct lines *owner);

#endif
