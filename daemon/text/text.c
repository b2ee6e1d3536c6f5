/* Aligns laid-out text in its box and draws the glyphs that can be seen. */
#include "daemon/text/text.h"

#include <limits.h>
#include <stdlib.h>

#include "daemon/draw/words.h"
#include "daemon/text/block.h"

/* Lines and blocks, which reach out of their cells on purpose, to meet their neighbours. */
#define BOX_DRAWING_FIRST 0x2500
#define BOX_DRAWING_LAST 0x259f

struct text_job {
	struct text_block block;
	/* How many lines are done, their height, and how many characters of the next are done. */
	int lines_done, height_done;
	size_t characters_done;
	/* For measuring: the widest line so far. */
	int width;
	/* For INK_INVERT: glyphs can overlap, and their common pixels must flip only once. */
	struct bitmap *inverted;
};

/* From one x up to another. */
struct span {
	int left, right;
};

/* Where something of `size` starts in a box. Centring rounds towards the start. */
static int align(int start, int room, int size, enum text_align alignment)
{
	if (alignment == TEXT_CENTER)
		return start + ((room - size) >> 1);
	return alignment == TEXT_END ? start + room - size : start;
}

/* The ink of the line's first or last character that has a width, from the line's left. */
static int find_end_ink(const struct text_block *block, const struct line *line, bool left,
			struct span *ink, struct error *error)
{
	size_t count = line->end - line->start, i = 0;

	*ink = (struct span){ 0, line->width };
	if (line->ellipsis && left == line->right_to_left)
		return 0;
	for (size_t passed = 0; passed < count && (!passed || !block->places[i].advance); passed++)
		i = text_block_character_at(block,
					    left ? line->start + passed : line->end - 1 - passed);
	if (!count || (block->codes[i] >= BOX_DRAWING_FIRST && block->codes[i] <= BOX_DRAWING_LAST))
		return 0;

	const struct place *place = &block->places[i];
	for (int k = 0; k < place->glyph_count; k++) {
		struct point offset;
		const struct glyph *glyph = text_block_render(block, i, k, &offset, error);

		if (!glyph)
			return -1;

		int x = place->x + offset.x;
		ink->left = MIN(k ? ink->left : INT_MAX, x + glyph->ink_left);
		ink->right = MAX(k ? ink->right : INT_MIN, x + glyph->ink_right);
	}
	return 0;
}

/* Ink can start before a line's origin, as a J's does, and end after its width. */
static int find_line_ink(const struct text_block *block, const struct line *line, struct span *ink,
			 struct error *error)
{
	struct span last;

	if (find_end_ink(block, line, true, ink, error) < 0 ||
	    find_end_ink(block, line, false, &last, error) < 0)
		return -1;
	ink->right = last.right;
	return 0;
}

/* Moves a line at `x` that is within the limits, if it must and can, so that its ink is too. */
static int keep_ink_within(int x, int width, struct span ink, struct span limits)
{
	int spare_left = x + ink.left - limits.left, spare_right = limits.right - x - ink.right;
	bool left_in = x >= limits.left, right_in = x + width <= limits.right;

	if (spare_left < 0 && left_in)
		return x + (right_in ? CLAMP(spare_right, 0, -spare_left) : -spare_left);
	if (spare_right < 0 && right_in)
		return x - (left_in ? CLAMP(spare_left, 0, -spare_right) : -spare_right);
	return x;
}

/* Most glyphs are one word wide and wholly in view, and need none of draw_bitmap()'s care. */
static void draw_stamp(const struct canvas *canvas, int x, int y, const struct stamp *stamp,
		       enum ink ink)
{
	const struct bitmap *picture = stamp->picture;
	const struct rect *clip = &canvas->clip;

	x += stamp->x;
	y += stamp->y;
	if (picture->stride != 1 || x < clip->x || x + picture->width > clip->x + clip->width ||
	    y < clip->y || y + picture->height > clip->y + clip->height ||
	    x % 64 + picture->width > 64) {
		draw_bitmap(canvas, x, y, picture, ink);
		return;
	}
	for (int row = 0; row < picture->height; row++)
		word_paint(row_of(canvas->bitmap, y + row) + x / 64, picture->words[row] >> x % 64,
			   UINT64_MAX, ink);
}

static int draw_ellipsis(const struct text_block *block, const struct canvas *canvas,
			 const struct line *line, struct point origin, enum ink ink,
			 struct error *error)
{
	struct glyph_key key = { .code = block->ellipsis.code };
	const struct glyph *glyph = glyphs_render(block->fonts->glyphs, &block->font, key, error);

	if (!glyph)
		return -1;
	if (!line->right_to_left)
		origin.x += line->width - block->ellipsis.count * block->ellipsis.advance;
	for (int i = 0; i < block->ellipsis.count; i++)
		draw_stamp(canvas, origin.x + i * block->ellipsis.advance, origin.y, &glyph->stamp,
			   ink);
	return 0;
}

static int draw_character(const struct text_block *block, const struct canvas *canvas, size_t i,
			  struct point origin, enum ink ink, struct error *error)
{
	for (int k = 0; k < block->places[i].glyph_count; k++) {
		struct point offset;
		const struct glyph *glyph = text_block_render(block, i, k, &offset, error);

		if (!glyph)
			return -1;
		draw_stamp(canvas, origin.x + offset.x, origin.y + offset.y, &glyph->stamp, ink);
	}
	return 0;
}

static int draw_line_of_text(struct text_job *job, const struct canvas *canvas,
			     const struct line *line, struct point origin, enum ink ink,
			     struct error *error)
{
	const struct text_block *block = &job->block;
	/* Ink can reach out of a glyph's advance, as a combining mark's does. */
	int left = canvas->clip.x - line->height;
	int right = canvas->clip.x + canvas->clip.width + line->height;

	for (size_t i = line->start + job->characters_done; i < line->end; i++) {
		struct point at = { origin.x + block->places[i].x, origin.y };

		if (at.x + block->places[i].advance < left || at.x > right)
			continue;
		job->characters_done = i - line->start;
		if (draw_character(block, canvas, i, at, ink, error) < 0)
			return -1;
		job->characters_done++;
		if (faces_check_time(&block->fonts->faces, error) < 0)
			return -1;
	}
	return line->ellipsis ? draw_ellipsis(block, canvas, line, origin, ink, error) : 0;
}

/* Past the `limits`, ink would be cut off. */
static int draw_lines(struct text_job *job, const struct canvas *canvas, const struct text *text,
		      struct span limits, enum ink ink, struct error *error)
{
	const struct text_block *block = &job->block;
	const struct rect *box = &text->box, *clip = &canvas->clip;
	int descent = block->font.height - block->font.ascent;
	int top = align(box->y, box->height, block->height, text->vertical);

	while (job->lines_done < block->line_count) {
		const struct line *line = &block->lines[job->lines_done];
		int bottom = top + job->height_done + line->height;
		struct point origin = { align(box->x, box->width, line->width, text->horizontal),
					bottom - descent };
		struct span line_ink;

		if (bottom + line->height >= clip->y &&
		    bottom - 2 * line->height <= clip->y + clip->height) {
			if (find_line_ink(block, line, &line_ink, error) < 0)
				return -1;
			origin.x = keep_ink_within(origin.x, line->width, line_ink, limits);
			if (draw_line_of_text(job, canvas, line, origin, ink, error) < 0)
				return -1;
		}
		job->lines_done++;
		job->height_done += line->height;
		job->characters_done = 0;
		if (faces_check_time(&block->fonts->faces, error) < 0)
			return -1;
	}
	return 0;
}

static int invert_lines(struct text_job *job, const struct canvas *canvas, const struct text *text,
			struct span limits, struct error *error)
{
	const struct rect *clip = &canvas->clip;
	struct text moved = *text;

	if (!job->inverted && !(job->inverted = bitmap_create(clip->width, clip->height)))
		return error_no_memory(error);
	moved.box.x -= clip->x;
	moved.box.y -= clip->y;
	limits = (struct span){ limits.left - clip->x, limits.right - clip->x };

	struct canvas scratch = canvas_whole(job->inverted);
	if (draw_lines(job, &scratch, &moved, limits, INK_SET, error) < 0)
		return -1;
	draw_bitmap(canvas, clip->x, clip->y, job->inverted, INK_INVERT);
	return 0;
}

/* The box, or where that is unbounded, the text's own extent and `margin` on each side. */
static struct rect extent_of(const struct text_block *block, const struct text *text, int margin)
{
	struct rect extent = text->box;

	if (!extent.width) {
		extent.x = align(extent.x, 0, block->width, text->horizontal) - margin;
		extent.width = block->width + 2 * margin;
	}
	if (!extent.height) {
		extent.y = align(extent.y, 0, block->height, text->vertical) - margin;
		extent.height = block->height + 2 * margin;
	}
	return extent;
}

static int draw(struct text_job *job, struct fonts *fonts, const struct canvas *canvas,
		const struct text *text, enum ink ink, struct error *error)
{
	const struct rect *box = &text->box;
	struct span limits = { box->x, box->x + box->width };
	bool resumed = job->block.height;

	if (text_block_run(&job->block, fonts, text, canvas->bitmap->height, error) < 0)
		return -1;

	const struct text_block *block = &job->block;
	struct canvas window = canvas_clip(canvas, extent_of(block, text, block->font.height));

	if (!box->width)
		limits = (struct span){ 0, canvas->bitmap->width };
	if (ink == INK_INVERT)
		return invert_lines(job, &window, text, limits, error);
	if (ink == INK_COPY && !resumed)
		draw_fill(canvas, extent_of(block, text, 0), INK_CLEAR);
	return draw_lines(job, &window, text, limits, ink == INK_CLEAR ? INK_CLEAR : INK_SET,
			  error);
}

static int measure(struct text_job *job, struct fonts *fonts, const struct text *text,
		   struct text_metrics *metrics, struct error *error)
{
	const struct text_block *block = &job->block;

	if (text_block_run(&job->block, fonts, text, 0, error) < 0)
		return -1;
	while (job->lines_done < block->line_count) {
		struct span ink;

		if (find_line_ink(block, &block->lines[job->lines_done], &ink, error) < 0)
			return -1;
		job->width = MAX(job->width, ink.right - MIN(ink.left, 0));
		job->lines_done++;
		if (faces_check_time(&fonts->faces, error) < 0)
			return -1;
	}

	int inked = text->box.width ? MIN(job->width, text->box.width) : job->width;
	*metrics =
		(struct text_metrics){ MAX(block->width, inked), block->height, block->line_count,
				       block->font.height, block->font.ascent };
	return 0;
}

static void job_finish(struct text_job *job)
{
	text_block_finish(&job->block);
	bitmap_destroy(job->inverted);
}

void text_job_destroy(struct text_job *job)
{
	if (job)
		job_finish(job);
	free(job);
}

/* A job is on the stack during its turn, so that a text that is done in one allocates none. */
static void begin_turn(struct text_job *job, struct fonts *fonts, const struct text *text)
{
	*job = (struct text_job){ 0 };
	if (text->job && *text->job) {
		*job = **text->job;
		free(*text->job);
		*text->job = NULL;
	}
	faces_begin_turn(&fonts->faces, text->job ? TEXT_TURN_NS : 0);
}

static int end_turn(struct text_job *job, const struct text *text, int result, struct error *error)
{
	if (result < 0 && error->code == ERROR_UNFINISHED && text->job) {
		*text->job = malloc(sizeof(*job));
		if (*text->job) {
			**text->job = *job;
			return TEXT_UNFINISHED;
		}
		result = error_no_memory(error);
	}
	job_finish(job);
	return result;
}

int text_draw(struct fonts *fonts, const struct canvas *canvas, const struct text *text,
	      enum ink ink, struct error *error)
{
	struct text_job job;

	begin_turn(&job, fonts, text);
	return end_turn(&job, text, draw(&job, fonts, canvas, text, ink, error), error);
}

int text_measure(struct fonts *fonts, const struct text *text, struct text_metrics *metrics,
		 struct error *error)
{
	struct text_job job;

	begin_turn(&job, fonts, text);
	return end_turn(&job, text, measure(&job, fonts, text, metrics, error), error);
}
