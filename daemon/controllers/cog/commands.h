/* Each thing that the driver asks of a chip, in that chip's own commands. */
#ifndef TRIPLANE_CONTROLLERS_COG_COMMANDS_H
#define TRIPLANE_CONTROLLERS_COG_COMMANDS_H

#include "daemon/bus/bus.h"
#include "daemon/controllers/cog/chips.h"

/* In an OLED's status byte. */
#define COG_STATUS_BUSY 0x80
#define COG_STATUS_OFF 0x40

/* From any state to one that is off, with its supplies raised gently. */
void cog_send_reset(struct bus *bus, const struct cog_glass *glass);

/*
 * Sets every register but the address, the start and "display on". From any state, and with no
 * effect on a picture that is right; but see `set_up_needs_off`.
 */
void cog_send_set_up(struct bus *bus, const struct cog_glass *glass);

void cog_send_contrast(struct bus *bus, const struct cog_glass *glass);
void cog_send_start(struct bus *bus, const struct cog_glass *glass, int start);

/* `was_by_window` is the mode of the last plan that had areas, or true after a set-up. */
void cog_send_areas(struct bus *bus, const struct cog_glass *glass,
		    const struct cog_planner *planner, bool was_by_window);

/* Moves the address to the first byte on the glass, in the mode that the chip is in. */
void cog_send_first_address(struct bus *bus, const struct cog_glass *glass, bool by_window);

/* The chip needs cog_send_set_up() after it has been off. */
void cog_send_on(struct bus *bus, const struct cog_glass *glass);
void cog_send_off(struct bus *bus, const struct cog_glass *glass);

/* A command that does nothing, but that a chip on I2C must acknowledge. */
void cog_send_nothing(struct bus *bus);

/* Fills in what the chip's ways to address memory cost on this bus. */
void cog_cost_modes(struct cog_geometry *geometry, const struct cog_chip *chip,
		    const struct bus_config *bus);

#endif
