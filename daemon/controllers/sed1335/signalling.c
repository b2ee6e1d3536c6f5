#include "daemon/controllers/sed1335/signalling.h"

#include "daemon/bus/signalling.h"
#include "daemon/controllers/sed1335/commands.h"

struct gaps {
	/* All zeros when they are not in use. */
	struct gap safe;
	/* Of the last one found: its safe part, and what a cycle was taking then. */
	uint64_t begin_ns, end_ns, cycle_ns;
	bool timed_out;
};

static struct gaps *gaps_of(struct bus *bus)
{
	return (struct gaps *)bus->state;
}

static bool is_read(enum cycle cycle)
{
	return cycle == CYCLE_READ || cycle == CYCLE_STATUS;
}

/* Sets everything up for a cycle, and returns the line to strobe. */
static uint32_t address(struct bus *bus, enum cycle cycle)
{
	uint32_t a0 = cycle == CYCLE_COMMAND || cycle == CYCLE_READ ? PINS_A0 : 0;

	strobe_drive_data(&bus->strobes, !is_read(cycle));
	if (!bus->config.interface->rd_reads) {
		strobe_activate(&bus->strobes, PINS_CS | PINS_A0 | PINS_WR,
				PINS_CS | a0 | (is_read(cycle) ? PINS_WR : 0));
		return PINS_RD;
	}
	strobe_activate(&bus->strobes, PINS_CS | PINS_A0, PINS_CS | a0);
	return is_read(cycle) ? PINS_RD : PINS_WR;
}

static bool scanning(struct bus *bus)
{
	uint8_t status = strobe_read(&bus->strobes, address(bus, CYCLE_STATUS));

	bus_record(bus, CYCLE_STATUS, status);
	return status & STATUS_SCANNING;
}

/*
 * D6 fell between the start of the last poll that found it high and the end of the first that found
 * it low. The safe part is taken to open after the later of these, and to close after the earlier.
 */
static bool find_gap(struct bus *bus, uint64_t deadline_ns)
{
	struct strobes *strobes = &bus->strobes;
	uint64_t poll_ns = strobe_now_ns(strobes), high_ns = 0;
	bool was_high = false;

	while (!strobes->failed && poll_ns < deadline_ns) {
		bool high = scanning(bus);
		uint64_t now_ns = strobe_now_ns(strobes);

		if (was_high && !high) {
			gaps_of(bus)->begin_ns = now_ns + gaps_of(bus)->safe.opens_ns;
			gaps_of(bus)->end_ns = high_ns + gaps_of(bus)->safe.closes_ns;
			gaps_of(bus)->cycle_ns = MAX(now_ns - poll_ns, strobes->timing.cycle_ns);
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
	return strobe_now_ns(&bus->strobes) + 2 * gaps_of(bus)->cycle_ns <= gaps_of(bus)->end_ns;
}

static uint32_t address_in_gap(struct bus *bus, enum cycle cycle)
{
	uint64_t deadline_ns;

	if (!gaps_of(bus)->safe.closes_ns || gaps_of(bus)->timed_out || cycle == CYCLE_STATUS)
		return address(bus, cycle);

	deadline_ns = strobe_now_ns(&bus->strobes) + bus->strobes.timing.gap_timeout_ns;
	do {
		/* Turning the data lines round can itself use the gap up. */
		if (fits_in_gap(bus)) {
			uint32_t strobe = address(bus, cycle);

			strobe_wait_until(&bus->strobes, gaps_of(bus)->begin_ns);
			if (fits_in_gap(bus))
				return strobe;
		}
	} while (find_gap(bus, deadline_ns));

	if (!bus->strobes.failed && !bus->counts.gap_timeouts++)
		log_warning(
			bus->log,
			"no line gap was caught in time, so writes may cause snow; check D6, and that the register path is in use");
	gaps_of(bus)->timed_out = true;
	return address(bus, cycle);
}

static void write_cycle(struct bus *bus, enum cycle cycle, uint8_t byte)
{
	strobe_write(&bus->strobes, address_in_gap(bus, cycle), PINS_DATA, byte);
}

static uint8_t read_cycle(struct bus *bus, enum cycle cycle)
{
	return strobe_read(&bus->strobes, address_in_gap(bus, cycle));
}

static void deselected(struct bus *bus)
{
	gaps_of(bus)->timed_out = false;
}

const struct signalling sed1335_signalling = {
	.state_size = sizeof(struct gaps),
	.write = write_cycle,
	.read = read_cycle,
	.deselected = deselected,
};

void sed1335_use_gaps(struct bus *bus, struct gap gap)
{
	struct gaps *gaps = gaps_of(bus);

	if (!bus->config.read || gap.closes_ns == gaps->safe.closes_ns)
		return;
	gaps->safe = gap;
	gaps->end_ns = 0;
}
