/*
 * Stand-ins for the chips' character ROMs, drawn from system fonts when the first character that
 * is not a space is shown. Where the font is missing, or lacks a character, it is a hollow box.
 */
#ifndef TRIPLANE_DAEMON_SIM_ROM_H
#define TRIPLANE_DAEMON_SIM_ROM_H

#include <stdbool.h>
#include <stdint.h>

enum sim_font {
	SIM_FONT_5X7,
	SIM_FONT_UNIFONT,
	SIM_FONTS,
};

/* Which character each code is. A code is a byte, or two for a wide character. */
struct sim_rom {
	enum sim_font font;
	bool (*has)(const struct sim_rom *rom, uint16_t code);
	/* In Unicode, or 0 where the code is unassigned. */
	uint32_t (*character)(const struct sim_rom *rom, uint16_t code);
};

struct sim_rom_glyphs;

/* Opens no file. NULL when out of memory. */
struct sim_rom_glyphs *sim_rom_create(const struct sim_rom *codes);
void sim_rom_destroy(struct sim_rom_glyphs *rom);

bool sim_rom_has(const struct sim_rom_glyphs *rom, uint16_t code);

/* One row, from 0 to 15, of a character that the ROM has. The leftmost pixel is the top bit. */
uint16_t sim_rom_row(struct sim_rom_glyphs *rom, uint16_t code, int row);

#endif
