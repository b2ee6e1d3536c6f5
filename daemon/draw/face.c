/* The only code that speaks to FreeType. */
#include "daemon/draw/face.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_ADVANCES_H
#include FT_BDF_H

#include "common/buffer.h"
#include "common/list.h"
#include "daemon/draw/charset.h"
#include "daemon/draw/draw.h"

#define OPEN_FACES_MAX 24
/* For all open faces together, and for any one file. */
#define INFLATED_MAX (8 << 20)
#define INFLATE_STEP 65536
/* A glyph that is larger than this many lines either way is taken for damage. */
#define GLYPH_LINES_MAX 4

struct face {
	struct list link;
	const struct font_file *file;
	FT_Face handle;
	/* The line height that FreeType is set to. */
	int height;
	struct buffer inflated;
	struct charset charset;
};

struct faces {
	FT_Library library;
	/* The most recently used comes last. */
	struct list open;
	size_t open_count, inflated_bytes;
};

struct faces *faces_create(void)
{
	struct faces *faces = calloc(1, sizeof(*faces));

	if (!faces || FT_Init_FreeType(&faces->library)) {
		free(faces);
		return NULL;
	}
	list_init(&faces->open);
	return faces;
}

static void face_destroy(struct face *face)
{
	FT_Done_Face(face->handle);
	buffer_finish(&face->inflated);
	charset_finish(&face->charset);
	free(face);
}

void faces_destroy(struct faces *faces)
{
	if (!faces)
		return;
	list_for_each(struct face, face, &faces->open, link)
		face_destroy(face);
	FT_Done_FreeType(faces->library);
	free(faces);
}

/* FreeType can read gzip, but inflates from the start of the file at each backward seek. */
static const char *inflate_file(const char *path, struct buffer *out)
{
	gzFile file = gzopen(path, "rbe");
	const char *trouble = NULL;

	if (!file)
		return strerror(errno);
	for (int got = 1; got && !trouble;) {
		uint8_t *room = buffer_reserve(out, INFLATE_STEP);

		if (!room)
			trouble = strerror(ENOMEM);
		else if ((got = gzread(file, room, INFLATE_STEP)) < 0)
			trouble = "it is damaged";
		else if ((out->size += (size_t)got) > INFLATED_MAX)
			trouble = "it is too large to inflate in memory; gunzip it";
	}
	gzclose(file);
	return trouble;
}

static void choose_charset(struct face *face)
{
	const char *encoding, *registry;

	if (face->handle->charmap || face->handle->num_charmaps == 0)
		return;
	FT_Set_Charmap(face->handle, face->handle->charmaps[0]);
	if (!FT_Get_BDF_Charset_ID(face->handle, &encoding, &registry) && encoding && registry)
		charset_init(&face->charset, registry, encoding);
}

/* Returns what went wrong, or NULL. */
static const char *face_load(struct face *face, FT_Library library)
{
	FT_Error failure;

	if (face->file->gzipped) {
		const char *trouble = inflate_file(face->file->path, &face->inflated);

		if (trouble)
			return trouble;
		failure = FT_New_Memory_Face(library, face->inflated.data,
					     (FT_Long)face->inflated.size, 0, &face->handle);
	} else {
		errno = 0;
		failure = FT_New_Face(library, face->file->path, 0, &face->handle);
	}
	if (failure == FT_Err_Cannot_Open_Resource && errno)
		return strerror(errno);
	if (failure || !(FT_IS_SCALABLE(face->handle) || FT_HAS_FIXED_SIZES(face->handle)))
		return "it is damaged, or not a TTF, OTF, BDF or PCF font";
	choose_charset(face);
	return NULL;
}

static void close_oldest(struct faces *faces)
{
	list_for_each(struct face, face, &faces->open, link) {
		/* One text must never push out a face that it needs again. */
		if (faces->open_count <= FONT_STRIKES_MAX)
			break;
		if (faces->open_count <= OPEN_FACES_MAX && faces->inflated_bytes <= INFLATED_MAX)
			break;
		faces->open_count--;
		faces->inflated_bytes -= face->inflated.size;
		list_remove(&face->link);
		face_destroy(face);
	}
}

static struct face *unusable(const struct font_file *file, const char *trouble, struct error *error)
{
	error_format(error, TRIPLANE_ERROR_UNSUPPORTED, "cannot use the font file %s: %s",
		     strrchr(file->path, '/') + 1, trouble);
	return NULL;
}

/* Valid until the next call. */
static struct face *face_of(struct faces *faces, const struct font_file *file, struct error *error)
{
	list_for_each(struct face, face, &faces->open, link) {
		if (face->file == file) {
			list_remove(&face->link);
			list_append(&faces->open, &face->link);
			return face;
		}
	}

	struct face *face = calloc(1, sizeof(*face));
	if (!face)
		return unusable(file, strerror(ENOMEM), error);
	face->file = file;

	const char *trouble = face_load(face, faces->library);
	if (trouble) {
		face_destroy(face);
		return unusable(file, trouble, error);
	}
	faces->open_count++;
	faces->inflated_bytes += face->inflated.size;
	close_oldest(faces);
	list_append(&faces->open, &face->link);
	return face;
}

/* In font units. */
static long outline_height(FT_Face handle)
{
	return MAX(handle->ascender - handle->descender, MAX(handle->units_per_EM / 2, 1));
}

static FT_Error set_size(FT_Face handle, const struct strike *strike)
{
	if (FT_IS_SCALABLE(handle)) {
		/* A whole number of pixels to the em, which is what hints are made for. */
		long em = strike->height * (long)handle->units_per_EM / outline_height(handle);

		return FT_Set_Pixel_Sizes(handle, 0, strike->traced ? strike->height : MAX(em, 1));
	}
	for (int i = 0; i < handle->num_fixed_sizes; i++)
		if (handle->available_sizes[i].height == strike->height)
			return FT_Select_Size(handle, i);
	return FT_Select_Size(handle, 0);
}

static struct face *face_at(struct faces *faces, const struct strike *strike, struct error *error)
{
	struct face *face = face_of(faces, strike->file, error);

	if (!face || face->height == strike->height)
		return face;
	face->height = 0;
	if (set_size(face->handle, strike))
		return unusable(strike->file, "it cannot be drawn at that size", error);
	face->height = strike->height;
	return face;
}

int faces_heights(struct faces *faces, const struct font_file *file, int heights[FONT_SIZES_MAX],
		  struct error *error)
{
	struct face *face = face_of(faces, file, error);

	if (!face)
		return -1;

	int count = FT_IS_SCALABLE(face->handle) ? 0 : face->handle->num_fixed_sizes;
	for (int i = 0; i < MIN(count, FONT_SIZES_MAX); i++)
		heights[i] = CLAMP(face->handle->available_sizes[i].height, 1, FONT_SIZE_MAX);
	return MIN(count, FONT_SIZES_MAX);
}

int faces_ascent(struct faces *faces, const struct strike *strike, struct error *error)
{
	struct face *face = face_at(faces, strike, error);

	if (!face)
		return -1;

	FT_Face handle = face->handle;
	long ascent = handle->size->metrics.ascender / 64, units = outline_height(handle);
	if (FT_IS_SCALABLE(handle))
		ascent = (strike->height * (long)handle->ascender + units / 2) / units;
	return (int)CLAMP(ascent, 0, strike->height) * strike->scale;
}

static FT_UInt index_of(const struct face *face, uint32_t code)
{
	uint32_t encoded = charset_encode(&face->charset, code);

	return encoded ? FT_Get_Char_Index(face->handle, encoded) : 0;
}

static FT_Int32 load_flags(const struct strike *strike)
{
	return FT_LOAD_TARGET_MONO | (strike->traced ? FT_LOAD_NO_HINTING : 0);
}

int faces_advance(struct faces *faces, const struct strike *strike, uint32_t code, int *advance,
		  struct error *error)
{
	struct face *face = face_at(faces, strike, error);
	FT_Fixed fixed;

	if (!face)
		return -1;

	FT_UInt index = index_of(face, code);
	if (!index || FT_Get_Advance(face->handle, index, load_flags(strike), &fixed))
		return 0;
	*advance = (int)CLAMP((fixed / 0x8000 + 1) / 2, 0, GLYPH_LINES_MAX * strike->height);
	*advance *= strike->scale;
	return 1;
}

/* NULL for a damaged glyph, and for one in greys or colours. */
static const FT_Bitmap *rasterize(struct face *face, const struct strike *strike, uint32_t code)
{
	FT_GlyphSlot slot = face->handle->glyph;
	unsigned int limit = GLYPH_LINES_MAX * (unsigned int)strike->height;

	/* Loading already gives the size that the bitmap will have. */
	if (FT_Load_Glyph(face->handle, index_of(face, code), load_flags(strike)) ||
	    slot->bitmap.width > limit || slot->bitmap.rows > limit ||
	    FT_Render_Glyph(slot, FT_RENDER_MODE_MONO) ||
	    slot->bitmap.pixel_mode != FT_PIXEL_MODE_MONO || slot->bitmap.pitch <= 0)
		return NULL;
	return &slot->bitmap;
}

static bool row_is_blank(const FT_Bitmap *raster, int y)
{
	for (unsigned int i = 0; i < DIV_ROUND_UP(raster->width, 8); i++)
		if (raster->buffer[y * raster->pitch + (int)i])
			return false;
	return true;
}

static void copy_row(const struct canvas *canvas, int y, const uint8_t *row, int width, int scale)
{
	if (scale == 1) {
		draw_packed(canvas, (struct rect){ 0, y, width, 1 }, row, INK_SET);
		return;
	}
	for (int x = 0; x < width; x++)
		if (row[x / 8] & 0x80 >> x % 8)
			draw_fill(canvas, (struct rect){ x * scale, y * scale, scale, scale },
				  INK_SET);
}

int faces_render(struct faces *faces, const struct strike *strike, uint32_t code,
		 struct stamp *stamp, struct error *error)
{
	struct face *face = face_at(faces, strike, error);

	if (!face)
		return -1;

	const FT_Bitmap *raster = rasterize(face, strike, code);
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
		copy_row(&canvas, y - first, raster->buffer + y * raster->pitch, width, scale);
	return 0;
}
