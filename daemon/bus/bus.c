/* Opens the back end that a config names, and passes cycles to the interface's signalling. */
#include "daemon/bus/bus.h"

#include <inttypes.h>
#include <stdlib.h>

#include "daemon/bus/signalling.h"
#include "daemon/bus/spi.h"
#include "daemon/bus/timing.h"
#include "daemon/sim/sim.h"

static const struct signalling *signalling_of(const struct bus_config *config)
{
	if (config->module.controller == BUS_SED1335)
		return &sed1335_signalling;
	return config->interface == BUS_INTERFACE_SERIAL ? &st7920_serial_signalling
							 : &st7920_parallel_signalling;
}

static struct pins *open_pins(struct bus *bus, struct error *error)
{
	struct pin_map map = pin_map_from_config(&bus->config);

	if (bus->config.kind != BUS_KIND_SIM)
		return pins_gpio_open(&bus->config, "/dev", bus->log, error);
	if (!bus->sim)
		bus->sim = pins_sim_create_module(&bus->config, error);
	return bus->sim ? pins_sim_open(bus->sim, &map, error) : NULL;
}

static void detach(struct bus *bus)
{
	spi_close(bus->spi);
	bus->spi = NULL;
	wire_finish(&bus->wire);
}

/* Takes `pins`, or opens them where that is NULL. */
static int attach(struct bus *bus, struct pins *pins, struct error *error)
{
	const struct bus_config *config = &bus->config;

	if (!pins)
		pins = open_pins(bus, error);
	if (!pins)
		return -1;
	wire_init(&bus->wire, pins, config);
	bus->gaps = (struct gaps){ 0 };
	bus->instruction = (struct instruction){ 0 };
	bus->sending_data = false;

	if (config->kind != BUS_KIND_SPI)
		return 0;
	bus->spi = spi_open(config->spi_device, config->spi_speed_hz, error);
	if (!bus->spi) {
		detach(bus);
		return -1;
	}
	log_info(bus->log, "sending through %s at %" PRIu32 " Hz", config->spi_device,
		 config->spi_speed_hz);
	return 0;
}

struct bus *bus_open_on(const struct bus_config *config, struct pins *pins, struct log *log,
			struct error *error)
{
	struct bus *bus = calloc(1, sizeof(*bus));

	if (!bus) {
		if (pins)
			pins->operations->destroy(pins);
		error_format(error, 0, "out of memory");
		return NULL;
	}
	bus->config = *config;
	bus->log = log;
	bus->signalling = signalling_of(config);
	if (attach(bus, pins, error) < 0 ||
	    (*config->trace && trace_open(&bus->trace, config->trace, log, error) < 0)) {
		bus_close(bus);
		return NULL;
	}
	timing_warn(config, log);
	return bus;
}

struct bus *bus_open(const struct bus_config *config, struct log *log, struct error *error)
{
	return bus_open_on(config, NULL, log, error);
}

void bus_close(struct bus *bus)
{
	struct error ignored;

	if (!bus)
		return;
	if (bus->wire.pins) {
		bus_flush(bus, &ignored);
		/* Raspberry Pi OS goes on driving a released line at its last level. */
		wire_activate(&bus->wire, bus->wire.map.wired, 0);
	}
	detach(bus);
	trace_finish(&bus->trace);
	if (bus->sim)
		sim_destroy(bus->sim);
	free(bus);
}

int bus_retry(struct bus *bus, struct error *error)
{
	detach(bus);
	if (attach(bus, NULL, error) == 0)
		return 0;
	bus->wire.failure = *error;
	return -1;
}

const struct bus_config *bus_get_config(const struct bus *bus)
{
	return &bus->config;
}

const struct bus_counts *bus_get_counts(const struct bus *bus)
{
	return &bus->counts;
}

struct sim *bus_get_sim(const struct bus *bus)
{
	return bus->sim;
}

bool bus_can_read(const struct bus *bus)
{
	return bus->config.read;
}

bool bus_has_pin(const struct bus *bus, enum bus_control pin)
{
	return bus->config.control[pin] >= 0;
}

const char *bus_failure(const struct bus *bus)
{
	return bus->wire.failed ? bus->wire.failure.text : NULL;
}

void bus_fail(struct bus *bus, const char *text)
{
	wire_fail(&bus->wire, "%s", text);
}

void bus_record(struct bus *bus, enum cycle cycle, uint8_t byte)
{
	if (bus->wire.failed)
		return;
	bus->counts.commands += cycle == CYCLE_COMMAND;
	bus->counts.writes += cycle == CYCLE_WRITE;
	bus->counts.reads += cycle == CYCLE_READ;
	bus->counts.status_reads += cycle == CYCLE_STATUS;
	trace_cycle(&bus->trace, (char)cycle, byte);
}

static void write_cycle(struct bus *bus, enum cycle cycle, uint8_t byte)
{
	if (bus->wire.failed)
		return;
	bus->signalling->write(bus, cycle, byte);
	bus_record(bus, cycle, byte);
}

static uint8_t read_cycle(struct bus *bus, enum cycle cycle)
{
	uint8_t byte;

	if (bus->wire.failed || !bus->config.read)
		return 0;
	byte = bus->signalling->read(bus, cycle);
	bus_record(bus, cycle, byte);
	return byte;
}

void bus_command(struct bus *bus, uint8_t command)
{
	write_cycle(bus, CYCLE_COMMAND, command);
}

void bus_write(struct bus *bus, const uint8_t *data, size_t size)
{
	for (size_t i = 0; i < size; i++)
		write_cycle(bus, CYCLE_WRITE, data[i]);
}

void bus_read(struct bus *bus, uint8_t *data, size_t size)
{
	for (size_t i = 0; i < size; i++)
		data[i] = read_cycle(bus, CYCLE_READ);
}

uint8_t bus_read_status(struct bus *bus)
{
	return read_cycle(bus, CYCLE_STATUS);
}

void bus_wait(struct bus *bus, uint64_t duration_ns)
{
	st7920_serial_drain(bus);
	wire_wait(&bus->wire, duration_ns);
}

uint64_t bus_now_ns(struct bus *bus)
{
	return wire_now_ns(&bus->wire);
}

/* Leaves every line but backlight and power idle. The data lines must not float for long. */
static void rest(struct bus *bus)
{
	st7920_serial_drain(bus);
	wire_activate(&bus->wire, PINS_CS | (bus->config.read ? PINS_WR : 0), 0);
	wire_drive_data(&bus->wire, true);
	bus->sending_data = false;
	bus->gaps.timed_out = false;
}

void bus_reset(struct bus *bus)
{
	struct wire *wire = &bus->wire;

	rest(bus);
	if (bus_has_pin(bus, BUS_RESET) && !wire->failed) {
		wire_activate(wire, PINS_RESET, PINS_RESET);
		wire_wait(wire, wire->timing.reset_ns);
		wire_activate(wire, PINS_RESET, 0);
		trace_line(&bus->trace, "RESET", "");
	}
	wire_wait(wire, wire->timing.reset_wait_ns);
	bus->instruction = (struct instruction){ 0 };
}

static void set_switch(struct bus *bus, uint32_t line, bool on)
{
	st7920_serial_drain(bus);
	wire_activate(&bus->wire, line, on ? line : 0);
}

void bus_set_backlight(struct bus *bus, bool on)
{
	set_switch(bus, PINS_BACKLIGHT, on);
}

void bus_set_power(struct bus *bus, bool on)
{
	set_switch(bus, PINS_POWER, on);
}

void bus_comment(struct bus *bus, const char *text)
{
	trace_line(&bus->trace, "# ", text);
}

static int finish_update(struct bus *bus, bool frame, struct error *error)
{
	rest(bus);
	if (frame && !bus->wire.failed)
		trace_line(&bus->trace, "FRAME", "");
	trace_flush(&bus->trace);
	if (!bus->wire.failed)
		return 0;
	*error = bus->wire.failure;
	return -1;
}

int bus_flush(struct bus *bus, struct error *error)
{
	return finish_update(bus, false, error);
}

int bus_end_frame(struct bus *bus, struct error *error)
{
	return finish_update(bus, true, error);
}
