/* Turns the edges of the ST7920's serial interface into bytes, and checks their timing. */
#include "daemon/sim/st7920/st7920.h"

enum {
	SID = SIM_WR,
	SCLK = SIM_RD,
};

enum {
	SYNC_ONES = 5,
	/* After the ones come RW, RS and a zero. */
	HEADER_BITS = 3,
	HEADER_RS = 2,
	/* Each nibble is followed by four zeros. */
	BYTE_BITS = 16,
	BYTE_PADDING = 0x0f0f,
};

static void enter(struct sim_serial *serial, enum sim_serial_state state)
{
	serial->state = state;
	serial->bits = 0;
	serial->bit_count = 0;
}

void sim_serial_reset(struct sim *sim)
{
	st7920_of(sim)->serial =
		(struct sim_serial){ .rose_ns = LONG_AGO_NS, .fell_ns = LONG_AGO_NS };
}

void sim_serial_scramble(struct sim *sim)
{
	struct sim_serial *serial = &st7920_of(sim)->serial;

	if (sim->config.interface != SIM_SERIAL || !(sim->levels & SIM_CS))
		return;
	enter(serial, SIM_SERIAL_BYTES);
	serial->addressed = true;
	serial->rs = sim_random(sim) & 1;
	serial->bit_count = sim_random(sim) % BYTE_BITS;
	serial->bits = (sim_random(sim) & 0xf0f0) >> (BYTE_BITS - serial->bit_count);
	serial->ones = __builtin_ctz(~(unsigned int)serial->bits);
}

static void take_header(struct sim *sim)
{
	struct sim_serial *serial = &st7920_of(sim)->serial;

	if (serial->missing_header) {
		serial->missing_header = false;
	} else if (serial->bits & ~HEADER_RS) {
		sim_report(sim, SIM_VIOLATION_COMMAND, "%02X is no sync byte: send F8 or FA",
			   0xf8 | serial->bits);
		serial->addressed = false;
	} else {
		serial->addressed = true;
		serial->rs = serial->bits & HEADER_RS;
	}
	enter(serial, serial->addressed ? SIM_SERIAL_BYTES : SIM_SERIAL_UNSYNCED);
}

static void take_byte(struct sim *sim)
{
	struct sim_serial *serial = &st7920_of(sim)->serial;
	uint16_t bits = serial->bits;

	enter(serial, SIM_SERIAL_BYTES);
	if (bits & BYTE_PADDING)
		sim_report(sim, SIM_VIOLATION_COMMAND,
			   "serial bytes %02X %02X must hold their nibbles in the upper four bits",
			   bits >> 8, bits & 0xff);
	if (sim_check_ready(sim))
		sim_st7920_write_byte(sim, serial->rs, (bits >> 8 & 0xf0) | (bits >> 4 & 0x0f));
}

static void take_sync(struct sim *sim)
{
	st7920_of(sim)->serial.ones = 0;
	enter(&st7920_of(sim)->serial, SIM_SERIAL_HEADER);
	if (sim->fault_pending && sim->fault == SIM_FAULT_LOST_SYNC && sim->fault_after == 0) {
		sim->fault_pending = false;
		st7920_of(sim)->serial.missing_header = true;
	}
}

static void shift_in(struct sim *sim, bool bit)
{
	struct sim_serial *serial = &st7920_of(sim)->serial;

	/* Five ones in a row restart the count wherever they fall: no data can hold them. */
	serial->ones = bit ? serial->ones + 1 : 0;
	if (serial->ones == SYNC_ONES) {
		take_sync(sim);
		return;
	}
	if (serial->state == SIM_SERIAL_UNSYNCED)
		return;
	serial->bits = serial->bits << 1 | bit;
	serial->bit_count++;
	if (serial->state == SIM_SERIAL_HEADER && serial->bit_count == HEADER_BITS)
		take_header(sim);
	else if (serial->bit_count == BYTE_BITS)
		take_byte(sim);
}

static void shift_in_with_fault(struct sim *sim, bool bit)
{
	switch (sim->fault) {
	case SIM_FAULT_DROP_STROBE:
		break;
	case SIM_FAULT_DOUBLE_STROBE:
		shift_in(sim, bit);
		shift_in(sim, bit);
		break;
	case SIM_FAULT_LOST_SYNC:
		/* It waits on for take_sync(). */
		sim->fault_pending = true;
		shift_in(sim, bit);
		break;
	default:
		shift_in(sim, !bit);
	}
}

static void clock_rises(struct sim *sim)
{
	const struct sim_timing *least = &sim->timing;
	struct sim_serial *serial = &st7920_of(sim)->serial;

	sim_require(sim, SIM_VIOLATION_STROBE, "SCLK's low time", serial->fell_ns,
		    least->strobe_ns);
	sim_require(sim, SIM_VIOLATION_CYCLE, "SCLK's period", serial->rose_ns, least->cycle_ns);
	sim_require(sim, SIM_VIOLATION_DATA_SETUP, "SID's set-up time", sim->data_changed_ns,
		    least->data_setup_ns);
	sim_require(sim, SIM_VIOLATION_ADDRESS_SETUP, "the chip select set-up time",
		    sim->address_changed_ns, least->address_setup_ns);
	serial->rose_ns = sim->now_ns;
	if (sim->fault_pending && sim_fault_due(sim))
		shift_in_with_fault(sim, sim->levels & SID);
	else
		shift_in(sim, sim->levels & SID);
}

static void clock_falls(struct sim *sim)
{
	sim_require(sim, SIM_VIOLATION_STROBE, "SCLK's high time", st7920_of(sim)->serial.rose_ns,
		    sim->timing.strobe_ns);
	st7920_of(sim)->serial.fell_ns = sim->now_ns;
}

void sim_serial_change(struct sim *sim, uint32_t changed)
{
	if (changed & SID) {
		sim_require(sim, SIM_VIOLATION_DATA_HOLD, "SID's hold time",
			    st7920_of(sim)->serial.rose_ns, sim->timing.data_hold_ns);
		sim->data_changed_ns = sim->now_ns;
	}
	if (changed & SIM_CS) {
		sim_require(sim, SIM_VIOLATION_ADDRESS_HOLD, "the chip select hold time",
			    st7920_of(sim)->serial.rose_ns, sim->timing.address_hold_ns);
		sim->address_changed_ns = sim->now_ns;
		sim_serial_reset(sim);
	}
	if (!(changed & SCLK) || !(sim->levels & SIM_CS))
		return;
	if (sim->levels & SCLK)
		clock_rises(sim);
	else
		clock_falls(sim);
}
