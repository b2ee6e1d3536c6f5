/*
 * A character goes to the ROM only where both phases show it untouched, plain or inverse: the ROM's
 * shapes are not known, so nothing can be cancelled against them. Graphics hold all else: inverse
 * cells, surfaces, and characters that the ROM lacks once the four user glyphs are taken.
 */
#include "daemon/controllers/st7920/native.h"

#include <string.h>

#include "daemon/draw/draw.h"
#include "daemon/text/grid.h"

enum {
	LEFT_CELL = 0xff00,
	RIGHT_CELL = 0x00ff,
	BOTH_CELLS = LEFT_CELL | RIGHT_CELL,
};

/* The two cells of the grid that one word of text covers. */
struct pair {
	int row, word;
	struct grid_cell left, right;
	/* Without inverse. */
	uint16_t shape[TEXT_HEIGHT];
};

struct job {
	struct split *split;
	const struct grid *grid;
	const struct rom *rom;
	struct shadow *shadow;
	struct rect glass;
};

void split_init(struct split *split, const struct frame *frame)
{
	*split = (struct split){ 0 };
	plane_from_picture(&split->lit, frame->lit);
	plane_from_picture(&split->dark, frame->dark ? frame->dark : frame->lit);
	for (int i = 0; i < TEXT_ROWS * ROW_WORDS; i++)
		split->codes[i / ROW_WORDS][i % ROW_WORDS] = TWO_SPACES;
}

/* False where the grid does not reach the word. */
static bool find_pair(const struct job *job, int row, int word, struct pair *pair)
{
	const struct grid *grid = job->grid;
	struct rect place = plane_column(job->glass.width, word);
	int column = place.x / GRID_CELL_WIDTH, grid_row = place.y / TEXT_HEIGHT + row;
	const struct grid_cell *cells;
	uint16_t inverse;

	if (column >= grid->columns || grid_row >= grid->rows)
		return false;
	cells = &grid->cells[grid_row * grid->columns + column];
	*pair = (struct pair){
		.row = row, .word = word, .left = cells[0], .right = { .code = ' ', .span = 1 }
	};
	if (column + 1 < grid->columns)
		pair->right = cells[1];
	inverse = (pair->left.inverse ? LEFT_CELL : 0) | (pair->right.inverse ? RIGHT_CELL : 0);
	for (int y = 0; y < TEXT_HEIGHT; y++)
		pair->shape[y] =
			picture_word(grid->picture, place.x, grid_row * TEXT_HEIGHT + y) ^ inverse;
	return true;
}

/* Whether these cells have nothing over them but, it may be, an inversion of all their pixels. */
static bool is_untouched(const struct split *split, const struct pair *pair, uint16_t cells)
{
	int top = pair->row * TEXT_HEIGHT;
	uint16_t inverse = (split->lit.words[top][pair->word] ^ pair->shape[0]) & cells;

	for (int y = 0; y < TEXT_HEIGHT; y++) {
		uint16_t expected = pair->shape[y] ^ inverse;

		if ((split->lit.words[top + y][pair->word] ^ expected) & cells ||
		    (split->dark.words[top + y][pair->word] ^ expected) & cells)
			return false;
	}
	return inverse == 0 || inverse == cells;
}

static bool has_ink(const struct pair *pair, uint16_t cells)
{
	for (int y = 0; y < TEXT_HEIGHT; y++) {
		if (pair->shape[y] & cells)
			return true;
	}
	return false;
}

/* Moves cells from graphics to text. */
static void take(struct split *split, const struct pair *pair, uint16_t cells, uint16_t code)
{
	uint16_t *stored = &split->codes[pair->row][pair->word];

	*stored = (*stored & ~cells) | (code & cells);
	for (int y = 0; y < TEXT_HEIGHT; y++) {
		int line = pair->row * TEXT_HEIGHT + y;

		split->text.words[line][pair->word] ^= pair->shape[y] & cells;
		split->lit.words[line][pair->word] ^= pair->shape[y] & cells;
		split->dark.words[line][pair->word] ^= pair->shape[y] & cells;
	}
}

static void take_character(struct split *split, const struct pair *pair, uint16_t cells,
			   uint16_t code)
{
	if (code != NOT_IN_ROM && is_untouched(split, pair, cells))
		take(split, pair, cells, code);
}

/* A wide character that starts in the right half of a word has no code. */
static void take_from_rom(const struct job *job, const struct pair *pair)
{
	if (pair->left.span == 2)
		take_character(job->split, pair, BOTH_CELLS,
			       rom_wide_code(job->rom, pair->left.code));
	if (pair->left.span == 1)
		take_character(job->split, pair, LEFT_CELL,
			       (uint16_t)(rom_narrow_code(pair->left.code) << 8));
	if (pair->right.span == 1)
		take_character(job->split, pair, RIGHT_CELL, rom_narrow_code(pair->right.code));
}

/* A user glyph fills a word, so it is no use beside a character from the ROM. */
static bool wants_glyph(const struct split *split, const struct pair *pair)
{
	return split->codes[pair->row][pair->word] == TWO_SPACES && has_ink(pair, BOTH_CELLS) &&
	       is_untouched(split, pair, LEFT_CELL) && is_untouched(split, pair, RIGHT_CELL);
}

static void take_glyph(const struct job *job, const struct pair *pair, int glyph)
{
	for (int y = 0; y < TEXT_HEIGHT; y++)
		shadow_put(job->shadow, FIRST_GLYPH_ROW + glyph, y, pair->shape[y]);
	job->split->glyphs_used |= 1U << glyph;
	take(job->split, pair, BOTH_CELLS, (uint16_t)(2 * glyph));
}

static void take_known_glyph(const struct job *job, const struct pair *pair)
{
	for (int glyph = 0; glyph < USER_GLYPHS; glyph++) {
		const struct shadow_row *stored = &job->shadow->rows[FIRST_GLYPH_ROW + glyph];

		if (memcmp(stored->words, pair->shape, sizeof(pair->shape)) == 0 &&
		    wants_glyph(job->split, pair))
			take_glyph(job, pair, glyph);
	}
}

static void take_new_glyph(const struct job *job, const struct pair *pair)
{
	take_known_glyph(job, pair);
	for (int glyph = 0; glyph < USER_GLYPHS; glyph++) {
		if (!(job->split->glyphs_used & 1U << glyph) && wants_glyph(job->split, pair))
			take_glyph(job, pair, glyph);
	}
}

static void for_each_pair(const struct job *job,
			  void (*visit)(const struct job *job, const struct pair *pair))
{
	struct pair pair;

	for (int row = 0; row < TEXT_ROWS; row++) {
		for (int word = 0; word < plane_words(job->glass.width, job->glass.height);
		     word++) {
			if (find_pair(job, row, word, &pair))
				visit(job, &pair);
		}
	}
}

/* Takes the grid's cursor out of the phases that show it, or puts it back. */
static void flip_cursor(const struct job *job, struct rect rect)
{
	plane_flip(&job->split->lit, job->glass.width, rect);
	if (!job->grid->cursor.blink)
		plane_flip(&job->split->dark, job->glass.width, rect);
}

/* The chip has a blinking block and a steady line, each a word wide. Any other cursor is drawn. */
static unsigned int hardware_cursor(const struct job *job, struct rect rect)
{
	const struct grid_cursor *cursor = &job->grid->cursor;
	const struct split *split = job->split;

	if (rect.x % WORD_PIXELS || rect.width != WORD_PIXELS)
		return 0;
	/* It would be out of step with anything that a timer blinks. */
	if (cursor->shape == GRID_CURSOR_BLOCK && cursor->blink)
		return plane_equal(&split->lit, &split->dark) ? DISPLAY_BLINKING_BLOCK : 0;
	/* It inks the last line of the word, which is to invert it only where that is blank. */
	if (cursor->shape == GRID_CURSOR_LINE && !cursor->blink &&
	    !split->text.words[rect.y % GRAPHICS_LINES]
			      [plane_word_at(job->glass.width, rect.x, rect.y)])
		return DISPLAY_STEADY_LINE;
	return 0;
}

void split_take_text(struct split *split, const struct frame *frame, const struct rom *rom,
		     struct shadow *shadow)
{
	const struct rect glass = { 0, 0, frame->lit->width, frame->lit->height };
	const struct job job = { split, frame->grid, rom, shadow, glass };
	struct rect cursor = rect_intersect(grid_cursor_rect(frame->grid, true), glass);

	if (frame->grid->cell_height != TEXT_HEIGHT)
		return;
	/* A cursor inverts, so it can be xored over a character whatever the ROM's shape. */
	flip_cursor(&job, cursor);

	for_each_pair(&job, take_from_rom);
	/* The glyphs that are still wanted must be known before any is given a new shape. */
	for_each_pair(&job, take_known_glyph);
	for_each_pair(&job, take_new_glyph);

	split->cursor = hardware_cursor(&job, cursor);
	split->cursor_row = cursor.y % GRAPHICS_LINES / TEXT_HEIGHT;
	split->cursor_word = plane_word_at(glass.width, cursor.x, cursor.y);
	if (!split->cursor)
		flip_cursor(&job, cursor);
}
