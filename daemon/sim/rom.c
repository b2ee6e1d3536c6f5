/* Which character each ROM code is, and its picture in a stand-in font. */
#include "daemon/sim/rom.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <iconv.h>
#include <stdlib.h>
#include <zlib.h>

#include "common/buffer.h"

#define FONT_FOLDER "/usr/share/fonts/X11/misc/"
#define NO_CONVERTER ((iconv_t)-1)

struct font {
	struct buffer file;
	FT_Library library;
	/* NULL if the font could not be loaded. */
	FT_Face face;
};

struct wide_set {
	const char *encoding;
	uint16_t first, last;
	uint8_t first_low_byte;
};

static const struct wide_set wide_sets[] = {
	[SIM_ROM_GB2312] = { "GB2312", 0xa1a0, 0xf7ff, 0xa0 },
	[SIM_ROM_BIG5] = { "BIG5", 0xa140, 0xd75f, 0x40 },
};

/* FreeType seeks back and forth, which in a gzipped file means inflating it again each time. */
static bool inflate_file(const char *path, struct buffer *buffer)
{
	enum {
		CHUNK_BYTES = 256 * 1024
	};
	gzFile file = gzopen(path, "rbe");
	int size = -1;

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

static void font_init(struct font *font, const char *path)
{
	*font = (struct font){ 0 };
	if (!inflate_file(path, &font->file) || FT_Init_FreeType(&font->library) ||
	    FT_New_Memory_Face(font->library, font->file.data, font->file.size, 0, &font->face) ||
	    FT_Select_Size(font->face, 0))
		font->face = NULL;
}

static void font_finish(struct font *font)
{
	if (font->library)
		FT_Done_FreeType(font->library);
	buffer_finish(&font->file);
}

static void draw_box(struct sim_glyph *glyph, int width, int height)
{
	for (int y = 0; y < height; y++)
		glyph->rows[y] = y == 0 || y == height - 1 ? 0xffff << (16 - width)
							   : 0x8000 | 0x8000 >> (width - 1);
}

/* With the font's own box at the top left of the glyph. */
static void draw_character(const struct font *font, uint32_t character, struct sim_glyph *glyph,
			   int width, int height)
{
	FT_UInt index = font->face && character ? FT_Get_Char_Index(font->face, character) : 0;

	if (!index || FT_Load_Glyph(font->face, index, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO) ||
	    font->face->glyph->bitmap.pixel_mode != FT_PIXEL_MODE_MONO) {
		draw_box(glyph, width, height);
		return;
	}

	const FT_Bitmap *bitmap = &font->face->glyph->bitmap;
	int left = CLAMP(font->face->glyph->bitmap_left, 0, 16);
	int top = font->face->size->metrics.ascender / 64 - font->face->glyph->bitmap_top;

	for (int y = MAX(top, 0); bitmap->width && y < MIN(top + (int)bitmap->rows, height); y++) {
		const uint8_t *bytes = bitmap->buffer + (y - top) * bitmap->pitch;

		glyph->rows[y] = (bytes[0] << 8 | (bitmap->width > 8 ? bytes[1] : 0)) >> left;
	}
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

uint8_t sim_rom_sed1335(struct sim_rom_glyphs *rom, uint8_t code, int row)
{
	if (!rom->loaded && code != ' ') {
		struct font font;

		font_init(&font, FONT_FOLDER "5x7.pcf.gz");
		for (int i = ' ' + 1; i < 0xe0; i++)
			draw_character(&font, sed1335_character(i), &rom->narrow[i], 5, 7);
		font_finish(&font);
		rom->loaded = true;
	}
	return rom->narrow[code].rows[row] >> 8;
}

/* ASCII, with the IBM PC's symbols in place of the control codes. */
static uint32_t st7920_half_character(uint8_t code)
{
	static const uint32_t symbols[] = U" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

	return code < ' ' ? symbols[code] : code == 0x7f ? U'⌂' : code;
}

/* 0 where the code is unassigned. */
static uint32_t st7920_wide_character(iconv_t converter, uint16_t code)
{
	char bytes[] = { code >> 8, code }, *in = bytes;
	wchar_t character = 0;
	char *out = (char *)&character;
	size_t in_size = sizeof(bytes), out_size = sizeof(character);

	if (converter == NO_CONVERTER ||
	    iconv(converter, &in, &in_size, &out, &out_size) == (size_t)-1)
		return 0;
	return character;
}

bool sim_rom_st7920_has_wide(enum sim_rom variant, uint16_t code)
{
	const struct wide_set *set = &wide_sets[variant];

	return code >= set->first && code <= set->last && (code & 0xff) >= set->first_low_byte;
}

static size_t wide_index(const struct wide_set *set, uint16_t code)
{
	return ((code >> 8) - (set->first >> 8)) * (0x100 - set->first_low_byte) + (code & 0xff) -
	       set->first_low_byte;
}

/* All at once, since the glyphs take far less memory than the open font does. */
static void load_st7920(struct sim_rom_glyphs *rom, enum sim_rom variant)
{
	const struct wide_set *set = &wide_sets[variant];
	iconv_t converter = iconv_open("WCHAR_T", set->encoding);
	struct font font;

	font_init(&font, FONT_FOLDER "unifont.pcf.gz");
	for (int code = 0; code < 0x80; code++)
		if (code != ' ')
			draw_character(&font, st7920_half_character(code), &rom->narrow[code], 8,
				       16);
	rom->wide = calloc(wide_index(set, set->last) + 1, sizeof(*rom->wide));
	for (int code = set->first; rom->wide && code <= set->last; code++)
		if (sim_rom_st7920_has_wide(variant, code))
			draw_character(&font, st7920_wide_character(converter, code),
				       &rom->wide[wide_index(set, code)], 16, 16);
	font_finish(&font);
	if (converter != NO_CONVERTER)
		iconv_close(converter);
	rom->loaded = true;
}

uint8_t sim_rom_st7920_half(struct sim_rom_glyphs *rom, enum sim_rom variant, uint8_t code, int row)
{
	if (!rom->loaded && code != ' ')
		load_st7920(rom, variant);
	return rom->narrow[code].rows[row] >> 8;
}

uint16_t sim_rom_st7920_wide(struct sim_rom_glyphs *rom, enum sim_rom variant, uint16_t code,
			     int row)
{
	if (!rom->loaded)
		load_st7920(rom, variant);
	return rom->wide ? rom->wide[wide_index(&wide_sets[variant], code)].rows[row] : 0xffff;
}

void sim_rom_finish(struct sim_rom_glyphs *rom)
{
	free(rom->wide);
}
