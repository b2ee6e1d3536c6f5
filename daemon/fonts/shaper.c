#include "daemon/fonts/shaper.h"

#include <hb-ft.h>
#include <hb.h>
#include <stdlib.h>
#include <unictype.h>

#include "common/shared_object.h"
#include "daemon/fonts/unicode.h"

/* These bound a step of work. A long run is cut before a letter, and at the most anywhere. */
#define RUN_LONG 24
#define RUN_MAX 40
#define FITTING_TRIES 3
/* With no tables in a font, HarfBuzz joins Arabic through the presentation forms, such as this. */
#define LAM_INITIAL_FORM 0xfedf
#define COMBINING_CLASS_VIRAMA 9
/* HarfBuzz's units in a pixel. */
#define UNITS 64

#define HARFBUZZ_FUNCTIONS(F)                     \
	F(hb_buffer_add_codepoints)               \
	F(hb_buffer_allocation_successful)        \
	F(hb_buffer_clear_contents)               \
	F(hb_buffer_create)                       \
	F(hb_buffer_destroy)                      \
	F(hb_buffer_get_glyph_infos)              \
	F(hb_buffer_get_glyph_positions)          \
	F(hb_buffer_guess_segment_properties)     \
	F(hb_buffer_set_direction)                \
	F(hb_buffer_set_flags)                    \
	F(hb_face_destroy)                        \
	F(hb_font_create)                         \
	F(hb_font_create_sub_font)                \
	F(hb_font_destroy)                        \
	F(hb_font_funcs_create)                   \
	F(hb_font_funcs_destroy)                  \
	F(hb_font_funcs_set_glyph_h_advance_func) \
	F(hb_font_funcs_set_nominal_glyph_func)   \
	F(hb_font_set_funcs)                      \
	F(hb_font_set_scale)                      \
	F(hb_ft_face_create)                      \
	F(hb_shape)

struct shaper {
	struct {
		HARFBUZZ_FUNCTIONS(SHARED_OBJECT_MEMBER)
	} hb;
	hb_buffer_t *buffer;
	hb_font_funcs_t *callbacks;
	/* For the callbacks: the run that is being shaped. */
	struct glyphs *glyphs;
	const struct search *source;
	struct error *error;
	bool failed;
};

/* Kept with a face, and destroyed with it. */
struct shaping_font {
	const struct shaper *shaper;
	hb_font_t *font;
};

/* If Unifont's glyph for U+0000 were given, HarfBuzz 6 would make wrong Arabic ligatures. */
static hb_bool_t get_glyph(hb_font_t *font, void *data, hb_codepoint_t code, hb_codepoint_t *index,
			   void *unused)
{
	const struct shaper *shaper = data;

	(void)font, (void)unused;
	*index = face_glyph_index(shaper->source->face, code);
	return *index != 0;
}

/* The hinted advance, in whole pixels. With any other, joined letters would have gaps. */
static hb_position_t get_advance(hb_font_t *font, void *data, hb_codepoint_t index, void *unused)
{
	struct shaper *shaper = data;
	const struct search *source = shaper->source;
	struct glyph_key key = { index | source->flags, &source->strike };
	const struct glyph *glyph =
		glyphs_measure(shaper->glyphs, source->font, key, shaper->error);

	(void)font, (void)unused;
	shaper->failed |= !glyph;
	return glyph ? glyph->advance * UNITS : 0;
}

static struct shaper *shaper_create(struct error *error)
{
	struct shaper *shaper = calloc(1, sizeof(*shaper));

	if (!shaper) {
		(void)error_no_memory(error);
		return NULL;
	}
	if (shared_object_load("libharfbuzz.so.0", "libharfbuzz0b",
			       HARFBUZZ_FUNCTIONS(SHARED_OBJECT_NAME), &shaper->hb, error) < 0) {
		error->code = TRIPLANE_ERROR_UNSUPPORTED;
		error_format_context(error, "the server cannot shape this script");
		free(shaper);
		return NULL;
	}
	shaper->buffer = shaper->hb.hb_buffer_create();
	shaper->callbacks = shaper->hb.hb_font_funcs_create();
	shaper->hb.hb_font_funcs_set_nominal_glyph_func(shaper->callbacks, get_glyph, NULL, NULL);
	shaper->hb.hb_font_funcs_set_glyph_h_advance_func(shaper->callbacks, get_advance, NULL,
							  NULL);
	return shaper;
}

void shaper_destroy(struct shaper *shaper)
{
	if (!shaper)
		return;
	shaper->hb.hb_buffer_destroy(shaper->buffer);
	shaper->hb.hb_font_funcs_destroy(shaper->callbacks);
	free(shaper);
}

static void destroy_shaping_font(void *handle)
{
	struct shaping_font *kept = ((FT_Face)handle)->generic.data;

	kept->shaper->hb.hb_font_destroy(kept->font);
	free(kept);
}

/* NULL when out of memory. */
static hb_font_t *shaping_font_of(struct shaper *shaper, FT_Face handle)
{
	struct shaping_font *kept = handle->generic.data;

	if (kept)
		return kept->font;
	kept = malloc(sizeof(*kept));
	if (!kept)
		return NULL;

	hb_face_t *face = shaper->hb.hb_ft_face_create(handle, NULL);
	hb_font_t *parent = shaper->hb.hb_font_create(face);

	*kept = (struct shaping_font){ shaper, shaper->hb.hb_font_create_sub_font(parent) };
	shaper->hb.hb_font_set_funcs(kept->font, shaper->callbacks, shaper, NULL);
	shaper->hb.hb_font_destroy(parent);
	shaper->hb.hb_face_destroy(face);
	handle->generic = (FT_Generic){ kept, destroy_shaping_font };
	return kept->font;
}

/* NULL for marks, digits and signs that several scripts share. */
static const uc_script_t *script_of(uint32_t code)
{
	const uc_script_t *script = uc_script(code);

	if (!script || strcmp(script->name, "Common") == 0 ||
	    strcmp(script->name, "Inherited") == 0)
		return NULL;
	return script;
}

static bool is_attached(uint32_t code)
{
	return uc_is_general_category_withtable(code, UC_CATEGORY_MASK_M) ||
	       uc_is_property_join_control(code);
}

/* Sets the run's end. Returns its first character that belongs to one script, or 0. */
static uint32_t find_end(struct run *run)
{
	const uc_script_t *script = NULL;
	uint32_t letter = 0;
	size_t i;

	for (i = run->start; i < run->count && i - run->start < RUN_MAX; i++) {
		uint32_t code = run->codes[i];
		const uc_script_t *own = script_of(code);

		if (run->levels && run->levels[i] != run->levels[run->start])
			break;
		if (!shaper_is_needed(code) && (own || !is_attached(code)))
			break;
		if (own && script && own != script)
			break;
		if (i - run->start >= RUN_LONG && !is_attached(code) &&
		    uc_combining_class(run->codes[i - 1]) != COMBINING_CLASS_VIRAMA)
			break;
		if (own && !script) {
			script = own;
			letter = code;
		}
	}
	run->end = i;
	return letter;
}

static bool is_right_to_left(const struct run *run)
{
	return run->levels && run->levels[run->start] % 2;
}

static bool is_arabic(uint32_t letter)
{
	return strcmp(uc_script(letter)->name, "Arabic") == 0;
}

/* Where the part of the run that a source can draw ends. */
static size_t covered_end(const struct search *source, const struct run *run)
{
	size_t i = run->start;

	if (strike_has_cells(source->face, &source->strike) && is_arabic(source->code) &&
	    !face_glyph_index(source->face, LAM_INITIAL_FORM))
		return i;
	while (i < run->end && (face_glyph_index(source->face, run->codes[i]) ||
				unicode_is_invisible(run->codes[i])))
		i++;
	return i;
}

/*
 * Finds the first source that has all of the run, or else cuts the run to the most that one has.
 * Returns 1, 0 where none has its first character, or -1.
 */
static int choose_source(const struct fallbacks *fallbacks, struct run *run, struct search *source,
			 struct error *error)
{
	struct search next = *source;
	size_t best_end = run->start;
	int found = 0;

	while (best_end < run->end && (found = fallbacks_next(fallbacks, &next, error)) > 0) {
		size_t end = covered_end(&next, run);

		if (end > best_end) {
			best_end = end;
			*source = next;
		}
	}
	if (found < 0)
		return -1;
	run->end = MAX(best_end, run->start + 1);
	if (best_end == run->start)
		return 0;
	/* A later source may have been the same file at another size. */
	return strike_open(fallbacks->faces, &source->strike, error) ? 1 : -1;
}

static int to_pixels(int64_t units)
{
	return (int)CLAMP((units + UNITS / 2) >> 6, -INT16_MAX, INT16_MAX);
}

static const struct glyph *render(const struct shaper *shaper, const struct shaped_glyph *shaped)
{
	struct glyph_key key = { shaped->code, &shaped->strike };

	return glyphs_render(shaper->glyphs, shaper->source->font, key, shaper->error);
}

static void place_cluster(struct shaper *shaper, struct shaped_glyph *glyphs,
			  const hb_glyph_position_t *positions, unsigned int count)
{
	bool cells = strike_has_cells(shaper->source->face, &shaper->source->strike);
	int64_t advance = 0;

	for (unsigned int i = 0; i < count; i++) {
		glyphs[i].x = to_pixels(advance + positions[i].x_offset);
		glyphs[i].y = -to_pixels(positions[i].y_offset);
		advance += positions[i].x_advance;
	}
	for (unsigned int i = 0; i < count; i++) {
		glyphs[i].cluster_advance = MAX(to_pixels(advance), 0);
		if (!cells || positions[i].x_advance)
			continue;

		/* This mark is drawn for a cell, which is either before its origin or after it. */
		const struct glyph *mark = render(shaper, &glyphs[i]);
		shaper->failed |= !mark;
		glyphs[i].x = mark && mark->ink_left < 0 ? to_pixels(advance) : 0;
		glyphs[i].y = 0;
	}
}

static int take_glyphs(struct shaper *shaper, struct buffer *shaped, struct error *error)
{
	unsigned int count;
	const hb_glyph_info_t *infos = shaper->hb.hb_buffer_get_glyph_infos(shaper->buffer, &count);
	const hb_glyph_position_t *positions =
		shaper->hb.hb_buffer_get_glyph_positions(shaper->buffer, NULL);
	struct shaped_glyph *glyphs = (void *)buffer_reserve(shaped, (count + 1) * sizeof(*glyphs));

	if (!glyphs || !shaper->hb.hb_buffer_allocation_successful(shaper->buffer))
		return error_no_memory(error);
	for (unsigned int i = 0, first = 0; i < count; i++) {
		glyphs[i] = (struct shaped_glyph){
			.strike = shaper->source->strike,
			.code = infos[i].codepoint | shaper->source->flags,
			.cluster = (int)infos[i].cluster,
		};
		if (i + 1 == count || infos[i + 1].cluster != infos[i].cluster) {
			place_cluster(shaper, glyphs + first, positions + first, i + 1 - first);
			first = i + 1;
		}
	}
	if (shaper->failed)
		return -1;
	shaped->size += count * sizeof(*glyphs);
	return 0;
}

static int run_harfbuzz(struct shaper *shaper, const struct run *run, struct error *error)
{
	const struct search *source = shaper->source;
	hb_font_t *font = shaping_font_of(shaper, source->face->handle);
	int scale = source->face->size * source->strike.scale * UNITS;

	if (!font)
		return error_no_memory(error);
	shaper->hb.hb_font_set_scale(font, scale, scale);
	shaper->hb.hb_buffer_clear_contents(shaper->buffer);
	shaper->hb.hb_buffer_set_flags(shaper->buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
	shaper->hb.hb_buffer_add_codepoints(shaper->buffer, run->codes, (int)run->count,
					    (unsigned int)run->start, (int)(run->end - run->start));
	shaper->hb.hb_buffer_set_direction(
		shaper->buffer, is_right_to_left(run) ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
	shaper->hb.hb_buffer_guess_segment_properties(shaper->buffer);
	shaper->hb.hb_shape(font, shaper->buffer, NULL, 0);
	return 0;
}

/*
 * Moves borrowed outlines into the font's line, all together. Returns how high their ink is, which
 * may be too high for that, or -1.
 */
static int move_into_line(const struct shaper *shaper, struct shaped_glyph *glyphs, size_t count)
{
	const struct font *font = shaper->source->font;
	int height = shaper->source->strike.height, descent = font->height - font->ascent;
	/* These scripts reach further below the baseline than Latin does. */
	int shift = MIN(descent - height / 4, 0), top = 0, bottom = 0;

	for (size_t i = 0; i < count; i++) {
		const struct glyph *glyph = render(shaper, &glyphs[i]);

		if (!glyph)
			return -1;
		top = MIN(top, glyphs[i].y + glyph->stamp.y);
		bottom = MAX(bottom, glyphs[i].y + glyph->stamp.y + glyph->stamp.picture->height);
	}
	shift = CLAMP(shift, descent - height - top, descent - bottom);
	for (size_t i = 0; i < count; i++)
		glyphs[i].y += shift;
	return bottom - top;
}

/* A borrowed run that is too tall for its line is shaped again, smaller. */
static int shape_to_fit(struct shaper *shaper, struct faces *faces, struct search *source,
			const struct run *run, struct buffer *shaped, struct error *error)
{
	size_t before = shaped->size;

	for (int tries = 1;; tries++) {
		if (run_harfbuzz(shaper, run, error) < 0 || take_glyphs(shaper, shaped, error) < 0)
			return -1;
		if (source->strike.file == source->font->strike.file ||
		    strike_has_cells(source->face, &source->strike))
			return 0;

		int height = move_into_line(shaper, (void *)(shaped->data + before),
					    (shaped->size - before) / sizeof(struct shaped_glyph));
		if (height <= source->strike.height || tries == FITTING_TRIES)
			return MIN(height, 0);
		shaped->size = before;
		source->strike.em = MAX(source->face->size * source->strike.height / MAX(height, 1),
					DIV_ROUND_UP(source->face->size, 2));
		if (!strike_open(faces, &source->strike, error))
			return -1;
	}
}

/* A font of cells has no tables, and marks that are right as they are in left-to-right text. */
static bool gains_from_shaping(const struct search *source, const struct run *run)
{
	if (!strike_has_cells(source->face, &source->strike) || is_arabic(source->code))
		return true;
	for (size_t i = run->start; i < run->end; i++)
		if (is_attached(run->codes[i]))
			return is_right_to_left(run);
	return false;
}

int shape_run(struct shaper **shaper, struct glyphs *glyphs, const struct fallbacks *fallbacks,
	      const struct font *font, struct run *run, struct buffer *shaped, struct error *error)
{
	struct search source = { .font = font, .code = find_end(run), .flags = run->search_flags };
	int found = source.code ? choose_source(fallbacks, run, &source, error) : 0;

	if (found <= 0 || !gains_from_shaping(&source, run))
		return MIN(found, 0);
	if (!*shaper) {
		*shaper = shaper_create(error);
		if (!*shaper || faces_check_time(fallbacks->faces, error) < 0)
			return -1;
	}
	(*shaper)->glyphs = glyphs;
	(*shaper)->source = &source;
	(*shaper)->error = error;
	(*shaper)->failed = false;

	int result = shape_to_fit(*shaper, fallbacks->faces, &source, run, shaped, error);
	(*shaper)->source = NULL;
	fallbacks->faces->worked = true;
	return result;
}
