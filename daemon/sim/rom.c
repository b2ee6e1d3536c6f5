/* The picture of a ROM's character in a stand-in font. */
#include "daemon/sim/rom.h"

#include <ft2build.h>
#include FT_FREETYPE_H
#include <stdlib.h>
#include <zlib.h>

#include "common/buffer.h"
#include "common/macros.h"

enum {
	GLYPH_ROWS = 16,
	/* Every narrow code has a place of its own; wide ones share as many again. */
	NARROW_CODES = 256,
	CACHED_GLYPHS = 2 * NARROW_CODES,
};

struct stand_in {
	const char *path;
	bool gzipped;
	/* Of a narrow character. */
	int width, height, ascent;
};

static const struct stand_in stand_ins[SIM_FONTS] = {
	[SIM_FONT_5X7] = { "/usr/share/fonts/X11/misc/5x7.pcf.gz", true, 5, 7, 6 },
	[SIM_FONT_UNIFONT] = { "/usr/share/fonts/opentype/unifont/unifont.otf", false, 8, 16, 14 },
};

struct glyph {
	/* 0, which no ROM has, until it is drawn. */
	uint16_t code;
	uint16_t rows[GLYPH_ROWS];
};

struct sim_rom_glyphs {
	const struct sim_rom *codes;
	bool tried[SIM_FONTS];
	struct buffer inflated;
	FT_Library library;
	/* NULL where a font could not be opened. */
	FT_Face faces[SIM_FONTS];
	struct glyph glyphs[CACHED_GLYPHS];
};

struct sim_rom_glyphs *sim_rom_create(const struct sim_rom *codes)
{
	struct sim_rom_glyphs *rom = calloc(1, sizeof(*rom));

	if (!rom)
		return NULL;
	rom->codes = codes;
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
	return rom->codes->has(rom->codes, code);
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
static FT_GlyphSlot render(struct sim_rom_glyphs *rom, enum sim_font font, uint32_t character)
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
	int cell_height = stand_ins[SIM_FONT_UNIFONT].height / 2, rows = slot->bitmap.rows;
	int descent = stand_ins[SIM_FONT_5X7].height - stand_ins[SIM_FONT_5X7].ascent;
	int middle =
		(2 * (stand_ins[SIM_FONT_UNIFONT].height - descent - slot->bitmap_top) + rows) / 4;
	int height = MIN(rows, cell_height);

	draw_ink(glyph, slot, CLAMP(middle - height / 2, 0, cell_height - height), height);
}

static void draw_glyph(struct sim_rom_glyphs *rom, struct glyph *glyph)
{
	enum sim_font own = rom->codes->font;
	const struct stand_in *font = &stand_ins[own];
	uint32_t character = rom->codes->character(rom->codes, glyph->code);
	FT_GlyphSlot slot = render(rom, own, character);

	if (slot) {
		draw_ink(glyph, slot, font->ascent - slot->bitmap_top, slot->bitmap.rows);
		return;
	}
	/* The small font has no katakana. */
	slot = render(rom, SIM_FONT_UNIFONT, character);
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
