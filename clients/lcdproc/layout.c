#include "clients/lcdproc/layout.h"

#include "clients/lcdproc/graphics.h"
#include "clients/lcdproc/turns.h"

/* Two solid cells and a space, on each side of a title. */
#define TITLE_MARGIN 3
#define DIGIT_COLUMNS 3
#define DIGIT_ROWS 4

/* A screen or a frame, as the widgets in it see it. */
struct place {
	struct pen pen;
	/* The part that is seen. */
	struct area area;
	/* The page's cell for position 1,1, which moves as it scrolls. */
	int column, row;
	/* The last column that a string can start in. */
	int width;
	uint64_t tick;
};

/* The ticks that it takes to go through some positions. */
static uint64_t pass_ticks(int positions, int speed)
{
	return speed > 0 ? (uint64_t)positions * speed : (uint64_t)MAX(positions / -speed, 1);
}

/* Goes from 0 up through the positions, and starts again. */
static int cycle(const struct place *place, int positions, int speed)
{
	uint64_t tick;

	if (positions <= 1 || speed == 0)
		return 0;
	place->pen.page->moving = true;
	tick = place->tick % pass_ticks(positions, speed);
	return speed > 0 ? tick / speed : tick * -speed;
}

/* Goes there and back. */
static int bounce(const struct place *place, int positions, int speed)
{
	int position = cycle(place, positions, speed);

	if (positions <= 1 || speed == 0 || place->tick / pass_ticks(positions, speed) % 2 == 0)
		return position;
	return positions - 1 - position;
}

/* Unlike a scroller, a frame that moves by several cells a tick carries the rest over. */
static int frame_offset(const struct place *place, int positions, int speed)
{
	if (positions <= 1 || speed >= 0)
		return cycle(place, positions, speed);
	place->pen.page->moving = true;
	return place->tick * -speed % positions;
}

/* A long title moves a cell a tick, and rests a tick at each end for each cell of its room. */
static int title_offset(int width, int room, uint64_t tick)
{
	int range = width - room, step;

	tick += width + range;
	step = MIN((int)(tick % width), range);
	return tick / width % 2 ? range - step : step;
}

void layout_title(const struct pen *pen, struct area area, const char *title, uint64_t tick)
{
	int width = area.right - area.left, room = width - 2 * TITLE_MARGIN, offset = 0;
	struct text text;

	if (room < 2)
		return;
	text_decode(&text, title);
	if (text.width > room) {
		pen->page->moving = true;
		offset = title_offset(text.width, room, tick);
	}
	pen_graphic(pen, area.left, area.top,
		    (struct cell){ CELL_BLOCK, .columns = width, .rows = 1 });
	pen_string(pen, area.left + TITLE_MARGIN - 1, area.top, " ");
	pen_text(pen, area.left + TITLE_MARGIN, area.top, &text, offset, room);
	pen_string(pen, area.left + TITLE_MARGIN + MIN(text.width, room), area.top, " ");
}

static void layout_marquee(const struct place *place, struct area box, const struct text *text,
			   int speed)
{
	int gap = (box.right - box.left) / 2, period = gap + text->width;
	int start = box.left - cycle(place, period, speed);
	struct pen pen = pen_within(place->pen, box);

	pen_graphic(&pen, box.left, box.top,
		    (struct cell){ .value = ' ', .columns = period, .rows = 1 });
	pen_text(&pen, start + gap, box.top, text, 0, text->width);
	pen_text(&pen, start + period + gap, box.top, text, 0, text->width);
}

/* A wide character that would straddle two rows goes to the second. */
static int next_row(const struct text *text, int first, int width)
{
	int next = first + width;

	return width > 1 && next < text->width && text->codes[next] == TEXT_TAIL ? next - 1 : next;
}

static void layout_paragraph(const struct place *place, struct area box, const struct text *text,
			     int speed)
{
	struct pen pen = pen_within(place->pen, box);
	int width = box.right - box.left, rows = 0, row;

	if (box.bottom <= box.top)
		return;
	for (int first = 0; first < text->width; first = next_row(text, first, width))
		rows++;
	row = box.top - bounce(place, rows - (box.bottom - box.top) + 1, speed);
	for (int first = 0; first < text->width; first = next_row(text, first, width))
		pen_text(&pen, box.left, row++, text, first, width);
}

static void layout_scroller(const struct place *place, struct area box, const struct widget *widget)
{
	int width = box.right - box.left, speed = widget->values.speed;
	struct text text;

	if (width <= 0)
		return;
	text_decode(&text, widget->text);
	if (text.width <= width)
		pen_text(&place->pen, box.left, box.top, &text, 0, width);
	else if (widget->values.direction == 'h')
		pen_text(&place->pen, box.left, box.top, &text,
			 bounce(place, text.width - width + 1, speed), width);
	else if (widget->values.direction == 'v')
		layout_paragraph(place, box, &text, speed);
	else
		layout_marquee(place, (struct area){ box.left, box.top, box.right, box.top + 1 },
			       &text, speed);
}

static void layout_bar(const struct pen *pen, int column, int row, const struct widget *widget)
{
	const struct grid *grid = &pen->page->grid;
	int length = MAX(widget->values.value, 0);
	struct cell bar = { CELL_HBAR, length, .columns = 1, .rows = 1 };

	if (widget->type == WIDGET_HBAR) {
		bar.columns = DIV_ROUND_UP(length, grid->cell_width);
	} else {
		bar.kind = CELL_VBAR;
		bar.rows = DIV_ROUND_UP(length, grid->cell_height);
	}
	pen_graphic(pen, column, row, bar);
}

/* Where there is no room for the labels and a bar, the labels go. */
static void layout_pbar(const struct pen *pen, int column, int row, const struct widget *widget)
{
	struct cell bar = { CELL_PBAR, .columns = MIN(widget->values.width, GRID_MAX), .rows = 1 };
	struct text begin, end;

	text_decode(&begin, widget->text);
	text_decode(&end, widget->end_text);
	if (begin.width + end.width + 2 > bar.columns)
		begin.width = end.width = 0;
	bar.columns -= begin.width + end.width;
	bar.value = (graphics_pbar_room(&pen->page->grid, bar.columns) *
			     CLAMP(widget->values.value, 0, 1000) +
		     500) /
		    1000;
	pen_text(pen, column, row, &begin, 0, begin.width);
	pen_graphic(pen, column + begin.width, row, bar);
	pen_text(pen, column + begin.width + bar.columns, row, &end, 0, end.width);
}

static void layout_digit(const struct place *place, int column, int digit)
{
	int room = place->area.bottom - place->area.top, rows = MIN(room, DIGIT_ROWS);
	struct cell graphic = { CELL_DIGIT, digit, .rows = rows,
				.columns = digit == DIGIT_COLON ? 1 : DIGIT_COLUMNS };

	if (digit <= DIGIT_COLON)
		pen_graphic(&place->pen, column, place->area.top + (room - rows) / 2, graphic);
}

static void layout_widget(const struct place *place, const struct widget *widget);

static void layout_frame(const struct place *outer, struct area box, const struct list *widgets,
			 const struct widget_values *frame)
{
	struct place place = {
		outer->pen, box, box.left, box.top, box.right - box.left, outer->tick
	};
	struct area clip = box;

	if (frame->height <= 0 || place.width <= 0 || box.bottom <= box.top)
		return;
	if (frame->direction == 'h' && frame->width > place.width) {
		place.column -= frame_offset(outer, frame->width - place.width + 1, frame->speed);
		place.width = frame->width;
	} else {
		/* LCDd lets what is in a frame run over its right edge. */
		clip.right = outer->pen.clip.right;
	}
	if (frame->direction == 'v')
		place.row -= frame_offset(outer, frame->height - (box.bottom - box.top) + 1,
					  frame->speed);
	place.pen = pen_within(outer->pen, clip);
	list_for_each(struct widget, widget, widgets, link)
		layout_widget(&place, widget);
}

static void layout_widget(const struct place *place, const struct widget *widget)
{
	const struct widget_values *values = &widget->values;
	const struct pen *pen = &place->pen;
	struct area box = { place->column + values->x - 1, place->row + values->y - 1,
			    place->column + values->right, place->row + values->bottom };
	bool placed = values->x > 0 && (values->y > 0 || widget->type == WIDGET_NUM);

	if (widget->type == WIDGET_TITLE ? !widget->text : !placed)
		return;
	switch (widget->type) {
	case WIDGET_STRING:
		pen_string(pen, MIN(box.left, place->column + place->width - 1), box.top,
			   widget->text);
		break;
	case WIDGET_TITLE:
		layout_title(pen, place->area, widget->text, place->tick);
		break;
	case WIDGET_HBAR:
	case WIDGET_VBAR:
		layout_bar(pen, box.left, box.top, widget);
		break;
	case WIDGET_PBAR:
		layout_pbar(pen, box.left, box.top, widget);
		break;
	case WIDGET_ICON:
		pen_icon(pen, box.left, box.top, values->icon);
		break;
	case WIDGET_NUM:
		layout_digit(place, box.left, values->value);
		break;
	case WIDGET_SCROLLER:
		layout_scroller(place, box, widget);
		break;
	case WIDGET_FRAME:
		layout_frame(place, box, &widget->children, values);
		break;
	}
}

/* Two beats a second, and a rest. */
static void layout_heartbeat(struct pen pen, uint64_t tick)
{
	bool open = tick % 8 == 0 || tick % 8 == 2;

	pen.page->moving = true;
	pen_icon(&pen, pen.page->grid.columns - 1, 0,
		 icon_find(open ? "HEART_OPEN" : "HEART_FILLED"));
}

void layout_screen(struct page *page, const struct model *model, const struct screen *screen,
		   uint64_t tick)
{
	struct place place = { .pen = page_start(page), .tick = tick };
	/* A screen that is higher than the display scrolls through once in its turn. */
	struct widget_values frame = {
		.height = screen->height,
		.direction = 'v',
		.speed = MAX(turns_duration_ticks(screen) / MAX(screen->height, 1), 1),
	};

	if (!screen->client) {
		layout_menu(&place.pen, &model->menu, tick);
		return;
	}
	layout_frame(&place, place.pen.clip, &screen->widgets, &frame);
	if (screen->heartbeat)
		layout_heartbeat(place.pen, tick);
	page_narrow_icons(page);
	if (screen->cursor != CURSOR_OFF) {
		page->moving = true;
		if (tick % 4 < 2)
			page_set_cursor(page, screen->cursor_x - 1, screen->cursor_y - 1,
					screen->cursor);
	}
}

enum backlight layout_backlight(const struct screen *screen, uint64_t tick, bool *moving)
{
	enum backlight wish = screen->backlight;

	if (wish == BACKLIGHT_OPEN && screen->client)
		wish = screen->client->backlight;
	if (wish != BACKLIGHT_BLINK && wish != BACKLIGHT_FLASH)
		return wish;
	*moving = true;
	if (wish == BACKLIGHT_BLINK)
		return tick % 16 < 14 ? BACKLIGHT_ON : BACKLIGHT_OFF;
	return tick % 4 < 2 ? BACKLIGHT_ON : BACKLIGHT_OFF;
}
