#include "clients/tiles/demand.h"

#include <stdio.h>
#include <string.h>

#include "clients/tiles/table.h"
#include "common/macros.h"
#include "common/value/format.h"

/* So that a value which grows, as from 9% to 100%, seldom needs a smaller font. */
#define LEAST_DIGITS 3
#define LEAST_LETTERS 4
/* The length of an IPv6 address. */
#define LONGEST_WORD 39
/* A word of this length has room wherever a number has. */
#define SHORT_WORD 7

static struct shape widest_line(const char *text, int *lines)
{
	const struct crisp_font *font = text_font(TEXT_LEAST_HEIGHT);
	struct shape all = text_shape(text), widest = { 0 };
	char line[TRIPLANE_MAX_VALUE + 1];

	for (*lines = 0; *text; ++*lines) {
		int size = (int)strcspn(text, "\n");
		struct shape shape;

		snprintf(line, sizeof(line), "%.*s", size, text);
		shape = text_shape(line);
		if (shape_width(&shape, font) > shape_width(&widest, font))
			widest = shape;
		text += size + (text[size] != '\0');
	}
	all.cells = widest.cells;
	all.slims = widest.slims;
	all.points = widest.points;
	return all;
}

struct demand demand_of(const struct shown *shown)
{
	struct demand demand = { .kind = shown->kind, .meter = shown->meter };
	/* A missing value keeps room for the unit that it had, or was given. */
	const char *unit = shown->kind == SHOWN_NONE ? shown->number_unit : shown->unit;

	demand.text = widest_line(shown->text, &demand.lines);
	demand.unit = text_shape(unit);
	demand.unit_is_apart = format_unit_space(unit)[0];
	demand.lines = MAX(demand.lines, 1);
	if (shown->kind == SHOWN_LIST)
		table_count_cells(shown->text, &demand.text);
	if (shown->kind == SHOWN_NUMBER || shown->kind == SHOWN_NONE) {
		demand.text.cells = MAX(demand.text.cells, LEAST_DIGITS);
		demand.must_stand = true;
	} else {
		demand.text.cells = MAX(demand.text.cells, LEAST_LETTERS - demand.text.slims);
		/* The next words may have a g. */
		demand.text.descends |= shown->text[strspn(shown->text, "0123456789.:")] != '\0';
		demand.must_stand = !strpbrk(shown->text, " \n\t") &&
				    strlen(shown->text) <= LONGEST_WORD && !demand.text.tall;
	}
	return demand;
}

int demand_width(const struct demand *demand, const struct crisp_font *font)
{
	int unit = shape_width(&demand->unit, unit_font(font));

	return shape_width(&demand->text, font) +
	       (unit ? unit_space(font, demand->unit_is_apart) + unit : 0);
}

struct reach demand_reach(const struct demand *demand, const struct crisp_font *font)
{
	struct reach text = shape_reach(&demand->text, font);
	struct reach unit = shape_reach(&demand->unit, unit_font(font));

	return (struct reach){ MAX(text.above, unit.above), MAX(text.below, unit.below) };
}

bool demand_is_wider(const struct demand *first, const struct demand *second)
{
	const struct crisp_font *font = text_font(14);

	return first->kind == SHOWN_NUMBER && second->kind == SHOWN_NUMBER &&
	       demand_width(first, font) > demand_width(second, font);
}

bool demand_needs_new_place(const struct demand *demand, const struct demand *first)
{
	bool is_short =
		demand->must_stand && (demand->kind == SHOWN_NUMBER || demand->kind == SHOWN_NONE ||
				       demand->text.cells + demand->text.slims <= SHORT_WORD);

	return (first->kind == SHOWN_NONE && !is_short) || (demand->meter && !first->meter) ||
	       ((demand->text.tall || demand->unit.tall) && !first->text.tall && !first->unit.tall);
}

const struct crisp_font *demand_least_font(const struct demand *demand)
{
	bool is_digits = demand->must_stand && !demand->text.has_m && !demand->unit.has_m;

	return text_font(is_digits ? TEXT_LEAST_DIGITS_HEIGHT : TEXT_LEAST_HEIGHT);
}

const struct crisp_font *unit_font(const struct crisp_font *font)
{
	if (font->height <= 12)
		return font;
	return text_font(font->height < 20 ? 10 : MAX(font->height / 2, 12));
}

int unit_space(const struct crisp_font *font, bool is_apart)
{
	return 1 + (is_apart ? unit_font(font)->width / 3 : font->height >= 14);
}
