/* Where in memory each hardware layer points, and what it is there for. */
#ifndef TRIPLANE_SED1335_LAYERS_H
#define TRIPLANE_SED1335_LAYERS_H

#include "daemon/controllers/sed1335/commands.h"
#include "daemon/controllers/sed1335/geometry.h"

#define LAYERS 3

/*
 * The rows of memory that hold a picture: its line y is row y + upper above the split, and row
 * y + lower from there on. A place in one piece has a split of 0 and equal offsets.
 *
 * Each line starts `skew` bytes into its row, and so ends in the next. That moves a picture
 * sideways.
 */
struct place {
	int lines, split;
	int upper, lower;
	int skew;
};

enum role {
	ROLE_NONE,
	/* Layer 1. */
	ROLE_PICTURE,
	ROLE_TEXT,
	/* Layers 2 and 3. */
	ROLE_OVERLAY,
	ROLE_BLINK,
};

struct layer {
	enum role role;
	struct place place;
};

/* The glass shows (layer 1 xor layer 2) or layer 3. */
struct arrangement {
	struct layer layers[LAYERS];

	/* With text: where the user glyphs are, and the hardware cursor. */
	int glyph_address;
	enum flash cursor_flash;
	bool cursor_block;
	int cursor_address;
};

static inline struct place place_at(int row, int lines)
{
	return (struct place){ .lines = lines, .upper = row, .lower = row };
}

static inline int place_row(const struct place *place, int y)
{
	return y + (y < place->split ? place->upper : place->lower);
}

static inline int place_address(const struct place *place, int y, int pitch)
{
	return place_row(place, y) * pitch + place->skew;
}

/* The place that starts so many bytes further on in memory, or back if that is negative. */
struct place place_slide(struct place place, int bytes, int pitch);

/* Comes out in one piece where the split makes no difference. */
struct place place_split(int lines, int split, int upper, int lower);

bool place_equal(const struct place *a, const struct place *b);

/* How many rows of memory they share. */
int place_overlap(const struct place *a, const struct place *b);

/* Whether it lies within `rows` rows, and its pieces lie apart. */
bool place_fits(const struct place *place, int rows);

struct span {
	int first, end;
};

#define SHOWN_SPANS_MAX (2 * LAYERS + 1)

/* The addresses that the glass shows. Returns how many spans they are. */
int arrangement_shown_spans(const struct arrangement *arrangement, const struct geometry *geometry,
			    struct span spans[SHOWN_SPANS_MAX]);

/* The parameters of the commands that say what is shown. */
struct registers {
	uint8_t scroll[10];
	uint8_t overlay;
	uint8_t glyph_base[2];
	uint8_t cursor_form[2];
	uint8_t flash;
	bool display_on;
};

/* Changes only what the arrangement depends on, so that the rest need not be sent. */
void arrangement_apply(const struct arrangement *arrangement, const struct geometry *geometry,
		       struct registers *registers);

#endif
