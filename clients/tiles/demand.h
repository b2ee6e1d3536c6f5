/* The room that a value asks for, apart from any font. */
#ifndef TRIPLANE_TILES_DEMAND_H
#define TRIPLANE_TILES_DEMAND_H

#include "clients/tiles/text.h"
#include "common/value/shown.h"

struct demand {
	enum shown_kind kind;
	enum shown_meter meter;
	/* A number's has room for three digits or more. That of several lines is the widest's. */
	struct shape text, unit;
	bool unit_is_apart;
	int lines;
	/* One short word, such as an address, which is of little use unless it is seen whole. */
	bool must_stand;
};

struct demand demand_of(const struct shown *shown);

/* On one line, with the unit. */
int demand_width(const struct demand *demand, const struct crisp_font *font);
struct reach demand_reach(const struct demand *demand, const struct crisp_font *font);

/* Whether both are numbers, and the first needs more room. */
bool demand_is_wider(const struct demand *first, const struct demand *second);

/*
 * Whether it needs what no place for the first has: a bar, lines of 16 pixels or, if the first was
 * no value, more than a number or a short word takes.
 */
bool demand_needs_new_place(const struct demand *demand, const struct demand *first);

/* The smallest font in which it can be read. */
const struct crisp_font *demand_least_font(const struct demand *demand);

/* The font of the unit of a number in `font`, and the space before it. */
const struct crisp_font *unit_font(const struct crisp_font *font);
int unit_space(const struct crisp_font *font, bool is_apart);

#endif
