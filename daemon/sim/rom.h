/*
 * Stand-ins for the chips' character ROMs, drawn from system fonts when the first character that
 * is not a space is shown. Where the font is missing, or lacks a character, it is a hollow box.
 */
#ifndef TRIPLANE_DAEMON_SIM_ROM_H
#define TRIPLANE_DAEMON_SIM_ROM_H

#include "daemon/sim/sim.h"

struct sim_rom_glyphs;

/* Opens no file. NULL when out of memory. */
struct sim_rom_glyphs *sim_rom_create(enum sim_chip chip, enum sim_rom variant);
void sim_rom_destroy(struct sim_rom_glyphs *rom);

/* Whether the ROM has the code: a byte, or two for one of the ST7920's wide characters. */
bool sim_rom_has(const struct sim_rom_glyphs *rom, uint16_t code);

/* One row, from 0 to 15, of a character that the ROM has. The leftmost pixel is the top bit. */
uint16_t sim_rom_row(struct sim_rom_glyphs *rom, uint16_t code, int row);

#endif
