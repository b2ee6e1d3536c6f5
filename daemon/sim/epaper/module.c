/* An e-paper module as a whole: its glass, its supply, and its reset and BUSY lines. */
#include "daemon/sim/epaper/module.h"

#define POWER_ON_NS (10 * MS_NS)
/* Not known. For our driver it is longer than any wait after a reset, so BUSY must be read. */
#define WAKING_NS (1 * MS_NS)
#define SLOW_WAKING_NS (250 * MS_NS)
/* On Waveshare's boards a long reset cuts the supply. How long is not known. */
#define RESET_CUTS_SUPPLY_NS (10 * MS_NS)

static const struct glass_kind kinds[] = {
	{ 122, 250, 176 / 8, 296, true, true, 0x0080, 0x0080, 0x05 },
	{ 176, 264, 176 / 8, 296, false, false, 0, 0, 0x05 },
	{ 400, 300, 400 / 8, 300, true, true, 0x4000, 0x0000, 0x01 },
};

static int init(struct sim *sim, struct error *error)
{
	const struct sim_config *config = &sim->config;
	struct epaper *epaper = sim->state;

	for (const struct glass_kind *kind = kinds; kind < kinds + ARRAY_SIZE(kinds); kind++) {
		bool turned = kind->columns < kind->rows && config->width == kind->rows &&
			      config->height == kind->columns;

		if (turned || (config->width == kind->columns && config->height == kind->rows)) {
			epaper->kind = kind;
			epaper->landscape = turned;
		}
	}
	if (!epaper->kind)
		return error_set(error, "no e-paper of %dx%d can be simulated", config->width,
				 config->height);
	if (config->interface != SIM_TRANSFERS || config->i2c_address || !config->variant)
		return error_set(error,
				 "simulated e-paper needs SPI, and a description of the module");
	epaper->module = config->variant;
	/* The data sheets give no times for a reset, so other drivers are allowed theirs. */
	sim->timing = (struct sim_timing){
		.reset_ns = (epaper->module->allows_habits ? 1 : 2) * MS_NS,
		.after_reset_ns = epaper->module->allows_habits ? 0 : 20 * MS_NS,
		.after_power_on_ns = POWER_ON_NS,
		.spi_max_hz = 20000000,
	};
	sim_random_fill(sim, &epaper->glass, sizeof(epaper->glass));
	return 0;
}

static void scramble_memory(struct sim *sim)
{
	struct epaper *epaper = sim->state;

	sim_random_fill(sim, epaper->memory, sizeof(epaper->memory));
}

/* The reset line has fallen, or else the supply has been away. */
static void reset(struct sim *sim)
{
	struct epaper *epaper = sim->state;
	bool by_line = !(sim->levels & SIM_RESET);

	if (sim->now_ns < sim->busy_until_ns) {
		if (by_line)
			sim_report(sim, SIM_VIOLATION_BUSY, "a reset came while the chip was busy");
		/* A refresh that is cut short leaves the pixels anywhere. */
		if (epaper->refreshed_since_reset)
			sim_random_fill(sim, &epaper->glass, sizeof(epaper->glass));
	}
	if (by_line) {
		sim_epaper_end_command(sim);
		sim_epaper_check_asleep(sim);
	}
	epaper->mode = MODE_NOT_RESET;
	epaper->command = NO_COMMAND;
	epaper->refreshed_since_reset = epaper->voltage_on = false;
	sim->busy_until_ns = 0;
	sim_epaper_reset_registers(epaper);
}

static void wake(struct sim *sim)
{
	struct epaper *epaper = sim->state;

	if (sim->reset_began_ns < epaper->powered_ns + POWER_ON_NS)
		sim_report(sim, SIM_VIOLATION_RESET, "a reset came too soon after power-on");
	if (sim->now_ns - sim->reset_began_ns >= RESET_CUTS_SUPPLY_NS)
		scramble_memory(sim);
	epaper->mode = MODE_AWAKE;
	epaper->busy_from_ns = sim->now_ns;
	sim->busy_until_ns =
		sim->now_ns + (epaper->module->allows_habits ? WAKING_NS : SLOW_WAKING_NS);
}

static void change_lines(struct sim *sim, uint32_t changed)
{
	struct epaper *epaper = sim->state;

	if (changed & SIM_POWER) {
		scramble_memory(sim);
		reset(sim);
		epaper->powered_ns = sim->now_ns;
	}
	if (changed & sim->levels & SIM_RESET && sim->levels & SIM_POWER)
		wake(sim);
}

static bool read_busy(struct sim *sim)
{
	struct epaper *epaper = sim->state;

	/* The host pulls the line up. */
	if (sim->unplugged)
		return true;
	if (epaper->mode != MODE_DEEP_SLEEP)
		return sim->now_ns >= epaper->busy_from_ns && sim->now_ns < sim->busy_until_ns;
	if (++epaper->samples_in_sleep == 2)
		sim_report(sim, SIM_VIOLATION_BUSY, "the host waited for BUSY in deep sleep");
	return true;
}

/* The glass is looked at between updates, when the chip must be at rest. */
static void scan(struct sim *sim, enum sim_phase phase, uint8_t *rows, size_t stride)
{
	const struct epaper *epaper = sim->state;

	(void)phase;
	sim_epaper_check_asleep(sim);
	for (int y = 0; y < sim->config.height; y++) {
		for (int x = 0; x < sim->config.width; x++) {
			int column = epaper->landscape ? y : x;
			int row = epaper->landscape ? epaper->kind->rows - 1 - x : y;

			if (!(epaper->glass.rows[row][column / 8] & 0x80 >> column % 8))
				rows[y * stride + x / 8] |= 0x80 >> x % 8;
		}
	}
}

static bool display_on(const struct sim *sim)
{
	(void)sim;
	return true;
}

static uint64_t frame_ns(const struct sim *sim)
{
	(void)sim;
	return 0;
}

/* Another program may leave the chip asleep or awake, and with any picture. */
static void scramble_registers(struct sim *sim)
{
	struct epaper *epaper = sim->state;

	epaper->mode = sim_random(sim) % 2 ? MODE_AWAKE : MODE_DEEP_SLEEP;
	epaper->registers.entry_mode = sim_random(sim) % 8;
	sim_random_fill(sim, &epaper->glass, sizeof(epaper->glass));
}

static void flip_shown_bit(struct sim *sim)
{
	struct epaper *epaper = sim->state;
	struct plane *memory = &epaper->memory[sim_random(sim) % MEMORIES];
	uint32_t column = sim_random(sim) % epaper->kind->columns;

	memory->rows[sim_random(sim) % epaper->kind->rows][column / 8] ^= 0x80 >> column % 8;
}

const struct sim_chip sim_epaper_chip = {
	.state_size = sizeof(struct epaper),
	.keeps_picture = true,
	.init = init,
	.reset = reset,
	.change_lines = change_lines,
	.write = sim_epaper_write,
	.read_busy = read_busy,
	.scan = scan,
	.display_on = display_on,
	.frame_ns = frame_ns,
	.scramble_memory = scramble_memory,
	.scramble_registers = scramble_registers,
	.flip_shown_bit = flip_shown_bit,
};

struct sim_epaper_stats sim_epaper_stats(const struct sim *sim)
{
	const struct epaper *epaper = sim->state;
	struct sim_epaper_stats stats = epaper->stats;

	stats.at_rest = epaper->mode == MODE_DEEP_SLEEP || !(sim->levels & SIM_POWER);
	return stats;
}
