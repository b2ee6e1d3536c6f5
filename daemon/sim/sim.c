/* A simulated module as a whole: its life and its glass. */
#include <stdlib.h>
#include <string.h>

#include "daemon/sim/module.h"

struct sim *sim_create(const struct sim_config *config, struct error *error)
{
	struct sim *sim = calloc(1, sizeof(*sim));

	if (sim)
		sim->state = calloc(1, config->chip->state_size);
	if (!sim || !sim->state) {
		error_format(error, 0, "out of memory for the simulator");
		sim_destroy(sim);
		return NULL;
	}
	sim->config = *config;
	sim->random_state = config->seed;
	if (sim->config.chip->init(sim, error) < 0) {
		sim_destroy(sim);
		return NULL;
	}
	sim_lines_init(sim);
	sim->config.chip->scramble_memory(sim);
	sim->config.chip->reset(sim);
	return sim;
}

void sim_destroy(struct sim *sim)
{
	if (!sim)
		return;
	sim_rom_destroy(sim->rom);
	free(sim->state);
	free(sim);
}

void sim_scan(struct sim *sim, enum sim_phase phase, uint8_t *rows, size_t stride)
{
	size_t row_bytes = DIV_ROUND_UP(sim->config.width, 8);
	uint8_t last_byte_mask = 0xff << (row_bytes * 8 - sim->config.width);

	for (int y = 0; y < sim->config.height; y++)
		memset(rows + y * stride, 0, row_bytes);
	if (sim->under_dc && sim->asleep)
		sim_report_dc(sim);
	if (!sim_display_on(sim))
		return;
	sim->config.chip->scan(sim, phase, rows, stride);
	for (int y = 0; y < sim->config.height; y++)
		rows[y * stride + row_bytes - 1] &= last_byte_mask;
}

bool sim_can_blink(const struct sim *sim)
{
	return sim->config.chip->can_blink;
}

bool sim_display_on(const struct sim *sim)
{
	return (sim->levels & SIM_POWER || sim->config.chip->keeps_picture) &&
	       sim->config.chip->display_on(sim);
}

bool sim_backlight_on(const struct sim *sim)
{
	return sim->levels & SIM_BACKLIGHT;
}

uint64_t sim_frame_ns(const struct sim *sim)
{
	return sim->config.chip->frame_ns(sim);
}

const struct sim_stats *sim_stats(const struct sim *sim)
{
	return &sim->stats;
}

void sim_clear_stats(struct sim *sim)
{
	sim->stats = (struct sim_stats){ 0 };
}
