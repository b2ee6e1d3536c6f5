/* The SED1335's 8080 and 6800 signalling, and finding the gaps between the lines of its scan. */
#include "daemon/bus/signalling.h"

/* D6 of the status is 1 while a line is scanned. */
#define STATUS_SCANNING 0x40

static bool is_read(enum cycle cycle)
{
	return cycle == CYCLE_READ || cycle == CYCLE_STATUS;
}

/* Sets everything up for a cycle, and returns the line to strobe. */
static uint32_t address(struct bus *bus, enum cycle cycle)
{
	uint32_t a0 = cycle == CYCLE_COMMAND || cycle == CYCLE_READ ? PINS_A0 : 0;

	wire_drive_data(&bus->wire, !is_read(cycle));
	if (bus->config.interface == BUS_INTERFACE_6800) {
		wire_activate(&bus->wire, PINS_CS | PINS_A0 | PINS_WR,
			      PINS_CS | a0 | (is_read(cycle) ? PINS_WR : 0));
		return PINS_RD;
	}
	wire_activate(&bus->wire, PINS_CS | PINS_A0, PINS_CS | a0);
	return is_read(cycle) ? PINS_RD : PINS_WR;
}

static bool scanning(struct bus *bus)
{
	uint8_t status = wire_read(&bus->wire, address(bus, CYCLE_STATUS));

	bus_record(bus, CYCLE_STATUS, status);
	return status & STATUS_SCANNING;
}

/*
 * D6 fell at some time after the start of the last poll that found it high. Counting the gap from
 * there errs on the safe side, however slow the polls are.
 */
static bool find_gap(struct bus *bus, uint64_t deadline_ns)
{
	struct wire *wire = &bus->wire;
	uint64_t poll_ns = wire_now_ns(wire), high_ns = 0;
	bool was_high = false;

	while (!wire->failed && poll_ns < deadline_ns) {
		bool high = scanning(bus);
		uint64_t now_ns = wire_now_ns(wire);

		if (was_high && !high) {
			bus->gaps.end_ns = high_ns + bus->gaps.length_ns;
			bus->gaps.cycle_ns = MAX(now_ns - poll_ns, wire->timing.cycle_ns);
			return true;
		}
		was_high = high;
		high_ns = poll_ns;
		poll_ns = now_ns;
	}
	return false;
}

/* Leaves time for the strobe, and as much again for the access to memory that follows it. */
static bool fits_in_gap(struct bus *bus)
{
	return wire_now_ns(&bus->wire) + 2 * bus->gaps.cycle_ns <= bus->gaps.end_ns;
}

static uint32_t address_in_gap(struct bus *bus, enum cycle cycle)
{
	uint64_t deadline_ns;

	if (!bus->gaps.length_ns || bus->gaps.timed_out || cycle == CYCLE_STATUS)
		return address(bus, cycle);

	deadline_ns = wire_now_ns(&bus->wire) + bus->wire.timing.gap_timeout_ns;
	do {
		/* Turning the data lines round can itself use the gap up. */
		if (fits_in_gap(bus)) {
			uint32_t strobe = address(bus, cycle);

			if (fits_in_gap(bus))
				return strobe;
		}
	} while (find_gap(bus, deadline_ns));

	if (!bus->wire.failed && !bus->counts.gap_timeouts++)
		log_warning(
			bus->log,
			"no line gap was caught in time, so writes may cause snow; check D6, and that the register path is in use");
	bus->gaps.timed_out = true;
	return address(bus, cycle);
}

static void write_cycle(struct bus *bus, enum cycle cycle, uint8_t byte)
{
	wire_write(&bus->wire, address_in_gap(bus, cycle), PINS_DATA, byte);
}

static uint8_t read_cycle(struct bus *bus, enum cycle cycle)
{
	return wire_read(&bus->wire, address_in_gap(bus, cycle));
}

const struct signalling sed1335_signalling = { .write = write_cycle, .read = read_cycle };

void bus_use_gaps(struct bus *bus, uint32_t gap_ns)
{
	if (!bus->config.read || gap_ns == bus->gaps.length_ns)
		return;
	bus->gaps.length_ns = gap_ns;
	bus->gaps.end_ns = 0;
}
