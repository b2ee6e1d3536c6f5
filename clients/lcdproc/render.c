#include "clients/lcdproc/render.h"

#include "clients/lcdproc/graphics.h"
#include "clients/lcdproc/turns.h"

#define DIGIT_COLUMNS 3
#define DIGIT_ROWS 4

/* A screen or a frame, as the widgets in it see it. */
struct place {
	struct writer writer;
	/* The part that is seen. */
	struct area area;
	/* The cell for position 1,1, which moves as it scrolls. */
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
	place->writer.cells->moving = true;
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
	place->writer.cells->moving = true;
	return place->tick * -speed % positions;
}

static void render_marquee(const struct place *place, struct area box, const struct text *text,
			   int speed)
{
	int gap = (box.right - box.left) / 2, period = gap + text->width;
	int start = box.left - cycle(place, period, speed);
	struct writer writer = writer_within(place->writer, box);

	writer_graphic(&writer, box.left, box.top,
		       (struct cell){ .value = ' ', .columns = period, .rows = 1 });
	writer_text(&writer, start + gap, box.top, text, 0, text->width);
	writer_text(&writer, start + period + gap, box.top, text, 0, text->width);
}

/* A wide character that would straddle two rows goes to the second. */
static int next_row(const struct text *text, int first, int width)
{
	int next = first + width;

	return width > 1 && next < text->width && text->codes[next] == TEXT_TAIL ? next - 1 : next;
}

static void render_paragraph(const struct place *place, struct area box, const struct text *text,
			     int speed)
{
	struct writer writer = writer_within(place->writer, box);
	int width = box.right - box.left, rows = 0, row;

	if (box.bottom <= box.top)
		return;
	for (int first = 0; first < text->width; first = next_row(text, first, width))
		rows++;
	row = box.top - bounce(place, rows - (box.bottom - box.top) + 1, speed);
	for (int first = 0; first < text->width; first = next_row(text, first, width))
		writer_text(&writer, box.left, row++, text, first, width);
}

static void render_scroller(const struct place *place, struct area box, const struct widget *widget)
{
	int width = box.right - box.left, speed = widget->values.speed;
	struct text text;

	if (width <= 0)
		return;
	text_decode(&text, widget->text);
	if (text.width <= width)
		writer_text(&place->writer, box.left, box.top, &text, 0, width);
	else if (widget->values.direction == 'h')
		writer_text(&place->writer, box.left, box.top, &text,
			    bounce(place, text.width - width + 1, speed), width);
	else if (widget->values.direction == 'v')
		render_paragraph(place, box, &text, speed);
	else
		render_marquee(place, (struct area){ box.left, box.top, box.right, box.top + 1 },
			       &text, speed);
}

static void render_bar(const struct writer *writer, int column, int row,
		       const struct widget *widget)
{
	const struct grid *grid = &writer->cells->grid;
	int length = MAX(widget->values.value, 0);
	struct cell bar = { CELL_HBAR, length, .columns = 1, .rows = 1 };

	if (widget->type == WIDGET_HBAR) {
		bar.columns = DIV_ROUND_UP(length, grid->cell_width);
	} else {
		bar.kind = CELL_VBAR;
		bar.rows = DIV_ROUND_UP(length, grid->cell_height);
	}
	writer_graphic(writer, column, row, bar);
}

/* Where there is no room for the labels and a bar, the labels go. */
static void render_pbar(const struct writer *writer, int column, int row,
			const struct widget *widget)
{
	struct cell bar = { CELL_PBAR, .columns = MIN(widget->values.width, GRID_MAX), .rows = 1 };
	struct text begin, end;

	text_decode(&begin, widget->text);
	text_decode(&end, widget->end_text);
	if (begin.width + end.width + 2 > bar.columns)
		begin.width = end.width = 0;
	bar.columns -= begin.width + end.width;
	bar.value = (graphics_pbar_room(&writer->cells->grid, bar.columns) *
			     CLAMP(widget->values.value, 0, 1000) +
		     500) /
		    1000;
	writer_text(writer, column, row, &begin, 0, begin.width);
	writer_graphic(writer, column + begin.width, row, bar);
	writer_text(writer, column + begin.width + bar.columns, row, &end, 0, end.width);
}

static void render_digit(const struct place *place, int column, int digit)
{
	int room = place->area.bottom - place->area.top, rows = MIN(room, DIGIT_ROWS);
	struct cell graphic = { CELL_DIGIT, digit, .rows = rows,
				.columns = digit == DIGIT_COLON ? 1 : DIGIT_COLUMNS };

	if (digit <= DIGIT_COLON)
		writer_graphic(&place->writer, column, place->area.top + (room - rows) / 2,
			       graphic);
}

static void render_widget(const struct place *place, const struct widget *widget);

static void render_frame(const struct place *outer, struct area box, const struct list *widgets,
			 const struct widget_values *frame)
{
	struct place place = { outer->writer,	     box,	 box.left, box.top,
			       box.right - box.left, outer->tick };
	struct area clip = box;

	if (frame->height <= 0 || place.width <= 0 || box.bottom <= box.top)
		return;
	if (frame->direction == 'h' && frame->width > place.width) {
		place.column -= frame_offset(outer, frame->width - place.width + 1, frame->speed);
		place.width = frame->width;
	} else {
		/* LCDd lets what is in a frame run over its right edge. */
		clip.right = outer->writer.clip.right;
	}
	if (frame->direction == 'v')
		place.row -= frame_offset(outer, frame->height - (box.bottom - box.top) + 1,
					  frame->speed);
	place.writer = writer_within(outer->writer, clip);
	list_for_each(struct widget, widget, widgets, link)
		render_widget(&place, widget);
}

static void render_widget(const struct place *place, const struct widget *widget)
{
	const struct widget_values *values = &widget->values;
	const struct writer *writer = &place->writer;
	struct area box = { place->column + values->x - 1, place->row + values->y - 1,
			    place->column + values->right, place->row + values->bottom };
	bool placed = values->x > 0 && (values->y > 0 || widget->type == WIDGET_NUM);

	if (widget->type == WIDGET_TITLE ? !widget->text : !placed)
		return;
	switch (widget->type) {
	case WIDGET_STRING:
		writer_string(writer, MIN(box.left, place->column + place->width - 1), box.top,
			      widget->text);
		break;
	case WIDGET_TITLE:
		writer_title(writer, place->area, widget->text, place->tick);
		break;
	case WIDGET_HBAR:
	case WIDGET_VBAR:
		render_bar(writer, box.left, box.top, widget);
		break;
	case WIDGET_PBAR:
		render_pbar(writer, box.left, box.top, widget);
		break;
	case WIDGET_ICON:
		writer_icon(writer, box.left, box.top, values->icon);
		break;
	case WIDGET_NUM:
		render_digit(place, box.left, values->value);
		break;
	case WIDGET_SCROLLER:
		render_scroller(place, box, widget);
		break;
	case WIDGET_FRAME:
		render_frame(place, box, &widget->children, values);
		break;
	}
}

/* Two beats a second, and a rest. */
static void render_heartbeat(struct writer writer, uint64_t tick)
{
	bool open = tick % 8 == 0 || tick % 8 == 2;

	writer.cells->moving = true;
	writer_icon(&writer, writer.cells->grid.columns - 1, 0,
		    icon_find(open ? "HEART_OPEN" : "HEART_FILLED"));
}

void render_screen(struct cells *cells, const struct model *model, const struct screen *screen,
		   uint64_t tick)
{
	struct place place = { .writer = cells_start(cells), .tick = tick };
	/* A screen that is higher than the display scrolls through once in its turn. */
	struct widget_values frame = {
		.height = screen->height,
		.direction = 'v',
		.speed = MAX(turns_duration_ticks(screen) / MAX(screen->height, 1), 1),
	};

	if (!screen->client) {
		render_menu(&place.writer, &model->menu, tick);
		return;
	}
	render_frame(&place, place.writer.clip, &screen->widgets, &frame);
	if (screen->heartbeat)
		render_heartbeat(place.writer, tick);
	cells_narrow_icons(cells);
	if (screen->cursor != CURSOR_OFF) {
		cells->moving = true;
		if (tick % 4 < 2)
			cells_set_cursor(cells, screen->cursor_x - 1, screen->cursor_y - 1,
					 screen->cursor);
	}
}

enum backlight render_backlight(const struct screen *screen, uint64_t tick, bool *moving)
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
