/* Timed edges on the pins: strobes, address changes, and turning the data lines round. */
#include "daemon/bus/strobe.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A counted wait can last several times too long, so a longer one goes by the clock. */
#define COUNTED_MAX_NS 2000

void strobe_init(struct strobes *strobes, struct pins *pins, const struct bus_config *config)
{
	const struct bus_timing *timing = &config->timing;
	/* A strobe that is wider than the sheet asks for takes nothing from the rest after it. */
	uint32_t rest_ns = timing->cycle_ns - MIN(config->data_sheet.strobe_ns, timing->cycle_ns);
	bool serial = config->interface->rd_is_clock;

	*strobes = (struct strobes){
		.pins = pins,
		.map = pin_map_from_config(config),
		.timing = *timing,
		.rest_ns = MAX(timing->hold_ns, serial ? timing->strobe_ns : rest_ns),
		.counts_waits = pins->spin_khz &&
				MAX(timing->cycle_ns, timing->strobe_ns) <= COUNTED_MAX_NS,
		.driving = true,
	};
	strobes->levels = strobes->map.idle;
	/* Taking the lines may have ended a strobe that was left active. */
	strobes->latched_ns = strobe_now_ns(strobes);
	strobes->ready_ns = strobes->latched_ns + timing->cycle_ns;
}

void strobe_finish(struct strobes *strobes)
{
	if (strobes->pins)
		strobes->pins->operations->destroy(strobes->pins);
	strobes->pins = NULL;
	strobe_fail(strobes, "the lines were given up");
}

void strobe_fail(struct strobes *strobes, const char *format, ...)
{
	va_list arguments;

	if (strobes->failed)
		return;
	strobes->failed = true;
	va_start(arguments, format);
	vsnprintf(strobes->failure.text, sizeof(strobes->failure.text), format, arguments);
	va_end(arguments);
}

static void check(struct strobes *strobes, int result, const char *action)
{
	if (result < 0)
		strobe_fail(strobes, "cannot %s: %s; check that the GPIO chip is still there",
			    action, strerror(-result));
}

uint64_t strobe_now_ns(struct strobes *strobes)
{
	return strobes->failed ? 0 : strobes->pins->operations->now_ns(strobes->pins);
}

void strobe_wait_until(struct strobes *strobes, uint64_t time_ns)
{
	if (strobes->failed || time_ns <= strobes->waited_ns)
		return;
	strobes->pins->operations->wait_until(strobes->pins, time_ns);
	strobes->waited_ns = time_ns;
}

void strobe_wait(struct strobes *strobes, uint64_t duration_ns)
{
	strobe_wait_until(strobes, strobe_now_ns(strobes) + duration_ns);
}

static uint32_t changes(const struct strobes *strobes, uint32_t mask, uint32_t levels)
{
	return (strobes->levels ^ levels) & mask & strobes->map.wired;
}

static void toggle_untimed(struct strobes *strobes, uint32_t lines)
{
	if (strobes->failed)
		return;
	strobes->levels ^= lines;
	check(strobes, strobes->pins->operations->set(strobes->pins, lines, strobes->levels),
	      "set the panel's lines");
}

/* Returns a time by which the lines had changed. */
static uint64_t toggle(struct strobes *strobes, uint32_t lines)
{
	toggle_untimed(strobes, lines);
	return strobe_now_ns(strobes);
}

void strobe_activate(struct strobes *strobes, uint32_t mask, uint32_t active)
{
	uint32_t lines = changes(strobes, mask, strobes->map.idle ^ active);
	uint64_t set_up_ns;

	if (!lines)
		return;
	strobe_wait_until(strobes, strobes->latched_ns + strobes->timing.hold_ns);
	set_up_ns = toggle(strobes, lines) + strobes->timing.address_setup_ns;
	strobes->ready_ns = MAX(strobes->ready_ns, set_up_ns);
}

static void set_direction(struct strobes *strobes, bool drive)
{
	if (!strobes->failed)
		check(strobes,
		      strobes->pins->operations->drive_data(strobes->pins, drive, strobes->levels),
		      "turn the data lines round");
	strobes->driving = drive;
}

void strobe_drive_data(struct strobes *strobes, bool drive)
{
	const uint32_t turnaround_ns = strobes->timing.turnaround_ns;

	if (strobes->driving == drive)
		return;
	if (drive) {
		strobe_wait_until(strobes, strobes->latched_ns + turnaround_ns);
		strobe_activate(strobes, PINS_DIR, 0);
		strobe_wait(strobes, turnaround_ns);
		set_direction(strobes, true);
	} else {
		strobe_wait_until(strobes, strobes->latched_ns + strobes->timing.hold_ns);
		set_direction(strobes, false);
		strobe_wait(strobes, turnaround_ns);
		strobe_activate(strobes, PINS_DIR, PINS_DIR);
		strobe_wait(strobes, turnaround_ns);
	}
}

/* Starts a pulse, and returns once it has lasted `width_ns` and may end. */
static void begin_strobe(struct strobes *strobes, uint32_t lines, uint32_t width_ns)
{
	uint64_t began_ns;

	strobe_wait_until(strobes, strobes->ready_ns);
	began_ns = toggle(strobes, lines);
	strobes->ready_ns = began_ns + strobes->timing.cycle_ns;
	strobe_wait_until(strobes, began_ns + width_ns);
}

static void end_strobe(struct strobes *strobes, uint32_t strobe)
{
	strobes->latched_ns = toggle(strobes, strobe);
	strobes->ready_ns = MAX(strobes->ready_ns, strobes->latched_ns + strobes->rest_ns);
}

/* The whole cycle is waited out here, so that no time needs to be noted for the next. */
static void write_counted(struct strobes *strobes, uint32_t strobe, uint32_t lines,
			  uint32_t width_ns)
{
	const struct bus_timing *timing = &strobes->timing;
	uint32_t rest_ns = MAX(timing->cycle_ns, width_ns) - width_ns;
	struct pins *pins = strobes->pins;

	strobe_wait_until(strobes, strobes->ready_ns);
	toggle_untimed(strobes, lines);
	pins->operations->spin(pins, width_ns);
	toggle_untimed(strobes, strobe);
	pins->operations->spin(pins, MAX(rest_ns, MAX(strobes->rest_ns, timing->turnaround_ns)));
}

void strobe_write(struct strobes *strobes, uint32_t strobe, uint32_t mask, uint32_t levels)
{
	uint32_t lines = strobe | changes(strobes, mask, levels);
	uint32_t width_ns = MAX(strobes->timing.strobe_ns, strobes->timing.data_setup_ns);

	if (strobes->counts_waits && !strobes->failed) {
		write_counted(strobes, strobe, lines, width_ns);
	} else {
		begin_strobe(strobes, lines, width_ns);
		end_strobe(strobes, strobe);
	}
}

void strobe_shift_out(struct strobes *strobes, uint32_t clock, uint32_t data, uint8_t byte)
{
	for (int bit = 7; bit >= 0; bit--)
		strobe_write(strobes, clock, data, byte >> bit & 1 ? data : 0);
}

uint8_t strobe_read(struct strobes *strobes, uint32_t strobe)
{
	uint8_t data = 0;

	begin_strobe(strobes, strobe, MAX(strobes->timing.strobe_ns, strobes->timing.access_ns));
	if (!strobes->failed)
		check(strobes, strobes->pins->operations->read(strobes->pins, &data),
		      "read the data lines");
	end_strobe(strobes, strobe);
	return strobes->failed ? 0 : data & strobes->map.wired;
}

bool strobe_read_busy(struct strobes *strobes)
{
	bool high = false;

	if (!strobes->failed)
		check(strobes, strobes->pins->operations->read_busy(strobes->pins, &high),
		      "read the BUSY line");
	return high && !strobes->failed;
}
