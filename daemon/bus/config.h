/* How a panel is wired and timed: what the user says, and what follows from the module. */
#ifndef TRIPLANE_BUS_CONFIG_H
#define TRIPLANE_BUS_CONFIG_H

#include <stdbool.h>
#include <stdint.h>

#include "common/settings/setting.h"
#include "daemon/sim/sim.h"

enum bus_kind {
	BUS_KIND_SIM,
	BUS_KIND_GPIO,
	BUS_KIND_SPI,
	BUS_KIND_I2C,
	/* A kernel driver has the panel. */
	BUS_KIND_KERNEL,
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
extern const char *const bus_registers_names[];
extern const char *const bus_polarity_names[];

/* The lines beside D0 to D7. They have the 8080's names on every interface. */
enum bus_control {
	/* Also called RS, or D/C. */
	BUS_A0,
	/* On other interfaces R/W, or the serial data. */
	BUS_WR,
	/* On other interfaces E, or the serial clock. */
	BUS_RD,
	BUS_CS,
	BUS_RESET,
	/* A level translator's direction: active while the host drives the data lines. */
	BUS_DIR,
	BUS_BACKLIGHT,
	BUS_POWER,
	/* The only input: high while the chip takes no command. */
	BUS_BUSY,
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
	/* Where a chip is busy after each write: for how long, and for how long after "clear". */
	uint32_t execute_ns, clear_ns;
	/* How long to wait for a gap between the scan's lines before writing without one. */
	uint32_t gap_timeout_ns;
};

/* One way to connect a controller. Its masks are of PINS_ bits. */
struct bus_interface {
	/* As panel.interface has it. */
	const char *name;
	/* The real bus that carries it. The simulator takes the first interface of each name. */
	enum bus_kind kind;
	const struct signalling *signalling;
	enum sim_interface simulated;

	/* 8, 4 or 0. */
	int data_count;
	/* The control lines that it cannot do without, and the others that it has a use for. */
	uint32_t required, optional;
	/* Those of WR, RD and CS that rest high, and POWER if it rests on. */
	uint32_t idle;
	/* While none of these lines is set, the default wiring applies. 0 where there is none. */
	uint32_t ends_default_wiring;
	/* The module's pins that must be tied where they are not wired. */
	uint32_t tied_high, tied_low;
	/* RD is a serial clock, or a strobe that alone makes the panel drive the data lines. */
	bool rd_is_clock, rd_reads;
	/* A reset also switches the glass's supply off. */
	bool long_reset_is_safe;
	/* What the module calls the lines, where that is not the common name. */
	const char *signals[BUS_CONTROLS];

	/* The data sheet's. 0 where a value has no use. */
	struct bus_timing timing;
};

/* A module's pin numbers. 0 is a pin that it lacks, or that is not known. */
struct connector {
	const char *name;
	uint8_t ground, supply, d0, a0, wr, rd, cs, reset, strap, v0, vee;
};

/* What the bus needs to know of the panel. */
struct bus_module {
	char name[256];
	/* All zeros where it is not known. */
	struct connector connector;
	/* But for its interface, its address and its unwired lines, which the bus fills in. */
	struct sim_config sim;
};

struct bus_config {
	enum bus_kind kind;
	/* "auto" until the interface is chosen. */
	char interface_name[16];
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
	/* 0 leaves it to the controller. */
	uint32_t spi_speed_hz;
	char i2c_device[256];
	int i2c_address;
	/* Stands for / when /sys is read. It is "" outside tests. */
	const char *root;

	struct bus_timing timing;
	/* Empty for no trace. */
	char trace[4096];

	/* Set by the controller's type. */
	struct bus_module module;
	/* Set by bus_config_choose_interface(). The controller may then correct the timing. */
	const struct bus_interface *interface;
	struct bus_timing data_sheet;
};

/* Into an int, and into the `data` of a struct bus_config. */
extern const struct value_type value_pin, value_data_pins;
/* Into an int. */
extern const struct value_type value_i2c_address;

/* The simulator, write-only, with no pin set. */
void bus_config_init(struct bus_config *config);

/*
 * Picks the one of `interfaces`, which end in one with no name, that the settings ask for. `usual`
 * is the name that "auto" stands for. The module must be set.
 */
int bus_config_choose_interface(struct bus_config *config, const struct bus_interface *interfaces,
				const char *usual, struct error *error);

/*
 * Checks the pins against the interface, and fills in what was left open: the timing and the
 * default wiring. Every pin is then a number or BUS_PIN_NONE. Opens no device, and may be
 * repeated.
 */
int bus_config_resolve(struct bus_config *config, struct error *error);

#endif
