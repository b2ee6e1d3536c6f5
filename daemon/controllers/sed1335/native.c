/*
 * A cell goes to the text layer only where both phases show its character untouched, plain or
 * inverse: the ROM's shapes are not known, so nothing can be cancelled against them. Layer 2 is
 * xored over the text and holds all else: inverse cells, surfaces, glyphs with no room in CGRAM.
 */
#include "daemon/controllers/sed1335/native.h"

#include <stdlib.h>

#include "daemon/controllers/sed1335/search.h"
#include "daemon/text/grid.h"

enum {
	/* Rows of codes beyond two slots: text scrolls by sliding along all of them. */
	SPARE_ROWS = 8,
	/* Stands for a character that has to be a user glyph. The ROM has nothing there. */
	NOT_IN_ROM = 0,
};

struct native {
	/* A byte for each cell. */
	struct bitmap *codes;
	/* What is left to draw in each phase. */
	struct bitmap *lit, *dark;
	/* What the codes look like in the stand-in font. */
	struct bitmap *shapes;

	/* The end of memory is for text: slots of codes, then the user glyphs. */
	struct place area;
	int code_rows, glyph_address;
	/* The row at which codes were last shown. */
	int row;

	/* Each with its top line in its highest byte. */
	uint64_t glyphs[GLYPH_COUNT];
	bool glyph_used[GLYPH_COUNT];
};

struct native *native_create(const struct geometry *geometry)
{
	int lines = DIV_ROUND_UP(geometry->height, CELL_SIZE);
	int glyph_rows = DIV_ROUND_UP(GLYPH_COUNT * CELL_SIZE, geometry->pitch);
	struct native *native = calloc(1, sizeof(*native));

	if (!native)
		return NULL;
	native->code_rows = 2 * lines + SPARE_ROWS;
	native->row = geometry->rows - glyph_rows - native->code_rows;
	native->area = place_at(native->row, native->code_rows + glyph_rows);
	native->glyph_address = (geometry->rows - glyph_rows) * geometry->pitch;
	native->codes = bitmap_create(geometry->pitch * 8, lines);
	native->lit = bitmap_create(geometry->width, geometry->height);
	native->dark = bitmap_create(geometry->width, geometry->height);
	native->shapes = bitmap_create(geometry->width, geometry->height);
	if (!native->codes || !native->lit || !native->dark || !native->shapes) {
		native_destroy(native);
		return NULL;
	}
	return native;
}

void native_destroy(struct native *native)
{
	if (!native)
		return;
	bitmap_destroy(native->codes);
	bitmap_destroy(native->lit);
	bitmap_destroy(native->dark);
	bitmap_destroy(native->shapes);
	free(native);
}

const struct bitmap *native_shapes(const struct native *native)
{
	return native->shapes;
}

/* The ROM is JIS X 0201, with arrows in place of the overline and DEL. */
static uint8_t rom_code(uint32_t code)
{
	if (code >= ' ' && code <= '}' && code != '\\')
		return (uint8_t)code;
	if (code >= 0xff61 && code <= 0xff9f)
		return (uint8_t)(code - 0xff61 + 0xa1);
	switch (code) {
	case 0x00a5:
		return 0x5c;
	case 0x2192:
		return 0x7e;
	case 0x2190:
		return 0x7f;
	default:
		return NOT_IN_ROM;
	}
}

static uint64_t cell_get(const struct bitmap *picture, int column, int row)
{
	uint64_t cell = 0;

	for (int y = row * CELL_SIZE; y < (row + 1) * CELL_SIZE; y++)
		cell = cell << 8 | picture_byte(picture, column, y);
	return cell;
}

static void cell_flip(struct bitmap *picture, int column, int row, uint64_t cell)
{
	for (int y = row * CELL_SIZE; cell; y++, cell <<= 8)
		picture_flip(picture, column, y, (uint8_t)(cell >> 56));
}

/* The grid's cells that lie wholly on the glass. */
static struct rect cells_of(const struct native *native, const struct grid *grid)
{
	return (struct rect){ .width = MIN(grid->columns, native->lit->width / CELL_SIZE),
			      .height = MIN(grid->rows, native->lit->height / CELL_SIZE) };
}

static uint64_t shape_of(const struct grid *grid, int column, int row)
{
	uint64_t cell = cell_get(grid->picture, column, row);

	return grid->cells[row * grid->columns + column].inverse ? ~cell : cell;
}

static bool shows(uint64_t lit, uint64_t dark, uint64_t shape)
{
	return lit == dark && (lit == shape || lit == ~shape);
}

/* Hands the cursor to the hardware, unless something lies over it. */
static void take_cursor(struct native *native, const struct grid *grid,
			struct arrangement *arrangement)
{
	const struct grid_cursor *cursor = &grid->cursor;
	struct rect cells = cells_of(native, grid);
	int column = cursor->column, row = cursor->row;
	uint64_t lit = cursor->shape == GRID_CURSOR_BLOCK ? UINT64_MAX : 0xff;
	uint64_t dark = cursor->blink ? 0 : lit;

	if (cursor->shape == GRID_CURSOR_NONE || column < 0 || column >= cells.width || row < 0 ||
	    row >= cells.height ||
	    !shows(cell_get(native->lit, column, row) ^ lit,
		   cell_get(native->dark, column, row) ^ dark, shape_of(grid, column, row)))
		return;
	cell_flip(native->lit, column, row, lit);
	cell_flip(native->dark, column, row, dark);
	arrangement->cursor_flash = cursor->blink ? FLASH_BLINK : FLASH_STEADY;
	arrangement->cursor_block = cursor->shape == GRID_CURSOR_BLOCK;
}

static void load_glyphs(struct native *native, const struct memory *memory)
{
	for (int i = 0; i < GLYPH_COUNT * CELL_SIZE; i++) {
		uint64_t *glyph = &native->glyphs[i / CELL_SIZE];

		*glyph = *glyph << 8 | memory_get(memory, native->glyph_address + i);
	}
	memset(native->glyph_used, 0, sizeof(native->glyph_used));
}

static void store_glyphs(const struct native *native, struct memory *memory)
{
	for (int i = 0; i < GLYPH_COUNT * CELL_SIZE; i++)
		memory_put(memory, native->glyph_address + i,
			   (uint8_t)(native->glyphs[i / CELL_SIZE] >> (56 - i % CELL_SIZE * 8)));
}

/* The code of the user glyph of that shape. With `may_define`, an unused one is given it. */
static uint8_t glyph_code(struct native *native, uint64_t shape, bool may_define)
{
	int found = -1;

	for (int i = 0; i < GLYPH_COUNT; i++) {
		if (native->glyphs[i] == shape) {
			found = i;
			break;
		}
		if (may_define && found < 0 && !native->glyph_used[i])
			found = i;
	}
	if (found < 0)
		return NOT_IN_ROM;
	native->glyphs[found] = shape;
	native->glyph_used[found] = true;
	return (uint8_t)(GLYPH_FIRST_CODE + found);
}

/* Moves a cell from the pictures to the codes. False if it only lacks a user glyph for that. */
static bool take_cell(struct native *native, const struct grid *grid, int column, int row,
		      bool may_define)
{
	uint64_t shape = shape_of(grid, column, row);
	uint8_t code = rom_code(grid->cells[row * grid->columns + column].code);

	if (!shape || picture_byte(native->codes, column, row) != ' ' ||
	    !shows(cell_get(native->lit, column, row), cell_get(native->dark, column, row), shape))
		return true;
	if (code == NOT_IN_ROM)
		code = glyph_code(native, shape, may_define);
	if (code == NOT_IN_ROM)
		return false;
	picture_flip(native->codes, column, row, ' ' ^ code);
	cell_flip(native->lit, column, row, shape);
	cell_flip(native->dark, column, row, shape);
	cell_flip(native->shapes, column, row, shape);
	return true;
}

static bool take_cells(struct native *native, const struct grid *grid, bool may_define)
{
	struct rect cells = cells_of(native, grid);
	bool complete = true;

	for (int row = 0; row < cells.height; row++) {
		for (int column = 0; column < cells.width; column++)
			complete &= take_cell(native, grid, column, row, may_define);
	}
	return complete;
}

/* Splits a frame into codes, glyphs, a cursor and what is left to draw. */
static void separate(struct native *native, const struct memory *memory, const struct frame *frame,
		     struct arrangement *arrangement, bool with_cursor)
{
	bitmap_copy(native->lit, frame->lit);
	bitmap_copy(native->dark, frame->dark ? frame->dark : frame->lit);
	arrangement->cursor_flash = FLASH_OFF;
	if (with_cursor)
		take_cursor(native, frame->grid, arrangement);

	bitmap_clear(native->shapes);
	bitmap_clear(native->codes);
	for (int row = 0; row < native->codes->height; row++) {
		for (int column = 0; column < memory->pitch; column++)
			picture_flip(native->codes, column, row, ' ');
	}
	/* The glyphs that are still wanted must be known before any is given a new shape. */
	load_glyphs(native, memory);
	if (!take_cells(native, frame->grid, false))
		take_cells(native, frame->grid, true);
}

/* Tries every row, which finds both a scroll and a slot that was shown before. */
static struct place place_codes(const struct native *native, const struct memory *memory)
{
	int lines = native->codes->height, best_cost = COST_TOO_HIGH;
	struct place best = place_at(native->row, lines);

	for (int i = -1; i <= native->code_rows - lines; i++) {
		struct place place = place_at(i < 0 ? native->row : native->area.upper + i, lines);
		/* Leaning to the first rows leaves room to scroll. */
		int cost = (place.upper - native->area.upper) * memory->pitch / 8 + (i < 0 ? 0 : 3);

		cost += memory_estimate(memory, &place, native->codes, best_cost - cost);
		if (cost < best_cost) {
			best = place;
			best_cost = cost;
		}
	}
	return best;
}

/* Finds layer 2 a slot for what is left to draw, if anything is. */
static bool place_rest(struct planner *planner, struct arrangement *arrangement,
		       const struct bitmap *rest, enum role role)
{
	struct search search = { &planner->geometry, &planner->memory, &planner->cache,
				 .shown = &planner->arrangement };

	if (picture_is_blank(rest))
		return true;
	arrangement->layers[1].role = role;
	if (planner->geometry.layers < 2 ||
	    search_place(&search, arrangement, 1, rest, COST_TOO_HIGH) == COST_TOO_HIGH)
		return false;
	memory_store(&planner->memory, &arrangement->layers[1].place, rest);
	cache_show(&planner->cache, &arrangement->layers[1], false);
	return true;
}

bool native_plan(struct planner *planner, const struct frame *frame, bool dark, bool *by_timer)
{
	struct native *native = planner->native;
	struct arrangement arrangement = { .layers[0] = { ROLE_TEXT, native->area },
					   .glyph_address = native->glyph_address };
	const struct grid_cursor *cursor = &frame->grid->cursor;
	bool blinks;

	/* Each half of a dual panel starts on a row of its own. */
	if (frame->grid->cell_height != CELL_SIZE ||
	    (planner->geometry.dual && planner->geometry.height % (2 * CELL_SIZE)))
		return false;

	separate(native, &planner->memory, frame, &arrangement, true);
	blinks = !bitmap_equal(native->lit, native->dark);
	*by_timer = blinks && !picture_is_blank(native->dark);
	/* The hardware would blink the cursor out of step with the timer. */
	if (*by_timer && arrangement.cursor_flash == FLASH_BLINK)
		separate(native, &planner->memory, frame, &arrangement, false);
	if (!place_rest(planner, &arrangement, *by_timer && dark ? native->dark : native->lit,
			blinks && !*by_timer ? ROLE_BLINK : ROLE_OVERLAY))
		return false;

	cache_enter(&planner->cache, frame->screen * 2);
	cache_show(&planner->cache, &arrangement.layers[0], false);
	arrangement.layers[0].place = place_codes(native, &planner->memory);
	native->row = arrangement.layers[0].place.upper;
	memory_store(&planner->memory, &arrangement.layers[0].place, native->codes);
	store_glyphs(native, &planner->memory);
	if (arrangement.cursor_flash)
		arrangement.cursor_address =
			(native->row + cursor->row) * planner->geometry.pitch + cursor->column;
	planner->arrangement = arrangement;
	return true;
}
