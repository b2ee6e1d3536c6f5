/* The data sheets' timing, beside the user's. */
#include "daemon/bus/timing.h"

#include <inttypes.h>
#include <stddef.h>

#include "common/macros.h"

enum {
	SED1335,
	ST7920_PARALLEL,
	ST7920_SERIAL,
	SHEETS
};

#define MS 1000000
#define FIELD(name) #name, offsetof(struct bus_timing, name)

static const struct value {
	const char *name;
	size_t offset;
	uint32_t sheet_ns[SHEETS];
} values[] = {
	/* The SED1335 takes four periods of its crystal on top of this. */
	{ FIELD(cycle_ns), { 250, 1200, 400 } },
	{ FIELD(strobe_ns), { 220, 140, 200 } },
	{ FIELD(address_setup_ns), { 30, 10, 60 } },
	{ FIELD(data_setup_ns), { 120, 40, 40 } },
	{ FIELD(hold_ns), { 10, 20, 60 } },
	{ FIELD(access_ns), { 130, 100, 0 } },
	{ FIELD(turnaround_ns), { 100, 100, 0 } },
	{ FIELD(reset_ns), { 1 * MS, 1 * MS, 1 * MS } },
	{ FIELD(reset_wait_ns), { 3 * MS, 40 * MS, 40 * MS } },
	{ FIELD(execute_ns), { 0, 72000, 72000 } },
	{ FIELD(clear_ns), { 0, 1600000, 1600000 } },
};

/* More than a frame of the scan, and so hundreds of lines. */
#define GAP_TIMEOUT_NS (20 * MS)

static uint32_t *field(struct bus_timing *timing, const struct value *value)
{
	return (uint32_t *)(void *)((char *)timing + value->offset);
}

static struct bus_timing data_sheet(const struct bus_config *config)
{
	struct bus_timing timing = { 0 };
	int sheet = SED1335;

	if (config->module.controller == BUS_ST7920)
		sheet = config->interface == BUS_INTERFACE_SERIAL ? ST7920_SERIAL : ST7920_PARALLEL;
	for (size_t i = 0; i < ARRAY_SIZE(values); i++)
		*field(&timing, &values[i]) = values[i].sheet_ns[sheet];
	if (sheet == SED1335)
		timing.cycle_ns += DIV_ROUND_UP(UINT64_C(4000000000), config->module.crystal_hz);
	return timing;
}

void timing_resolve(struct bus_config *config)
{
	struct bus_timing *timing = &config->timing, sheet = data_sheet(config);

	/* A serial clock that is slowed for a long cable stays square. */
	if (config->interface == BUS_INTERFACE_SERIAL && timing->cycle_ns)
		sheet.strobe_ns = DIV_ROUND_UP(timing->cycle_ns, 2);
	for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
		if (!*field(timing, &values[i]))
			*field(timing, &values[i]) = *field(&sheet, &values[i]);
	}
	if (!timing->gap_timeout_ns)
		timing->gap_timeout_ns = GAP_TIMEOUT_NS;
}

void timing_warn(const struct bus_config *config, struct log *log)
{
	struct bus_timing timing = config->timing, sheet = data_sheet(config);

	for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
		uint32_t set_ns = *field(&timing, &values[i]), safe_ns = *field(&sheet, &values[i]);

		if (set_ns < safe_ns)
			log_warning(log,
				    "timing.%s is %" PRIu32 ", below the safe %" PRIu32
				    "; raise it if the picture is garbled",
				    values[i].name, set_ns, safe_ns);
	}
}
