#include "clients/tiles/arrange.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "clients/tiles/parts.h"
#include "clients/tiles/score.h"

#define MOST_COLUMNS 8
#define MOST_LINES 3
/* Words as large as the largest numbers would outweigh them. */
#define LARGEST_TEXT 32
/* On a lower panel, a title is left out if it would cost a page. */
#define TITLED_HEIGHT 40
/* One number may make the others smaller by this many fonts. Past that, it shrinks alone. */
#define MOST_REFITS 2

/* clang-format off */
static const struct {
	int least_width, least_height;
	struct spacing spacing;
} spacings[] = {
	/*            side tops  across down gutter bar graph fonts           digits grid */
	{ 200, 199, { 8,   3, 2, 8,     3,   1,     32, 16,   12, 24, 14, 20, 20,    8 } },
	{ 200, 100, { 4,   2, 1, 6,     2,   5,     24, 12,   9,  14, 10, 12, 15,    1 } },
	{ 100, 100, { 3,   2, 1, 5,     2,   3,     20, 12,   9,  14, 10, 12, 15,    1 } },
	{ 180, 0,   { 3,   1, 1, 5,     1,   5,     20, 9,    9,  12, 10, 10, 10,    1 } },
	{ 80,  0,   { 2,   1, 1, 4,     1,   3,     16, 9,    9,  12, 10, 10, 10,    1 } },
	{ 0,   0,   { 1,   1, 1, 3,     1,   3,     14, 8,    9,  12, 10, 10, 10,    1 } },
};
/* clang-format on */

struct search {
	struct screen *screen;
	/* Which choices make a difference to this screen. */
	struct census census;
	bool has_meters, has_wrapping, has_shared_row;
	int unwritten;
	/* Has what any of its labels has. */
	struct shape labels;
	/* No plan can have fewer. */
	int least_pages;

	/* The plan to try, and the best so far. */
	struct plan plan, best;
	struct outcome best_outcome;
	double best_score;
};

static const struct spacing *spacing_for(int width, int height)
{
	size_t i = 0;

	while (width < spacings[i].least_width || height < spacings[i].least_height)
		i++;
	return &spacings[i].spacing;
}

static void survey(struct search *search, const struct tile *tile)
{
	const struct entry *entry = tile->entries;
	enum tile_size size = tile_usual_size(tile, TILE_STACK);

	search->census.sizes[size]++;
	search->census.has_icons |= entry->reading && entry->reading->icon[0];
	search->plan.style.has_large |= size == TILE_LARGE;
	search->has_meters |= entry->demand.meter != SHOWN_NO_METER;
	search->has_wrapping |= entry->demand.kind == SHOWN_TEXT && !entry->demand.must_stand;
	search->has_shared_row |= tile->written && !tile->written->starts_row;
	search->unwritten += !tile->written;
	for (; entry < tile->entries + tile->entry_count; entry++) {
		search->labels.borrows |= entry->label.shape.borrows;
		search->labels.tall |= entry->label.shape.tall;
		search->labels.rises |= entry->label.shape.rises;
	}
}

/* Whether no arrangement of rows could make the plan the best. */
static bool is_beaten(const struct search *search)
{
	return search->best_outcome.pages <= search->least_pages &&
	       !search->best_outcome.too_high &&
	       score_style(&search->plan, &search->census) <= search->best_score;
}

/* Returns false if it needs more room than the best, as any plan with larger type then does. */
static bool try_plan(struct search *search)
{
	struct outcome best = search->best_outcome;
	struct outcome outcome =
		rows_fill(search->screen, &search->plan, best.too_high ? INT_MAX : best.pages);
	bool is_smaller = outcome.too_high != best.too_high ? outcome.too_high < best.too_high
							    : outcome.pages < best.pages;
	double score;

	if (!is_smaller && (outcome.too_high != best.too_high || outcome.pages != best.pages))
		return false;
	if (!is_smaller && is_beaten(search))
		return true;
	style_align_meters(&search->plan.style, search->screen->tiles, search->screen->tile_count);
	score = score_style(&search->plan, &search->census) -
		score_faults(search->screen, &search->plan, outcome);
	if (is_smaller || score > search->best_score) {
		search->best = search->plan;
		search->best_outcome = outcome;
		search->best_score = score;
	}
	return true;
}

/* A text is no smaller than its label, and no larger than the numbers. False if none has room. */
static bool try_text_fonts(struct search *search, bool is_first)
{
	struct style *style = &search->plan.style;
	const struct crisp_font **text = &style->value_fonts[TILE_TEXT], *largest = *text,
				*least = largest;
	const int *sizes = search->census.sizes;
	bool any = false;

	if (sizes[TILE_TEXT] && (sizes[TILE_NUMBER] || sizes[TILE_LARGE]))
		least = text_font(MIN(MAX(style->label_font->height, style->spacing->value_height),
				      largest->height));
	for (*text = least; *text && (*text)->height <= largest->height;
	     *text = text_larger(*text)) {
		/* The first is tried in any case, to learn whether the numbers have room. */
		if (((is_first && !any) || !is_beaten(search)) && !try_plan(search))
			break;
		any = true;
	}
	*text = largest;
	return any;
}

/* A label is plainly smaller than its value, unless both are small. */
static const struct crisp_font *largest_label_font(const struct spacing *spacing,
						   const struct crisp_font *number)
{
	int height = number->height < 20   ? 10
		     : number->height < 28 ? 12
		     : number->height < 48 ? 14
		     : number->height < 56 ? 20
					   : 24;

	return text_font(CLAMP(height, spacing->label_height, spacing->largest_label_height));
}

static bool try_label_fonts(struct search *search)
{
	struct style *style = &search->plan.style;
	const struct crisp_font *largest = style->label_font;
	const struct crisp_font *least = text_font(style->spacing->label_height);

	for (const struct crisp_font *label = least; label->height <= largest->height;
	     label = text_larger(label)) {
		style->label_font = label;
		style->label_reach = shape_reach(&search->labels, label);
		if (!try_text_fonts(search, label == least))
			return label != least;
	}
	return true;
}

static void try_number_fonts(struct search *search)
{
	struct style *style = &search->plan.style;
	const struct crisp_font *number = text_font(style->spacing->value_height);

	for (bool has_room = true; has_room && number; number = text_larger(number)) {
		style->value_fonts[TILE_NUMBER] = number;
		style->value_fonts[TILE_TEXT] = text_font(MIN(number->height, LARGEST_TEXT));
		style->value_fonts[TILE_LARGE] = text_font(MAX(number->height * 3 / 2, 14));
		style->label_font = largest_label_font(style->spacing, number);
		if (!is_beaten(search))
			has_room = try_label_fonts(search);
	}
}

/*
 * The order lets most plans be given up early: for one page, those that usually look best come
 * first, and for several pages, those that need the least room.
 */
static void try_plans(struct search *search)
{
	enum {
		STACKS = 1,
		WRAPS = 2,
		WIDE_LINES = 4,
		ICONS = 8,
		METERS_UNDER = 16,
		ALL = 32
	};
	struct plan *plan = &search->plan;
	const struct spacing *spacing = plan->style.spacing;
	const int *sizes = search->census.sizes;
	int narrowest = 2 * spacing->side + 6 * text_font(spacing->label_height)->width;
	int columns =
		MIN(MIN(search->screen->room.width / narrowest, MOST_COLUMNS), search->unwritten);
	bool has_wide = (sizes[TILE_TEXT] && sizes[TILE_NUMBER] > 1) || search->has_shared_row;
	int useful = STACKS | (search->has_wrapping ? WRAPS : 0) | (has_wide ? WIDE_LINES : 0) |
		     (search->census.has_icons ? ICONS : 0) |
		     (search->has_meters ? METERS_UNDER : 0);

	if (search->screen->written->per_page)
		columns = MIN(columns, search->screen->written->per_page);
	for (int i = 0; i < ALL; i++) {
		int choices = search->least_pages == 1
				      ? i ^ (useful & (STACKS | ICONS | METERS_UNDER))
				      : i;

		if ((choices & ~useful) || (choices & (STACKS | WIDE_LINES)) == WIDE_LINES)
			continue;
		plan->form = choices & STACKS ? TILE_STACK : TILE_LINE;
		plan->most_lines = choices & WRAPS ? MOST_LINES : 1;
		plan->has_wide_lines = choices & WIDE_LINES;
		plan->style.has_icons = choices & ICONS;
		plan->style.meters_are_under = choices & METERS_UNDER;
		for (plan->columns = MAX(columns, 1); plan->columns > 0; plan->columns--)
			try_number_fonts(search);
	}
}

/* Leaves `best` with no spacing if every plan needs more room than `limit`. */
static struct search search_room(struct screen *screen, const struct spacing *spacing,
				 struct outcome limit)
{
	struct search search = {
		.screen = screen,
		.labels.descends = true,
		.least_pages = MIN(limit.pages, 2),
		.plan.style.spacing = spacing,
		.best_outcome = limit,
		.best_score = -HUGE_VAL,
	};

	for (size_t i = 0; i < screen->tile_count; i++)
		survey(&search, &screen->tiles[i]);
	try_plans(&search);
	return search;
}

/* On one page if that is possible, and otherwise beside the marks of the pages. */
static struct search search_page(struct screen *screen, const struct spacing *spacing,
				 struct box page, int title_height)
{
	struct search search;

	screen->title = (struct box){ 0, 0, page.width, title_height };
	screen->room = (struct box){ 0, title_height, page.width, page.height - title_height };
	search = search_room(screen, spacing, (struct outcome){ .pages = 1 });
	if (search.best.style.spacing)
		return search;
	screen->room.width = MAX(page.width - PAGE_MARK_WIDTH - MIN(spacing->side, 2), 1);
	return search_room(screen, spacing,
			   (struct outcome){ .pages = INT_MAX, .too_high = INT_MAX });
}

/* With the rule under it. */
static int height_of_title(const struct screen *screen, const struct spacing *spacing)
{
	struct shape shape = text_shape(screen->written->title);
	struct reach reach;

	shape.descends = true;
	reach = shape_reach(&shape, text_font(spacing->title_height));
	return 2 * spacing->stack_top + reach.above + reach.below + 1;
}

static struct search search_screen(struct screen *screen, struct box page, bool needs_title)
{
	const struct spacing *spacing = spacing_for(page.width, page.height);
	int title = height_of_title(screen, spacing), untitled_pages = INT_MAX;
	struct search search;

	if (screen->written->title[0] || screen->written->clock || screen->written->has_seconds ||
	    needs_title) {
		if (page.height < TITLED_HEIGHT && !needs_title)
			untitled_pages = search_page(screen, spacing, page, 0).best_outcome.pages;
		if (page.height - title >= spacing->value_height) {
			search = search_page(screen, spacing, page, title);
			if (search.best_outcome.pages <= untitled_pages &&
			    (needs_title || !search.best_outcome.too_high))
				return search;
		}
	}
	return search_page(screen, spacing, page, 0);
}

/* The tiles on the first `pages`, after rows_fill(). */
static size_t count_tiles(const struct screen *screen, int pages)
{
	size_t count = 0;

	while (count < screen->tile_count && (pages -= screen->tiles[count].starts_page) >= 0)
		count++;
	return count;
}

static bool fits_font(const struct tile *tile, const struct style *style)
{
	return demand_width(&tile->entries[0].demand, style->value_fonts[tile->size]) <=
		       tile_value_room(tile, style) &&
	       tile_measure(tile, style).height <= tile->box.height;
}

static bool large_tiles_fit(void *data, int height)
{
	struct screen *screen = data;

	screen->style.value_fonts[TILE_LARGE] = text_font(height);
	for (size_t i = 0; i < screen->tile_count; i++)
		if (screen->tiles[i].size == TILE_LARGE &&
		    !fits_font(&screen->tiles[i], &screen->style))
			return false;
	return true;
}

void arrange_screen(struct screen *screen, int width, int height, bool needs_title)
{
	struct box page = { 0, 0, width, height };
	struct search search = search_screen(screen, page, needs_title);
	int most_pages = screen->written->most_pages;

	rows_fill(screen, &search.best, INT_MAX);
	while (most_pages && search.best_outcome.pages > most_pages) {
		/* One at a time, since fewer tiles may have a better plan. */
		screen->tile_count =
			MIN(screen->tile_count - 1, count_tiles(screen, most_pages + 1));
		search = search_screen(screen, page, needs_title);
		rows_fill(screen, &search.best, INT_MAX);
	}
	screen->page_count = search.best_outcome.pages;
	rows_spread(screen, screen->page_count);
	screen->style = search.best.style;
	fit_height(FONTS_TILE, MAX(height * 2, TEXT_LEAST_HEIGHT),
		   screen->style.spacing->value_height, large_tiles_fit, screen);
	screen->first_style = screen->style;
	arrange_refit(screen);
}

/* Makes the font of a tile and its like small enough for its widest number, if that takes little.
 */
static void refit_tile(struct screen *screen, struct tile *tile)
{
	const struct crisp_font **shared = &screen->style.value_fonts[tile->size];
	const struct crisp_font *font = screen->first_style.value_fonts[tile->size];
	struct entry *entry = tile->entries;

	if (!entry->reading || entry->reading->first.kind != SHOWN_NUMBER || tile->entry_count > 1)
		return;
	entry->demand = entry->reading->widest;
	entry->demand.meter = entry->reading->first.meter;
	for (int i = 0; i <= MOST_REFITS && font->height >= screen->style.spacing->value_height;
	     i++) {
		if (demand_width(&entry->demand, font) <= tile_value_room(tile, &screen->style)) {
			*shared = font->height < (*shared)->height ? font : *shared;
			return;
		}
		font = text_smaller(font);
	}
	entry->demand = entry->reading->first;
}

bool arrange_refit(struct screen *screen)
{
	struct style before = screen->style;

	screen->style = screen->first_style;
	for (size_t i = 0; i < screen->tile_count; i++)
		refit_tile(screen, &screen->tiles[i]);
	style_align_meters(&screen->style, screen->tiles, screen->tile_count);
	return memcmp(before.value_fonts, screen->style.value_fonts, sizeof(before.value_fonts)) !=
		       0 ||
	       memcmp(before.meters, screen->style.meters, sizeof(before.meters)) != 0;
}
