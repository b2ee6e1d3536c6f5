/* The lines that a panel hangs on, and the clock that times them. */
#ifndef TRIPLANE_BUS_PINS_H
#define TRIPLANE_BUS_PINS_H

#include <stdbool.h>
#include <stdint.h>

#include "common/error.h"
#include "common/log.h"
#include "daemon/bus/config.h"

/* Lines are bits of a mask: D0 to D7, then each enum bus_control. A set level is high. */
#define PINS_COUNT BUS_LINE(BUS_CONTROLS)
#define PINS_DATA 0xffU
#define PINS_CONTROL(control) (1U << BUS_LINE(control))
#define PINS_A0 PINS_CONTROL(BUS_A0)
#define PINS_WR PINS_CONTROL(BUS_WR)
#define PINS_RD PINS_CONTROL(BUS_RD)
#define PINS_CS PINS_CONTROL(BUS_CS)
#define PINS_RESET PINS_CONTROL(BUS_RESET)
#define PINS_DIR PINS_CONTROL(BUS_DIR)
#define PINS_BACKLIGHT PINS_CONTROL(BUS_BACKLIGHT)
#define PINS_POWER PINS_CONTROL(BUS_POWER)
#define PINS_BUSY PINS_CONTROL(BUS_BUSY)
/* The lines that nearly every interface has a use for. */
#define PINS_SWITCHES (PINS_RESET | PINS_BACKLIGHT | PINS_POWER)

/* What a resolved config says of the lines. */
struct pin_map {
	/* Each line's offset on the chip, where it is wired. */
	unsigned int offset[PINS_COUNT];
	/* The lines that the host drives; and those together with BUSY, which it never does. */
	uint32_t wired, used;
	/* Nothing strobed, selected or reset; the host driving; backlight and power off. */
	uint32_t idle;
	/* Those of DIR, BACKLIGHT and POWER that are active low. */
	uint32_t inverted;
};

struct pin_map pin_map_from_config(const struct bus_config *config);

/*
 * The order in which lines are taken. A process that died may have left them in the middle of a
 * read, so the strobes go idle before the translator turns, and that before any data is driven.
 */
extern const int pin_map_order[PINS_COUNT];

/* The setting that names a line, such as "pins.a0". */
const char *pin_map_key(int line);

/* A back end embeds this. It starts with every wired line an output, at its idle level. */
struct pins {
	const struct pins_operations *operations;
	/* Where the clock is slow and spin() can be used, the fastest that the CPU runs. Or 0. */
	uint32_t spin_khz;
};

/* Those that can fail return 0 or a negative errno. None allocates. */
struct pins_operations {
	/*
	 * The wired lines in `mask` change in any order, so a latching edge needs a call of its
	 * own. They have changed when this returns. `levels` holds every line's level.
	 */
	int (*set)(struct pins *pins, uint32_t mask, uint32_t levels);
	/* Samples D0 to D7 while they are inputs. */
	int (*read)(struct pins *pins, uint8_t *data);
	/* Samples BUSY. Only where it is wired. */
	int (*read_busy)(struct pins *pins, bool *high);
	/* Makes the data lines inputs, or outputs at `levels`. Only where the config reads. */
	int (*drive_data)(struct pins *pins, bool drive, uint32_t levels);
	/* Never behind the true time, so that a wait counted from it is never short. */
	uint64_t (*now_ns)(struct pins *pins);
	void (*wait_until)(struct pins *pins, uint64_t time_ns);
	/* Waits at least this long, and reads no clock. Only where `spin_khz` is set. */
	void (*spin)(struct pins *pins, uint32_t duration_ns);
	void (*destroy)(struct pins *pins);
};

struct sim;

/* The simulator of the config's module, wired as the config says. NULL on failure. */
struct sim *pins_sim_create_module(const struct bus_config *config, struct error *error);

/* `sim` must outlive the pins. NULL on failure. */
struct pins *pins_sim_open(struct sim *sim, const struct pin_map *map, struct error *error);

/* Real lines, by the fastest path that the config allows. `devices` is "/dev". NULL on failure. */
struct pins *pins_gpio_open(const struct bus_config *config, const char *devices, struct log *log,
			    struct error *error);

/* bus_open() on pins of the caller's making, which the bus takes over even when it fails. */
struct bus *bus_open_on(const struct bus_config *config, struct pins *pins, struct log *log,
			struct error *error);

#endif
