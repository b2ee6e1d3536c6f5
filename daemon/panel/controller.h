/* What a controller's folder provides: what can be configured, and a driver. */
#ifndef TRIPLANE_PANEL_CONTROLLER_H
#define TRIPLANE_PANEL_CONTROLLER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "common/error.h"
#include "daemon/bus/bus.h"
#include "daemon/panel/config.h"
#include "daemon/panel/frame.h"

struct preset {
	const char *name;
	int width, height;
	const void *details;
};

/* What is known of a controller before any device is opened. */
struct controller_family {
	/* As in "NAME panels". */
	const char *name;
	/* It has a use for panel.contrast, and for the i2c settings. If not, they cause a warning.
	 */
	bool has_contrast, has_i2c;

	/* Ends in one with no name. May be NULL. */
	const struct preset *presets;
	/* The forms of its other names, for the help: "CHIP:WxH". May be NULL. */
	const char *other_models;
	/* For those: 1 after filling `model`, 0 if the name is not its own, or -1. */
	int (*parse_model)(struct model *model, const char *name, struct error *error);

	/*
	 * Its own settings, ending in one with no name; or NULL. They describe a struct of
	 * `settings_size`, which starts as `default_settings` or as zeros. No name may be in two
	 * tables. With another controller they are read, cause a warning, and do nothing.
	 */
	const struct setting *settings;
	const void *default_settings;
	size_t settings_size;

	/*
	 * Refuses settings that do not go together, with error_set_keys(). Calls
	 * bus_config_choose_interface(), and completes config->bus.module. It may set pins that
	 * are still BUS_PIN_UNSET. Touches no device.
	 */
	int (*resolve)(struct panel_config *config, struct error *error);
	/* For --wiring. */
	void (*print_wiring)(const struct panel_config *config, FILE *out);
	/* For --detect: prints what is in `root`/dev, and how to configure it. May be NULL. */
	void (*detect)(const char *root, FILE *out);
};

/* The first member of each driver's own state. */
struct controller {
	const struct controller_type *type;
	const struct panel_config *config;
	struct bus *bus;

	/* These start as the model's size, one layer, the family's name and zeros. init() may set
	 * them. */
	int width, height;
	/* How many hardware layers it may use. */
	int layers;
	/* Of the chip, for clients. */
	const char *name;
	/* A set bit of a frame is a lit pixel on a dark background. */
	bool ink_is_light;
	/* With the family's `has_contrast`: the percentage for a frame that names none. */
	int own_contrast;
	/* The least time from one refresh to the next. */
	uint32_t interval_ms;
	/* The glass goes on showing its picture when the daemon has stopped, and without power. */
	bool keeps_picture;
	/* Set at any time: repair_step() watches for a reset, so it keeps its pace at rest. */
	bool polls;

	/* Set by present(), even if it fails: it refreshed the glass, so `interval_ms` begins. */
	bool refreshed;
	/* Set by present(): the time that it spent on choosing cycles. */
	uint64_t plan_ns;
	/*
	 * Set by present(): the frame has a dark phase that the controller does not show by itself.
	 * The caller then keeps time, and presents each phase in turn.
	 */
	bool needs_blink_timer;
};

enum repair_result {
	REPAIR_DONE,
	/* The controller has lost its settings: the caller must start() it again. */
	REPAIR_NEEDS_START,
	/* What was mended reaches the glass with the next present(), which keeps the interval. */
	REPAIR_NEEDS_PRESENT,
};

/*
 * Only `family`, `size`, start() and present() are required. One thread at a time calls these, and
 * only init() allocates. A failure of the bus sticks to the bus: the caller looks for it after each
 * call, opens the bus again, and calls start() once that works.
 */
struct controller_type {
	const struct controller_family *family;
	/* Of the driver's state, which starts as zeros. */
	size_t size;
	/* Of a character from the ROM, or 0 where there is none. */
	int cell_width, cell_height;
	/* The daemon runs on, and keeps trying, if the first start() or present() fails. */
	bool may_be_absent;
	/*
	 * Each refresh wears the glass. The interval then holds across restarts, as pace.h says,
	 * and the controller is started again once a day, whatever repair.reinit is.
	 */
	bool wears;
	/* How long one call may take, where that is seconds. The daemon never ends during one. */
	uint32_t longest_ms;

	/* The bus is open. Sends nothing. */
	int (*init)(struct controller *controller, struct error *error);
	/* Also called when init() has failed. */
	void (*finish)(struct controller *controller);

	/*
	 * Initialises the chip from any state, and forgets what its memory held. A present() always
	 * follows. Fails where the bus can read and no such controller answers.
	 */
	int (*start)(struct controller *controller, struct error *error);

	/*
	 * Brings the glass up to date with a frame, its `power` included; the backlight is the
	 * caller's. The pictures are already turned and inverted, and the grid is NULL on a turned
	 * panel. The frame is only valid during the call. `dark` asks for the
	 * dark phase, and is only set while `needs_blink_timer` is.
	 */
	void (*present)(struct controller *controller, const struct frame *frame, bool dark);

	/* Whether present() would send nothing for a frame, which then need not wait. */
	bool (*shows)(struct controller *controller, const struct frame *frame);

	/*
	 * Required with `wears`. A refresh was cut short by a failure, or by the end of an earlier
	 * daemon: puts the chip to rest, with no refresh. No start() need have come before.
	 */
	void (*recover)(struct controller *controller);

	/* The last thing that is sent before the daemon ends. */
	void (*stop)(struct controller *controller);

	/*
	 * Mends one of `count` slices without a blink. Once each has had its turn, memory and
	 * registers are as they should be, as far as anything short of start() can see to that.
	 */
	enum repair_result (*repair)(struct controller *controller, int slice, int count);
	/*
	 * With repair(), for repair.interval = auto: mends the registers, or the next piece of what
	 * is shown. It should take at most REPAIR_STEP_CYCLES; a longer one is followed by a
	 * longer pause.
	 */
	enum repair_result (*repair_step)(struct controller *controller);

	/*
	 * Fills a picture of the glass's size with what a layer holds, and puts that in words.
	 * Without it, the one layer holds the frame.
	 */
	void (*inspect)(const struct controller *controller, int layer, struct bitmap *picture,
			char *words, size_t words_size);

	/*
	 * Required where the bus can read. With no start() before it: writes bytes to memory and
	 * reads them back into `read`. `size` is even and at most CONTROLLER_ECHO_MAX.
	 */
	void (*echo)(struct controller *controller, const uint8_t *written, uint8_t *read,
		     size_t size);

	/*
	 * The data lines that a fault in another has made the chip ignore. In what echo() read, the
	 * lines in `changing` changed, and the others stayed at `levels`.
	 */
	uint8_t (*unused_lines)(const struct controller *controller, uint8_t changing,
				uint8_t levels);

	/* Required with echo(). After a good start(): tests all of the memory, and names what is at
	 * fault. */
	int (*test_memory)(struct controller *controller, struct error *error);

	/*
	 * In place of those, where the chip has another way to answer: ends the self-test, even an
	 * interrupted one, and leaves the chip at rest.
	 */
	int (*test_answer)(struct controller *controller, FILE *out, struct error *error);
};

/* From this interval up, clients are told that nothing should move. */
#define CONTROLLER_SLOW_MS 1000
#define CONTROLLER_ECHO_MAX 32
#define REPAIR_STEP_CYCLES 100

/* In daemon/controllers/table.c. It ends in NULL. */
extern const struct controller_type *const controller_types[];

/* The driver for the configured model. `config` and `bus` must outlive it. */
struct controller *controller_create(const struct panel_config *config, struct bus *bus,
				     struct error *error);
/* Takes NULL. */
void controller_destroy(struct controller *controller);

#endif
