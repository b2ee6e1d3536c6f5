#include "daemon/fonts/strike.h"

#include <unictype.h>

#include FT_ADVANCES_H

#include "daemon/draw/draw.h"

/* A glyph that is larger than this many lines either way is taken for damage. */
#define GLYPH_LINES_MAX 4

/* A font of colour pictures, such as emoji. It has no glyphs for us, so it has any size. */
static bool has_only_pictures(FT_Face handle)
{
	return FT_HAS_COLOR(handle) && !FT_IS_SCALABLE(handle);
}

int face_heights(const struct face *face, int heights[FONT_SIZES_MAX])
{
	FT_Face handle = face->handle;
	int count = MIN(handle->num_fixed_sizes, FONT_SIZES_MAX);

	if (FT_IS_SCALABLE(handle) || has_only_pictures(handle))
		return 0;
	for (int i = 0; i < count; i++)
		heights[i] = CLAMP(handle->available_sizes[i].height, 1, FONT_SIZE_MAX);
	return count;
}

static long units_to_pixels(const struct face *face, long units, int em)
{
	return DIV_ROUND_UP(MAX(units, 0) * em, MAX(face->handle->units_per_EM, 1));
}

int face_height_at(const struct face *face, int em)
{
	long above = face->handle->ascender, below = face_line_units(face) - above;

	if (!FT_IS_SCALABLE(face->handle))
		return em;
	return (int)(units_to_pixels(face, above, em) + units_to_pixels(face, below, em));
}

uint32_t face_glyph_index(const struct face *face, uint32_t code)
{
	FT_Face handle = face->handle;
	uint32_t encoded = charset_encode(&face->charset, code);
	FT_UInt index = encoded ? FT_Get_Char_Index(handle, encoded) : 0;

	if (!index || !FT_HAS_COLOR(handle))
		return index;
	/* A glyph in colour may have an outline too, or an empty one. */
	if (has_only_pictures(handle) || FT_Load_Glyph(handle, index, FT_LOAD_NO_SCALE))
		return 0;
	return handle->glyph->outline.n_points || uc_is_property_white_space(code) ? index : 0;
}

/* A whole number of pixels, which is what hints are made for. */
static int em_of(const struct face *face, const struct strike *strike)
{
	long fitting = strike->height * (long)face->handle->units_per_EM / face_line_units(face);

	if (strike->traced)
		return strike->height;
	return strike->em ? strike->em : (int)MAX(fitting, 1);
}

static FT_Error set_size(FT_Face handle, int size)
{
	if (FT_IS_SCALABLE(handle))
		return FT_Set_Pixel_Sizes(handle, 0, (FT_UInt)size);
	for (int i = 0; i < handle->num_fixed_sizes; i++)
		if (handle->available_sizes[i].height == size)
			return FT_Select_Size(handle, i);
	return FT_Select_Size(handle, 0);
}

struct face *strike_open(struct faces *faces, const struct strike *strike, struct error *error)
{
	struct face *face = faces_open(faces, strike->file, error);

	if (!face)
		return NULL;

	int size = FT_IS_SCALABLE(face->handle) ? em_of(face, strike) : strike->height;
	if (face->size == size)
		return face;
	face->size = 0;
	if (set_size(face->handle, size)) {
		error_format(error, TRIPLANE_ERROR_UNSUPPORTED,
			     "cannot use the font file %s: it cannot be drawn at that size",
			     strrchr(strike->file->path, '/') + 1);
		return NULL;
	}
	face->size = size;
	return face;
}

int strike_ascent(const struct face *face, const struct strike *strike)
{
	FT_Face handle = face->handle;
	long ascent = handle->size->metrics.ascender / 64, units = face_line_units(face);

	if (has_only_pictures(handle))
		ascent = strike->height - strike->height / 8;
	else if (FT_IS_SCALABLE(handle) && strike->em)
		ascent = units_to_pixels(face, handle->ascender, strike->em);
	else if (FT_IS_SCALABLE(handle))
		ascent = (strike->height * (long)handle->ascender + units / 2) / units;
	return (int)CLAMP(ascent, 0, strike->height) * strike->scale;
}

bool strike_has_cells(const struct face *face, const struct strike *strike)
{
	return strike->traced || !FT_IS_SCALABLE(face->handle);
}

/* Hinting would spoil outlines that already follow the pixels. */
static FT_Int32 load_flags(const struct face *face, const struct strike *strike)
{
	int pixel_em = strike->file->pixel_em;
	bool exact = strike->traced || (pixel_em && face->size % pixel_em == 0);

	return FT_LOAD_TARGET_MONO | (exact ? FT_LOAD_NO_HINTING : 0);
}

int strike_advance(const struct face *face, const struct strike *strike, uint32_t index)
{
	FT_Fixed fixed;

	if (FT_Get_Advance(face->handle, index, load_flags(face, strike), &fixed))
		return -1;
	return (int)CLAMP((fixed / 0x8000 + 1) / 2, 0, GLYPH_LINES_MAX * strike->height) *
	       strike->scale;
}

/* 0 for colours. */
static int bits_per_pixel(const FT_Bitmap *raster)
{
	static const int bits[FT_PIXEL_MODE_MAX] = {
		[FT_PIXEL_MODE_MONO] = 1,
		[FT_PIXEL_MODE_GRAY2] = 2,
		[FT_PIXEL_MODE_GRAY4] = 4,
		[FT_PIXEL_MODE_GRAY] = 8,
	};

	return raster->pixel_mode < FT_PIXEL_MODE_MAX ? bits[raster->pixel_mode] : 0;
}

/* NULL for a damaged glyph. */
static const FT_Bitmap *rasterize(const struct face *face, const struct strike *strike,
				  uint32_t index)
{
	FT_GlyphSlot slot = face->handle->glyph;
	unsigned int limit = GLYPH_LINES_MAX * (unsigned int)strike->height;

	/* Loading already gives the size that the bitmap will have. */
	if (FT_Load_Glyph(face->handle, index, load_flags(face, strike)) ||
	    slot->bitmap.width > limit || slot->bitmap.rows > limit ||
	    FT_Render_Glyph(slot, FT_RENDER_MODE_MONO) || !bits_per_pixel(&slot->bitmap) ||
	    slot->bitmap.pitch <= 0)
		return NULL;
	return &slot->bitmap;
}

static bool row_is_blank(const FT_Bitmap *raster, int y)
{
	int bytes = DIV_ROUND_UP((int)raster->width * bits_per_pixel(raster), 8);

	for (int i = 0; i < bytes; i++)
		if (raster->buffer[y * raster->pitch + i])
			return false;
	return true;
}

/* A grey pixel is ink where its highest bit is set. */
static void copy_row(const struct canvas *canvas, int y, const FT_Bitmap *raster, int row,
		     int scale)
{
	const uint8_t *from = raster->buffer + row * raster->pitch;
	int width = (int)raster->width, bits = bits_per_pixel(raster);

	if (scale == 1 && bits == 1) {
		draw_packed(canvas, (struct rect){ 0, y, width, 1 }, from, INK_SET);
		return;
	}
	for (int x = 0; x < width; x++)
		if (from[x * bits / 8] & 0x80 >> x * bits % 8)
			draw_fill(canvas, (struct rect){ x * scale, y * scale, scale, scale },
				  INK_SET);
}

int strike_render(const struct face *face, const struct strike *strike, uint32_t index,
		  struct stamp *stamp, struct error *error)
{
	const FT_Bitmap *raster = rasterize(face, strike, index);
	int width = raster ? (int)raster->width : 0, scale = strike->scale;
	int first = 0, end = raster ? (int)raster->rows : 0;

	while (first < end && row_is_blank(raster, first))
		first++;
	while (first < end && row_is_blank(raster, end - 1))
		end--;
	stamp->picture = bitmap_create(width * scale, (end - first) * scale);
	if (!stamp->picture)
		return error_no_memory(error);
	stamp->x = face->handle->glyph->bitmap_left * scale;
	stamp->y = (first - face->handle->glyph->bitmap_top) * scale;

	struct canvas canvas = canvas_whole(stamp->picture);
	for (int y = first; y < end; y++)
		copy_row(&canvas, y - first, raster, y, scale);
	return 0;
}
