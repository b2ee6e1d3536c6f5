/* The narrow ROM is ASCII with the IBM PC's symbols. The wide one differs by part number. */
#include "daemon/controllers/st7920/rom.h"

#include <wchar.h>

static const struct {
	const char *encoding;
	uint16_t first, last;
} wide_sets[] = {
	[ST7920_ROM_GB2312] = { "GB2312", 0xa1a1, 0xf7fe },
	/* The ROM ends early in the second level of Big5. */
	[ST7920_ROM_BIG5] = { "BIG5", 0xa140, 0xd75f },
};

void rom_init(struct rom *rom, enum st7920_rom variant)
{
	rom->variant = variant;
	rom->converter = iconv_open(wide_sets[variant].encoding, "WCHAR_T");
	rom->converts = rom->converter != (iconv_t)-1;
}

void rom_finish(struct rom *rom)
{
	if (rom->converts)
		iconv_close(rom->converter);
}

uint8_t rom_narrow_code(uint32_t character)
{
	/* From code 02 up. */
	static const uint32_t symbols[] = U"☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

	if (character >= ' ' && character <= '~')
		return (uint8_t)character;
	for (size_t i = 0; symbols[i]; i++) {
		if (symbols[i] == character)
			return (uint8_t)(0x02 + i);
	}
	return character == U'⌂' ? 0x7f : NOT_IN_ROM;
}

uint16_t rom_wide_code(const struct rom *rom, uint32_t character)
{
	wchar_t wide = (wchar_t)character;
	uint8_t bytes[2] = { 0 };
	char *in = (char *)&wide, *out = (char *)bytes;
	size_t in_left = sizeof(wide), out_left = sizeof(bytes);
	/* The C library gives codes to some of these, but no two makers agree on them. */
	bool private_use = character >= 0xe000 && character <= 0xf8ff;
	uint16_t code;

	if (!rom->converts || private_use ||
	    iconv(rom->converter, &in, &in_left, &out, &out_left) != 0)
		return NOT_IN_ROM;
	code = (uint16_t)(bytes[0] << 8 | bytes[1]);
	if (code < wide_sets[rom->variant].first || code > wide_sets[rom->variant].last)
		return NOT_IN_ROM;
	return code;
}
