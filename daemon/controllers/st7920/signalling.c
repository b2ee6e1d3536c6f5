#include "daemon/controllers/st7920/signalling.h"

#include <inttypes.h>

#include "daemon/bus/signalling.h"
#include "daemon/bus/spi.h"

#define STATUS_BUSY 0x80
#define SYNC_COMMAND 0xf8
#define SYNC_DATA 0xfa
/* The clock rests high, and the chip samples as it rises. */
#define SPI_MODE 3

/* A busy flag that is still up after this many times an instruction's length is not believed. */
#define BUSY_LIMIT 8

struct instruction {
	uint64_t began_ns;
	/* 0 once it is known to have ended. */
	uint32_t duration_ns;
	/* Whether the busy flag can be believed. */
	bool pollable;
};

struct state {
	struct instruction last;
	/* Serial: whether the last sync byte announced data, and still holds. */
	bool sending_data;
	/* NULL unless spidev carries the bits. */
	struct spi *spi;
};

static struct state *state_of(struct bus *bus)
{
	return (struct state *)bus->state;
}

static void begin_instruction(struct bus *bus, uint32_t duration_ns, bool pollable)
{
	state_of(bus)->last =
		(struct instruction){ strobe_now_ns(&bus->strobes), duration_ns, pollable };
}

static void wait_out(struct bus *bus)
{
	struct instruction *last = &state_of(bus)->last;

	if (last->duration_ns)
		strobe_wait_until(&bus->strobes, last->began_ns + last->duration_ns);
}

static void address(struct bus *bus, enum cycle cycle)
{
	bool read = cycle == CYCLE_READ || cycle == CYCLE_STATUS;
	bool data = cycle == CYCLE_READ || cycle == CYCLE_WRITE;

	strobe_drive_data(&bus->strobes, !read);
	strobe_activate(&bus->strobes, PINS_A0 | PINS_WR,
			(data ? PINS_A0 : 0) | (read ? PINS_WR : 0));
}

static uint8_t read_byte(struct bus *bus, enum cycle cycle)
{
	uint8_t byte;

	address(bus, cycle);
	byte = strobe_read(&bus->strobes, PINS_RD);
	if (bus->config.data_count == 4)
		byte |= strobe_read(&bus->strobes, PINS_RD) >> 4;
	return byte;
}

/* The polls are far enough apart for the thread to sleep between them. */
static void poll_busy_flag(struct bus *bus)
{
	const struct instruction *last = &state_of(bus)->last;
	uint64_t deadline_ns = last->began_ns + (uint64_t)BUSY_LIMIT * last->duration_ns;
	struct strobes *strobes = &bus->strobes;

	strobe_wait_until(strobes, last->began_ns + last->duration_ns / 2);
	while (!strobes->failed && strobe_now_ns(strobes) < deadline_ns) {
		uint8_t status = read_byte(bus, CYCLE_STATUS);

		bus_record(bus, CYCLE_STATUS, status);
		if (!(status & STATUS_BUSY))
			return;
		strobe_wait(strobes, last->duration_ns / 4);
	}
}

static void wait_until_ready(struct bus *bus)
{
	if (state_of(bus)->last.pollable)
		poll_busy_flag(bus);
	else
		wait_out(bus);
}

static void write_parallel(struct bus *bus, enum cycle cycle, uint8_t byte)
{
	wait_until_ready(bus);
	address(bus, cycle);
	strobe_write(&bus->strobes, PINS_RD, PINS_DATA, byte);
	if (bus->config.data_count == 4)
		strobe_write(&bus->strobes, PINS_RD, PINS_DATA, (uint8_t)(byte << 4));
	begin_instruction(bus, bus->strobes.timing.execute_ns, bus->config.read);
}

static uint8_t read_parallel(struct bus *bus, enum cycle cycle)
{
	uint8_t byte;

	if (cycle == CYCLE_STATUS)
		return read_byte(bus, cycle);
	wait_until_ready(bus);
	byte = read_byte(bus, cycle);
	begin_instruction(bus, bus->strobes.timing.execute_ns, true);
	return byte;
}

const struct signalling st7920_parallel_signalling = {
	.state_size = sizeof(struct state),
	.write = write_parallel,
	.read = read_parallel,
};

void st7920_command_nibble(struct bus *bus, uint8_t nibble)
{
	uint8_t byte = (uint8_t)(nibble << 4);

	if (bus->signalling != &st7920_parallel_signalling)
		return;
	wait_out(bus);
	address(bus, CYCLE_COMMAND);
	strobe_write(&bus->strobes, PINS_RD, PINS_DATA, byte);
	begin_instruction(bus, bus->strobes.timing.clear_ns, false);
	bus_record(bus, CYCLE_COMMAND, byte);
}

static void drain(struct bus *bus)
{
	struct error error;

	if (!state_of(bus)->spi || !spi_queued(state_of(bus)->spi) || bus->strobes.failed)
		return;
	strobe_wait_until(&bus->strobes, bus->strobes.ready_ns);
	if (spi_send(state_of(bus)->spi, &error) < 0)
		strobe_fail(&bus->strobes, "%s", error.text);
	bus->strobes.latched_ns = strobe_now_ns(&bus->strobes);
	begin_instruction(bus, bus->strobes.timing.execute_ns, false);
}

void st7920_command_slow(struct bus *bus, uint8_t command, uint32_t duration_ns)
{
	bus_command(bus, command);
	drain(bus);
	begin_instruction(bus, MAX(duration_ns, bus->strobes.timing.execute_ns), false);
}

/* Whether the 16 clocks of a byte last as long as the instruction before it. */
static bool spi_paces_itself(const struct bus_config *config)
{
	return UINT64_C(16000000000) >= (uint64_t)config->timing.execute_ns * config->spi_speed_hz;
}

static void send_by_spi(struct bus *bus, const uint8_t *bytes, size_t size)
{
	if (!spi_has_room(state_of(bus)->spi, size))
		drain(bus);
	if (!spi_queued(state_of(bus)->spi))
		wait_out(bus);
	spi_queue(state_of(bus)->spi, bytes, size);
	if (!spi_paces_itself(&bus->config))
		drain(bus);
}

static void send_by_gpio(struct bus *bus, const uint8_t *bytes, size_t size)
{
	wait_out(bus);
	for (size_t i = 0; i < size; i++)
		strobe_shift_out(&bus->strobes, PINS_RD, PINS_WR, bytes[i]);
	begin_instruction(bus, bus->strobes.timing.execute_ns, false);
}

static void send(struct bus *bus, const uint8_t *bytes, size_t size)
{
	if (state_of(bus)->spi)
		send_by_spi(bus, bytes, size);
	else
		send_by_gpio(bus, bytes, size);
}

/* Every command has a sync byte of its own, so that a lost clock spoils little. */
static void write_serial(struct bus *bus, enum cycle cycle, uint8_t byte)
{
	bool data = cycle == CYCLE_WRITE;
	const uint8_t bytes[] = { data ? SYNC_DATA : SYNC_COMMAND, byte & 0xf0,
				  (uint8_t)(byte << 4) };
	size_t first = data && state_of(bus)->sending_data;

	strobe_activate(&bus->strobes, PINS_CS, PINS_CS);
	send(bus, bytes + first, sizeof(bytes) - first);
	state_of(bus)->sending_data = data;
}

static int open_serial(struct bus *bus, struct error *error)
{
	const struct bus_config *config = &bus->config;

	if (config->kind != BUS_KIND_SPI)
		return 0;
	state_of(bus)->spi = spi_open(config, SPI_MODE, error);
	if (!state_of(bus)->spi)
		return -1;
	log_info(bus->log, "sending through %s at %" PRIu32 " Hz", config->spi_device,
		 config->spi_speed_hz);
	/* The kernel raises the clock only for its first transfer. The chip must not count that
	 * edge. */
	spi_queue(state_of(bus)->spi, &(uint8_t){ 0 }, 1);
	return spi_send(state_of(bus)->spi, error);
}

static void close_serial(struct bus *bus)
{
	spi_close(state_of(bus)->spi);
}

static void deselected(struct bus *bus)
{
	state_of(bus)->sending_data = false;
}

const struct signalling st7920_serial_signalling = {
	.state_size = sizeof(struct state),
	.open = open_serial,
	.close = close_serial,
	.write = write_serial,
	.drain = drain,
	.deselected = deselected,
};

/* Chip select resets the bit counter. Where it is tied high, a bare sync byte does. */
void st7920_resynchronise(struct bus *bus)
{
	static const uint8_t sync = SYNC_COMMAND;
	struct strobes *strobes = &bus->strobes;

	if (bus->signalling != &st7920_serial_signalling)
		return;
	if (!bus_has_pin(bus, BUS_CS))
		send(bus, &sync, 1);
	drain(bus);
	strobe_activate(strobes, PINS_CS, PINS_CS);
	strobe_wait(strobes, strobes->timing.cycle_ns);
	strobe_activate(strobes, PINS_CS, 0);
	strobe_wait(strobes, strobes->timing.cycle_ns);
	state_of(bus)->sending_data = false;
	/* Bits that were out of step may have spelt any instruction. */
	begin_instruction(bus, strobes->timing.clear_ns, false);
}
