/* The record of violations, and the rules that hold for every chip and interface. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "daemon/sim/module.h"

/* No data sheet says how long DC may stand on the glass. This is several frames. */
#define DC_TOLERATED_NS 100000000

void sim_report(struct sim *sim, enum sim_violation kind, const char *format, ...)
{
	struct sim_stats *stats = &sim->stats;
	char *text = stats->last_violation;
	int length =
		snprintf(text, sizeof(stats->last_violation), "at %" PRIu64 " ns: ", sim->now_ns);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text + length, sizeof(stats->last_violation) - length, format, arguments);
	va_end(arguments);
	if (stats->violations++ == 0)
		memcpy(stats->first_violation, text, sizeof(stats->first_violation));
	stats->violations_of[kind]++;
}

void sim_report_dc(struct sim *sim)
{
	if (sim->dc_limit_ns == NEVER_NS)
		return;
	sim->dc_limit_ns = NEVER_NS;
	sim_report(sim, SIM_VIOLATION_DC, "%s left DC on the glass: the LCD supply is on",
		   sim->asleep ? "SLEEP IN" : "a long reset");
}

void sim_watch_dc(struct sim *sim)
{
	bool stopped = sim->asleep || !(sim->levels & SIM_RESET);
	bool under_dc = sim->config.chip->reset_stops_scan && stopped && (sim->levels & SIM_POWER);

	if (under_dc == sim->under_dc)
		return;
	sim->under_dc = under_dc;
	sim->dc_limit_ns = under_dc ? sim->now_ns + DC_TOLERATED_NS : NEVER_NS;
	if (sim->asleep && (sim->config.unwired & SIM_POWER))
		sim_report_dc(sim);
}

bool sim_check_ready(struct sim *sim)
{
	if (!(sim->levels & SIM_RESET)) {
		sim_report(sim, SIM_VIOLATION_RESET, "a cycle came during reset");
		return false;
	}
	if (sim->now_ns < sim->ready_ns) {
		sim_report(sim, SIM_VIOLATION_RESET,
			   "a cycle came %u ns too soon after reset or power-on",
			   (unsigned int)(sim->ready_ns - sim->now_ns));
		return false;
	}
	return true;
}
