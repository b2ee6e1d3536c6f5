#include "clients/tiles/parts.h"

#include "common/macros.h"

/* In characters: of a text that scrolls, and of "24h". */
#define LEAST_TEXT 9
#define SPAN_CELLS 3
/* A text that wraps is given at least this many, and needs a fifth more than it would unwrapped. */
#define WRAPPED_CELLS 12

int style_space(const struct style *style)
{
	return MAX(style->spacing->across, style->value_fonts[TILE_NUMBER]->width * 5 / 8);
}

static const struct demand *demand(const struct tile *tile)
{
	return &tile->entries[0].demand;
}

static const struct crisp_font *value_font(const struct tile *tile, const struct style *style)
{
	return style->value_fonts[tile->size];
}

static int value_width(const struct tile *tile, const struct style *style)
{
	return demand_width(demand(tile), value_font(tile, style));
}

/* On a grid, the rule after a tile takes a pixel of its right side. */
static struct box inner_box(const struct tile *tile, const struct style *style)
{
	struct box box = box_inset(tile->box, style->spacing->side, 0);

	box.width += style->spacing->grid > 1 && box.width > 0;
	return box;
}

enum shown_meter tile_meter(const struct tile *tile)
{
	return tile->entry_count > 1 ? SHOWN_GRAPH : demand(tile)->meter;
}

bool tile_meter_is_under(const struct tile *tile, const struct style *style)
{
	return tile_meter(tile) != SHOWN_NO_METER &&
	       (style->meters_are_under || tile->size == TILE_LARGE || tile->entry_count > 1);
}

static int icon_size(const struct style *style)
{
	return style->label_font->height >= 20 ? 2 * ICON_GRID : ICON_GRID;
}

static bool has_icon(const struct tile *tile, const struct style *style)
{
	const struct reading *reading = tile->entries[0].reading;

	return style->has_icons && reading && reading->icon[0];
}

/* The widest icons are 9 by 7. In a list, a label with no icon is in line with the others. */
int tile_icon_width(const struct tile *tile, const struct style *style)
{
	if (has_icon(tile, style) ||
	    (style->has_icons && tile->form == TILE_LINE && tile->entries[0].label.text[0]))
		return icon_size(style) * 9 / 7 + style->spacing->across / 2 + 1;
	return 0;
}

int tile_label_width(const struct tile *tile, const struct style *style)
{
	const struct entry *entry = &tile->entries[0];
	bool has_span = entry->reading && entry->reading->value.meaning.span_ms;

	return shape_width(&entry->label.shape, style->label_font) +
	       (has_span ? SPAN_CELLS * style->label_font->width + style_space(style) : 0);
}

static int with_space(int width, const struct style *style)
{
	return width ? width + style_space(style) : 0;
}

/* What a label keeps of a line, whatever the value is. */
static int least_label_width(const struct tile *tile, const struct style *style)
{
	return MIN(tile_label_width(tile, style), LEAST_LABEL * style->label_font->width + 2);
}

static bool has_head(const struct tile *tile, const struct style *style)
{
	return tile_label_width(tile, style) > 0 || has_icon(tile, style);
}

static int legend_height(const struct tile *tile, const struct style *style)
{
	const struct crisp_font *font = value_font(tile, style);

	return style->spacing->line_top + MAX(style->label_reach.above, font->digit_height) +
	       MAX(style->label_reach.below, text_descent(font));
}

static int swatch_width(const struct style *style)
{
	return style->label_font->digit_height + style_space(style);
}

static int legend_width(const struct tile *tile, const struct style *style)
{
	int width = 0;

	for (const struct entry *each = tile->entries; each < tile->entries + 2; each++)
		width = MAX(width, shape_width(&each->label.shape, style->label_font) +
					   demand_width(&each->demand, value_font(tile, style)));
	return swatch_width(style) + width + style_space(style);
}

static bool legends_share_line(const struct tile *tile, const struct style *style)
{
	return 2 * legend_width(tile, style) + 3 * style_space(style) <=
	       inner_box(tile, style).width;
}

static int combine_widths(const struct tile *tile, const struct style *style, int label, int value)
{
	int icon = tile_icon_width(tile, style);

	return 2 * style->spacing->side + (tile->form == TILE_LINE
						   ? icon + with_space(label, style) + value
						   : MAX(icon + label, value));
}

int tile_wanted_width(const struct tile *tile, const struct style *style, int lines)
{
	int value = value_width(tile, style);

	if (tile->entry_count > 1)
		return 2 * style->spacing->side + legend_width(tile, style);
	if (demand(tile)->kind == SHOWN_TEXT && !demand(tile)->must_stand &&
	    tile->form == TILE_STACK)
		value = MIN(value, MAX(value * 6 / 5 / lines,
				       WRAPPED_CELLS * value_font(tile, style)->width));
	if (tile_meter(tile) != SHOWN_NO_METER && !tile_meter_is_under(tile, style))
		value += with_space(style->spacing->least_bar_width, style);
	return combine_widths(tile, style, tile_label_width(tile, style), value);
}

int tile_least_width(const struct tile *tile, const struct style *style)
{
	int value = value_width(tile, style);

	if (!demand(tile)->must_stand)
		value = MIN(value, LEAST_TEXT * value_font(tile, style)->width);
	return combine_widths(tile, style, least_label_width(tile, style), value) +
	       (tile->entry_count > 1 ? swatch_width(style) : 0);
}

int tile_value_room(const struct tile *tile, const struct style *style)
{
	int width = inner_box(tile, style).width, label = least_label_width(tile, style);

	if (tile->entry_count > 1)
		return (legends_share_line(tile, style) ? (width - 3 * style_space(style)) / 2
							: width) -
		       swatch_width(style) - with_space(label, style);
	if (tile->form == TILE_STACK)
		return width;
	/* A text can scroll, so it leaves more. */
	if (!demand(tile)->must_stand)
		label = MAX(label, MIN(tile_label_width(tile, style), width * 2 / 5));
	return width - tile_icon_width(tile, style) - with_space(label, style);
}

static int bar_height(const struct tile *tile, const struct style *style)
{
	int digits = value_font(tile, style)->digit_height;

	if (!tile_meter_is_under(tile, style))
		return digits < 8 ? 5 : digits < 13 ? 6 : MIN(digits / 2, 16);
	return digits < 13 ? 3 : digits < 18 ? 5 : MIN(digits / 3, 16);
}

/* The space above and below a bar or a graph that is under the value, and its own height. */
static int meter_band(const struct tile *tile, const struct style *style)
{
	if (!tile_meter_is_under(tile, style))
		return 0;
	return style->spacing->down + (tile_meter(tile) == SHOWN_GRAPH
					       ? style->spacing->least_graph_height
					       : bar_height(tile, style));
}

/* Beside larger digits, a label is in the middle of their height. */
static int label_rise(const struct tile *tile, const struct style *style)
{
	return MAX(value_font(tile, style)->digit_height - style->label_font->digit_height, 0) / 2;
}

static struct reach line_reach(const struct tile *tile, const struct style *style)
{
	struct reach reach = demand_reach(demand(tile), value_font(tile, style));
	int rise = label_rise(tile, style), icon = style->has_icons ? icon_size(style) : 0;

	reach.above = MAX(reach.above, style->label_reach.above + rise);
	reach.below = MAX(MAX(reach.below, style->label_reach.below - rise), 1);
	reach.above = MAX(reach.above, (icon + value_font(tile, style)->digit_height) / 2);
	reach.below = MAX(reach.below, icon - reach.above);
	/* Large digits need more space between their lines. */
	reach.above += value_font(tile, style)->digit_height / 12;
	reach.below += value_font(tile, style)->digit_height / 12;
	return reach;
}

static int head_height(const struct tile *tile, const struct style *style)
{
	int label = style->label_reach.above + style->label_reach.below;

	if (!has_head(tile, style))
		return 0;
	return (style->has_icons ? MAX(label, icon_size(style) + 1) : label) + style->spacing->down;
}

struct row_measures tile_measure(const struct tile *tile, const struct style *style)
{
	const struct spacing *spacing = style->spacing;
	const struct crisp_font *font = value_font(tile, style);
	int meter = meter_band(tile, style);
	struct row_measures measures = {
		.has_meter_under = meter > 0,
		.stretches = (meter && tile_meter(tile) == SHOWN_GRAPH) ||
			     tile->size == TILE_LARGE || demand(tile)->kind == SHOWN_LIST,
	};
	struct reach reach;

	if (tile->entry_count > 1) {
		measures.height =
			(legends_share_line(tile, style) ? 1 : 2) * legend_height(tile, style) +
			meter + spacing->stack_top;
	} else if (tile->form == TILE_LINE) {
		reach = line_reach(tile, style);
		measures.height = 2 * spacing->line_top - 1 + reach.above + reach.below +
				  (meter ? meter + 1 : 0);
	} else {
		reach = demand_reach(demand(tile), font);
		measures.above = tile->lines == 1 ? reach.above : 0;
		measures.height = spacing->stack_top + MAX(spacing->stack_top, 2) +
				  head_height(tile, style) + reach.above +
				  (tile->lines - 1) * text_line_pitch(reach, font) +
				  (meter ? MAX(reach.below, 1) + meter : MAX(reach.below - 1, 0));
	}
	return measures;
}

static bool has_meter_beside(const struct tile *tile, const struct style *style)
{
	return tile_meter(tile) != SHOWN_NO_METER && !tile_meter_is_under(tile, style);
}

static void align_meters(struct style *style, enum tile_form form, const struct tile *tiles,
			 const struct tile *end)
{
	int width = INT16_MAX, label = 0, value = 0, across = style_space(style);

	for (const struct tile *tile = tiles; tile < end; tile++) {
		if (tile->form != form || tile_meter(tile) == SHOWN_NO_METER)
			continue;
		width = MIN(width, inner_box(tile, style).width);
		if (form == TILE_LINE && has_meter_beside(tile, style))
			label = MAX(label,
				    tile_icon_width(tile, style) +
					    with_space(tile_label_width(tile, style), style));
	}
	/* A value that would leave too little for all the others has no meter. */
	for (const struct tile *tile = tiles; tile < end; tile++)
		if (tile->form == form && has_meter_beside(tile, style) &&
		    label + style->spacing->least_bar_width + across + value_width(tile, style) <=
			    width)
			value = MAX(value, across + value_width(tile, style));
	style->meters[form].x = form == TILE_LINE ? label : value;
	style->meters[form].width = value || style->meters_are_under ? width - label - value : 0;
}

void style_align_meters(struct style *style, const struct tile *tiles, size_t count)
{
	align_meters(style, TILE_LINE, tiles, tiles + count);
	align_meters(style, TILE_STACK, tiles, tiles + count);
}

bool tile_keeps_meter(const struct tile *tile, const struct style *style)
{
	int x = style->meters[tile->form].x, width = style->meters[tile->form].width;

	if (!has_meter_beside(tile, style))
		return tile_meter(tile) != SHOWN_NO_METER;
	return width > 0 &&
	       value_width(tile, style) + style_space(style) <=
		       (tile->form == TILE_LINE ? inner_box(tile, style).width - x - width : x);
}

/* `top` is where a meter under the value may start. */
static struct box meter_box(const struct tile *tile, const struct style *style, int baseline,
			    int top)
{
	struct box box = inner_box(tile, style);
	int digits = value_font(tile, style)->digit_height, bottom = box.y + box.height;
	int width = style->meters[tile->form].width, height = bar_height(tile, style);
	bool is_graph = tile_meter(tile) == SHOWN_GRAPH;

	if (!tile_keeps_meter(tile, style))
		return (struct box){ 0 };
	if (!tile_meter_is_under(tile, style)) {
		height = is_graph ? MAX(digits, tile->form == TILE_LINE ? box.height - 3 : 0)
				  : height;
		top = CLAMP(baseline - (digits + height + 1) / 2, box.y + 1, bottom - height - 1);
		return (struct box){ box.x + style->meters[tile->form].x, top, width, height };
	}
	if (is_graph)
		height = bottom - top - style->spacing->stack_top;
	/* Bars have one length, unless the layout makes a tile much wider. */
	else if (width > 0 && (!tile->written || box.width < width * 3 / 2))
		box.width = width;
	return (struct box){ box.x, top, box.width, height };
}

static struct box icon_box(const struct tile *tile, const struct style *style, int y)
{
	int size = icon_size(style);

	return (struct box){ inner_box(tile, style).x, y, has_icon(tile, style) ? size * 9 / 7 : 0,
			     size };
}

static struct parts line_parts(const struct tile *tile, const struct style *style)
{
	struct box box = inner_box(tile, style);
	struct reach reach = line_reach(tile, style);
	int digits = value_font(tile, style)->digit_height, icon = tile_icon_width(tile, style);
	int spare = MAX(box.height - tile->row.height, 0);
	int room = MAX(tile_value_room(tile, style), 0), baseline;
	bool is_under = tile_meter_is_under(tile, style);
	struct parts parts;

	if (tile->row.stretches)
		spare = MIN(spare / 4, digits / 2);
	baseline = box.y + style->spacing->line_top + reach.above;
	/* The digits are in the middle, as far as what reaches past them allows. */
	baseline = tile->row.has_meter_under
			   ? baseline + spare / 2
			   : CLAMP(box.y + (box.height + digits) / 2, baseline, baseline + spare);
	parts = (struct parts){
		.icon = icon_box(tile, style,
				 MIN(baseline - (digits + icon_size(style)) / 2,
				     baseline + reach.below - icon_size(style))),
		.meter = meter_box(tile, style, baseline,
				   baseline + reach.below + style->spacing->down),
		.label = { box.x + icon, box.y, MAX(box.width - icon, 0), box.height },
		.value = { box.x + box.width - room, box.y, room, box.height },
		.label_baseline = baseline - label_rise(tile, style),
		.value_baseline = baseline,
	};
	if (is_under)
		parts.value.height = parts.meter.y - 1 - box.y;
	return parts;
}

static struct parts stack_parts(const struct tile *tile, const struct style *style)
{
	const struct spacing *spacing = style->spacing;
	const struct crisp_font *font = value_font(tile, style);
	struct box box = inner_box(tile, style);
	struct reach reach = demand_reach(demand(tile), font);
	struct row_measures row = tile->size == TILE_LARGE ? tile_measure(tile, style) : tile->row;
	int head = head_height(tile, style), icon = tile_icon_width(tile, style);
	int spare = MAX(box.height - row.height, 0), air = MIN(spare / 5, font->digit_height / 4);
	bool is_centred =
		!row.stretches || (tile->size == TILE_LARGE && tile_meter(tile) != SHOWN_GRAPH);
	int top = box.y + spacing->stack_top + (is_centred ? (spare - (head ? air : 0)) / 2 : air);
	int value_top = top + (head ? head + air : 0), bottom;
	struct parts parts = {
		.icon = icon_box(tile, style, top),
		.label = { box.x + icon, top, head ? MAX(box.width - icon, 0) : 0, head },
		.label_baseline = top + style->label_reach.above,
		.value_baseline = value_top + MAX(reach.above, tile->lines == 1 ? row.above : 0),
	};

	if (style->has_icons)
		parts.label_baseline =
			MAX(parts.label_baseline,
			    top + (icon_size(style) + style->label_font->digit_height) / 2);
	bottom = parts.value_baseline + (tile->lines - 1) * text_line_pitch(reach, font);
	parts.meter = meter_box(tile, style, parts.value_baseline,
				bottom + MAX(reach.below, 1) + spacing->down + air);
	bottom = tile_meter_is_under(tile, style) ? parts.meter.y - 1 : box.y + box.height;
	value_top = head ? top + head - 1 : box.y;
	parts.value = (struct box){ box.x, value_top, box.width, MAX(bottom - value_top, 0) };
	return parts;
}

struct parts tile_parts(const struct tile *tile, const struct style *style)
{
	return tile->form == TILE_LINE ? line_parts(tile, style) : stack_parts(tile, style);
}

struct parts tile_legend_parts(const struct tile *tile, const struct style *style, int index)
{
	const struct spacing *spacing = style->spacing;
	struct box box = inner_box(tile, style), line = box;
	bool share_line = legends_share_line(tile, style);
	int room = MAX(tile_value_room(tile, style), 0), side = style->label_font->digit_height;
	int baseline, top;

	line.height = legend_height(tile, style);
	line.y += spacing->stack_top - spacing->line_top;
	top = line.y + (share_line ? 1 : 2) * line.height + spacing->down;
	if (share_line) {
		line.width = (box.width - 3 * style_space(style)) / 2;
		line.x += index * (box.width - line.width);
	} else {
		line.y += index * line.height;
	}
	baseline = line.y + spacing->line_top +
		   MAX(style->label_reach.above, value_font(tile, style)->digit_height);
	return (struct parts){
		.icon = { line.x, baseline - side, side, side },
		.meter = { box.x, top, box.width, box.y + box.height - spacing->stack_top - top },
		.label = { line.x + swatch_width(style), line.y,
			   MAX(line.width - swatch_width(style), 0), line.height },
		.value = { line.x + line.width - room, line.y, room, line.height },
		.label_baseline = baseline,
		.value_baseline = baseline,
	};
}
