/* What the bus shares with the signalling of each interface. */
#ifndef TRIPLANE_BUS_SIGNALLING_H
#define TRIPLANE_BUS_SIGNALLING_H

#include "daemon/bus/bus.h"
#include "daemon/bus/trace.h"
#include "daemon/bus/wire.h"

/* The values are the trace's letters. */
enum cycle {
	CYCLE_COMMAND = 'C',
	CYCLE_WRITE = 'D',
	CYCLE_READ = 'R',
	CYCLE_STATUS = 'S',
};

/* The caller records the cycle that it asks for; the signalling records its own polls. */
struct signalling {
	void (*write)(struct bus *bus, enum cycle cycle, uint8_t byte);
	/* NULL where the interface cannot read. */
	uint8_t (*read)(struct bus *bus, enum cycle cycle);
};

extern const struct signalling sed1335_signalling;
extern const struct signalling st7920_parallel_signalling;
extern const struct signalling st7920_serial_signalling;

/* The SED1335's line gaps. */
struct gaps {
	/* 0 when they are not in use. */
	uint32_t length_ns;
	/* The end of the last one found, and what a cycle was taking then. */
	uint64_t end_ns, cycle_ns;
	bool timed_out;
};

/* The ST7920's last instruction. */
struct instruction {
	uint64_t began_ns;
	/* 0 once it is known to have ended. */
	uint32_t duration_ns;
	/* Whether the busy flag can be believed. */
	bool pollable;
};

struct bus {
	struct bus_config config;
	struct log *log;
	const struct signalling *signalling;
	struct wire wire;
	/* Each is NULL unless the bus is of that kind. */
	struct sim *sim;
	struct spi *spi;
	struct trace trace;
	struct bus_counts counts;

	struct gaps gaps;
	struct instruction instruction;
	/* Serial: whether the last sync byte announced data, and still holds. */
	bool sending_data;
};

/* Counts and traces a cycle that was made. */
void bus_record(struct bus *bus, enum cycle cycle, uint8_t byte);

/* Sends the bytes that wait for spidev. */
void st7920_serial_drain(struct bus *bus);

/* Returns once the ST7920 has had the time that its last instruction takes. */
void st7920_wait_out(struct bus *bus);

#endif
