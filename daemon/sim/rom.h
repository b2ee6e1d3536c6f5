/*
 * Stand-ins for the chips' character ROMs, drawn from system fonts when the first character that
 * is not a space is shown. Where the font is missing, or lacks a character, it is a hollow box.
 */
#ifndef TRIPLANE_DAEMON_SIM_ROM_H
#define TRIPLANE_DAEMON_SIM_ROM_H

#include "daemon/sim/sim.h"

enum {
	SIM_GLYPH_ROWS = 16,
};

/* The leftmost pixel is the top bit. */
struct sim_glyph {
	uint16_t rows[SIM_GLYPH_ROWS];
};

/* Of one chip. All zeros is a ROM that has not been loaded yet. */
struct sim_rom_glyphs {
	bool loaded;
	struct sim_glyph narrow[256];
	/* NULL if there was no memory for it. */
	struct sim_glyph *wide;
};

void sim_rom_finish(struct sim_rom_glyphs *rom);

/* Each gives one row, from 0 to 15, of a character that the chip's ROM has. */
uint8_t sim_rom_sed1335(struct sim_rom_glyphs *rom, uint8_t code, int row);
uint8_t sim_rom_st7920_half(struct sim_rom_glyphs *rom, enum sim_rom variant, uint8_t code,
			    int row);
uint16_t sim_rom_st7920_wide(struct sim_rom_glyphs *rom, enum sim_rom variant, uint16_t code,
			     int row);
bool sim_rom_st7920_has_wide(enum sim_rom variant, uint16_t code);

#endif
