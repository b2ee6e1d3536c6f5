/*
 * An LCD module at pin level. It decodes edges, checks their timing against its own clock and
 * scans its memory out to a picture. It shares no code or constants with the driver and knows
 * nothing that did not cross the pins. One thread at a time may use a simulator.
 */
#ifndef TRIPLANE_DAEMON_SIM_SIM_H
#define TRIPLANE_DAEMON_SIM_SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/error.h"

/* What a kind of chip does. Each has a folder of its own beside this file. */
struct sim_chip;

/* How the module is strapped. */
enum sim_interface {
	SIM_8080,
	SIM_6800,
	/* As 6800, with no chip select. */
	SIM_8BIT,
	/* The same with only D4 to D7 wired. The chip's own register says how it reads them. */
	SIM_4BIT,
	SIM_SERIAL,
	/* Whole I2C or SPI transfers, through the functions for those. A0 is the D/C line. */
	SIM_TRANSFERS,
};

/* Lines, as bits of a mask. Levels are electrical: a set bit is high. */
enum {
	SIM_DATA = 0xff,	 /* D0 is bit 0 */
	SIM_A0 = 1 << 8,	 /* also called RS, or D/C */
	SIM_WR = 1 << 9,	 /* 8080: /WR. Serial: SID. Others: R/W, high to read */
	SIM_RD = 1 << 10,	 /* 8080: /RD. Serial: SCLK. Others: E */
	SIM_CS = 1 << 11,	 /* active low, but high in serial */
	SIM_RESET = 1 << 12,	 /* active low */
	SIM_DIR = 1 << 13,	 /* of the level translator: high towards the panel */
	SIM_BACKLIGHT = 1 << 14, /* high is on */
	SIM_POWER = 1 << 15,	 /* the LCD drive supply, high is on; the logic keeps its own */
	SIM_BUSY = 1 << 16,	 /* from the module, so only for sim_stick_lines() */
};

/* Zero is a usable default for every member but the chip and the size. */
struct sim_config {
	const struct sim_chip *chip;
	enum sim_interface interface;
	/* With SIM_TRANSFERS: the address on I2C, or 0 for SPI. */
	int i2c_address;
	/* Of the glass, in pixels. */
	int width, height;
	/* A chip ignores what it does not have. 0 is 10 MHz, and 32 KiB. */
	uint32_t crystal_hz, memory_bytes;
	/* The glass is driven as an upper and a lower half. */
	bool dual_panel;
	/* Which part of the chip's family it is, as the chip's header says. It must stay valid. */
	const void *variant;
	/*
	 * Optional lines that do not reach the host: any of SIM_CS, SIM_RESET, SIM_DIR,
	 * SIM_BACKLIGHT, SIM_POWER and the read line (SIM_RD on the 8080 bus, or else SIM_WR).
	 * Each is tied to the level at which the module works and is written to. Without SIM_DIR,
	 * the translator turns round by itself.
	 */
	uint32_t unwired;
	/* For the noise in memory at power-on, and for faults. */
	uint64_t seed;
};

struct sim;

/*
 * Powers a module on, at time 0, with every line idle: strobes off, R/W low, not selected, not in
 * reset, DIR towards the panel, the host driving the data lines low, and the backlight and the
 * supply off where they are wired. NULL, with `error` set, if no such module can exist.
 */
struct sim *sim_create(const struct sim_config *config, struct error *error);
void sim_destroy(struct sim *sim);

/* The pins. None of these allocates, and only sim_wait() takes simulated time. */

/* The lines in `mask` change at one instant: a latching edge needs a call of its own. */
void sim_set(struct sim *sim, uint32_t mask, uint32_t levels);
/* The levels that the host last set, or that the lines are tied to. */
uint32_t sim_levels(const struct sim *sim);
/* Whether the host's data lines are outputs. */
void sim_drive_data(struct sim *sim, bool host_drives);
/* Samples D0 to D7. Noise, and a violation, if the panel's answer is not there yet. */
uint8_t sim_read(struct sim *sim);
/* Samples BUSY. Only for a chip that has the line. */
bool sim_read_busy(struct sim *sim);
void sim_wait(struct sim *sim, uint64_t ns);
uint64_t sim_now_ns(const struct sim *sim);
/* sim_now_ns() stands still between updates. Rules about minutes go by this clock of the host's. */
void sim_set_host_ms(struct sim *sim, uint64_t now_ms);

/* With SIM_TRANSFERS. None takes simulated time. For sim_inject(), a strobe is a byte. */

/* One write, from start to stop, with its control bytes. False if it is not acknowledged. */
bool sim_i2c_write(struct sim *sim, int address, const uint8_t *bytes, size_t size);
/* A read of one byte. False if it is not acknowledged. */
bool sim_i2c_read(struct sim *sim, int address, uint8_t *byte);
void sim_spi(struct sim *sim, int mode, uint32_t speed_hz, const uint8_t *bytes, size_t size);
/* All that crossed the bus, with I2C's addresses and control bytes, which are not cycles. */
uint64_t sim_bus_bytes(const struct sim *sim);
/* The module loses its cable and its supply once `after` more cycles have reached it. */
void sim_unplug(struct sim *sim, uint32_t after);
void sim_plug_in(struct sim *sim);

/* The glass. */

/* Where in their cycle flashing layers and blinking cursors are. */
enum sim_phase {
	SIM_PHASE_LIT,
	SIM_PHASE_DARK,
};

/*
 * Writes the picture as PBM rows `stride` bytes apart: 1 is ink, the leftmost pixel is the top
 * bit, and the padding in a row's last byte is 0. Takes no simulated time. The first ROM character
 * shown loads a system font. A picture that rests on something unknown counts as a violation.
 */
void sim_scan(struct sim *sim, enum sim_phase phase, uint8_t *rows, size_t stride);
/* Whether the chip can blink by itself. If not, both phases give the same picture. */
bool sim_can_blink(const struct sim *sim);
/* Whether the display is on, awake and supplied. If not, sim_scan() gives a blank picture. */
bool sim_display_on(const struct sim *sim);
bool sim_backlight_on(const struct sim *sim);
/* One frame of the scan, as now set up; 0 while nothing is scanned. */
uint64_t sim_frame_ns(const struct sim *sim);

/* What the host did. */

enum sim_violation {
	SIM_VIOLATION_STROBE,	     /* a strobe or a clock level was too short */
	SIM_VIOLATION_CYCLE,	     /* two cycles, or clock edges, were too close */
	SIM_VIOLATION_ADDRESS_SETUP, /* A0, R/W or chip select */
	SIM_VIOLATION_ADDRESS_HOLD,
	SIM_VIOLATION_DATA_SETUP,
	SIM_VIOLATION_DATA_HOLD,
	SIM_VIOLATION_ACCESS,	  /* the data lines were sampled before the answer was there */
	SIM_VIOLATION_RESET,	  /* too short, or a cycle too soon after it or after power-on */
	SIM_VIOLATION_BUSY,	  /* the last instruction was still running */
	SIM_VIOLATION_CONTENTION, /* two outputs drove the data lines */
	SIM_VIOLATION_FLOATING,	  /* a write latched data lines that nothing drove */
	SIM_VIOLATION_COMMAND,	  /* a command, parameter or sequence that the data sheet forbids */
	SIM_VIOLATION_UNKNOWN,	  /* something whose effect is unknown, or differs between chips */
	SIM_VIOLATION_MEMORY,	  /* an access or a scan past the fitted memory */
	SIM_VIOLATION_DC,	  /* the scan stopped with the LCD supply on */
	SIM_VIOLATION_WEAR,	  /* e-paper was refreshed too often, or left awake */
	SIM_VIOLATION_KINDS,
};

struct sim_stats {
	/* Bus cycles, a byte each, however many nibbles or bits carried it. */
	uint64_t commands, data_writes, data_reads, status_reads;
	uint64_t resets;
	/* Memory accesses, with the display on, outside the safe part of a line's gap. */
	uint64_t scan_accesses;
	/*
	 * Writes to memory that a scroll took off the glass less than a frame before. When
	 * the scan picks up a new address is unknown, so each may show for the rest of that frame.
	 */
	uint64_t early_writes;
	uint64_t violations;
	uint64_t violations_of[SIM_VIOLATION_KINDS];
	/* Sentences, empty until there is a violation. */
	char first_violation[160], last_violation[160];
};

/* Owned by the simulator, and always up to date. */
const struct sim_stats *sim_stats(const struct sim *sim);
void sim_clear_stats(struct sim *sim);

/* Faults. What a fault makes of the host's cycles may count as violations. */

enum sim_fault {
	/* At once. */
	SIM_FAULT_MEMORY_BIT, /* one bit of the memory that is being shown flips */
	SIM_FAULT_BROWN_OUT,  /* the chip resets and its memory turns to noise */
	SIM_FAULT_LEFT_OVER,  /* any state that another program could leave, even mid-byte */
	/* On a write to come. In 4-bit mode a strobe is a nibble, and in serial a clock edge. */
	SIM_FAULT_DATA_BIT,	 /* one data line, or SID, is latched wrong */
	SIM_FAULT_ADDRESS_BIT,	 /* A0 is latched wrong; in serial, as SIM_FAULT_DATA_BIT */
	SIM_FAULT_DROP_STROBE,	 /* also a lost nibble, or a lost serial bit */
	SIM_FAULT_DOUBLE_STROBE, /* latched twice */
	SIM_FAULT_LOST_SYNC,	 /* serial: a sync byte is missed; else as SIM_FAULT_DROP_STROBE */
	SIM_FAULT_KINDS,
};

/*
 * A fault on a write lets `after` write strobes pass first, and replaces any that is still to
 * come. The others ignore `after`. Which bit or state is hit follows from the seed.
 */
void sim_inject(struct sim *sim, enum sim_fault fault, uint32_t after);
/* Whether a fault on a write is still to come. */
bool sim_fault_pending(const struct sim *sim);

/* Faults in the cable, in both directions, until sim_mend_lines(). */
void sim_stick_lines(struct sim *sim, uint32_t mask, uint32_t levels);
/* Joins the lines in `mask`: all are low when any is. */
void sim_short_lines(struct sim *sim, uint32_t mask);
void sim_mend_lines(struct sim *sim);

#endif
