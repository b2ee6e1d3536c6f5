/* How a panel is wired and timed: what the user says, and what follows from the module. */
#ifndef TRIPLANE_BUS_CONFIG_H
#define TRIPLANE_BUS_CONFIG_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "common/error.h"

enum bus_kind {
	BUS_KIND_SIM,
	BUS_KIND_GPIO,
	BUS_KIND_SPI,
};

enum bus_controller {
	BUS_SED1335,
	BUS_ST7920,
};

enum bus_interface {
	BUS_INTERFACE_AUTO,
	BUS_INTERFACE_8080,
	BUS_INTERFACE_6800,
	BUS_INTERFACE_8BIT,
	BUS_INTERFACE_4BIT,
	BUS_INTERFACE_SERIAL,
};

enum bus_registers {
	BUS_REGISTERS_AUTO,
	BUS_REGISTERS_ON,
	BUS_REGISTERS_OFF,
};

enum bus_polarity {
	BUS_ACTIVE_HIGH,
	BUS_ACTIVE_LOW,
};

/* The words for these in a config file, in the order of the enum and ending in NULL. */
extern const char *const bus_kind_names[];
extern const char *const bus_interface_names[];
extern const char *const bus_registers_names[];
extern const char *const bus_polarity_names[];

/* The lines beside D0 to D7. They have the 8080's names on every interface. */
enum bus_control {
	/* The ST7920's RS. */
	BUS_A0,
	/* R/W on the 6800 and ST7920; SID in serial. */
	BUS_WR,
	/* E on the 6800 and ST7920; SCLK in serial. */
	BUS_RD,
	BUS_CS,
	BUS_RESET,
	/* A level translator's direction: active while the host drives the data lines. */
	BUS_DIR,
	BUS_BACKLIGHT,
	BUS_POWER,
	BUS_CONTROLS,
};

/* A control's number among all of the lines, of which D0 to D7 come first. */
#define BUS_LINE(control) (8 + (control))

/* A pin is a line's offset on its chip (on a Raspberry Pi, the BCM number), or one of these. */
#define BUS_PIN_UNSET (-1)
#define BUS_PIN_NONE (-2)
#define BUS_PIN_MAX 65535

/* Minimums. 0 stands for the data sheet's value. */
struct bus_timing {
	/* From one strobe to the next; in serial, the clock's period. */
	uint32_t cycle_ns;
	uint32_t strobe_ns;
	uint32_t address_setup_ns, data_setup_ns, hold_ns;
	/* From the start of a read strobe to valid data. */
	uint32_t access_ns;
	/* Between one side letting go of the data lines and the other driving them. */
	uint32_t turnaround_ns;
	/* The reset pulse, and the wait after it. */
	uint32_t reset_ns, reset_wait_ns;
	/* ST7920: what an instruction takes, and what "clear" takes. */
	uint32_t execute_ns, clear_ns;
	/* How long to watch D6 for a line gap before writing without one. */
	uint32_t gap_timeout_ns;
};

/* What the bus, and the simulator behind it, need to know of the panel. */
struct bus_module {
	/* The preset's name, which selects the pin-out that is printed. */
	char name[32];
	enum bus_controller controller;
	/* The interface as shipped. AUTO is 8080 for a SED1335 and 8-bit for an ST7920. */
	enum bus_interface interface;
	int width, height;
	/* SED1335 only. Where the crystal is not known, the slowest that the module comes with. */
	uint32_t crystal_hz, memory_bytes;
	bool dual_panel;
	/* ST7920 only: its wide characters are Big5, not GB2312. */
	bool big5_rom;
};

struct bus_config {
	enum bus_kind kind;
	enum bus_interface interface;
	bool read;

	/* A label or a path. Empty stands for the Raspberry Pi's own chip. */
	char chip[256];
	/* D0 first; on the 4-bit interface, D4 first. */
	int data[8];
	int data_count;
	int control[BUS_CONTROLS];
	enum bus_polarity dir_polarity, backlight_polarity, power_polarity;
	enum bus_registers registers;

	char spi_device[256];
	uint32_t spi_speed_hz;

	struct bus_timing timing;
	/* Empty for no trace. */
	char trace[4096];

	/* Set by bus_config_resolve(). */
	struct bus_module module;
};

/* The simulator, write-only, with no pin set. */
void bus_config_init(struct bus_config *config);

/*
 * Checks the settings against each other and the module, and fills in what was left open: the
 * interface, the timing and, if no data pin, A0, WR or RD is set, the default wiring. Every pin
 * is then a number or BUS_PIN_NONE. Touches no device, and may be repeated. 0 or -1.
 */
int bus_config_resolve(struct bus_config *config, const struct bus_module *module,
		       struct error *error);

/* Prints module pin, buffer, BCM number and header pin for each wire of a resolved config. */
void bus_print_wiring(const struct bus_config *config, FILE *out);

#endif
