#include "clients/tiles/rows.h"

#include <limits.h>

#include "clients/tiles/parts.h"

#define MOST_IN_ROW 16

/* The tiles from `first` up to `end`. */
struct row {
	struct tile *first, *end;
};

struct filler {
	struct screen *screen;
	const struct plan *plan;
	struct outcome outcome;
};

static bool is_text(const struct tile *tile)
{
	return tile->entries[0].demand.kind == SHOWN_TEXT;
}

static bool is_list(const struct tile *tile)
{
	return tile->entries[0].demand.kind == SHOWN_LIST;
}

static int count_lines(const struct tile *tile, const struct plan *plan)
{
	const struct demand *demand = &tile->entries[0].demand;
	int width = demand_width(demand, plan->style.value_fonts[tile->size]);
	int room = MAX(tile_value_room(tile, &plan->style), 1);

	if (tile->form == TILE_LINE || demand->must_stand)
		return 1;
	if (is_list(tile))
		return demand->lines;
	return MIN(demand->lines * (width <= room ? 1 : DIV_ROUND_UP(width * 6 / 5, room)),
		   plan->most_lines);
}

enum tile_size tile_usual_size(const struct tile *tile, enum tile_form form)
{
	enum layout_row row = tile->written ? tile->written->row : LAYOUT_ROW_USUAL;

	if (tile->entry_count > 1)
		return TILE_TEXT;
	if (row == LAYOUT_ROW_LARGE)
		return TILE_LARGE;
	return is_text(tile) || is_list(tile) || (row == LAYOUT_ROW_SLIM && form == TILE_STACK)
		       ? TILE_TEXT
		       : TILE_NUMBER;
}

/* A list, a large tile and a value that a line has no room for are stacks, if a page has room. */
static void choose_form(const struct filler *filler, struct tile *tile)
{
	const struct plan *plan = filler->plan;
	enum layout_row row = tile->written ? tile->written->row : LAYOUT_ROW_USUAL;
	bool is_pair = tile->entry_count > 1, is_slim = row == LAYOUT_ROW_SLIM && !is_list(tile);
	struct box room = filler->screen->room;

	tile->form = is_pair || is_slim ? TILE_LINE : plan->form;
	tile->size = tile_usual_size(tile, plan->form);
	if (is_pair || is_slim || tile->form == TILE_STACK)
		return;
	if (tile->size != TILE_LARGE && !is_list(tile) &&
	    MIN(tile->entries[0].demand.lines, plan->most_lines) == 1 &&
	    tile_least_width(tile, &plan->style) <= room.width)
		return;
	tile->form = TILE_STACK;
	tile->lines = 1;
	if (tile_measure(tile, &plan->style).height > room.height) {
		tile->form = TILE_LINE;
		tile->size = is_text(tile) || is_list(tile) ? TILE_TEXT : TILE_NUMBER;
	}
}

static int gutter(const struct filler *filler)
{
	return filler->plan->style.spacing->gutter;
}

/* Each tile's part of this includes the gutter after it. */
static int full_width(const struct filler *filler)
{
	return filler->screen->room.width + gutter(filler);
}

/* `share` of `shares` across the room. */
static int edge_at(const struct filler *filler, int share, int shares)
{
	struct box room = filler->screen->room;
	int grid = filler->plan->style.spacing->grid,
	    x = full_width(filler) * share / MAX(shares, 1);

	return room.x + (share == shares ? x : (x + grid / 2) / grid * grid);
}

static void place_across(const struct filler *filler, struct row row, const int *shares, int total)
{
	int before = 0;

	for (struct tile *tile = row.first; tile < row.end; tile++) {
		tile->box.x = edge_at(filler, before, total);
		before += *shares++;
		tile->box.width =
			MAX(edge_at(filler, before, total) - gutter(filler) - tile->box.x, 0);
	}
}

/* Columns that are left over go to a tile that has a use for them. */
static void share_spare_columns(struct filler *filler, struct row row, int *spans, int spare)
{
	bool is_last = row.end == filler->screen->tiles + filler->screen->tile_count;
	int taker = -1;

	for (int i = 0; row.first + i < row.end; i++)
		if (row.first[i].size == TILE_TEXT ||
		    (taker < 0 && tile_meter(&row.first[i]) == SHOWN_GRAPH))
			taker = i;
	/* The values of a list all end at the right edge. */
	if (taker >= 0 || (filler->plan->form == TILE_LINE && row.end == row.first + 1 && !is_last))
		spans[MAX(taker, 0)] += spare;
	/* An empty place at the end is less of a blemish than one in the middle. */
	spare *= filler->plan->form == TILE_LINE ? 3 : 1;
	if (taker < 0 || row.end - row.first > 1)
		filler->outcome.uneven += is_last ? spare : 3 * spare;
}

/* As many as fit, each in as many columns as it wants. */
static struct row fill_columns(struct filler *filler, struct tile *first, struct tile *end)
{
	const struct plan *plan = filler->plan;
	int spans[MOST_IN_ROW] = { 0 }, used = 0, columns = plan->columns;
	int width = full_width(filler);
	struct row row = { first, first };

	for (; row.end < end && used < columns; row.end++) {
		int wanted, span;

		choose_form(filler, row.end);
		wanted =
			tile_wanted_width(row.end, &plan->style, plan->most_lines) + gutter(filler);
		span = CLAMP(DIV_ROUND_UP(wanted * columns, width), 1, columns);
		if (used + span > columns)
			break;
		used += spans[row.end - first] = span;
		/* A wide number breaks the grid, where a wide text does not seem to. */
		if (span > 1 && (span < columns || row.end->size == TILE_NUMBER))
			filler->outcome.uneven += span < columns ? 2 : 1;
	}
	share_spare_columns(filler, row, spans, columns - used);
	place_across(filler, row, spans, columns);
	if (plan->has_wide_lines && columns > 1 && row.end == first + 1 && is_text(first) &&
	    first->entries[0].demand.lines == 1 && first->box.width == filler->screen->room.width)
		first->form = TILE_LINE;
	return row;
}

/* Returns their sum. */
static int measure_widths(const struct filler *filler, struct row row, bool wanted, int *widths)
{
	const struct plan *plan = filler->plan;
	int sum = 0;

	for (struct tile *tile = row.first; tile < row.end; tile++)
		sum += *widths++ = gutter(filler) +
				   (wanted ? tile_wanted_width(tile, &plan->style, plan->most_lines)
					   : tile_least_width(tile, &plan->style));
	return sum;
}

/* By the layout's shares, but a tile that needs more takes it from those with some to spare. */
static void share_width(struct filler *filler, struct row row)
{
	int width = full_width(filler), count = (int)(row.end - row.first);
	int needs[MOST_IN_ROW] = { 0 }, widths[MOST_IN_ROW] = { 0 };
	int shares = 0, lack = 0, spare = 0, total = 0;

	if (measure_widths(filler, row, true, needs) > width)
		measure_widths(filler, row, false, needs);
	for (int i = 0; i < count; i++)
		shares += row.first[i].written->width;
	for (int i = 0; i < count; i++) {
		widths[i] = MAX(width * row.first[i].written->width / MAX(shares, 1), 1);
		lack += MAX(needs[i] - widths[i], 0);
		spare += MAX(widths[i] - needs[i], 0);
	}
	for (int i = 0; i < count; i++) {
		if (lack && spare)
			widths[i] = widths[i] <= needs[i]
					    ? needs[i]
					    : widths[i] - (widths[i] - needs[i]) * lack / spare;
		total += widths[i] = MAX(widths[i], 1);
	}
	filler->outcome.uneven += lack && count > 1 ? 2 : 0;
	place_across(filler, row, widths, total);
}

/* The layout's row, or its first part if it is too long. */
static struct row fill_written(struct filler *filler, struct tile *first, struct tile *end)
{
	struct row row = { first, first };
	int widths[MOST_IN_ROW], count = 1;

	while (first + count < end && first[count].written && !first[count].written->starts_row &&
	       count < MOST_IN_ROW)
		count++;
	for (int i = 0; i < count; i++)
		choose_form(filler, first + i);
	if (filler->plan->has_wide_lines && count == 1 && first->size != TILE_LARGE &&
	    first->entries[0].demand.lines == 1 && !is_list(first))
		first->form = TILE_LINE;
	for (int parts = 1; row.end != first + 1; parts++) {
		row.end = first + DIV_ROUND_UP(count, parts);
		if (measure_widths(filler, row, false, widths) <= full_width(filler))
			break;
	}
	filler->outcome.split += row.end < first + count;
	share_width(filler, row);
	return row;
}

static bool wants_rule(const struct filler *filler, const struct tile *tile)
{
	return tile->form == TILE_STACK && (filler->plan->form == TILE_STACK || is_list(tile));
}

/* A line has no space of its own under it. A text with no label goes with a large tile above it. */
static int height_of_rule(const struct filler *filler, const struct tile *tile)
{
	const struct tile *above = tile - 1;

	if ((!wants_rule(filler, tile) && !wants_rule(filler, above)) ||
	    (above->size == TILE_LARGE && !tile->entries[0].label.text[0]))
		return 0;
	return above->form == TILE_LINE ? 2 : 1;
}

static void measure_row(struct filler *filler, struct row row)
{
	struct row_measures all = { 0 };
	int height = filler->screen->room.height;

	for (struct tile *tile = row.first; tile < row.end; tile++) {
		struct row_measures own;

		tile->lines = count_lines(tile, filler->plan);
		own = tile_measure(tile, &filler->plan->style);
		/* A list that is too long has a whole page, and shows as many lines as fit. */
		if (own.height > height && is_list(tile))
			all.height = height;
		while (own.height > height && tile->lines > 1) {
			tile->lines =
				MAX(MIN(tile->lines - 1, tile->lines * height / own.height + 1), 1);
			own = tile_measure(tile, &filler->plan->style);
		}
		all.height = MAX(all.height, own.height);
		all.above = MAX(all.above, own.above);
		all.has_meter_under |= own.has_meter_under;
		all.stretches |= own.stretches;
	}
	filler->outcome.too_high += all.height > height;
	all.height = MIN(all.height, height);
	for (struct tile *tile = row.first; tile < row.end; tile++) {
		tile->row = all;
		tile->starts_row = tile == row.first;
		tile->starts_page = false;
	}
	row.first->rule_above =
		row.first > filler->screen->tiles ? height_of_rule(filler, row.first) : 0;
}

/* What is on the page so far. */
struct page_use {
	int height, rows, tiles;
};

/* Returns whether the row starts a page. */
static bool add_to_page(struct page_use *use, const struct screen *screen, struct row row,
			int most_rows)
{
	int count = (int)(row.end - row.first), most_tiles = screen->written->per_page;
	int height = use->height + row.first->rule_above + row.first->row.height;

	row.first->starts_page = use->rows == 0 || use->rows == most_rows ||
				 height > screen->room.height ||
				 (most_tiles && use->tiles + count > most_tiles);
	if (row.first->starts_page)
		*use = (struct page_use){ row.first->row.height, 1, count };
	else
		*use = (struct page_use){ height, use->rows + 1, use->tiles + count };
	return row.first->starts_page;
}

struct outcome rows_fill(struct screen *screen, const struct plan *plan, int most_pages)
{
	struct tile *next = screen->tiles, *end = next + screen->tile_count;
	struct filler filler = { .screen = screen, .plan = plan };
	struct page_use use = { 0 };

	while (next < end && filler.outcome.pages <= most_pages) {
		struct row row = next->written ? fill_written(&filler, next, end)
					       : fill_columns(&filler, next, end);

		measure_row(&filler, row);
		filler.outcome.pages += add_to_page(&use, screen, row, INT_MAX);
		next = row.end;
	}
	return filler.outcome;
}

/* It is empty if `first` is the end. */
static struct row row_at(struct tile *first, const struct tile *end)
{
	struct row row = { first, first + (first < end) };

	while (row.end < end && !row.end->starts_row)
		row.end++;
	return row;
}

static int break_pages(struct screen *screen, int most_rows)
{
	struct tile *end = screen->tiles + screen->tile_count;
	struct page_use use = { 0 };
	int pages = 0;

	for (struct row row = row_at(screen->tiles, end); row.first < end;
	     row = row_at(row.end, end))
		pages += add_to_page(&use, screen, row, most_rows);
	return pages;
}

/* Every row gets the same part of what is spare, but for rows with a use for more. */
static void place_down(struct box room, struct tile *first, struct tile *end)
{
	int spare = room.height, rows = 0, stretching = 0, lowest = INT_MAX, each, more, y;

	first->rule_above = 0;
	for (struct row row = row_at(first, end); row.first < end; row = row_at(row.end, end)) {
		spare -= row.first->rule_above + row.first->row.height;
		stretching += row.first->row.stretches;
		lowest = MIN(lowest, row.first->row.height);
		rows++;
	}
	each = spare / MAX(rows, 1);
	each = stretching ? MIN(each / 2, lowest / 4) : each;
	spare -= rows * each;
	more = stretching ? spare / stretching : 0;
	y = room.y + (spare - more * stretching) / 2;
	for (struct row row = row_at(first, end); row.first < end; row = row_at(row.end, end)) {
		int height = row.first->row.height + each + (row.first->row.stretches ? more : 0);

		y += row.first->rule_above;
		for (struct tile *tile = row.first; tile < row.end; tile++) {
			tile->box.y = y;
			tile->box.height = height;
		}
		y += height;
	}
}

void rows_spread(struct screen *screen, int pages)
{
	struct tile *end = screen->tiles + screen->tile_count;

	for (int most_rows = 1; break_pages(screen, most_rows) > pages;)
		most_rows++;
	for (struct tile *first = screen->tiles, *next; first < end; first = next) {
		for (next = first + 1; next < end && !next->starts_page;)
			next++;
		place_down(screen->room, first, next);
	}
}
