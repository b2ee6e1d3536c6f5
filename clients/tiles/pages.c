#include "clients/tiles/pages.h"

#include <stdlib.h>
#include <string.h>

struct spacing {
	int side_margin, top_margin, column_gutter, row_gutter;
	/* No tile is smaller, unless the panel is. */
	int least_width, least_height;
	/* Of width to height: the shape in which a tile reads best. */
	double shape;
};

struct planner {
	struct pages *pages;
	struct readings *readings;
	const struct layout *layout;
	struct box box;
	struct theme theme;
	struct spacing spacing;
	int least_line_height;
	/* For each reading, whether the layout has a place for it. */
	bool *placed;
};

static struct spacing spacing_for(struct theme theme)
{
	if (theme.gap > 2)
		return (struct spacing){ 8, 4, 8, 9, 92, 44, 2 };
	if (theme.gap > 1)
		return (struct spacing){ 4, 2, 8, 5, 56, 30, 2.5 };
	return (struct spacing){ 1, 0, 4, 2, 58, 23, 4 };
}

static int how_many(int room, int least, int gutter)
{
	return MAX((room + gutter) / (least + gutter), 1);
}

static int most_columns(const struct planner *planner, struct box room)
{
	return how_many(room.width, planner->spacing.least_width, planner->spacing.column_gutter);
}

static int least_height(const struct planner *planner, int width)
{
	return planner->theme.gap == 1 && width >= TILE_LINE_WIDTH ? planner->least_line_height
								   : planner->spacing.least_height;
}

/* A page with no tiles yet. */
static struct page blank_page(const struct planner *planner, const struct layout_screen *described,
			      bool is_one_of_many)
{
	struct spacing spacing = planner->spacing;
	struct box box = planner->box;
	struct page page = {
		.described = described,
		.room = box_inset(box, spacing.side_margin, spacing.top_margin),
		.column_gutter = spacing.column_gutter,
		.row_gutter = spacing.row_gutter,
	};
	int band = sheet_title_height(planner->theme) + (spacing.top_margin == 0);
	int marker = is_one_of_many ? DIV_ROUND_UP(planner->theme.gap, 2) : 0;

	page.marker = (struct box){ 0, box.height - marker, box.width, marker };
	if (marker)
		page.room.height -= MIN(spacing.top_margin ? marker : 2, page.room.height);
	page.has_band = described && (described->title[0] || described->clock) &&
			page.room.height - band >= least_height(planner, page.room.width);
	if (page.has_band) {
		page.room.y += band;
		page.room.height -= band;
	}
	return page;
}

/* A small panel that is wide enough has a list, which gives a label and a text the most room. */
static struct grid_limits grid_limits(const struct planner *planner, struct box room)
{
	struct spacing spacing = planner->spacing;
	int height = least_height(planner, room.width);
	int width = height < spacing.least_height ? TILE_LINE_WIDTH : spacing.least_width;

	return (struct grid_limits){
		how_many(room.width, width, spacing.column_gutter),
		how_many(room.height, height, spacing.row_gutter),
		spacing.shape,
	};
}

/* The first tile is made wider where the last row would not be full. */
static void fill_grid(struct cell *cells, int count, int columns)
{
	int spare = DIV_ROUND_UP(count, columns) * columns - count;

	for (int i = 0; i < count; i++) {
		cells[i].width = i == 0 ? 1 + spare : 1;
		cells[i].starts_row = i == 0 || (i + spare) % columns == 0;
	}
}

struct row {
	int count, shares, narrowest, widest;
	/* A shared graph takes two. */
	int height_shares;
};

static struct row row_at(const struct cell *cells, const struct cell *end)
{
	struct row row = { .narrowest = cells->width, .height_shares = 1 };

	do {
		row.shares += cells->width;
		row.narrowest = MIN(row.narrowest, cells->width);
		row.widest = MAX(row.widest, cells->width);
		row.height_shares = cells->names[1] ? 2 : row.height_shares;
		row.count++;
	} while (++cells < end && !cells->starts_row);
	return row;
}

static int narrowest_pixels(const struct planner *planner, struct box room, struct row row)
{
	return sheet_cell(room, 0, row.narrowest, row.shares, planner->spacing.column_gutter).width;
}

/* Breaks a row that has too many tiles, and evens out widths that would leave one too narrow. */
static void fit_rows(const struct planner *planner, struct box room, struct cell *cells,
		     const struct cell *end)
{
	while (cells < end) {
		struct row row = row_at(cells, end);
		int parts = DIV_ROUND_UP(row.count, most_columns(planner, room));

		if (parts > 1) {
			cells[row.count / parts].starts_row = true;
		} else if (row.widest > row.narrowest &&
			   narrowest_pixels(planner, room, row) < planner->spacing.least_width) {
			for (int i = 0; i < row.count; i++)
				cells[i].width -= cells[i].width == row.widest;
		} else {
			cells += row.count;
		}
	}
}

/* How many of the cells go on the first page. All its rows are equally high. */
static size_t count_on_page(const struct planner *planner, struct box room,
			    const struct cell *cells, const struct cell *end, int most_shares)
{
	int shares = 0, height = 0;
	size_t count = 0;

	while (cells + count < end) {
		struct row row = row_at(cells + count, end);

		shares += row.height_shares;
		height = MAX(height, least_height(planner, narrowest_pixels(planner, room, row)));
		if (count &&
		    shares > MIN(how_many(room.height, height, planner->spacing.row_gutter),
				 most_shares))
			break;
		count += row.count;
	}
	return count;
}

static int count_pages(const struct planner *planner, struct box room, const struct cell *cells,
		       const struct cell *end, int most_shares)
{
	int count = 1;

	while ((cells += count_on_page(planner, room, cells, end, most_shares)) < end)
		count++;
	return count;
}

static int count_height_shares(const struct cell *cells, const struct cell *end)
{
	int shares = 0;

	for (; cells < end; cells += row_at(cells, end).count)
		shares += row_at(cells, end).height_shares;
	return shares;
}

/* Where the margin is a whole byte, so is each left edge: a digit then changes fewer bytes. */
static struct box on_byte_column(const struct planner *planner, struct box box)
{
	int shift = planner->spacing.side_margin == 8 ? -box.x & 7 : 0;

	if (box.width - shift >= planner->spacing.least_width) {
		box.x += shift;
		box.width -= shift;
	}
	return box;
}

static void place_cells(const struct planner *planner, struct page *page)
{
	struct cell *cell = page->cells, *end = cell + page->cell_count;
	struct box room = page->room;
	int shares = count_height_shares(cell, end), above = 0;
	int least = least_height(planner, room.width);

	/* There is room for a line between the rows. */
	if (page->row_gutter < 3 && how_many(room.height, MAX(least, 18), 3) >= shares)
		page->row_gutter = 3;
	while (cell < end) {
		struct row row = row_at(cell, end);
		struct box turned = { .x = room.y, .width = room.height }, band = room;

		turned = sheet_cell(turned, above, row.height_shares, shares, page->row_gutter);
		band.y = turned.x;
		band.height = turned.width;
		above += row.height_shares;
		for (int before = 0; before < row.shares; before += cell++->width)
			cell->box = on_byte_column(planner,
						   sheet_cell(band, before, cell->width, row.shares,
							      page->column_gutter));
	}
}

static void add_page(struct planner *planner, struct page page, const char *screen,
		     struct cell *cells, size_t count)
{
	snprintf(page.screen, sizeof(page.screen), "%s", screen);
	page.cells = cells;
	page.cell_count = count;
	place_cells(planner, &page);
	planner->pages->list[planner->pages->count++] = page;
}

/* The pages share the tiles evenly. */
static void add_grid_pages(struct planner *planner, const char *screen, struct cell *cells,
			   int count)
{
	const struct layout_screen *described = layout_find(planner->layout, screen);
	struct page page = blank_page(planner, described, false);
	struct grid_limits limits = grid_limits(planner, page.room);

	if (count > limits.columns * limits.rows) {
		page = blank_page(planner, described, true);
		limits = grid_limits(planner, page.room);
	}
	page.count = DIV_ROUND_UP(count, limits.columns * limits.rows);
	for (; page.number < page.count; page.number++) {
		int here = DIV_ROUND_UP(count, page.count - page.number);

		fill_grid(cells, here, sheet_columns(page.room, here, limits));
		add_page(planner, page, screen, cells, here);
		cells += here;
		count -= here;
	}
}

/* The pages share the rows as evenly as they can. */
static void add_row_pages(struct planner *planner, const struct layout_screen *described,
			  struct cell *cells, struct cell *end)
{
	struct page page = blank_page(planner, described, false);
	int shares;

	fit_rows(planner, page.room, cells, end);
	shares = count_height_shares(cells, end);
	if (count_pages(planner, page.room, cells, end, shares) > 1)
		page = blank_page(planner, described, true);
	page.count = count_pages(planner, page.room, cells, end, shares);
	shares = DIV_ROUND_UP(shares, page.count);
	while (count_pages(planner, page.room, cells, end, shares) > page.count)
		shares++;
	for (; cells < end; page.number++) {
		size_t here = count_on_page(planner, page.room, cells, end, shares);

		add_page(planner, page, described->name, cells, here);
		cells += here;
	}
}

/* By its name, or else by what its tile says, which is how to choose between two owners. */
static struct reading *find_reading(const struct readings *readings, const char *name,
				    const char *screen)
{
	struct reading *best = NULL;
	int best_rank = 0;

	for (size_t i = 0; name && i < readings->count; i++) {
		struct reading *reading = &readings->list[i];
		int rank = layout_same_name(reading->name, name) ? 4 : 0;

		if (!rank && layout_same_name(reading->shown_label, name))
			rank = 2;
		rank += rank && layout_same_name(reading->screen, screen);
		if (rank > best_rank) {
			best = reading;
			best_rank = rank;
		}
	}
	return best;
}

/* Writes the cells of the screen's rows, and returns whether any has a reading. */
static bool describe_cells(struct planner *planner, const struct layout_screen *described,
			   struct cell *cells)
{
	bool any = false;

	for (size_t i = 0; i < described->tile_count; i++) {
		const struct layout_tile *tile = &planner->layout->tiles[described->first_tile + i];

		cells[i] = (struct cell){
			.names = { tile->name, tile->second },
			.width = tile->width,
			.starts_row = tile->starts_row,
		};
		for (int j = 0; j < 2; j++) {
			struct reading *reading =
				find_reading(planner->readings, cells[i].names[j], described->name);

			cells[i].readings[j] = reading;
			if (reading)
				any = planner->placed[reading - planner->readings->list] = true;
		}
	}
	return any;
}

/* The screen's rows come first, and then its readings that no row names. */
static void add_screen(struct planner *planner, const char *screen)
{
	const struct layout_screen *described = layout_find(planner->layout, screen);
	struct cell *cells = planner->pages->cells + planner->pages->cell_count;
	size_t named = described ? described->tile_count : 0, count = named;
	bool any = described && describe_cells(planner, described, cells);

	for (size_t i = 0; i < planner->readings->count; i++) {
		struct reading *reading = &planner->readings->list[i];

		if (planner->placed[i] || !layout_same_name(reading->screen, screen))
			continue;
		cells[count] = (struct cell){ .readings = { reading }, .width = 1 };
		cells[count].starts_row = count == named;
		count++;
		any = planner->placed[i] = true;
	}
	if (!any)
		return;
	planner->pages->cell_count += count;
	if (named)
		add_row_pages(planner, described, cells, cells + count);
	else
		add_grid_pages(planner, screen, cells, (int)count);
}

static bool is_taken(const struct pages *pages, const char *screen)
{
	for (size_t i = 0; i < pages->count; i++)
		if (strcmp(pages->list[i].screen, screen) == 0)
			return true;
	return false;
}

/* A number that is some other screen's name is passed over. */
static void name_further_pages(struct pages *pages)
{
	for (size_t i = 0; i < pages->count; i++) {
		struct page *page = &pages->list[i];
		int size = (int)strnlen(page->screen, TRIPLANE_MAX_NAME - sizeof("-2147483647"));
		char name[NAME_SIZE];

		if (page->number == 0)
			continue;
		while ((page->screen[size] & 0xc0) == 0x80)
			size--;
		for (int number = page->number + 1;; number++) {
			snprintf(name, sizeof(name), "%.*s-%d", size, page->screen, number);
			if (!is_taken(pages, name))
				break;
		}
		memcpy(page->screen, name, sizeof(name));
	}
}

int pages_init(struct pages *pages, struct readings *readings, const struct layout *layout,
	       struct box box, struct error *error)
{
	size_t most = readings->count + layout->tile_count + 1;
	struct planner planner = {
		.pages = pages,
		.readings = readings,
		.layout = layout,
		.box = { 0, 0, box.width, box.height },
		.theme = theme_for_panel(box.width, box.height),
		.placed = calloc(most, sizeof(bool)),
	};

	*pages = (struct pages){
		.list = calloc(most, sizeof(struct page)),
		.cells = calloc(most, sizeof(struct cell)),
	};
	if (!planner.placed || !pages->list || !pages->cells) {
		free(planner.placed);
		pages_finish(pages);
		return error_set(error, "out of memory");
	}
	planner.spacing = spacing_for(planner.theme);
	planner.least_line_height = ICON_GRID;
	for (size_t i = 0; i < readings->count; i++) {
		if (!label_is_tall(readings->list[i].label))
			continue;
		planner.least_line_height = LABEL_TALL_HEIGHT;
		planner.spacing.least_height =
			MAX(planner.spacing.least_height, LABEL_TALL_HEIGHT + 12);
	}
	/* A row takes a reading from its own screen, so all rows are filled first. */
	for (size_t i = 0; i < layout->screen_count; i++)
		describe_cells(&planner, &layout->screens[i], pages->cells);
	for (size_t i = 0; i < layout->screen_count; i++)
		add_screen(&planner, layout->screens[i].name);
	for (size_t i = 0; i < readings->count; i++)
		if (!planner.placed[i])
			add_screen(&planner, readings->list[i].screen);
	name_further_pages(pages);
	free(planner.placed);
	return 0;
}

void pages_finish(struct pages *pages)
{
	free(pages->list);
	free(pages->cells);
	*pages = (struct pages){ 0 };
}

size_t pages_limit(struct pages *pages, size_t most)
{
	size_t before = pages->count;

	while (pages->count > most) {
		struct page *last = pages->list, *end = pages->list + --pages->count;

		for (struct page *page = pages->list; page <= end; page++)
			last = page->number >= last->number ? page : last;
		for (struct page *page = last - last->number; page < last; page++)
			page->count--;
		memmove(last, last + 1, (end - last) * sizeof(*last));
	}
	return before - pages->count;
}
