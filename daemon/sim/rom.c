/* Which character each ROM code is, and its picture in a stand-in font. */
#include "daemon/sim/rom.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <iconv.h>
#include <stdlib.h>
#include <zlib.h>

#include "common/buffer.h"

enum {
	GLYPH_ROWS = 16,
	/* Every narrow code has a place of its own; wide ones share as many again. */
	NARROW_CODES = 256,
	CACHED_GLYPHS = 2 * NARROW_CODES,
};

enum font {
	FIXED_5X7,
	UNIFONT,
	FONTS,
};

struct stand_in {
	const char *path;
	bool gzipped;
	/* Of a narrow character. */
	int width, height, ascent;
};

static const struct stand_in stand_ins[FONTS] = {
	[FIXED_5X7] = { "/usr/share/fonts/X11/misc/5x7.pcf.gz", true, 5, 7, 6 },
	[UNIFONT] = { "/usr/share/fonts/opentype/unifont/unifont.otf", false, 8, 16, 14 },
};

struct wide_set {
	const char *encoding;
	uint16_t first, last;
};

static const struct wide_set wide_sets[] = {
	[SIM_ROM_GB2312] = { "GB2312", 0xa1a0, 0xf7ff },
	[SIM_ROM_BIG5] = { "BIG5", 0xa140, 0xd75f },
};

struct glyph {
	/* 0, which no ROM has, until it is drawn. */
	uint16_t code;
	uint16_t rows[GLYPH_ROWS];
};

struct sim_rom_glyphs {
	enum sim_chip chip;
	const struct wide_set *wide_set;
	bool tried[FONTS];
	struct buffer inflated;
	FT_Library library;
	/* NULL where a font could not be opened. */
	FT_Face faces[FONTS];
	struct glyph glyphs[CACHED_GLYPHS];
};

struct sim_rom_glyphs *sim_rom_create(enum sim_chip chip, enum sim_rom variant)
{
	struct sim_rom_glyphs *rom = calloc(1, sizeof(*rom));

	if (!rom)
		return NULL;
	rom->chip = chip;
	rom->wide_set = &wide_sets[variant];
	return rom;
}

void sim_rom_destroy(struct sim_rom_glyphs *rom)
{
	if (!rom)
		return;
	if (rom->library)
		FT_Done_FreeType(rom->library);
	buffer_finish(&rom->inflated);
	free(rom);
}

bool sim_rom_has(const struct sim_rom_glyphs *rom, uint16_t code)
{
	const struct wide_set *set = rom->wide_set;

	if (rom->chip == SIM_SED1335)
		return (code >= 0x20 && code < 0x80) || (code >= 0xa0 && code < 0xe0);
	if (code < NARROW_CODES)
		return code >= 0x02 && code < 0x80;
	return code >= set->first && code <= set->last && (code & 0xff) >= (set->first & 0xff);
}

/* JIS X 0201, with two arrows. */
static uint32_t sed1335_character(uint8_t code)
{
	switch (code) {
	case 0x5c:
		return U'¥';
	case 0x7e:
		return U'→';
	case 0x7f:
		return U'←';
	case 0xa0:
		return ' ';
	default:
		return code < 0x80 ? code : code - 0xa1 + U'｡';
	}
}

/* ASCII, with the IBM PC's symbols in place of the control codes. */
static uint32_t st7920_narrow_character(uint8_t code)
{
	static const uint32_t symbols[] = U" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

	return code < ' ' ? symbols[code] : code == 0x7f ? U'⌂' : code;
}

/* 0 where the code is unassigned. */
static uint32_t st7920_wide_character(const struct wide_set *set, uint16_t code)
{
	iconv_t converter = iconv_open("WCHAR_T", set->encoding);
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

static uint32_t character_of(const struct sim_rom_glyphs *rom, uint16_t code)
{
	if (rom->chip == SIM_SED1335)
		return sed1335_character(code);
	return code < NARROW_CODES ? st7920_narrow_character(code)
				   : st7920_wide_character(rom->wide_set, code);
}

/* FreeType seeks back and forth, which in a gzipped file means inflating it again each time. */
static bool inflate_file(const char *path, struct buffer *buffer)
{
	enum {
		CHUNK_BYTES = 64 * 1024
	};
	gzFile file = gzopen(path, "rbe");
	int size;

	if (!file)
		return false;
	do {
		uint8_t *room = buffer_reserve(buffer, CHUNK_BYTES);

		size = room ? gzread(file, room, CHUNK_BYTES) : -1;
		buffer->size += MAX(size, 0);
	} while (size > 0);
	gzclose(file);
	return size == 0;
}

static FT_Face open_font(struct sim_rom_glyphs *rom, const struct stand_in *font)
{
	struct buffer *file = &rom->inflated;
	FT_Face face;

	if (!rom->library && FT_Init_FreeType(&rom->library))
		return NULL;
	if (font->gzipped && !inflate_file(font->path, file))
		return NULL;
	if (font->gzipped ? FT_New_Memory_Face(rom->library, file->data, file->size, 0, &face)
			  : FT_New_Face(rom->library, font->path, 0, &face))
		return NULL;
	return FT_Set_Pixel_Sizes(face, 0, font->height) ? NULL : face;
}

/* NULL if there is no font, or no such character in it. */
static FT_GlyphSlot render(struct sim_rom_glyphs *rom, enum font font, uint32_t character)
{
	if (!rom->tried[font])
		rom->faces[font] = open_font(rom, &stand_ins[font]);
	rom->tried[font] = true;

	FT_Face face = rom->faces[font];
	FT_UInt index = face && character ? FT_Get_Char_Index(face, character) : 0;

	if (!index || FT_Load_Glyph(face, index, FT_LOAD_NO_HINTING) ||
	    FT_Render_Glyph(face->glyph, FT_RENDER_MODE_MONO))
		return NULL;
	return face->glyph;
}

static void draw_box(struct glyph *glyph, int width, int height)
{
	for (int y = 0; y < height; y++)
		glyph->rows[y] = y == 0 || y == height - 1 ? 0xffff << (16 - width)
							   : 0x8000 | 0x8000 >> (width - 1);
}

/* Squeezes the ink into `height` rows from `top` down. */
static void draw_ink(struct glyph *glyph, FT_GlyphSlot slot, int top, int height)
{
	const FT_Bitmap *ink = &slot->bitmap;

	for (int y = 0; y < (int)ink->rows; y++) {
		int row = top + y * height / (int)ink->rows;

		for (int x = 0; x < (int)ink->width; x++) {
			int column = slot->bitmap_left + x;

			if (row >= 0 && row < GLYPH_ROWS && column >= 0 && column < 16 &&
			    (ink->buffer[y * ink->pitch + x / 8] & 0x80 >> x % 8))
				glyph->rows[row] |= 0x8000 >> column;
		}
	}
}

/* Fits Unifont's ink into a cell of half its height, with its middle in the same place. */
static void draw_half_height(struct glyph *glyph, FT_GlyphSlot slot)
{
	int cell_height = stand_ins[UNIFONT].height / 2, rows = slot->bitmap.rows;
	int descent = stand_ins[FIXED_5X7].height - stand_ins[FIXED_5X7].ascent;
	int middle = (2 * (stand_ins[UNIFONT].height - descent - slot->bitmap_top) + rows) / 4;
	int height = MIN(rows, cell_height);

	draw_ink(glyph, slot, CLAMP(middle - height / 2, 0, cell_height - height), height);
}

static void draw_glyph(struct sim_rom_glyphs *rom, struct glyph *glyph)
{
	enum font own = rom->chip == SIM_SED1335 ? FIXED_5X7 : UNIFONT;
	const struct stand_in *font = &stand_ins[own];
	uint32_t character = character_of(rom, glyph->code);
	FT_GlyphSlot slot = render(rom, own, character);

	if (slot) {
		draw_ink(glyph, slot, font->ascent - slot->bitmap_top, slot->bitmap.rows);
		return;
	}
	/* The small font has no katakana. */
	slot = render(rom, UNIFONT, character);
	if (slot)
		draw_half_height(glyph, slot);
	else
		draw_box(glyph, font->width * (glyph->code < NARROW_CODES ? 1 : 2), font->height);
}

uint16_t sim_rom_row(struct sim_rom_glyphs *rom, uint16_t code, int row)
{
	int place = code < NARROW_CODES ? code : NARROW_CODES + (code ^ code >> 7) % NARROW_CODES;
	struct glyph *glyph = &rom->glyphs[place];

	if (code == ' ')
		return 0;
	if (glyph->code != code) {
		*glyph = (struct glyph){ .code = code };
		draw_glyph(rom, glyph);
	}
	return glyph->rows[row];
}
