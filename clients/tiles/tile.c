#include "clients/tiles/tile.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "clients/tiles/marks.h"
#include "clients/tiles/meter.h"
#include "clients/tiles/parts.h"
#include "clients/tiles/table.h"
#include "common/value/format.h"

/* One entry while it is drawn. */
struct drawing {
	const struct canvas *canvas;
	const struct tile *tile;
	const struct style *style;
	struct entry *entry;
	/* The entry's, or the second. */
	const struct shown *shown;
	struct shown rounded;
	struct parts parts;
	/* Where the sign of a critical value goes. */
	struct box mark;
	/* How much of the meter's left end is under a sign. */
	int covered;
	/* Of a list, those that have no room. */
	int lost_lines;
};

const struct shown *entry_shown(const struct entry *entry)
{
	static const struct shown none = { .kind = SHOWN_NONE,
					   .text = FORMAT_NO_VALUE,
					   .share = NAN };

	return entry->reading ? &entry->reading->shown : &none;
}

enum triplane_level tile_level(const struct tile *tile)
{
	return MAX(entry_shown(&tile->entries[0])->value_level,
		   entry_shown(&tile->entries[1])->value_level);
}

static void clip(const struct canvas *canvas, struct box box)
{
	triplane_set_clip(canvas->surface, box.x, box.y, box.width, box.height);
}

static int note_space(const struct drawing *drawing)
{
	return MAX(drawing->style->spacing->across / 2, 2);
}

/* Of the signs that are always drawn, each with the space before it. */
static int signs_width(const struct drawing *drawing)
{
	const struct crisp_font *font = drawing->style->label_font;

	return (drawing->shown->value_level ? mark_warning_size(font).width + note_space(drawing)
					    : 0) +
	       (drawing->shown->stale ? mark_stale_size(font).width + note_space(drawing) : 0);
}

/* Each note is put at the right end of the label's box, which loses that room. */
static struct box take_sign(struct drawing *drawing, struct box size, int below)
{
	struct box *box = &drawing->parts.label;

	box->width -= size.width + note_space(drawing);
	size.x = box->x + box->width + note_space(drawing);
	size.y = MAX(drawing->parts.label_baseline + below - size.height, drawing->tile->box.y + 1);
	return size;
}

static bool draw_note(struct drawing *drawing, const char *text, int label_width)
{
	const struct crisp_font *font = drawing->style->label_font;
	struct box size = { .width = text_width(drawing->canvas, text, font) };

	if (label_width + size.width + note_space(drawing) > drawing->parts.label.width)
		return false;
	text_draw(drawing->canvas, take_sign(drawing, size, 0).x, drawing->parts.label_baseline,
		  text, font, false);
	return true;
}

static void draw_age(struct drawing *drawing, int label_width)
{
	const struct crisp_font *font = drawing->style->label_font;
	struct box sign = mark_stale_size(font);
	int signs = sign.width + 2 * note_space(drawing);
	char text[sizeof(drawing->shown->age) + sizeof(" old")];

	snprintf(text, sizeof(text), "%s old", drawing->shown->age);
	if (!draw_note(drawing, text, label_width + signs))
		draw_note(drawing, drawing->shown->age,
			  MIN(label_width, LEAST_LABEL * font->width) + signs);
	mark_draw_stale(drawing->canvas->surface, take_sign(drawing, sign, 0));
}

/* With nothing between them. */
static bool is_beside_value(const struct drawing *drawing)
{
	return drawing->tile->form == TILE_LINE && !signs_width(drawing) &&
	       (!drawing->parts.meter.width || tile_meter_is_under(drawing->tile, drawing->style));
}

static void draw_label(struct drawing *drawing)
{
	const struct crisp_font *font = drawing->style->label_font;
	const struct label *label = &drawing->entry->label;
	const struct shown *shown = drawing->shown;
	int width = shape_width(&label->shape, font);
	struct box *box = &drawing->parts.label, sign;
	char text[LABEL_SIZE];
	const char *shortened;

	if (shown->value_level) {
		sign = take_sign(drawing, mark_warning_size(font), 1);
		if (shown->value_level == TRIPLANE_LEVEL_CRITICAL)
			drawing->mark = sign;
		if (shown->value_level != TRIPLANE_LEVEL_CRITICAL || drawing->canvas->is_slow)
			mark_draw_warning(drawing->canvas->surface, sign, TRIPLANE_INK_SET);
	}
	if (drawing->lost_lines) {
		snprintf(text, sizeof(text), "+%d", drawing->lost_lines);
		draw_note(drawing, text, 0);
	}
	if (shown->stale)
		draw_age(drawing, width);
	else if (shown->span_ms && drawing->parts.meter.width &&
		 drawing->entry == drawing->tile->entries)
		draw_note(drawing, format_span(text, shown->span_ms),
			  MIN(width, LEAST_LABEL * font->width));
	shortened = label_shorten(label, drawing->canvas, font, box->width, text);
	/* Or "Bed 1" and 21.5 would read as 121.5. */
	if (shortened[0] && isdigit((unsigned char)shortened[strlen(shortened) - 1]) &&
	    is_beside_value(drawing))
		shortened = label_shorten(
			label, drawing->canvas, font,
			box->width - MAX(font->width - style_space(drawing->style), 0), text);
	if (drawing->tile->size == TILE_LARGE && !drawing->parts.icon.width)
		box->x += (box->width - text_width(drawing->canvas, shortened, font)) / 2;
	text_draw(drawing->canvas, box->x, drawing->parts.label_baseline, shortened, font, false);
}

static struct value_place place_value(const struct drawing *drawing)
{
	const struct tile *tile = drawing->tile;
	bool is_line = tile->form == TILE_LINE || tile->entry_count > 1;
	struct value_place place = {
		.box = drawing->parts.value,
		.baseline = drawing->parts.value_baseline,
		.font = drawing->style->value_fonts[tile->size],
		.least_font = text_font(drawing->style->spacing->label_height),
	};

	/* A text with no label follows the large tile that it goes with. */
	if (tile->size == TILE_LARGE ||
	    (drawing->style->has_large && !drawing->entry->label.text[0] &&
	     !drawing->parts.icon.width))
		place.align = TRIPLANE_TEXT_CENTER;
	if (is_line &&
	    (drawing->entry->label.text[0] || drawing->parts.meter.width || !tile->starts_row))
		place.align = TRIPLANE_TEXT_RIGHT;
	return place;
}

/* A meter beside the value gives way to an age, and to a value that has grown too long. */
static void settle_meter_beside(struct drawing *drawing, struct value_place *place)
{
	struct box *meter = &drawing->parts.meter, room = place->box;
	struct demand demand = demand_of(drawing->shown);
	int across = style_space(drawing->style);

	if (!meter->width || tile_meter_is_under(drawing->tile, drawing->style))
		return;
	if (drawing->tile->form == TILE_LINE) {
		room.x = MAX(room.x, meter->x + meter->width + across);
		room.width -= room.x - place->box.x;
	} else {
		room.width = meter->x - across - room.x;
	}
	if (demand_width(&demand, place->font) > room.width ||
	    (drawing->shown->stale && drawing->tile->form == TILE_LINE))
		meter->width = 0;
	else
		place->box = room;
}

/* Makes 78.2 into 78, but leaves 7.8. Returns how much narrower that is. */
static int leave_out_decimals(struct drawing *drawing, struct demand demand,
			      const struct crisp_font *font)
{
	const struct shown *shown = drawing->shown;
	int before = demand_width(&demand, font);
	char text[SHOWN_NUMBER_SIZE];

	if (shown->kind != SHOWN_NUMBER || fabs(shown->number / shown->scale) < 10 ||
	    !shown_with_decimals(shown, 0, text))
		return 0;
	drawing->rounded = *shown;
	drawing->rounded.decimals = 0;
	snprintf(drawing->rounded.text, sizeof(drawing->rounded.text), "%s", text);
	drawing->shown = &drawing->rounded;
	demand.text = text_shape(text);
	return before - demand_width(&demand, font);
}

/* The signs take their room from the value, unless the label has some to spare. */
static void make_room_for_signs(struct drawing *drawing, struct value_place *place)
{
	const struct crisp_font *font = drawing->style->label_font;
	struct parts *parts = &drawing->parts;
	struct demand demand = demand_of(drawing->shown);
	int width = signs_width(drawing);

	if (width && place->align == TRIPLANE_TEXT_RIGHT) {
		int label = MIN(shape_width(&drawing->entry->label.shape, font),
				LEAST_LABEL * font->width + 2);
		int spare = place->box.width - demand_width(&demand, place->least_font);

		width += parts->label.x + style_space(drawing->style) - place->box.x;
		if (spare - width < label)
			spare += leave_out_decimals(drawing, demand, place->least_font);
		/* Where the value could then not be read, the label keeps only two characters. */
		width += CLAMP(spare - width, MIN(label, 2 * font->width), label);
		width = CLAMP(width, 0, place->box.width);
		place->box.x += width;
		place->box.width -= width;
	} else if (width && (drawing->tile->form == TILE_LINE || !parts->label.width)) {
		parts->label = place->box;
		parts->label_baseline = place->baseline;
		place->box.width = MAX(place->box.width - width, 0);
	}
}

/* In a line, the label ends where the value or the meter begins. A sign may cover part of that. */
static void end_label(struct drawing *drawing, struct box value, unsigned int align)
{
	struct box *label = &drawing->parts.label, *meter = &drawing->parts.meter;
	int space = style_space(drawing->style), covered;

	if (align != TRIPLANE_TEXT_RIGHT) {
		if (label->y == value.y && label->x <= value.x) {
			label->width -= value.x + value.width - label->x;
			label->x = value.x + value.width;
		}
		return;
	}
	label->width = value.x - space - label->x;
	if (!meter->width || tile_meter_is_under(drawing->tile, drawing->style))
		return;
	covered = label->x + tile_label_width(drawing->tile, drawing->style) +
		  signs_width(drawing) + space - meter->x;
	drawing->covered = signs_width(drawing) ? MAX(covered, 0) : 0;
	if (2 * drawing->covered > meter->width)
		meter->width = 0;
	else
		label->width = meter->x + drawing->covered - space - label->x;
}

/* With room for only one line, a list scrolls as a text does. */
static struct box draw_list(struct drawing *drawing, const struct value_place *place)
{
	struct shown text;

	if (!strchr(drawing->shown->text, '\n') ||
	    place->box.height >= 2 * place->least_font->height) {
		drawing->entry->scroll.length = 0;
		drawing->lost_lines = table_draw(drawing->canvas, drawing->shown, place,
						 !drawing->entry->label.text[0] ||
							 drawing->tile->form == TILE_LINE);
		return place->box;
	}
	text = *drawing->shown;
	text.kind = SHOWN_TEXT;
	for (char *tab; (tab = strchr(text.text, '\t'));)
		*tab = ' ';
	return value_draw(drawing->canvas, &text, place, &drawing->entry->scroll);
}

static void draw_entry(struct drawing *drawing)
{
	struct value_place place = place_value(drawing);
	struct box value;

	settle_meter_beside(drawing, &place);
	make_room_for_signs(drawing, &place);
	value = drawing->shown->kind == SHOWN_LIST ? draw_list(drawing, &place)
						   : value_draw(drawing->canvas, drawing->shown,
								&place, &drawing->entry->scroll);
	clip(drawing->canvas, drawing->tile->box);
	end_label(drawing, value, place.align);
	draw_label(drawing);
}

static void draw_meter(const struct drawing *drawing)
{
	const struct canvas *canvas = drawing->canvas;
	const struct tile *tile = drawing->tile;
	struct box box = drawing->parts.meter;

	if (box.width <= 0 || (tile->entry_count == 1 && !drawing->shown->meter))
		return;
	if (tile_meter(tile) == SHOWN_BAR) {
		clip(canvas, (struct box){ box.x + drawing->covered, tile->box.y,
					   box.width - drawing->covered, tile->box.height });
		meter_draw_bar(canvas, box, drawing->shown,
			       box.height > FRAMED_HEIGHT && drawing->style->spacing->grid > 1 &&
				       drawing->style->value_fonts[tile->size]->height >= 20);
	} else {
		box.x += drawing->covered;
		box.width -= drawing->covered;
		meter_draw_graph(canvas, box, tile->entries[0].reading, tile->entries[1].reading);
	}
	clip(canvas, tile->box);
}

/* It gives way to signs that would cut the label. */
static void draw_icon(struct drawing *drawing)
{
	struct parts *parts = &drawing->parts;
	int wanted = tile_label_width(drawing->tile, drawing->style) + signs_width(drawing);

	if (drawing->tile->form == TILE_LINE)
		wanted += style_space(drawing->style) +
			  demand_width(&drawing->entry->demand,
				       drawing->style->value_fonts[drawing->tile->size]);
	if (signs_width(drawing) && wanted > parts->label.width) {
		parts->label.width += parts->label.x - parts->icon.x;
		parts->label.x = parts->icon.x;
	} else {
		mark_draw_icon(drawing->canvas->surface, parts->icon,
			       drawing->entry->reading->icon);
	}
}

/* All but its corners, and on a large panel a margin. */
static void invert(const struct canvas *canvas, const struct tile *tile, const struct style *style)
{
	struct box box = box_inset(tile->box, MAX(style->spacing->side - 4, 0) / 2,
				   style->spacing->line_top > 1 && tile->form == TILE_STACK);

	triplane_fill_rect(canvas->surface, box.x, box.y, box.width, box.height,
			   TRIPLANE_INK_INVERT);
	for (int i = 0; style->spacing->side > 1 && i < 4; i++)
		triplane_draw_pixel(canvas->surface, box.x + i % 2 * (box.width - 1),
				    box.y + i / 2 * (box.height - 1), TRIPLANE_INK_CLEAR);
}

struct box tile_draw(const struct canvas *canvas, struct tile *tile, const struct style *style)
{
	struct drawing drawing = { .canvas = canvas, .tile = tile, .style = style };
	bool is_pair = tile->entry_count > 1;

	if (tile->box.width <= 0 || tile->box.height <= 0)
		return drawing.mark;
	clip(canvas, tile->box);
	triplane_clear(canvas->surface);
	for (int i = 0; i < tile->entry_count; i++) {
		drawing.entry = &tile->entries[i];
		drawing.shown = entry_shown(drawing.entry);
		drawing.parts =
			is_pair ? tile_legend_parts(tile, style, i) : tile_parts(tile, style);
		if (is_pair)
			meter_draw_sample(canvas, drawing.parts.icon, i > 0);
		else if (drawing.parts.icon.width)
			draw_icon(&drawing);
		draw_entry(&drawing);
	}
	draw_meter(&drawing);
	if (tile_level(tile) == TRIPLANE_LEVEL_CRITICAL)
		invert(canvas, tile, style);
	clip(canvas, (struct box){ 0 });
	return drawing.mark;
}
