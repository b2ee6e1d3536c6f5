/* An ST7920 module as a whole: reset, its timing, and which modules can exist. */
#include "daemon/sim/st7920/st7920.h"

enum {
	/* 33 lines of 256 clocks at 540 kHz. */
	FRAME_NS = 15644444,
};

static bool display_on(const struct sim *sim)
{
	return st7920_of(sim)->registers.display_on && !st7920_of(sim)->registers.standby;
}

static uint64_t frame_ns(const struct sim *sim)
{
	return st7920_of(sim)->registers.standby ? 0 : FRAME_NS;
}

static void reset(struct sim *sim)
{
	st7920_of(sim)->registers = (struct sim_st7920_registers){
		.eight_bit = true,
		.increment = true,
	};
	sim->busy_until_ns = 0;
	sim_serial_reset(sim);
}

static void change_lines(struct sim *sim, uint32_t changed)
{
	if (sim->config.interface == SIM_SERIAL)
		sim_serial_change(sim, changed);
	else
		sim_parallel_change(sim, changed);
}

static void scramble_memory(struct sim *sim)
{
	struct sim_st7920 *chip = st7920_of(sim);

	sim_random_fill(sim, chip->ddram, sizeof(chip->ddram));
	sim_random_fill(sim, chip->cgram, sizeof(chip->cgram));
	sim_random_fill(sim, chip->gdram, sizeof(chip->gdram));
}

static void scramble_registers(struct sim *sim)
{
	struct sim_st7920_registers *registers = &st7920_of(sim)->registers;
	bool *flags[] = {
		&registers->eight_bit,	 &registers->extended,	      &registers->graphics,
		&registers->display_on,	 &registers->cursor_on,	      &registers->blink_on,
		&registers->standby,	 &registers->increment,	      &registers->shift_on_write,
		&registers->reverse_on,	 &registers->scroll_selected, &registers->awaiting_x,
		&registers->second_byte, &registers->second_nibble,
	};

	for (size_t i = 0; i < ARRAY_SIZE(flags); i++)
		*flags[i] = sim_random(sim) & 1;
	registers->second_nibble = registers->second_nibble && !registers->eight_bit;
	registers->nibbles = sim_random(sim);
	registers->shift = sim_random(sim) % ST_ROW_WORDS;
	registers->scroll = sim_random(sim) % ST_MEMORY_LINES;
	registers->reverse_row = sim_random(sim) % (ST_MEMORY_LINES / ST_CELL_HEIGHT);
	registers->memory = sim_random(sim) % (ST_GDRAM + 1);
	registers->address = sim_random(sim) % ST_ROW_WORDS;
	registers->y = sim_random(sim) % ST_MEMORY_LINES;
	sim_serial_scramble(sim);
}

static const struct sim_timing parallel_timing = {
	.strobe_ns = 140,
	.cycle_ns = 1200,
	.address_setup_ns = 10,
	.address_hold_ns = 20,
	.data_setup_ns = 40,
	.data_hold_ns = 20,
	.access_ns = 100,
	.release_ns = 20,
};

static const struct sim_timing serial_timing = {
	.strobe_ns = 200,
	.cycle_ns = 400,
	.address_setup_ns = 60,
	.address_hold_ns = 60,
	.data_setup_ns = 40,
	.data_hold_ns = 40,
};

static int init(struct sim *sim, struct error *error)
{
	const struct sim_config *config = &sim->config;
	bool folded = config->height > ST_DRIVEN_LINES;

	if (config->interface == SIM_8080 || config->interface == SIM_6800)
		return error_set(error,
				 "an ST7920 has only the 8-bit, 4-bit and serial interfaces");
	if (config->width < 1 || config->width > (folded ? 128 : 256) || config->height < 1 ||
	    config->height > 2 * ST_DRIVEN_LINES || (folded && config->width % 16))
		return error_set(error,
				 "an ST7920 cannot drive %dx%d pixels: the most is 256x32, or "
				 "128x64 with a width that is a multiple of 16",
				 config->width, config->height);
	sim->timing = config->interface == SIM_SERIAL ? serial_timing : parallel_timing;
	sim->timing.reset_ns = 10000;
	sim->timing.after_power_on_ns = 40000001;
	sim->rom = sim_rom_create(config->variant ? config->variant : &sim_st7920_gb2312);
	return sim->rom ? 0 : error_set(error, "out of memory for the simulator");
}

const struct sim_chip sim_st7920_chip = {
	.state_size = sizeof(struct sim_st7920),
	.can_blink = true,
	.init = init,
	.reset = reset,
	.change_lines = change_lines,
	.write = sim_st7920_write_cycle,
	.read = sim_st7920_read_cycle,
	.scan = sim_st7920_scan,
	.display_on = display_on,
	.frame_ns = frame_ns,
	.scramble_memory = scramble_memory,
	.scramble_registers = scramble_registers,
	.flip_shown_bit = sim_st7920_flip_shown_bit,
};
