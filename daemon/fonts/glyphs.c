/* Chooses, places and caches glyphs. A glyph is only rasterized once it is to be seen. */
#include "daemon/fonts/glyphs.h"

#include <stdlib.h>
#include <unictype.h>

#include "common/list.h"
#include "daemon/draw/words.h"
#include "daemon/fonts/segments.h"
#include "daemon/fonts/unicode.h"

#define BUCKET_BITS 11

enum source {
	SOURCE_STRIKE,
	SOURCE_SEGMENTS,
	/* An empty box, where the font has no replacement mark. */
	SOURCE_BOX,
};

struct entry {
	struct glyph glyph;
	uint32_t font_id, code;
	/* Whether `code` is the index of a glyph in `strike`, and not a character. */
	bool shaped;
	enum source source;
	uint32_t index;
	struct strike strike;
	/* Moves a combining mark back over its base. */
	int setback;
	struct entry *next_in_bucket;
	struct list link;
};

struct glyphs {
	const struct fallbacks *fallbacks;
	size_t bytes, limit_bytes;
	/* The most recently used comes last. */
	struct list entries;
	struct entry *buckets[1 << BUCKET_BITS];
};

struct glyphs *glyphs_create(const struct fallbacks *fallbacks, size_t limit_bytes)
{
	struct glyphs *glyphs = calloc(1, sizeof(*glyphs));

	if (!glyphs)
		return NULL;
	glyphs->fallbacks = fallbacks;
	glyphs->limit_bytes = limit_bytes;
	list_init(&glyphs->entries);
	return glyphs;
}

static void entry_destroy(struct entry *entry)
{
	bitmap_destroy(entry->glyph.stamp.picture);
	free(entry);
}

void glyphs_destroy(struct glyphs *glyphs)
{
	if (!glyphs)
		return;
	list_for_each(struct entry, entry, &glyphs->entries, link)
		entry_destroy(entry);
	free(glyphs);
}

size_t glyphs_bytes(const struct glyphs *glyphs)
{
	return glyphs->bytes;
}

static size_t picture_bytes(const struct bitmap *picture)
{
	return picture ? sizeof(*picture) + bitmap_bytes(picture->width, picture->height) : 0;
}

static bool is_entry_of(const struct entry *entry, uint32_t font_id, struct glyph_key key)
{
	if (entry->font_id != font_id || entry->code != key.code)
		return false;
	if (!key.strike)
		return !entry->shaped;
	return entry->shaped && entry->strike.file == key.strike->file &&
	       entry->strike.em == key.strike->em;
}

/* The pointer to that glyph's entry, or the NULL at the end of its bucket. */
static inline struct entry **slot_of(struct glyphs *glyphs, uint32_t font_id, struct glyph_key key)
{
	uint32_t hash = (key.code + font_id * 0x10001) * 0x9e3779b1;
	struct entry **slot = &glyphs->buckets[hash >> (32 - BUCKET_BITS)];

	while (*slot && !is_entry_of(*slot, font_id, key))
		slot = &(*slot)->next_in_bucket;
	return slot;
}

/* Keeps the newest entry, which is in use. */
static void account(struct glyphs *glyphs, size_t added_bytes)
{
	glyphs->bytes += added_bytes;
	list_for_each(struct entry, entry, &glyphs->entries, link) {
		if (glyphs->bytes <= glyphs->limit_bytes ||
		    &entry->link == glyphs->entries.previous)
			break;

		struct glyph_key key = { entry->code, entry->shaped ? &entry->strike : NULL };
		*slot_of(glyphs, entry->font_id, key) = entry->next_in_bucket;
		list_remove(&entry->link);
		glyphs->bytes -= sizeof(*entry) + picture_bytes(entry->glyph.stamp.picture);
		entry_destroy(entry);
	}
}

static int height_of(const struct strike *strike)
{
	return strike->height * strike->scale;
}

static void set_source(struct entry *entry, const struct font *font, const struct strike *strike,
		       uint32_t index, int advance)
{
	entry->strike = *strike;
	entry->index = index;
	entry->glyph.advance = advance;
	if (!(entry->code & SEARCH_COMPACT))
		entry->glyph.line_height = MAX(font->height, height_of(strike));
}

/* Returns 1 where the next source that has the character was found, 0, or -1. */
static int search(const struct fallbacks *fallbacks, struct search *source, bool own_only,
		  struct entry *entry, struct error *error)
{
	int found;

	while ((found = fallbacks_next(fallbacks, source, error)) > 0) {
		uint32_t index = face_glyph_index(source->face, source->code);
		int advance = index ? strike_advance(source->face, &source->strike, index) : -1;

		if (advance >= 0) {
			set_source(entry, source->font, &source->strike, index, advance);
			return 1;
		}
		if (own_only)
			return 0;
	}
	return found;
}

static int search_own(const struct fallbacks *fallbacks, const struct font *font, uint32_t code,
		      struct entry *entry, struct error *error)
{
	return search(fallbacks, &(struct search){ .font = font, .code = code }, true, entry,
		      error);
}

/* A letter without its accent is easier to read than one that is squeezed. */
static int strip_accents(const struct fallbacks *fallbacks, const struct font *font, uint32_t code,
			 struct entry *entry, struct error *error)
{
	int found = 0;

	while (!found && (code = unicode_strip_accent(code)))
		found = search_own(fallbacks, font, code, entry, error);
	return found;
}

static int choose(const struct fallbacks *fallbacks, const struct font *font, struct entry *entry,
		  struct error *error)
{
	uint32_t code = entry->code & SEARCH_CODE_MASK;
	struct search source = { .font = font, .code = code, .flags = entry->code - code };
	int found = 0;

	if (font->segments && (entry->glyph.advance = segments_advance(font->height, code))) {
		entry->source = SOURCE_SEGMENTS;
		return 0;
	}
	if (code != REPLACEMENT_MARK)
		found = search(fallbacks, &source, false, entry, error);
	entry->glyph.own = found > 0 && entry->strike.file == font->strike.file;
	if (found > 0 && source.flags & SEARCH_COMPACT &&
	    height_of(&entry->strike) > font->height &&
	    strip_accents(fallbacks, font, code, entry, error) < 0)
		return -1;
	/* Fonts of fixed width give a combining mark a cell, and expect it to be overprinted. */
	if (found > 0 && uc_is_general_category_withtable(code, UC_CATEGORY_MASK_Mn)) {
		entry->setback = entry->glyph.advance;
		entry->glyph.advance = 0;
	}
	if (found == 0)
		found = search_own(fallbacks, font, REPLACEMENT_MARK, entry, error);
	if (found == 0) {
		entry->source = SOURCE_BOX;
		entry->glyph.advance = MAX(font->height / 2, 4);
	}
	return found < 0 ? -1 : 0;
}

static int take_shaped(struct faces *faces, const struct font *font, const struct strike *strike,
		       struct entry *entry, struct error *error)
{
	const struct face *face = strike_open(faces, strike, error);
	uint32_t index = entry->code & SEARCH_CODE_MASK;

	if (!face)
		return -1;

	int advance = strike_advance(face, strike, index);
	set_source(entry, font, strike, index, MAX(advance, 0));
	return 0;
}

static struct entry *create_entry(struct glyphs *glyphs, const struct font *font,
				  struct glyph_key key, struct error *error)
{
	const struct fallbacks *fallbacks = glyphs->fallbacks;
	struct entry *entry = malloc(sizeof(*entry));

	if (!entry) {
		(void)error_no_memory(error);
		return NULL;
	}
	*entry = (struct entry){ .glyph.line_height = font->height,
				 .font_id = font->id,
				 .code = key.code,
				 .shaped = key.strike != NULL };
	if ((key.strike ? take_shaped(fallbacks->faces, font, key.strike, entry, error)
			: choose(fallbacks, font, entry, error)) == 0)
		return entry;
	free(entry);
	return NULL;
}

static struct entry *entry_of(struct glyphs *glyphs, const struct font *font, struct glyph_key key,
			      struct error *error)
{
	struct entry **slot = slot_of(glyphs, font->id, key), *entry = *slot;

	if (entry) {
		list_remove(&entry->link);
		list_append(&glyphs->entries, &entry->link);
		return entry;
	}
	entry = *slot = create_entry(glyphs, font, key, error);
	if (entry) {
		list_append(&glyphs->entries, &entry->link);
		account(glyphs, sizeof(*entry));
	}
	return entry;
}

const struct glyph *glyphs_measure(struct glyphs *glyphs, const struct font *font,
				   struct glyph_key key, struct error *error)
{
	struct entry *entry = entry_of(glyphs, font, key, error);

	return entry ? &entry->glyph : NULL;
}

static struct bitmap *render_box(int advance, int ascent)
{
	struct bitmap *picture = bitmap_create(advance - 1, MAX(ascent * 7 / 8, 3));

	if (picture) {
		struct canvas canvas = canvas_whole(picture);

		draw_rect(&canvas, canvas.clip, INK_SET);
	}
	return picture;
}

void draw_squeezed(const struct canvas *canvas, struct rect to, const struct bitmap *picture,
		   enum ink ink)
{
	for (int y = 0; y < picture->height; y++)
		for (int x = 0; x < picture->width; x++)
			if (bitmap_get(picture, x, y))
				draw_pixel(canvas, to.x + x * to.width / picture->width,
					   to.y + y * to.height / picture->height, ink);
}

/* Makes the `from` rows that start at `top` into `to` rows. The width stays. */
static int squeeze(struct stamp *stamp, int top, int from, int to, struct error *error)
{
	int width = stamp->picture->width;
	struct bitmap *whole = bitmap_create(width, from), *squeezed = bitmap_create(width, to);

	if (!whole || !squeezed) {
		bitmap_destroy(whole);
		bitmap_destroy(squeezed);
		return error_no_memory(error);
	}

	struct canvas canvas = canvas_whole(whole);
	draw_bitmap(&canvas, 0, stamp->y - top, stamp->picture, INK_SET);
	canvas = canvas_whole(squeezed);
	draw_squeezed(&canvas, canvas.clip, whole, INK_SET);
	bitmap_destroy(whole);
	bitmap_destroy(stamp->picture);
	*stamp = (struct stamp){ squeezed, stamp->x, top };
	return 0;
}

/*
 * A borrowed glyph stays on the baseline unless that would put ink outside the line. Some move with
 * their whole cells, so that ideographs stay level, letters joined, and marks apart.
 */
static int fit_in_line(const struct face *face, const struct font *font, struct entry *entry,
		       struct error *error)
{
	struct glyph *glyph = &entry->glyph;
	int top = glyph->stamp.y, height = glyph->stamp.picture->height;
	int descent = font->height - font->ascent;
	bool cells = strike_has_cells(face, &entry->strike);

	/* The shaper moves these, a run at a time. */
	if (entry->shaped && !cells)
		return 0;
	if (cells && (entry->shaped || glyph->advance >= height_of(&entry->strike) ||
		      unicode_is_thai_or_lao(entry->code & SEARCH_CODE_MASK))) {
		top = -strike_ascent(face, &entry->strike);
		height = height_of(&entry->strike);
	}
	if (height > glyph->line_height) {
		if (squeeze(&glyph->stamp, top, height, glyph->line_height, error) < 0)
			return -1;
		height = glyph->line_height;
	}
	glyph->stamp.y += CLAMP(top, descent - glyph->line_height, descent - height) - top;
	return 0;
}

static int render(struct faces *faces, const struct font *font, struct entry *entry,
		  struct error *error)
{
	struct stamp *stamp = &entry->glyph.stamp;

	if (entry->source != SOURCE_STRIKE) {
		faces->worked = true;
		stamp->picture =
			entry->source == SOURCE_BOX
				? render_box(entry->glyph.advance, font->ascent)
				: segments_render(font->height, entry->code & SEARCH_CODE_MASK);
		if (!stamp->picture)
			return error_no_memory(error);
		stamp->y = -stamp->picture->height;
		return 0;
	}

	struct strike strike = entry->strike;
	const struct face *face = strike_open(faces, &strike, error);

	if (!face || strike_render(face, &strike, entry->index, stamp, error) < 0)
		return -1;
	stamp->x -= entry->setback;
	if (strike.file != font->strike.file || font->segments)
		return fit_in_line(face, font, entry, error);
	return 0;
}

static void find_ink(struct glyph *glyph)
{
	const struct bitmap *picture = glyph->stamp.picture;
	bool found = false;

	for (int i = 0; i < picture->stride; i++) {
		uint64_t columns = 0;

		for (int y = 0; y < picture->height; y++)
			columns |= const_row_of(picture, y)[i];
		if (!columns)
			continue;
		if (!found)
			glyph->ink_left = glyph->stamp.x + 64 * i + __builtin_clzll(columns);
		glyph->ink_right = glyph->stamp.x + 64 * (i + 1) - __builtin_ctzll(columns);
		found = true;
	}
}

const struct glyph *glyphs_render(struct glyphs *glyphs, const struct font *font,
				  struct glyph_key key, struct error *error)
{
	struct entry *entry = entry_of(glyphs, font, key, error);

	if (!entry)
		return NULL;
	if (entry->glyph.stamp.picture)
		return &entry->glyph;
	if (render(glyphs->fallbacks->faces, font, entry, error) < 0) {
		bitmap_destroy(entry->glyph.stamp.picture);
		entry->glyph.stamp = (struct stamp){ 0 };
		return NULL;
	}
	find_ink(&entry->glyph);
	account(glyphs, picture_bytes(entry->glyph.stamp.picture));
	return &entry->glyph;
}
