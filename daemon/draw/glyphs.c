/* Chooses, places and caches glyphs. A glyph is only rasterized once it is to be seen. */
#include "daemon/draw/glyphs.h"

#include <stdlib.h>
#include <unictype.h>

#include "common/list.h"
#include "daemon/draw/draw.h"
#include "daemon/draw/segments.h"

#define BUCKET_BITS 11

/* Where a glyph comes from, besides the index of one of the font's strikes. */
enum {
	SOURCE_SEGMENTS = -1,
	/* An empty box, where the font has no replacement mark. */
	SOURCE_BOX = -2,
};

struct entry {
	struct glyph glyph;
	uint32_t font_id, code;
	/* What is drawn: `code`, or the replacement mark. */
	uint32_t drawn_code;
	int source;
	/* Moves a combining mark back over its base. */
	int setback;
	struct entry *next_in_bucket;
	struct list link;
};

struct glyphs {
	struct faces *faces;
	size_t bytes, limit_bytes;
	/* The most recently used comes last. */
	struct list entries;
	struct entry *buckets[1 << BUCKET_BITS];
};

struct glyphs *glyphs_create(struct faces *faces, size_t limit_bytes)
{
	struct glyphs *glyphs = calloc(1, sizeof(*glyphs));

	if (!glyphs)
		return NULL;
	glyphs->faces = faces;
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

/* The pointer to that glyph's entry, or the NULL at the end of its bucket. */
static struct entry **slot_of(struct glyphs *glyphs, uint32_t font_id, uint32_t code)
{
	uint32_t hash = (code + font_id * 0x10001) * 0x9e3779b1;
	struct entry **slot = &glyphs->buckets[hash >> (32 - BUCKET_BITS)];

	while (*slot && ((*slot)->font_id != font_id || (*slot)->code != code))
		slot = &(*slot)->next_in_bucket;
	return slot;
}

/* Spares the newest entry, which is in use. */
static void account(struct glyphs *glyphs, size_t added_bytes)
{
	glyphs->bytes += added_bytes;
	list_for_each(struct entry, entry, &glyphs->entries, link) {
		if (glyphs->bytes <= glyphs->limit_bytes ||
		    &entry->link == glyphs->entries.previous)
			break;
		*slot_of(glyphs, entry->font_id, entry->code) = entry->next_in_bucket;
		list_remove(&entry->link);
		glyphs->bytes -= sizeof(*entry) + picture_bytes(entry->glyph.stamp.picture);
		entry_destroy(entry);
	}
}

/* Returns 1 where one of the first `count` strikes has the character, 0, or -1. */
static int search(struct faces *faces, const struct font *font, int count, uint32_t code,
		  struct entry *entry, struct error *error)
{
	for (int i = 0; i < count; i++) {
		const struct strike *strike = &font->strikes[i];
		int found = faces_advance(faces, strike, code, &entry->glyph.advance, error);

		if (found == 0)
			continue;
		entry->source = i;
		entry->drawn_code = code;
		entry->glyph.own = i == 0 && code == entry->code;
		entry->glyph.line_height = MAX(font->height, strike->height * strike->scale);
		return found;
	}
	return 0;
}

static int choose(struct faces *faces, const struct font *font, struct entry *entry,
		  struct error *error)
{
	uint32_t code = entry->code;
	int found = 0;

	entry->glyph.line_height = font->height;
	if (font->segments && (entry->glyph.advance = segments_advance(font->height, code))) {
		entry->source = SOURCE_SEGMENTS;
		return 0;
	}
	if (code != REPLACEMENT_MARK)
		found = search(faces, font, font->strike_count, code, entry, error);
	/* Fonts of fixed width give a combining mark a cell, and expect it to be overprinted. */
	if (found > 0 && uc_is_general_category_withtable(code, UC_CATEGORY_MASK_Mn)) {
		entry->setback = entry->glyph.advance;
		entry->glyph.advance = 0;
	}
	if (found == 0)
		found = search(faces, font, 1, REPLACEMENT_MARK, entry, error);
	if (found == 0) {
		entry->source = SOURCE_BOX;
		entry->glyph.advance = MAX(font->height / 2, 4);
	}
	return found < 0 ? -1 : 0;
}

static struct entry *entry_of(struct glyphs *glyphs, const struct font *font, uint32_t code,
			      struct error *error)
{
	struct entry **slot = slot_of(glyphs, font->id, code), *entry = *slot;

	if (entry) {
		list_remove(&entry->link);
		list_append(&glyphs->entries, &entry->link);
		return entry;
	}
	entry = calloc(1, sizeof(*entry));
	if (!entry) {
		(void)error_no_memory(error);
		return NULL;
	}
	entry->font_id = font->id;
	entry->code = code;
	if (choose(glyphs->faces, font, entry, error) < 0) {
		free(entry);
		return NULL;
	}
	*slot = entry;
	list_append(&glyphs->entries, &entry->link);
	account(glyphs, sizeof(*entry));
	return entry;
}

const struct glyph *glyphs_measure(struct glyphs *glyphs, const struct font *font, uint32_t code,
				   struct error *error)
{
	struct entry *entry = entry_of(glyphs, font, code, error);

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

/*
 * A borrowed glyph stays on the baseline unless that would put ink outside the line. Full-width
 * glyphs move with their whole squares, so that a row of ideographs stays level.
 */
static int fit_in_line(struct faces *faces, const struct font *font, const struct strike *strike,
		       struct glyph *glyph, struct error *error)
{
	int top = glyph->stamp.y, height = glyph->stamp.picture->height;
	int descent = font->height - font->ascent;

	if (glyph->advance >= strike->height * strike->scale) {
		top = -faces_ascent(faces, strike, error);
		height = strike->height * strike->scale;
		if (top > 0)
			return -1;
	}
	glyph->stamp.y += CLAMP(top, descent - glyph->line_height, descent - height) - top;
	return 0;
}

static int render(struct faces *faces, const struct font *font, struct entry *entry,
		  struct error *error)
{
	struct stamp *stamp = &entry->glyph.stamp;

	if (entry->source < 0) {
		stamp->picture = entry->source == SOURCE_BOX
					 ? render_box(entry->glyph.advance, font->ascent)
					 : segments_render(font->height, entry->code);
		if (!stamp->picture)
			return error_no_memory(error);
		stamp->y = -stamp->picture->height;
		return 0;
	}

	const struct strike *strike = &font->strikes[entry->source];
	if (faces_render(faces, strike, entry->drawn_code, stamp, error) < 0)
		return -1;
	stamp->x -= entry->setback;
	if (entry->source > 0 || font->segments)
		return fit_in_line(faces, font, strike, &entry->glyph, error);
	return 0;
}

const struct glyph *glyphs_render(struct glyphs *glyphs, const struct font *font, uint32_t code,
				  struct error *error)
{
	struct entry *entry = entry_of(glyphs, font, code, error);

	if (!entry)
		return NULL;
	if (!entry->glyph.stamp.picture) {
		int result = render(glyphs->faces, font, entry, error);

		account(glyphs, picture_bytes(entry->glyph.stamp.picture));
		if (result < 0)
			return NULL;
	}
	return &entry->glyph;
}
