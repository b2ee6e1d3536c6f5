/* The ST7920's 8-bit, 4-bit and serial signalling, and the wait for each instruction. */
#include "daemon/bus/signalling.h"
#include "daemon/bus/spi.h"

#define STATUS_BUSY 0x80
#define SYNC_COMMAND 0xf8
#define SYNC_DATA 0xfa

/* A busy flag that is still up after this many times an instruction's length is not believed. */
#define PATIENCE 8

static void begin_instruction(struct bus *bus, uint32_t duration_ns, bool pollable)
{
	bus->instruction = (struct instruction){ wire_now_ns(&bus->wire), duration_ns, pollable };
}

void st7920_wait_out(struct bus *bus)
{
	struct instruction *last = &bus->instruction;

	if (last->duration_ns)
		wire_wait_until(&bus->wire, last->began_ns + last->duration_ns);
}

static void address(struct bus *bus, enum cycle cycle)
{
	bool read = cycle == CYCLE_READ || cycle == CYCLE_STATUS;
	bool data = cycle == CYCLE_READ || cycle == CYCLE_WRITE;

	wire_drive_data(&bus->wire, !read);
	wire_activate(&bus->wire, PINS_A0 | PINS_WR, (data ? PINS_A0 : 0) | (read ? PINS_WR : 0));
}

static uint8_t read_byte(struct bus *bus, enum cycle cycle)
{
	uint8_t byte;

	address(bus, cycle);
	byte = wire_read(&bus->wire, PINS_RD);
	if (bus->config.interface == BUS_INTERFACE_4BIT)
		byte |= wire_read(&bus->wire, PINS_RD) >> 4;
	return byte;
}

/* The polls are far enough apart for the thread to sleep between them. */
static void poll_busy_flag(struct bus *bus)
{
	const struct instruction *last = &bus->instruction;
	uint64_t deadline_ns = last->began_ns + (uint64_t)PATIENCE * last->duration_ns;
	struct wire *wire = &bus->wire;

	wire_wait_until(wire, last->began_ns + last->duration_ns / 2);
	while (!wire->failed && wire_now_ns(wire) < deadline_ns) {
		uint8_t status = read_byte(bus, CYCLE_STATUS);

		bus_record(bus, CYCLE_STATUS, status);
		if (!(status & STATUS_BUSY))
			return;
		wire_wait(wire, last->duration_ns / 4);
	}
}

static void wait_until_ready(struct bus *bus)
{
	if (bus->instruction.pollable)
		poll_busy_flag(bus);
	else
		st7920_wait_out(bus);
}

static void write_parallel(struct bus *bus, enum cycle cycle, uint8_t byte)
{
	wait_until_ready(bus);
	address(bus, cycle);
	wire_write(&bus->wire, PINS_RD, PINS_DATA, byte);
	if (bus->config.interface == BUS_INTERFACE_4BIT)
		wire_write(&bus->wire, PINS_RD, PINS_DATA, (uint8_t)(byte << 4));
	begin_instruction(bus, bus->wire.timing.execute_ns, bus->config.read);
}

static uint8_t read_parallel(struct bus *bus, enum cycle cycle)
{
	uint8_t byte;

	if (cycle == CYCLE_STATUS)
		return read_byte(bus, cycle);
	wait_until_ready(bus);
	byte = read_byte(bus, cycle);
	begin_instruction(bus, bus->wire.timing.execute_ns, true);
	return byte;
}

const struct signalling st7920_parallel_signalling = {
	.write = write_parallel,
	.read = read_parallel,
};

void bus_command_nibble(struct bus *bus, uint8_t nibble)
{
	uint8_t byte = (uint8_t)(nibble << 4);

	if (bus->signalling != &st7920_parallel_signalling)
		return;
	st7920_wait_out(bus);
	address(bus, CYCLE_COMMAND);
	wire_write(&bus->wire, PINS_RD, PINS_DATA, byte);
	begin_instruction(bus, bus->wire.timing.clear_ns, false);
	bus_record(bus, CYCLE_COMMAND, byte);
}

void bus_command_slow(struct bus *bus, uint8_t command)
{
	bus_command(bus, command);
	st7920_serial_drain(bus);
	bus->instruction.duration_ns = bus->wire.timing.clear_ns;
}

void st7920_serial_drain(struct bus *bus)
{
	struct error error;

	if (!bus->spi || !spi_queued(bus->spi) || bus->wire.failed)
		return;
	wire_wait_until(&bus->wire, bus->wire.ready_ns);
	if (spi_send(bus->spi, &error) < 0)
		wire_fail(&bus->wire, "%s", error.text);
	bus->wire.latched_ns = wire_now_ns(&bus->wire);
	begin_instruction(bus, bus->wire.timing.execute_ns, false);
}

/* Whether the 16 clocks of a byte last as long as the instruction before it. */
static bool spi_paces_itself(const struct bus_config *config)
{
	return UINT64_C(16000000000) >= (uint64_t)config->timing.execute_ns * config->spi_speed_hz;
}

static void send_by_spi(struct bus *bus, const uint8_t *bytes, size_t size)
{
	if (!spi_has_room(bus->spi, size))
		st7920_serial_drain(bus);
	if (!spi_queued(bus->spi))
		st7920_wait_out(bus);
	spi_queue(bus->spi, bytes, size);
	if (!spi_paces_itself(&bus->config))
		st7920_serial_drain(bus);
}

static void send_by_gpio(struct bus *bus, const uint8_t *bytes, size_t size)
{
	st7920_wait_out(bus);
	for (size_t i = 0; i < size; i++) {
		for (int bit = 7; bit >= 0; bit--)
			wire_write(&bus->wire, PINS_RD, PINS_WR, bytes[i] >> bit & 1 ? PINS_WR : 0);
	}
	begin_instruction(bus, bus->wire.timing.execute_ns, false);
}

static void send(struct bus *bus, const uint8_t *bytes, size_t size)
{
	if (bus->spi)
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
	size_t first = data && bus->sending_data;

	wire_activate(&bus->wire, PINS_CS, PINS_CS);
	send(bus, bytes + first, sizeof(bytes) - first);
	bus->sending_data = data;
}

const struct signalling st7920_serial_signalling = { .write = write_serial };

/* Chip select resets the bit counter. Where it is tied high, a bare sync byte does. */
void bus_resynchronise(struct bus *bus)
{
	static const uint8_t sync = SYNC_COMMAND;
	struct wire *wire = &bus->wire;

	if (bus->signalling != &st7920_serial_signalling)
		return;
	if (!bus_has_pin(bus, BUS_CS))
		send(bus, &sync, 1);
	st7920_serial_drain(bus);
	wire_activate(wire, PINS_CS, PINS_CS);
	wire_wait(wire, wire->timing.cycle_ns);
	wire_activate(wire, PINS_CS, 0);
	wire_wait(wire, wire->timing.cycle_ns);
	bus->sending_data = false;
	/* Bits that were out of step may have spelt any instruction. */
	begin_instruction(bus, wire->timing.clear_ns, false);
}
