/* Which character each code of the ST7920's ROM is. */
#include <iconv.h>

#include "daemon/sim/st7920/st7920.h"

enum {
	NARROW_CODES = 256
};

struct wide_set {
	const char *encoding;
	uint16_t first, last;
};

static struct wide_set wide_set_of(const struct sim_rom *rom)
{
	if (rom == &sim_st7920_big5)
		return (struct wide_set){ "BIG5", 0xa140, 0xd75f };
	return (struct wide_set){ "GB2312", 0xa1a0, 0xf7ff };
}

static bool has(const struct sim_rom *rom, uint16_t code)
{
	const struct wide_set set = wide_set_of(rom);

	if (code < NARROW_CODES)
		return code >= 0x02 && code < 0x80;
	return code >= set.first && code <= set.last && (code & 0xff) >= (set.first & 0xff);
}

/* ASCII, with the IBM PC's symbols in place of the control codes. */
static uint32_t narrow_character(uint8_t code)
{
	static const uint32_t symbols[] = U" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

	return code < ' ' ? symbols[code] : code == 0x7f ? U'⌂' : code;
}

/* 0 where the code is unassigned. */
static uint32_t wide_character(const char *encoding, uint16_t code)
{
	iconv_t converter = iconv_open("WCHAR_T", encoding);
	char bytes[] = { code >> 8, code }, *in = bytes;
	wchar_t character = 0;
	char *out = (char *)&character;
	size_t in_size = sizeof(bytes), out_size = sizeof(character);

	if (converter == (iconv_t)-1)
		return 0;
	if (iconv(converter, &in, &in_size, &out, &out_size) == (size_t)-1)
		character = 0;
	iconv_close(converter);
	return character;
}

static uint32_t character_of(const struct sim_rom *rom, uint16_t code)
{
	return code < NARROW_CODES ? narrow_character(code)
				   : wide_character(wide_set_of(rom).encoding, code);
}

const struct sim_rom sim_st7920_gb2312 = { SIM_FONT_UNIFONT, has, character_of };
const struct sim_rom sim_st7920_big5 = { SIM_FONT_UNIFONT, has, character_of };
