/*
 * The score is the mean logarithm of the values' sizes, less a cost for each fault. So a cost of
 * 0.7 is worth type of half the size, and one of 0.2 is worth about one font.
 */
#include "clients/tiles/score.h"

#include <math.h>

#include "clients/tiles/parts.h"

#define LABEL_WEIGHT 0.3
/* Digits that are larger than is comfortable gain less from being larger still. */
#define LARGE_WEIGHT 0.5

/* Of each kind, the worst tile's cost counts, so that many good tiles do not hide it. */
#define COST_VALUE_SCROLLS 2.5
#define COST_VALUE_SHRINKS 0.9
#define COST_TEXT_SCROLLS 0.3
#define COST_TEXT_HIDDEN 0.9
#define COST_WORD_CUT 0.4
#define COST_PHRASE_CUT 0.1
#define COST_LABEL_HIDDEN 1.5
#define COST_NO_METER 0.6
#define COST_LOW_GRAPH 0.6
#define COST_SHORT_BAR 0.3
#define COST_BAR_BESIDE 0.1
#define COST_FAR_FROM_LABEL 0.25
#define COST_NARROW_LINE 0.6
#define COST_STACK_AMONG_LINES 0.4
/* Its label is nearly as large as its value. */
#define COST_FLAT_STACK 0.25

/* These are for the screen. */
#define COST_SPLIT_ROW 0.8
#define COST_UNEVEN 0.08
#define COST_NO_ICONS 0.35
#define COST_SMALL_TEXT 0.8
#define COST_LINES_ON_LARGE_PANEL 0.25
#define COST_STACKS_ON_SMALL_PANEL 0.1
#define COST_WIDE_LINES 0.05
#define COST_LEAST_LABELS 0.12
/* The fonts under 14 pixels have no bold, so a value looks like its label. */
#define COST_NOT_BOLD 0.08
#define COST_CROWDED 1.2

/* The share of the page's height that should be spare. */
#define SPARE_HEIGHT 0.12
/* In characters of the label's font: a line should be no narrower, and have no wider gap. */
#define NARROW_LINE 16
#define WIDE_GAP 14
/* A label that is longer than this is a phrase, which can be read with its words cut. */
#define LONG_LABEL 12

static double value_cost(const struct tile *tile, const struct style *style)
{
	const struct demand *demand = &tile->entries[0].demand;
	int width = demand_width(demand, style->value_fonts[tile->size]);
	int room = MAX(tile_value_room(tile, style), 0);
	double seen = (double)room * tile->lines / MAX(width * demand->lines, 1);

	/* Its font is chosen last. */
	if (tile->size == TILE_LARGE)
		return 0;
	if (demand->must_stand && width > room)
		return demand_width(demand, demand_least_font(demand)) > room
			       ? COST_VALUE_SCROLLS
			       : COST_VALUE_SHRINKS + 1 - seen;
	if (demand->kind == SHOWN_LIST && (width > room || tile->lines < demand->lines))
		return COST_VALUE_SHRINKS + 3 * (2 - fmin((double)room / width, 1) -
						 (double)tile->lines / demand->lines);
	if (width > room && room < FEWEST_SCROLLING_CELLS * style->value_fonts[tile->size]->width &&
	    tile->lines == 1)
		seen /= 2;
	/* Lines that are wrapped are not full. */
	seen /= tile->lines > demand->lines ? 1.2 : 1;
	return seen >= 1 ? 0 : COST_TEXT_SCROLLS + COST_TEXT_HIDDEN * (1 - seen / tile->lines);
}

/* What its label could take. */
static int label_room(const struct tile *tile, const struct style *style)
{
	int room = tile->box.width - 2 * style->spacing->side - tile_icon_width(tile, style);

	if (tile->form == TILE_LINE)
		room -= style_space(style) +
			MIN(demand_width(&tile->entries[0].demand, style->value_fonts[tile->size]),
			    tile_value_room(tile, style));
	return MAX(room, 0);
}

static double label_cost(const struct tile *tile, const struct style *style)
{
	int wanted = tile_label_width(tile, style), room = label_room(tile, style);
	bool is_phrase = wanted > LONG_LABEL * style->label_font->width;

	if (wanted <= room)
		return 0;
	return (is_phrase ? COST_PHRASE_CUT : COST_WORD_CUT) +
	       COST_LABEL_HIDDEN * pow(1 - (double)room / wanted, 2);
}

/* A graph should be twice as high as its digits. `spare` is the height that it can hope for. */
static double meter_cost(const struct tile *tile, const struct style *style, double spare)
{
	int digits = style->value_fonts[tile->size]->digit_height;
	bool is_under = tile_meter_is_under(tile, style);
	double height = is_under ? style->spacing->least_graph_height + spare : digits / 2.0;

	if (tile_meter(tile) == SHOWN_NO_METER)
		return 0;
	if (!tile_keeps_meter(tile, style))
		return COST_NO_METER + (tile_meter(tile) == SHOWN_GRAPH ? COST_LOW_GRAPH : 0);
	if (tile_meter(tile) == SHOWN_GRAPH)
		return COST_LOW_GRAPH * CLAMP(log(2 * digits / height), 0, 1.2);
	if (is_under)
		return 0;
	return (tile->form == TILE_STACK ? COST_BAR_BESIDE : 0) +
	       COST_SHORT_BAR * CLAMP(2 - (double)style->meters[tile->form].width /
						      MAX(style->spacing->least_bar_width, digits),
				      0, 1);
}

static double stack_cost(const struct tile *tile, const struct plan *plan)
{
	const struct style *style = &plan->style;
	int label = tile->entries[0].label.text[0] ? style->label_font->digit_height : 0;

	if (tile->size == TILE_LARGE || tile->entries[0].demand.kind == SHOWN_LIST)
		return 0;
	return (plan->form == TILE_LINE ? COST_STACK_AMONG_LINES : 0) +
	       (4 * label >= 3 * style->value_fonts[tile->size]->digit_height ? COST_FLAT_STACK
									      : 0);
}

static double line_cost(const struct tile *tile, const struct style *style, int page_width)
{
	int wanted = tile_label_width(tile, style), cell = style->label_font->width;

	if (tile->written && tile->written->row == LAYOUT_ROW_SLIM)
		return 0;
	/* A value would be nearer to the next label than to its own. */
	if (tile->box.width < MIN(NARROW_LINE * cell, page_width))
		return COST_NARROW_LINE;
	return tile_meter(tile) == SHOWN_NO_METER && wanted &&
			       label_room(tile, style) - wanted > WIDE_GAP * cell
		       ? COST_FAR_FROM_LABEL
		       : 0;
}

/* The share of the pages' height that the rows need, and what each that stretches can add. */
static double share_of_height(const struct screen *screen, int pages, double *spare)
{
	int height = 0, stretching = 0, all = MAX(pages * screen->room.height, 1);

	for (const struct tile *tile = screen->tiles; tile < screen->tiles + screen->tile_count;
	     tile++) {
		height += tile->starts_row ? tile->row.height + tile->rule_above : 0;
		stretching += tile->starts_row && tile->row.stretches;
	}
	*spare = MAX(all - height, 0) * 0.75 / MAX(stretching, 1);
	return (double)height / all;
}

static double size_worth(const struct crisp_font *font, const struct spacing *spacing)
{
	double excess = log((double)font->digit_height / spacing->comfortable_digit_height);

	return excess * (excess > 0 ? LARGE_WEIGHT : 1) - (font->height < 14 ? COST_NOT_BOLD : 0);
}

double score_style(const struct plan *plan, const struct census *census)
{
	const struct style *style = &plan->style;
	const struct crisp_font *const *fonts = style->value_fonts;
	double score = LABEL_WEIGHT * log(style->label_font->digit_height), sizes = 0;
	int count = 0;

	for (int size = 0; size < TILE_SIZES; size++) {
		sizes += census->sizes[size]
				 ? census->sizes[size] * size_worth(fonts[size], style->spacing)
				 : 0;
		count += census->sizes[size];
	}
	score += sizes / count;
	score -= census->has_icons && !style->has_icons ? COST_NO_ICONS : 0;
	score -= style->label_font->height == TEXT_LEAST_HEIGHT ? COST_LEAST_LABELS : 0;
	score -= plan->has_wide_lines ? COST_WIDE_LINES : 0;
	/* A list is the calmer on a small panel, and a grid on a large one. */
	if (plan->form == TILE_LINE && style->spacing->grid > 1)
		score -= COST_LINES_ON_LARGE_PANEL;
	if (plan->form == TILE_STACK && style->spacing->stack_top == 1)
		score -= COST_STACKS_ON_SMALL_PANEL;
	/* In a list the values stand under each other, so a difference shows more. */
	if (census->sizes[TILE_NUMBER] && census->sizes[TILE_TEXT])
		score -= COST_SMALL_TEXT * fmax(log((double)fonts[TILE_NUMBER]->digit_height /
						    fonts[TILE_TEXT]->digit_height /
						    (plan->form == TILE_LINE ? 1.15 : 1.7)),
						0);
	return score;
}

double score_faults(const struct screen *screen, const struct plan *plan, struct outcome outcome)
{
	double value = 0, label = 0, meter = 0, form = 0, spare;
	double height = share_of_height(screen, outcome.pages, &spare);

	for (const struct tile *tile = screen->tiles; tile < screen->tiles + screen->tile_count;
	     tile++) {
		value = fmax(value, value_cost(tile, &plan->style));
		label = fmax(label, label_cost(tile, &plan->style));
		meter = fmax(meter, meter_cost(tile, &plan->style, spare));
		form = fmax(form, tile->form == TILE_STACK
					  ? stack_cost(tile, plan)
					  : line_cost(tile, &plan->style, screen->room.width));
	}
	return value + label + meter + form + COST_SPLIT_ROW * outcome.split +
	       COST_UNEVEN * outcome.uneven / outcome.pages +
	       COST_CROWDED * fmax(height + SPARE_HEIGHT - 1, 0);
}
