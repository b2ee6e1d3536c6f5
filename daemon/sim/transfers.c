/* The I2C or SPI connector of a module, which hands whole bytes to its chip. */
#include "daemon/sim/module.h"

/* In an I2C control byte. */
#define ONE_BYTE_ONLY 0x80
#define DATA_FOLLOWS 0x40

static void latch(struct sim *sim, bool is_data, uint8_t byte)
{
	if (!sim_check_ready(sim))
		return;
	sim->stats.data_writes += is_data;
	sim->stats.commands += !is_data;
	sim->config.chip->write(sim, is_data, byte);
}

static void receive(struct sim *sim, bool is_data, uint8_t byte)
{
	if (sim->unplug_pending && sim->unplug_after-- == 0)
		sim_unplug(sim, 0);
	if (sim->unplugged)
		return;
	if (!sim->fault_pending || !sim_fault_due(sim)) {
		latch(sim, is_data, byte);
	} else if (sim->fault == SIM_FAULT_DATA_BIT) {
		latch(sim, is_data, byte ^ 1 << sim_random(sim) % 8);
	} else if (sim->fault == SIM_FAULT_ADDRESS_BIT) {
		latch(sim, !is_data, byte);
	} else if (sim->fault == SIM_FAULT_DOUBLE_STROBE) {
		latch(sim, is_data, byte);
		latch(sim, is_data, byte);
	}
}

static bool has_address(const struct sim *sim, int address)
{
	return sim->config.i2c_address && address == sim->config.i2c_address &&
	       sim->levels & SIM_RESET;
}

bool sim_i2c_write(struct sim *sim, int address, const uint8_t *bytes, size_t size)
{
	if (!has_address(sim, address))
		return false;
	sim->bus_bytes += 1 + size;
	for (size_t i = 0; i < size;) {
		uint8_t control = bytes[i++];
		size_t end = control & ONE_BYTE_ONLY ? MIN(i + 1, size) : size;

		sim->after_data = control & DATA_FOLLOWS;
		if (control & ~(ONE_BYTE_ONLY | DATA_FOLLOWS))
			sim_report(sim, SIM_VIOLATION_COMMAND, "%02X is not a control byte",
				   control);
		/* 00 alone selects the status for a read. */
		else if (i == size && (control || size > 1))
			sim_report(sim, SIM_VIOLATION_COMMAND,
				   "a message ended with the control byte %02X", control);
		while (i < end)
			receive(sim, control & DATA_FOLLOWS, bytes[i++]);
	}
	return !sim->unplugged;
}

bool sim_i2c_read(struct sim *sim, int address, uint8_t *byte)
{
	const struct sim_chip *chip = sim->config.chip;

	if (!has_address(sim, address) || sim->unplugged)
		return false;
	sim->bus_bytes++;
	if (!chip->answer_i2c || !chip->answer_i2c(sim, sim->after_data, byte))
		return false;
	sim->bus_bytes++;
	sim->stats.status_reads++;
	return true;
}

void sim_spi(struct sim *sim, int mode, uint32_t speed_hz, const uint8_t *bytes, size_t size)
{
	if (sim->config.i2c_address)
		return;
	if (mode != 0)
		sim_report(sim, SIM_VIOLATION_STROBE, "SPI mode %d was used, and must be 0", mode);
	if (speed_hz > sim->timing.spi_max_hz)
		sim_report(sim, SIM_VIOLATION_CYCLE, "the clock was %u Hz, and may be %u Hz",
			   speed_hz, sim->timing.spi_max_hz);
	sim->bus_bytes += size;
	for (size_t i = 0; i < size; i++)
		receive(sim, sim->levels & SIM_A0, bytes[i]);
}

uint64_t sim_bus_bytes(const struct sim *sim)
{
	return sim->bus_bytes;
}

void sim_unplug(struct sim *sim, uint32_t after)
{
	sim->unplug_after = after;
	sim->unplug_pending = after > 0;
	sim->unplugged |= after == 0;
}

void sim_plug_in(struct sim *sim)
{
	if (sim->unplugged)
		sim_inject(sim, SIM_FAULT_BROWN_OUT, 0);
	sim->unplugged = sim->unplug_pending = false;
}
