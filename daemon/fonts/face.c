#include "daemon/fonts/face.h"

#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include FT_BDF_H

#include "daemon/fonts/bdf.h"
#include "daemon/fonts/fonts.h"

#define OPEN_FACES_MAX 24
/* This many stay open however large they are. */
#define OPEN_FACES_MIN 4
/* For all open faces together, and for any one file. */
#define INFLATED_MAX (8 << 20)
#define INFLATE_STEP 65536
/* See close_small_faces(). */
#define SMALL_FACE_BYTES (1 << 20)
#define EARLY_CLOSES_MAX 200

#define PIXEL_EM_MIN 4
#define PIXEL_EM_MAX 64
#define INSPECTED_GLYPHS 16

/* Inflating or parsing a large file takes long, and FreeType cannot stop in the middle. */
struct opener {
	pthread_t thread;
	sem_t done;
	struct face *face;
};

/* FreeType can read gzip, but inflates from the start of the file at each backward seek. */
static bool read_contents(struct face *face)
{
	gzFile file = gzopen(face->file->path, "rbe");
	struct buffer *out = &face->contents;

	if (!file) {
		face->failure = errno;
		return false;
	}
	for (int got = 1; got && !face->trouble && !face->failure;) {
		uint8_t *room = buffer_reserve(out, INFLATE_STEP);

		if (!room)
			face->failure = ENOMEM;
		else if ((got = gzread(file, room, INFLATE_STEP)) < 0)
			face->trouble = "it is damaged";
		else if ((out->size += (size_t)got) > INFLATED_MAX)
			face->trouble = face->file->gzipped
						? "it is too large to inflate in memory; gunzip it"
						: "it is too large to convert in memory";
	}
	gzclose(file);
	return !face->trouble && !face->failure;
}

static void open_contents(struct face *face)
{
	if (FT_New_Memory_Face(face->library, face->contents.data, (FT_Long)face->contents.size, 0,
			       &face->handle))
		face->handle = NULL;
}

static void open_path(struct face *face)
{
	errno = 0;

	FT_Error failure = FT_New_Face(face->library, face->file->path, 0, &face->handle);
	if (failure == FT_Err_Cannot_Open_Resource)
		face->failure = errno;
	if (failure)
		face->handle = NULL;
}

static void open_converted(struct face *face)
{
	struct buffer bdf = { 0 };

	FT_Done_Face(face->handle);
	face->handle = NULL;
	if (face->trouble || face->failure || (!face->contents.size && !read_contents(face)))
		return;
	face->trouble = (face->file->format == FONT_PSF ? bdf_from_psf : bdf_repair)(
		face->contents.data, face->contents.size, &bdf);
	buffer_finish(&face->contents);
	face->contents = bdf;
	if (!face->trouble)
		open_contents(face);
}

/* FreeType takes some BDF files that it can draw nothing from. */
static bool needs_repair(FT_Face handle)
{
	return !handle || (!FT_IS_SCALABLE(handle) &&
			   (FT_Select_Size(handle, 0) || handle->size->metrics.ascender <= 0 ||
			    handle->available_sizes[0].height <= 0 || handle->num_glyphs <= 1));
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

/* Touches nothing but the face. Sets its trouble or its failure where it cannot be used. */
static void face_load(struct face *face)
{
	enum font_format format = face->file->format;

	if (FT_Init_FreeType(&face->library)) {
		face->failure = ENOMEM;
		return;
	}
	if (format != FONT_PSF && !face->file->gzipped)
		open_path(face);
	else if (format != FONT_PSF && read_contents(face))
		open_contents(face);
	if (format == FONT_PSF || (format == FONT_BDF && needs_repair(face->handle)))
		open_converted(face);
	if (face->trouble || face->failure)
		return;
	if (!face->handle || !(FT_IS_SCALABLE(face->handle) || FT_HAS_FIXED_SIZES(face->handle))) {
		face->trouble = "it is damaged, or not a TTF, OTF, WOFF, BDF or PCF font";
		return;
	}
	face->bytes = format == FONT_WOFF ? face->handle->stream->size : face->contents.size;
	choose_charset(face);
}

static void face_finish(struct face *face)
{
	FT_Done_FreeType(face->library);
	buffer_finish(&face->contents);
	charset_finish(&face->charset);
}

static void close_face(struct faces *faces, struct face *face)
{
	faces->open_count--;
	faces->bytes -= face->bytes;
	list_remove(&face->link);
	face_finish(face);
	free(face);
}

/*
 * Each size of Terminus holds half a megabyte, is quick to inflate again, and is seldom needed once
 * its glyphs are cached. Where that proves wrong, as with Chinese in many sizes, this stops.
 */
static void close_small_faces(struct faces *faces)
{
	int before = faces->early_closes;

	list_for_each(struct face, face, &faces->open, link) {
		if (face->file->gzipped && face->bytes < SMALL_FACE_BYTES && face->handle &&
		    face->last_turn != faces->turn && faces->early_closes < EARLY_CLOSES_MAX) {
			close_face(faces, face);
			faces->early_closes++;
		}
	}
	if (faces->early_closes != before)
		malloc_trim(0);
}

static void add_face(struct faces *faces, struct face *added)
{
	if (added->file->gzipped)
		close_small_faces(faces);
	faces->open_count++;
	faces->bytes += added->bytes;
	list_for_each(struct face, face, &faces->open, link) {
		if (face->last_turn == faces->turn || faces->open_count <= OPEN_FACES_MIN ||
		    (faces->open_count <= OPEN_FACES_MAX && faces->bytes <= INFLATED_MAX))
			break;
		close_face(faces, face);
	}
	added->last_turn = faces->turn;
	list_append(&faces->open, &added->link);
}

static void *run_opener(void *argument)
{
	struct opener *opener = argument;

	face_load(opener->face);
	sem_post(&opener->done);
	return NULL;
}

static bool start_opener(struct faces *faces, struct face *face)
{
	struct opener *opener = calloc(1, sizeof(*opener));

	if (!opener)
		return false;
	opener->face = face;
	sem_init(&opener->done, 0, 0);
	if (pthread_create(&opener->thread, NULL, run_opener, opener) != 0) {
		free(opener);
		return false;
	}
	faces->opener = opener;
	return true;
}

/* Adds the opener's face to the others, unless the turn ends first. */
static int wait_for_opener(struct faces *faces, struct error *error)
{
	struct opener *opener = faces->opener;
	struct timespec deadline = { .tv_sec = (time_t)(faces->deadline_ns / 1000000000),
				     .tv_nsec = (long)(faces->deadline_ns % 1000000000) };

	if (faces->deadline_ns && sem_clockwait(&opener->done, CLOCK_MONOTONIC, &deadline) < 0)
		return error_unfinished(error);
	pthread_join(opener->thread, NULL);
	sem_destroy(&opener->done);
	add_face(faces, opener->face);
	free(opener);
	faces->opener = NULL;
	return 0;
}

void faces_init(struct faces *faces)
{
	*faces = (struct faces){ 0 };
	list_init(&faces->open);
}

void faces_finish(struct faces *faces)
{
	struct error unused;

	faces_begin_turn(faces, 0);
	if (faces->opener)
		wait_for_opener(faces, &unused);
	list_for_each(struct face, face, &faces->open, link)
		close_face(faces, face);
}

void faces_begin_turn(struct faces *faces, uint64_t limit_ns)
{
	faces->turn++;
	faces->deadline_ns = limit_ns ? clock_now_ns() + limit_ns : 0;
	faces->worked = false;
}

/* Returns the face, which is then the last in the list, or NULL. */
static struct face *find_face(struct faces *faces, const struct font_file *file)
{
	list_for_each(struct face, face, &faces->open, link) {
		if (face->file == file) {
			list_remove(&face->link);
			list_append(&faces->open, &face->link);
			face->last_turn = faces->turn;
			return face;
		}
	}
	return NULL;
}

/* One step towards having the file in the list. There is one opener at most, to bound memory. */
static int load_face(struct faces *faces, const struct font_file *file, struct error *error)
{
	if (faces->opener && (faces->deadline_ns || faces->opener->face->file == file))
		return wait_for_opener(faces, error);

	struct face *face = calloc(1, sizeof(*face));
	if (!face)
		return error_no_memory(error);
	face->file = file;
	if (!faces->deadline_ns || !start_opener(faces, face)) {
		face_load(face);
		add_face(faces, face);
	}
	return 0;
}

struct face *faces_open(struct faces *faces, const struct font_file *file, struct error *error)
{
	struct face *face;

	faces->worked = true;
	while (!(face = find_face(faces, file)))
		if (load_face(faces, file, error) < 0)
			return NULL;
	if (!face->trouble && !face->failure)
		return face;
	error_format(error, TRIPLANE_ERROR_UNSUPPORTED, "cannot use the font file %s: %s",
		     strrchr(file->path, '/') + 1,
		     face->trouble ? face->trouble : strerror(face->failure));
	close_face(faces, face);
	return NULL;
}

long face_line_units(const struct face *face)
{
	FT_Face handle = face->handle;

	return MAX(handle->ascender - handle->descender, MAX(handle->units_per_EM / 2, 1));
}

/* Within a sixteenth of a pixel, as an em of 1,000 units has no exact twelfth. */
static bool is_on_grid(FT_Pos position, int em, long em_units)
{
	int64_t rest = llabs(position) * em % em_units;

	return 16 * MIN(rest, em_units - rest) <= em_units;
}

/* Keeps those of `ems` whose grid all of the edges follow. Bit 0 is an em of 1 pixel. */
static uint64_t grids_followed(const FT_Outline *outline, long em_units, uint64_t ems)
{
	for (int i = 0, contour = 0; i < outline->n_points && ems; i++) {
		FT_Vector point = outline->points[i], next = point;

		if (i < outline->contours[contour])
			next = outline->points[i + 1];
		else
			contour++;
		if (FT_CURVE_TAG(outline->tags[i]) != FT_CURVE_TAG_ON ||
		    (point.x != next.x && point.y != next.y))
			return 0;
		for (int em = 1; em <= PIXEL_EM_MAX; em++)
			if (!is_on_grid(point.x, em, em_units) ||
			    !is_on_grid(point.y, em, em_units))
				ems &= ~(UINT64_C(1) << (em - 1));
	}
	return ems;
}

/* 0 where the glyphs are not made of squares. Letters are asked: signs are square in any font. */
static int find_pixel_em(FT_Face handle)
{
	uint64_t ems = UINT64_MAX << (PIXEL_EM_MIN - 1);
	FT_ULong code = '@' - 1;
	FT_UInt index;
	int points = 0;

	for (int i = 0; i < INSPECTED_GLYPHS && ems; i++) {
		code = FT_Get_Next_Char(handle, code, &index);
		if (!index || FT_Load_Glyph(handle, index, FT_LOAD_NO_SCALE))
			break;
		ems = grids_followed(&handle->glyph->outline, handle->units_per_EM, ems);
		points += handle->glyph->outline.n_points;
	}
	return points ? ffsll((long long)ems) : 0;
}

static void find_crisp_sizes(const struct face *face, struct font_file *file)
{
	long line_units = face_line_units(face), em_units = face->handle->units_per_EM;
	int count = 0;

	file->pixel_em = find_pixel_em(face->handle);
	for (long times = 1; file->pixel_em && times <= FONT_CRISP_SIZES; times++) {
		long em = times * file->pixel_em, height = DIV_ROUND_UP(em * line_units, em_units);

		if (height * em_units / line_units == em && height >= FONT_OUTLINE_SIZE_MIN &&
		    height <= FONT_SIZE_MAX)
			file->crisp_sizes[count++] = (int)height;
	}
}

void face_inspect(struct font_file *file)
{
	struct face face = { .file = file };

	face_load(&face);
	if (!face.trouble && !face.failure) {
		const char *family = face.handle->family_name, *style = face.handle->style_name;

		if (family && asprintf(&file->full_name, "%s %s", family, style ? style : "") < 0)
			file->full_name = NULL;
		if (FT_IS_SCALABLE(face.handle) && face.handle->units_per_EM)
			find_crisp_sizes(&face, file);
	}
	face_finish(&face);
}
