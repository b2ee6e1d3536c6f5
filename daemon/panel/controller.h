/* What the panel thread asks of a controller's driver. */
#ifndef TRIPLANE_PANEL_CONTROLLER_H
#define TRIPLANE_PANEL_CONTROLLER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/error.h"
#include "daemon/bus/bus.h"
#include "daemon/panel/config.h"
#include "daemon/panel/frame.h"

/* The first member of each driver's own state. */
struct controller {
	const struct controller_ops *ops;
	/* How many hardware layers it may use. */
	int layers;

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
};

/*
 * One thread at a time calls these, and only create() allocates. A failure of the bus sticks to
 * the bus: the caller looks for it after each call, and calls start() once the bus works again.
 */
struct controller_ops {
	/* Of a character from the ROM. */
	int cell_width, cell_height;

	/* Sends nothing. `config` and `bus` outlive the driver. NULL when out of memory. */
	struct controller *(*create)(const struct panel_config *config, struct bus *bus);
	void (*destroy)(struct controller *controller);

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

	/*
	 * Mends one of `count` slices without a blink. Once each has had its turn, memory and
	 * registers are as they should be, as far as anything short of start() can see to that.
	 */
	enum repair_result (*repair)(struct controller *controller, int slice, int count);

	/* Fills a picture of the glass's size with what a layer holds, and puts that in words. */
	void (*inspect)(const struct controller *controller, int layer, struct bitmap *picture,
			char *words, size_t words_size);

	/*
	 * Where the bus can read, and with no start() before it: writes bytes to memory and reads
	 * them back into `read`. `size` is even and at most CONTROLLER_ECHO_MAX.
	 */
	void (*echo)(struct controller *controller, const uint8_t *written, uint8_t *read,
		     size_t size);

	/* After a good start(): tests all of the memory, and names what is at fault. */
	int (*test_memory)(struct controller *controller, struct error *error);
};

#define CONTROLLER_ECHO_MAX 32

/* The driver for the configured model. */
struct controller *controller_create(const struct panel_config *config, struct bus *bus,
				     struct error *error);
/* Takes NULL. */
void controller_destroy(struct controller *controller);

#endif
