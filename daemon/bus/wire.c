/* Timed edges on the pins: strobes, address changes, and turning the data lines round. */
#include "daemon/bus/wire.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void wire_init(struct wire *wire, struct pins *pins, const struct bus_config *config)
{
	const struct bus_timing *timing = &config->timing;
	uint32_t slack_ns = timing->cycle_ns - MIN(timing->strobe_ns, timing->cycle_ns);
	bool serial = config->interface == BUS_INTERFACE_SERIAL;

	*wire = (struct wire){
		.pins = pins,
		.map = pin_map_from_config(config),
		.timing = *timing,
		/* Only half of the slack, so that the rest of it absorbs the calls' own time. */
		.rest_ns = MAX(timing->hold_ns, serial ? timing->strobe_ns : slack_ns / 2),
		.driving = true,
	};
	wire->levels = wire->map.idle;
	/* Taking the lines may have ended a strobe that was left active. */
	wire->latched_ns = wire_now_ns(wire);
	wire->ready_ns = wire->latched_ns + timing->cycle_ns;
}

void wire_finish(struct wire *wire)
{
	if (wire->pins)
		wire->pins->operations->destroy(wire->pins);
	wire->pins = NULL;
	wire_fail(wire, "the lines were given up");
}

void wire_fail(struct wire *wire, const char *format, ...)
{
	va_list arguments;

	if (wire->failed)
		return;
	wire->failed = true;
	va_start(arguments, format);
	vsnprintf(wire->failure.text, sizeof(wire->failure.text), format, arguments);
	va_end(arguments);
}

static void check(struct wire *wire, int result, const char *action)
{
	if (result < 0)
		wire_fail(wire, "cannot %s: %s; check that the GPIO chip is still there", action,
			  strerror(-result));
}

uint64_t wire_now_ns(struct wire *wire)
{
	return wire->failed ? 0 : wire->pins->operations->now_ns(wire->pins);
}

void wire_wait_until(struct wire *wire, uint64_t time_ns)
{
	if (!wire->failed)
		wire->pins->operations->wait_until(wire->pins, time_ns);
}

void wire_wait(struct wire *wire, uint64_t duration_ns)
{
	wire_wait_until(wire, wire_now_ns(wire) + duration_ns);
}

static uint32_t changes(const struct wire *wire, uint32_t mask, uint32_t levels)
{
	return (wire->levels ^ levels) & mask & wire->map.wired;
}

/* Returns a time by which the lines had changed. */
static uint64_t toggle(struct wire *wire, uint32_t lines)
{
	if (wire->failed)
		return 0;
	wire->levels ^= lines;
	check(wire, wire->pins->operations->set(wire->pins, lines, wire->levels),
	      "set the panel's lines");
	return wire_now_ns(wire);
}

void wire_activate(struct wire *wire, uint32_t mask, uint32_t active)
{
	uint32_t lines = changes(wire, mask, wire->map.idle ^ active);
	uint64_t set_up_ns;

	if (!lines)
		return;
	wire_wait_until(wire, wire->latched_ns + wire->timing.hold_ns);
	set_up_ns = toggle(wire, lines) + wire->timing.address_setup_ns;
	wire->ready_ns = MAX(wire->ready_ns, set_up_ns);
}

static void set_direction(struct wire *wire, bool drive)
{
	if (!wire->failed)
		check(wire, wire->pins->operations->drive_data(wire->pins, drive, wire->levels),
		      "turn the data lines round");
	wire->driving = drive;
}

void wire_drive_data(struct wire *wire, bool drive)
{
	const uint32_t turnaround_ns = wire->timing.turnaround_ns;

	if (wire->driving == drive)
		return;
	if (drive) {
		wire_wait_until(wire, wire->latched_ns + turnaround_ns);
		wire_activate(wire, PINS_DIR, 0);
		wire_wait(wire, turnaround_ns);
		set_direction(wire, true);
	} else {
		wire_wait_until(wire, wire->latched_ns + wire->timing.hold_ns);
		set_direction(wire, false);
		wire_wait(wire, turnaround_ns);
		wire_activate(wire, PINS_DIR, PINS_DIR);
		wire_wait(wire, turnaround_ns);
	}
}

/* Starts a pulse, and returns once it has lasted `width_ns` and may end. */
static void begin_strobe(struct wire *wire, uint32_t lines, uint32_t width_ns)
{
	const uint32_t cycle_ns = wire->timing.cycle_ns;
	uint64_t began_ns;

	wire_wait_until(wire, wire->ready_ns);
	began_ns = toggle(wire, lines);
	wire->ready_ns = began_ns + cycle_ns;
	/* The cycle time holds between the ends of strobes too, however late the last one ended. */
	wire_wait_until(wire, MAX(began_ns + width_ns, wire->latched_ns + cycle_ns));
}

static void end_strobe(struct wire *wire, uint32_t strobe)
{
	wire->latched_ns = toggle(wire, strobe);
	wire->ready_ns = MAX(wire->ready_ns, wire->latched_ns + wire->rest_ns);
}

void wire_write(struct wire *wire, uint32_t strobe, uint32_t mask, uint32_t levels)
{
	begin_strobe(wire, strobe | changes(wire, mask, levels),
		     MAX(wire->timing.strobe_ns, wire->timing.data_setup_ns));
	end_strobe(wire, strobe);
}

uint8_t wire_read(struct wire *wire, uint32_t strobe)
{
	uint8_t data = 0;

	begin_strobe(wire, strobe, MAX(wire->timing.strobe_ns, wire->timing.access_ns));
	if (!wire->failed)
		check(wire, wire->pins->operations->read(wire->pins, &data), "read the data lines");
	end_strobe(wire, strobe);
	return wire->failed ? 0 : data & wire->map.wired;
}
