/* The cable, the clock, and the lines that every interface has: reset and the LCD supply. */
#include "daemon/sim/module.h"

#define OPTIONAL_LINES (SIM_CS | SIM_RESET | SIM_DIR | SIM_BACKLIGHT | SIM_POWER)

static uint32_t idle_levels(enum sim_interface interface)
{
	return SIM_RESET | SIM_DIR | (interface == SIM_8080 ? SIM_WR | SIM_RD : 0) |
	       (interface == SIM_SERIAL ? 0 : SIM_CS);
}

static uint32_t absent_lines(const struct sim_config *config)
{
	switch (config->interface) {
	case SIM_8080:
		return config->unwired & (OPTIONAL_LINES | SIM_RD);
	case SIM_6800:
		return config->unwired & (OPTIONAL_LINES | SIM_WR);
	case SIM_8BIT:
		return (config->unwired & (OPTIONAL_LINES | SIM_WR)) | SIM_CS;
	case SIM_4BIT:
		return (config->unwired & (OPTIONAL_LINES | SIM_WR)) | SIM_CS | 0x0f;
	case SIM_TRANSFERS:
		return (config->unwired & OPTIONAL_LINES) | SIM_DIR | SIM_DATA;
	default:
		return (config->unwired & OPTIONAL_LINES) | SIM_DIR | SIM_A0 | SIM_DATA;
	}
}

void sim_lines_init(struct sim *sim)
{
	sim->config.unwired = absent_lines(&sim->config);
	/* These three are tied to the opposite of their idle level. */
	sim->host_levels = idle_levels(sim->config.interface) ^
			   (sim->config.unwired & (SIM_CS | SIM_BACKLIGHT | SIM_POWER));
	/* The chip pulls its open data lines up. */
	if (sim->config.interface == SIM_4BIT)
		sim->host_levels |= sim->config.unwired & SIM_DATA;
	sim->levels = sim->host_levels;
	sim->host_drives = true;
	sim->address_changed_ns = sim->data_changed_ns = LONG_AGO_NS;
	sim->ready_ns = sim->timing.after_power_on_ns;
	sim->dc_limit_ns = NEVER_NS;
	sim_parallel_init(sim);
}

static void change_reset(struct sim *sim)
{
	if (sim->levels & SIM_RESET) {
		sim_require(sim, SIM_VIOLATION_RESET, "the reset pulse", sim->reset_began_ns,
			    sim->timing.reset_ns);
		sim->ready_ns = MAX(sim->ready_ns, sim->now_ns + sim->timing.after_reset_ns);
		return;
	}
	sim->reset_began_ns = sim->now_ns;
	sim->stats.resets++;
	sim->config.chip->reset(sim);
}

static uint32_t through_cable(const struct sim *sim, uint32_t levels)
{
	if ((levels & sim->shorted) != sim->shorted)
		levels &= ~sim->shorted;
	return (levels & ~sim->stuck) | sim->stuck_levels;
}

static void propagate(struct sim *sim)
{
	uint32_t changed = through_cable(sim, sim->host_levels) ^ sim->levels;

	sim->levels ^= changed;
	if (changed & (SIM_RESET | SIM_POWER)) {
		if (changed & SIM_RESET)
			change_reset(sim);
		sim_watch_dc(sim);
	}
	if (sim->config.chip->change_lines)
		sim->config.chip->change_lines(sim, changed);
}

void sim_set(struct sim *sim, uint32_t mask, uint32_t levels)
{
	sim->host_levels ^= (sim->host_levels ^ levels) & mask & ~sim->config.unwired;
	propagate(sim);
}

uint32_t sim_levels(const struct sim *sim)
{
	return sim->host_levels;
}

void sim_drive_data(struct sim *sim, bool host_drives)
{
	if (host_drives == sim->host_drives)
		return;
	sim->host_drives = host_drives;
	if (sim->config.interface != SIM_SERIAL)
		sim_parallel_turn(sim);
}

uint8_t sim_read(struct sim *sim)
{
	return through_cable(sim, (sim->host_levels & ~SIM_DATA) | sim_parallel_sample(sim));
}

bool sim_read_busy(struct sim *sim)
{
	return through_cable(sim, sim->config.chip->read_busy(sim) ? SIM_BUSY : 0) & SIM_BUSY;
}

void sim_set_host_ms(struct sim *sim, uint64_t now_ms)
{
	sim->host_ms = now_ms;
}

void sim_wait(struct sim *sim, uint64_t ns)
{
	sim->now_ns += ns;
	if (sim->now_ns > sim->dc_limit_ns)
		sim_report_dc(sim);
}

uint64_t sim_now_ns(const struct sim *sim)
{
	return sim->now_ns;
}

void sim_stick_lines(struct sim *sim, uint32_t mask, uint32_t levels)
{
	sim->stuck |= mask;
	sim->stuck_levels = (sim->stuck_levels & ~mask) | (levels & mask);
	propagate(sim);
}

void sim_short_lines(struct sim *sim, uint32_t mask)
{
	sim->shorted = mask;
	propagate(sim);
}

void sim_mend_lines(struct sim *sim)
{
	sim->stuck = sim->stuck_levels = sim->shorted = 0;
	propagate(sim);
}
