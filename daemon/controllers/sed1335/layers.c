/* The arithmetic of places, and the registers that make an arrangement show. */
#include "daemon/controllers/sed1335/layers.h"

/* Offsets in the parameters of SCROLL. */
enum {
	SAD1 = 0,
	SL1 = 2,
	SAD2 = 3,
	SL2 = 5,
	SAD3 = 6,
	SAD4 = 8
};

static struct span piece_of(const struct place *place, bool lower)
{
	struct span span = { lower ? place->lower + place->split : place->upper,
			     lower ? place->lower + place->lines : place->upper + place->split };

	span.end += place->skew && span.end > span.first;
	return span;
}

static int span_overlap(struct span a, struct span b)
{
	return MAX(MIN(a.end, b.end) - MAX(a.first, b.first), 0);
}

struct place place_split(int lines, int split, int upper, int lower)
{
	if (split >= lines)
		return place_at(upper, lines);
	if (split <= 0 || upper == lower)
		return place_at(lower, lines);
	return (struct place){ lines, split, upper, lower, 0 };
}

struct place place_slide(struct place place, int bytes, int pitch)
{
	int rows;

	bytes += place.skew;
	place.skew = (bytes % pitch + pitch) % pitch;
	rows = (bytes - place.skew) / pitch;
	place.upper += rows;
	place.lower += rows;
	return place;
}

bool place_equal(const struct place *a, const struct place *b)
{
	return a->lines == b->lines && a->split == b->split && a->upper == b->upper &&
	       a->lower == b->lower && a->skew == b->skew;
}

int place_overlap(const struct place *a, const struct place *b)
{
	int rows = 0;

	for (int i = 0; i < 4; i++)
		rows += span_overlap(piece_of(a, i & 1), piece_of(b, i & 2));
	return rows;
}

bool place_fits(const struct place *place, int rows)
{
	struct span upper = piece_of(place, false), lower = piece_of(place, true);

	return MIN(upper.first, lower.first) >= 0 && MAX(upper.end, lower.end) <= rows &&
	       !span_overlap(upper, lower);
}

int arrangement_shown_spans(const struct arrangement *arrangement, const struct geometry *geometry,
			    struct span spans[SHOWN_SPANS_MAX])
{
	int count = 0;

	for (int i = 0; i < 2 * LAYERS; i++) {
		struct span rows = piece_of(&arrangement->layers[i / 2].place, i % 2);

		if (arrangement->layers[i / 2].role && rows.end > rows.first)
			spans[count++] = (struct span){ rows.first * geometry->pitch,
							rows.end * geometry->pitch };
	}
	/* The user glyphs are last in memory. */
	if (arrangement->layers[0].role == ROLE_TEXT)
		spans[count++] = (struct span){ arrangement->glyph_address,
						geometry->rows * geometry->pitch };
	return count;
}

static void put_address(uint8_t *parameters, int address)
{
	parameters[0] = (uint8_t)address;
	parameters[1] = (uint8_t)(address >> 8);
}

static void point_at(uint8_t *parameters, const struct geometry *geometry,
		     const struct place *place, int y)
{
	put_address(parameters, place_address(place, y, geometry->pitch));
}

static void apply_dual(const struct arrangement *arrangement, const struct geometry *geometry,
		       uint8_t *scroll)
{
	const struct place *first = &arrangement->layers[0].place,
			   *second = &arrangement->layers[1].place;

	scroll[SL1] = scroll[SL2] = (uint8_t)(geometry->height / 2);
	point_at(scroll + SAD3, geometry, first, first->lines / 2);
	if (arrangement->layers[1].role)
		point_at(scroll + SAD4, geometry, second, second->lines / 2);
}

static void apply_single(const struct arrangement *arrangement, const struct geometry *geometry,
			 uint8_t *scroll)
{
	const struct place *first = &arrangement->layers[0].place;

	scroll[SL1] = scroll[SL2] = (uint8_t)MIN(geometry->height, 255);
	if (first->split) {
		scroll[SL1] = (uint8_t)(first->split - 1);
		point_at(scroll + SAD3, geometry, first, first->split);
	} else if (arrangement->layers[2].role) {
		point_at(scroll + SAD3, geometry, &arrangement->layers[2].place, 0);
	}
}

static int flash_of(const struct layer *layer)
{
	if (layer->role == ROLE_NONE)
		return FLASH_OFF;
	return layer->role == ROLE_BLINK ? FLASH_BLINK : FLASH_STEADY;
}

static void apply_text(const struct arrangement *arrangement, struct registers *registers)
{
	registers->overlay = OVLAY_XOR;
	put_address(registers->glyph_base,
		    arrangement->glyph_address - GLYPH_FIRST_CODE * CELL_SIZE);
	registers->flash |= arrangement->cursor_flash;
	if (arrangement->cursor_flash) {
		registers->cursor_form[0] = CELL_SIZE - 1;
		registers->cursor_form[1] = CELL_SIZE - 1;
		if (arrangement->cursor_block)
			registers->cursor_form[1] |= CSRFORM_BLOCK;
	}
}

void arrangement_apply(const struct arrangement *arrangement, const struct geometry *geometry,
		       struct registers *registers)
{
	const struct layer *layers = arrangement->layers;
	bool in_two_pieces = geometry->dual || layers[0].place.split;

	point_at(registers->scroll + SAD1, geometry, &layers[0].place, 0);
	if (layers[1].role)
		point_at(registers->scroll + SAD2, geometry, &layers[1].place, 0);
	if (geometry->dual)
		apply_dual(arrangement, geometry, registers->scroll);
	else
		apply_single(arrangement, geometry, registers->scroll);

	/* With two layers, SAD3 is the lower piece of the first. */
	registers->flash = (uint8_t)(flash_of(&layers[0]) << 2 | flash_of(&layers[1]) << 4 |
				     flash_of(&layers[in_two_pieces ? 0 : 2]) << 6);
	registers->overlay = OVLAY_XOR | OVLAY_GRAPHICS | (layers[2].role ? OVLAY_THREE_LAYERS : 0);
	registers->display_on = true;
	if (layers[0].role == ROLE_TEXT)
		apply_text(arrangement, registers);
}
