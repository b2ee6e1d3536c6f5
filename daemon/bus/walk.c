/* Moves one line at a time, slowly enough for a meter, and never into another output. */
#include "daemon/bus/pinout.h"
#include "daemon/bus/signalling.h"

/* A controller in reset may stop scanning, which leaves DC on the glass while its supply is on. */
#define RESET_DWELL_MAX_MS 50U

/* Moving these makes the panel, or the translator, drive the data lines. */
static bool turns_data_round(const struct bus *bus, uint32_t bit)
{
	return bit == PINS_DIR ||
	       (bit == PINS_RD && !bus_has_pin(bus, BUS_CS) && bus->config.interface->rd_reads);
}

static void print_place(const struct bus *bus, int line, FILE *out)
{
	const struct bus_config *config = &bus->config;
	unsigned int offset = bus->strobes.map.offset[line];
	int module_pin = pinout_module_pin(config, line);

	fprintf(out, "%-10s", pinout_signal(config, line));
	if (pinout_is_pi(config) && pinout_header_pin(offset))
		fprintf(out, "BCM %u, header pin %d", offset, pinout_header_pin(offset));
	else
		fprintf(out, "line %u", offset);
	if (module_pin)
		fprintf(out, ", module pin %d", module_pin);
}

void bus_walk_line(struct bus *bus, int line, unsigned int dwell_ms, FILE *out)
{
	struct strobes *strobes = &bus->strobes;
	uint32_t bit = 1U << line;
	bool rests_high = strobes->map.idle & bit;

	if (!(strobes->map.wired & bit) || strobes->failed)
		return;
	print_place(bus, line, out);
	if (turns_data_round(bus, bit) && !bus->config.read) {
		fprintf(out, ": stays %s, as moving it would set two outputs against each other\n",
			rests_high ? "high" : "low");
		return;
	}
	if (bit == PINS_RESET && !bus_has_pin(bus, BUS_POWER) &&
	    !bus->config.interface->long_reset_is_safe) {
		dwell_ms = MIN(dwell_ms, RESET_DWELL_MAX_MS);
		fprintf(out,
			": low for %u ms, which a meter may miss; a longer reset can damage the glass\n",
			dwell_ms);
	} else {
		fprintf(out, ": %s for %.1f s\n", rests_high ? "low" : "high", dwell_ms / 1000.0);
	}
	fflush(out);

	strobe_activate(strobes, strobes->map.wired, 0);
	strobe_drive_data(strobes, !turns_data_round(bus, bit));
	strobe_activate(strobes, bit, bit);
	strobe_wait(strobes, dwell_ms * UINT64_C(1000000));
	strobe_activate(strobes, bit, 0);
	strobe_wait(strobes,
		    bit == PINS_RESET ? strobes->timing.reset_wait_ns : strobes->timing.cycle_ns);
	strobe_drive_data(strobes, true);
}
