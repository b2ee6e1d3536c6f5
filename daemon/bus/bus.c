/* Opens the back end that a config names, and passes cycles to the interface's signalling. */
#include "daemon/bus/bus.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/bus/signalling.h"
#include "daemon/bus/timing.h"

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
	if (bus->signalling->close)
		bus->signalling->close(bus);
	memset(bus->state, 0, bus->signalling->state_size);
	strobe_finish(&bus->strobes);
}

/* Takes `pins`, or opens them where that is NULL. */
static int attach(struct bus *bus, struct pins *pins, struct error *error)
{
	const struct bus_config *config = &bus->config;

	if (!pins)
		pins = open_pins(bus, error);
	if (!pins)
		return -1;
	strobe_init(&bus->strobes, pins, config);
	if (bus->signalling->open && bus->signalling->open(bus, error) < 0) {
		detach(bus);
		return -1;
	}
	return 0;
}

struct bus *bus_open_on(const struct bus_config *config, struct pins *pins, struct log *log,
			struct error *error)
{
	const struct signalling *signalling = config->interface->signalling;
	struct bus *bus = calloc(1, sizeof(*bus) + signalling->state_size);

	if (!bus) {
		if (pins)
			pins->operations->destroy(pins);
		error_format(error, 0, "out of memory");
		return NULL;
	}
	bus->config = *config;
	bus->log = log;
	bus->signalling = signalling;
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
	if (bus->strobes.pins) {
		bus_flush(bus, &ignored);
		/* Raspberry Pi OS goes on driving a released line at its last level. */
		strobe_activate(&bus->strobes, bus->strobes.map.wired, 0);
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
	bus->strobes.failure = *error;
	return -1;
}

const struct bus_config *bus_get_config(const struct bus *bus)
{
	return &bus->config;
}

struct log *bus_get_log(const struct bus *bus)
{
	return bus->log;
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
	return bus->strobes.failed ? bus->strobes.failure.text : NULL;
}

void bus_fail(struct bus *bus, const char *text)
{
	strobe_fail(&bus->strobes, "%s", text);
}

void bus_record(struct bus *bus, enum cycle cycle, uint8_t byte)
{
	if (bus->strobes.failed)
		return;
	bus->counts.commands += cycle == CYCLE_COMMAND;
	bus->counts.writes += cycle == CYCLE_WRITE;
	bus->counts.reads += cycle == CYCLE_READ;
	bus->counts.status_reads += cycle == CYCLE_STATUS;
	trace_cycle(&bus->trace, (char)cycle, byte);
}

static void write_cycle(struct bus *bus, enum cycle cycle, uint8_t byte)
{
	if (bus->strobes.failed)
		return;
	bus->signalling->write(bus, cycle, byte);
	bus_record(bus, cycle, byte);
}

static uint8_t read_cycle(struct bus *bus, enum cycle cycle)
{
	uint8_t byte;

	if (bus->strobes.failed || !bus->config.read)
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

static void drain(struct bus *bus)
{
	if (bus->signalling->drain && !bus->strobes.failed)
		bus->signalling->drain(bus);
}

void bus_wait(struct bus *bus, uint64_t duration_ns)
{
	drain(bus);
	strobe_wait(&bus->strobes, duration_ns);
}

bool bus_is_busy(struct bus *bus)
{
	drain(bus);
	return strobe_read_busy(&bus->strobes);
}

uint64_t bus_now_ns(struct bus *bus)
{
	return strobe_now_ns(&bus->strobes);
}

/* Leaves every line but backlight and power idle. The data lines must not float for long. */
static void rest(struct bus *bus)
{
	drain(bus);
	strobe_activate(&bus->strobes, PINS_CS | (bus->config.read ? PINS_WR : 0), 0);
	strobe_drive_data(&bus->strobes, true);
	if (bus->signalling->deselected)
		bus->signalling->deselected(bus);
}

void bus_reset(struct bus *bus)
{
	struct strobes *strobes = &bus->strobes;

	rest(bus);
	if (bus_has_pin(bus, BUS_RESET) && !strobes->failed) {
		strobe_activate(strobes, PINS_RESET, PINS_RESET);
		strobe_wait(strobes, strobes->timing.reset_ns);
		strobe_activate(strobes, PINS_RESET, 0);
		trace_line(&bus->trace, "RESET", "");
	}
	strobe_wait(strobes, strobes->timing.reset_wait_ns);
}

static void set_switch(struct bus *bus, uint32_t line, bool on)
{
	bool rests_on = bus->config.interface->idle & line;

	drain(bus);
	strobe_activate(&bus->strobes, line, on != rests_on ? line : 0);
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
	if (frame && !bus->strobes.failed)
		trace_line(&bus->trace, "FRAME", "");
	trace_flush(&bus->trace);
	if (!bus->strobes.failed)
		return 0;
	*error = bus->strobes.failure;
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
