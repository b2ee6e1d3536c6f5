/* From Unicode to the codes of the ST7920's two character ROMs. */
#ifndef TRIPLANE_ST7920_ROM_H
#define TRIPLANE_ST7920_ROM_H

#include <iconv.h>

#include "daemon/controllers/st7920/config.h"

#define NOT_IN_ROM 0

struct rom {
	enum st7920_rom variant;
	/* Where the C library lacks the character set, no wide character is found. */
	bool converts;
	iconv_t converter;
};

void rom_init(struct rom *rom, enum st7920_rom variant);
void rom_finish(struct rom *rom);

/* The code of a character 8 pixels wide, or of one 16 wide. Or NOT_IN_ROM. */
uint8_t rom_narrow_code(uint32_t character);
uint16_t rom_wide_code(const struct rom *rom, uint32_t character);

#endif
