#include "clients/tiles/tile.h"

#include <stdio.h>
#include <string.h>

/* A narrower tile cannot have an icon and a label in one line. */
#define NARROW 90
#define LEAST_METER_WIDTH 10
#define LEAST_VALUE_HEIGHT 10
#define LEAST_GRAPH_HEIGHT 6

enum icon_place {
	ICON_AT_LEFT,
	ICON_BEFORE_LABEL,
	ICON_ABOVE_LABEL,
	ICON_BEFORE_VALUE,
};

/* What follows from the size of the box. */
struct form {
	enum icon_place icon_place;
	int icon_size, label_height, least_label_height;
};

struct pen {
	struct sheet *sheet;
	const struct tile *tile;
	struct tile_style style;
	struct form form;
	struct box box;
	struct scroll *scroll;
};

static bool has_meter(const struct tile *tile)
{
	return tile->meter.kind == WIDGET_BAR || tile->meter.kind == WIDGET_GRAPH;
}

static bool is_line(struct box box)
{
	return box.height < (box.width >= TILE_LINE_WIDTH ? 24 : 19);
}

static struct form choose_form(struct theme theme, struct box box)
{
	bool narrow = box.width < NARROW;

	if (is_line(box))
		return (struct form){ ICON_AT_LEFT, ICON_GRID, 7, 7 };
	if (theme.gap > 2 && box.width >= 280 && box.height >= 100)
		return (struct form){ ICON_BEFORE_LABEL, 2 * ICON_GRID, 24, 12 };
	if (theme.gap > 2)
		return (struct form){ ICON_BEFORE_LABEL, ICON_GRID, 16, 12 };
	if (narrow && box.height >= 56)
		return (struct form){ ICON_ABOVE_LABEL, ICON_GRID, 12, 7 };
	if (narrow && box.height >= 22)
		return (struct form){ ICON_BEFORE_VALUE, ICON_GRID, theme.gap > 1 ? 12 : 7, 7 };
	if (box.height >= 40)
		return (struct form){ ICON_BEFORE_LABEL, ICON_GRID, 12, 7 };
	if (box.height >= 2 * ICON_GRID)
		return (struct form){ ICON_AT_LEFT, 2 * ICON_GRID, 10, 7 };
	return (struct form){ ICON_AT_LEFT, ICON_GRID, 7, 7 };
}

/* That of the widest icons. */
static int icon_width(const struct form *form)
{
	return form->icon_size * 9 / 7;
}

static int icon_column(const struct form *form)
{
	return icon_width(form) + 2;
}

void tile_widen_style(struct tile_style *style, struct sheet *sheet, const struct tile *tile,
		      struct box box)
{
	struct form form = choose_form(sheet->theme, box);
	int height = form.label_height, width = box.width;

	if (tile->second.label)
		return;
	if (form.icon_place == ICON_AT_LEFT || form.icon_place == ICON_BEFORE_LABEL)
		box.width -= tile->face.icon[0] ? icon_column(&form) : 0;
	while (height > form.least_label_height &&
	       label_width(sheet, tile->face.label, height) > box.width + 1)
		height = height > 16 ? 16 : height > 12 ? 12 : 7;
	style->label_height = style->label_height ? MIN(style->label_height, height) : height;
	style->has_tall_labels |= label_is_tall(tile->face.label);
	style->has_meters |= has_meter(tile);
	style->least_width = style->least_width ? MIN(style->least_width, width) : width;
	style->has_icons |= tile->face.icon[0] != '\0';
}

/* Each cuts a part off the box, or as much of it as there is. */
static struct box take_left(struct box *box, int width)
{
	struct box part = { box->x, box->y, CLAMP(width, 0, box->width), box->height };

	box->x += part.width;
	box->width -= part.width;
	return part;
}

static struct box take_right(struct box *box, int width)
{
	width = CLAMP(width, 0, box->width);
	box->width -= width;
	return (struct box){ box->x + box->width, box->y, width, box->height };
}

static struct box middle_band(struct box box, int height)
{
	height = MIN(height, box.height);
	return (struct box){ box.x, box.y + (box.height - height) / 2, box.width, height };
}

/* Widgets lift the clip, and letters may reach past their boxes. */
static void clip(const struct pen *pen)
{
	triplane_set_clip(pen->sheet->surface, pen->box.x, pen->box.y, pen->box.width,
			  pen->box.height);
}

static void draw_meter(const struct pen *pen, struct box box)
{
	struct widget meter = pen->tile->meter;

	/* A bar of 6 pixels has a thinner fill than one of 5. */
	if (meter.kind == WIDGET_BAR && box.height == 6)
		box = (struct box){ box.x, box.y + 1, box.width, 5 };
	meter.reading = "";
	meter.flush = true;
	meter.direction = BAR_RIGHT;
	if (box.width >= LEAST_METER_WIDTH && box.height >= 3)
		sheet_widget(pen->sheet, box, &meter);
	clip(pen);
}

static void draw_value(const struct pen *pen, const struct setting *setting, struct box box,
		       bool at_right)
{
	value_draw(pen->sheet, setting, box, at_right, pen->scroll);
	clip(pen);
}

/* At the left of the box, which loses that column. */
static void draw_icon(const struct pen *pen, struct box *box)
{
	const char *icon = pen->tile->face.icon;
	struct box column = take_left(box, icon_column(&pen->form));
	/* Private use characters, which start at EE in UTF-8, are the icon font's. */
	bool own = (uint8_t)icon[0] == 0xee || (uint8_t)icon[0] == 0xef;
	char font[32];

	snprintf(font, sizeof(font), "%s:%d", own ? ICON_FONT : "terminus-bold",
		 pen->form.icon_size);
	if (icon[0])
		triplane_draw_text(pen->sheet->surface, column.x + icon_width(&pen->form) / 2,
				   column.y + (column.height - pen->form.icon_size) / 2, 0,
				   pen->form.icon_size, icon, font, TRIPLANE_TEXT_CENTER,
				   TRIPLANE_INK_SET);
}

/* A stale reading's age is light on dark, at the right of its label. */
static void draw_label(const struct pen *pen, const struct tile_face *face, struct box box,
		       int height)
{
	struct sheet *sheet = pen->sheet;
	int age_height = height >= 12 && box.width >= 70 ? 12 : 7, space = age_height / 4;
	char age[sizeof(face->age) + 8];
	struct box badge;

	if (face->age[0]) {
		snprintf(age, sizeof(age), "%s old", face->age);
		if (label_width(sheet, face->label, height) + label_width(sheet, age, age_height) +
			    3 * space >
		    box.width)
			age[strlen(face->age)] = '\0';
		badge = take_right(&box, label_width(sheet, age, age_height) + 2 * space - 1);
		badge.y += MAX(box.height - age_height - 1, 0) / 2;
		badge.height = MAX(age_height, 8);
		take_right(&box, space + 1);
		triplane_fill_rect(sheet->surface, badge.x, badge.y, badge.width, badge.height,
				   TRIPLANE_INK_SET);
		triplane_draw_text(sheet->surface, badge.x + space, badge.y + (age_height == 7), 0,
				   0, age, theme_font(age_height)->regular, 0, TRIPLANE_INK_CLEAR);
	}
	label_draw(sheet, box, face->label, height);
}

/* Draws it at the right, and takes its room. The label keeps some, unless a number needs it. */
static void draw_value_after_label(const struct pen *pen, const struct tile_face *face,
				   struct box *box, int label_height)
{
	struct sheet *sheet = pen->sheet;
	int space = sheet->theme.gap + (face->value.is_number ? 2 : 4);
	int age = face->age[0] ? label_width(sheet, face->age, label_height) + space : 0;
	int label = label_width(sheet, face->label, label_height);
	struct box room = *box;
	struct setting setting;

	take_left(&room, MIN(label, box->width * (face->value.is_number ? 5 : 4) / 10) +
				 (face->value.is_number ? 0 : age) + space);
	setting = value_fit(sheet, &face->value, room);
	if (!setting.lines && face->value.is_number) {
		room = *box;
		take_left(&room, age);
		setting = value_fit(sheet, &face->value, room);
	}
	draw_value(pen, &setting, room, true);
	take_right(box, (has_meter(pen->tile) && !pen->tile->second.label ? setting.steady_width
									  : setting.width) +
				space);
}

static void draw_in_line(const struct pen *pen, struct box box)
{
	const struct tile *tile = pen->tile;
	bool graph = tile->meter.kind == WIDGET_GRAPH;
	int height = pen->form.label_height, spare = 0;

	if (pen->style.has_icons && box.height >= pen->form.icon_size)
		draw_icon(pen, &box);
	draw_value_after_label(pen, &tile->face, &box, height);
	/* What is spare beside the label goes first to the age of a stale reading. */
	if (!tile->face.age[0])
		spare = box.width - label_width(pen->sheet, tile->face.label, height) - 4;
	if (graph && (pen->style.has_tall_labels || spare >= 2 * LEAST_METER_WIDTH)) {
		draw_meter(pen, take_right(&box, spare));
	} else if (has_meter(tile) && pen->style.has_tall_labels) {
		draw_meter(pen, middle_band(take_right(&box, spare), 7));
	} else if (has_meter(tile) && box.height >= height + 5) {
		box = middle_band(box, 16);
		draw_meter(pen, (struct box){ box.x, box.y + height + 2, box.width,
					      box.height - height - 2 });
		box.height = height + 1;
	}
	draw_label(pen, &tile->face, box, height);
}

static void draw_meter_beside_value(const struct pen *pen, struct box box)
{
	struct box room = box;
	struct setting setting;

	room.width = MAX(box.width / 2, MIN(box.width * 2 / 3, 64));
	setting = value_fit(pen->sheet, &pen->tile->face.value, room);
	if (!setting.lines)
		setting = value_fit(pen->sheet, &pen->tile->face.value, box);
	draw_value(pen, &setting, box, false);
	take_left(&box, setting.steady_width + 2 * pen->sheet->theme.gap);
	if (pen->tile->meter.kind == WIDGET_BAR)
		box = middle_band(box, MAX(setting.height * 3 / 4, 6));
	draw_meter(pen, box);
}

/* Of a bar or a graph under a value that needs `least` of the height. */
static int meter_height(const struct pen *pen, int height, int least)
{
	if (pen->tile->meter.kind == WIDGET_GRAPH)
		return MAX(MIN(height * 9 / 20, height - least - 1), LEAST_GRAPH_HEIGHT);
	return CLAMP(height / 4, 5, 4 * pen->sheet->theme.gap + 4);
}

/* The icon is left out where the value would not fit beside it. */
static bool has_icon_before_value(const struct pen *pen, struct box box)
{
	if (pen->form.icon_place != ICON_BEFORE_VALUE || !pen->tile->face.icon[0] ||
	    box.height < ICON_GRID)
		return false;
	take_left(&box, icon_column(&pen->form));
	return value_fit(pen->sheet, &pen->tile->face.value, box).lines > 0;
}

/* All that is under the label. */
static void draw_body(const struct pen *pen, struct box box)
{
	const struct value *value = &pen->tile->face.value;
	struct sheet *sheet = pen->sheet;
	bool icon = has_icon_before_value(pen, box);
	int least = icon ? ICON_GRID : LEAST_VALUE_HEIGHT;
	int thickness = meter_height(pen, box.height, least);
	struct box meter = { box.x, box.y + box.height - thickness, box.width, thickness };
	struct box above = { box.x, box.y, box.width, box.height - thickness - 1 };
	bool wide = MIN(box.width, pen->style.least_width) >=
		    MAX(4 * box.height, 10 * sheet->theme.text_height);
	bool meter_is_under = !wide && above.height >= least;
	struct setting setting;

	/* A value with no meter is in line with the others, unless its text needs the room. */
	if (meter_is_under &&
	    (has_meter(pen->tile) ||
	     (pen->style.has_meters &&
	      value_fit(sheet, value, above).lines >= value_fit(sheet, value, box).lines)))
		box = above;
	if (icon)
		draw_icon(pen, &box);
	if (has_meter(pen->tile) && !meter_is_under) {
		draw_meter_beside_value(pen, box);
		return;
	}
	if (has_meter(pen->tile))
		draw_meter(pen, meter);
	setting = value_fit(sheet, value, box);
	draw_value(pen, &setting, box, false);
}

static void draw_stacked(const struct pen *pen, struct box box)
{
	const struct form *form = &pen->form;
	struct sheet *sheet = pen->sheet;
	const struct tile_face *face = &pen->tile->face;
	int height = MIN(pen->style.label_height, form->label_height), line_height = MAX(height, 8);
	struct box line;

	if (form->icon_place == ICON_AT_LEFT && pen->style.has_icons)
		draw_icon(pen, &box);
	sheet->room = box;
	if (form->icon_place == ICON_ABOVE_LABEL && pen->style.has_icons) {
		line = sheet_take_top(sheet, form->icon_size + 2);
		draw_icon(pen, &line);
	}
	if (form->icon_place == ICON_BEFORE_LABEL)
		line_height = MAX(form->icon_size, form->label_height);
	if (pen->style.has_tall_labels && sheet->room.height >= LABEL_TALL_HEIGHT + 8)
		line_height = MAX(line_height, LABEL_TALL_HEIGHT);
	line = sheet_take_top(sheet, line_height);
	if (form->icon_place == ICON_BEFORE_LABEL && face->icon[0])
		draw_icon(pen, &line);
	draw_label(pen, face, line, height);
	sheet_take_top(sheet, sheet->room.height > 20);
	draw_body(pen, sheet->room);
}

/* A sample of how its series is drawn, the label, and the value after it or under it. */
static void draw_legend(const struct pen *pen, const struct tile_face *face, struct box box)
{
	static const uint8_t shade[8] = { 0x88, 0x22, 0x88, 0x22, 0x88, 0x22, 0x88, 0x22 };
	struct sheet *sheet = pen->sheet;
	int height = box.height >= 12 && box.width >= NARROW ? 12 : 7, side = height * 2 / 3 + 2;
	struct box under = { box.x, box.y + height + 1, box.width, height }, sample;
	bool two_lines = box.height > 2 * height;

	box.height = two_lines || height < 12 ? MIN(height, box.height) : box.height;
	sample = middle_band(take_left(&box, side), side);
	take_left(&box, sheet->theme.gap + 1);
	/* It slopes, so that it cannot be taken for a minus sign. */
	for (int i = 0; i < 2 && face == &pen->tile->second; i++)
		triplane_draw_line(sheet->surface, sample.x + i, sample.y + sample.height - 1,
				   sample.x + side - 2 + i, sample.y, TRIPLANE_INK_SET);
	if (face == &pen->tile->face) {
		triplane_fill_pattern(sheet->surface, sample.x, sample.y, sample.width,
				      sample.height, shade, TRIPLANE_INK_SET);
		triplane_draw_rect(sheet->surface, sample.x, sample.y, sample.width, sample.height,
				   TRIPLANE_INK_SET);
	}
	if (two_lines) {
		struct setting setting = value_fit(sheet, &face->value, under);

		draw_value(pen, &setting, under, true);
	} else {
		draw_value_after_label(pen, face, &box, height);
	}
	draw_label(pen, face, box, height);
}

static void draw_pair(const struct pen *pen, struct box box)
{
	struct sheet *sheet = pen->sheet;
	int height = box.width < NARROW && box.height >= 44 ? 16 : sheet->theme.text_height;
	int gutter = 4 * sheet->theme.gap;
	struct pen second = *pen;
	struct box line;

	second.scroll++;
	sheet->room = box;
	line = sheet_take_top(sheet, height);
	if (box.width >= MAX(16 * sheet->theme.text_height, 180)) {
		draw_legend(&second, &pen->tile->second, sheet_cell(line, 1, 1, 2, gutter));
		line = sheet_cell(line, 0, 1, 2, gutter);
	} else {
		draw_legend(&second, &pen->tile->second, sheet_take_top(sheet, height));
	}
	draw_legend(pen, &pen->tile->face, line);
	sheet_take_top(sheet, sheet->theme.gap);
	draw_meter(pen, sheet->room);
}

void tile_draw(struct sheet *sheet, const struct tile *tile, struct tile_style style,
	       struct box box, struct scroll scrolls[2])
{
	struct pen pen = { sheet, tile, style, choose_form(sheet->theme, box), box, scrolls };
	struct box room = sheet->room;

	if (box.width <= 0 || box.height <= 0)
		return;
	clip(&pen);
	triplane_clear(sheet->surface);
	if (tile->second.label)
		draw_pair(&pen, box);
	else if (is_line(box))
		draw_in_line(&pen, box);
	else
		draw_stacked(&pen, box);
	triplane_set_clip(sheet->surface, 0, 0, 0, 0);
	sheet->room = room;
}
