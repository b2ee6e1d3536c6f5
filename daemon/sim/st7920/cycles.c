/* The ST7920's side of a bus cycle: bytes, nibbles and the busy flag. */
#include "daemon/sim/st7920/st7920.h"

enum {
	BUSY_FLAG = 0x80,
	/* With the slowest oscillator, 470 kHz. */
	EXECUTION_NS = 83000,
};

/* The chip has no buffer: what comes while it is busy is lost. */
static bool check_idle(struct sim *sim)
{
	if (sim->now_ns >= sim->busy_until_ns)
		return true;
	sim_report(sim, SIM_VIOLATION_BUSY, "a cycle came %u ns before the last one had finished",
		   (unsigned int)(sim->busy_until_ns - sim->now_ns));
	return false;
}

static void count_write(struct sim *sim, bool rs)
{
	if (rs)
		sim->stats.data_writes++;
	else
		sim->stats.commands++;
}

void sim_st7920_write_byte(struct sim *sim, bool rs, uint8_t byte)
{
	count_write(sim, rs);
	if (!check_idle(sim))
		return;
	sim->busy_until_ns = sim->now_ns + EXECUTION_NS;
	if (rs)
		sim_st7920_write_data(sim, byte);
	else
		sim_st7920_execute(sim, byte);
}

void sim_st7920_write_cycle(struct sim *sim, bool rs, uint8_t data)
{
	struct sim_st7920_registers *registers = &st7920_of(sim)->registers;

	if (registers->eight_bit) {
		sim_st7920_write_byte(sim, rs, data);
		return;
	}
	registers->second_nibble = !registers->second_nibble;
	if (registers->second_nibble) {
		registers->nibbles = data;
		registers->began_busy = !check_idle(sim);
	} else if (registers->began_busy) {
		count_write(sim, rs);
	} else {
		sim_st7920_write_byte(sim, rs, (registers->nibbles & 0xf0) | data >> 4);
	}
}

static uint8_t read_byte(struct sim *sim, bool rs)
{
	if (!rs) {
		sim->stats.status_reads++;
		return (sim->now_ns < sim->busy_until_ns ? BUSY_FLAG : 0) |
		       st7920_of(sim)->registers.address;
	}
	sim->stats.data_reads++;
	if (!check_idle(sim))
		return sim_random(sim);
	sim->busy_until_ns = sim->now_ns + EXECUTION_NS;
	return sim_st7920_read_data(sim);
}

uint8_t sim_st7920_read_cycle(struct sim *sim, bool rs)
{
	struct sim_st7920_registers *registers = &st7920_of(sim)->registers;

	if (registers->eight_bit)
		return read_byte(sim, rs);
	registers->second_nibble = !registers->second_nibble;
	if (!registers->second_nibble)
		return registers->nibbles << 4;
	registers->nibbles = read_byte(sim, rs);
	registers->began_busy = false;
	return registers->nibbles & 0xf0;
}
