/* The data sheets' timing, beside the user's. */
#include "daemon/bus/timing.h"

#include <inttypes.h>
#include <stddef.h>

#include "common/macros.h"

#define FIELD(name) #name, offsetof(struct bus_timing, name)

static const struct member {
	const char *name;
	size_t offset;
} members[] = {
	{ FIELD(cycle_ns) },	  { FIELD(strobe_ns) }, { FIELD(address_setup_ns) },
	{ FIELD(data_setup_ns) }, { FIELD(hold_ns) },	{ FIELD(access_ns) },
	{ FIELD(turnaround_ns) }, { FIELD(reset_ns) },	{ FIELD(reset_wait_ns) },
	{ FIELD(execute_ns) },	  { FIELD(clear_ns) },	{ FIELD(gap_timeout_ns) },
};

static uint32_t *field(struct bus_timing *timing, const struct member *member)
{
	return (uint32_t *)(void *)((char *)timing + member->offset);
}

void timing_resolve(struct bus_config *config)
{
	struct bus_timing *timing = &config->timing, data_sheet = config->data_sheet;

	/* A serial clock that is slowed for a long cable stays square. */
	if (config->interface->rd_is_clock && timing->cycle_ns)
		data_sheet.strobe_ns = DIV_ROUND_UP(timing->cycle_ns, 2);
	for (size_t i = 0; i < ARRAY_SIZE(members); i++) {
		if (!*field(timing, &members[i]))
			*field(timing, &members[i]) = *field(&data_sheet, &members[i]);
	}
}

void timing_warn(const struct bus_config *config, struct log *log)
{
	struct bus_timing timing = config->timing, data_sheet = config->data_sheet;

	for (size_t i = 0; i < ARRAY_SIZE(members); i++) {
		uint32_t set_ns = *field(&timing, &members[i]),
			 safe_ns = *field(&data_sheet, &members[i]);

		if (set_ns && !safe_ns)
			log_warning(log, "timing.%s has no effect on %s; remove it",
				    members[i].name, config->module.name);
		/* A time-out is no minimum. */
		if (set_ns < safe_ns && field(&timing, &members[i]) != &timing.gap_timeout_ns)
			log_warning(log,
				    "timing.%s is %" PRIu32 ", below the safe %" PRIu32
				    "; raise it if the picture is garbled",
				    members[i].name, set_ns, safe_ns);
	}
}
