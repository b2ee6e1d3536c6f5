/* Values over time, the newest at the right, under a heading and beside a scale. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clients/widgets/painter.h"

#define SMALLEST_PLOT 6
/* With fewer, each would be a slab. */
#define FEWEST_BARS 8

/* The values that are in view. */
struct series {
	const float *values;
	int count;
};

struct plot {
	struct box box;
	struct series first, second;
	/* How many values would fill it. */
	int points;
	double low, high;
};

/* The least of 1, 2 or 5 times a power of ten that is not below `value`. */
static double round_step(double value)
{
	double power = pow(10, floor(log10(value)));

	return power * (value <= power ? 1 : value <= 2 * power ? 2 : value <= 5 * power ? 5 : 10);
}

/* fmin() and fmax() pass over NAN. */
static void widen(const struct series *series, double *low, double *high)
{
	for (int i = 0; i < series->count; i++) {
		*low = fmin(*low, series->values[i]);
		*high = fmax(*high, series->values[i]);
	}
}

/* Moves the open ends apart. Values that are all on one side of zero stay so. */
static void stretch(const struct widget_range *range, double *low, double *high, double least)
{
	double start = (*low + *high - least) / 2;

	if (*low >= 0)
		start = fmax(start, 0);
	else if (*high <= 0)
		start = fmin(start, -least);
	if (!range->has_min)
		*low = range->has_max ? *high - least : start;
	if (!range->has_max)
		*high = *low + least;
}

/* Round ends change seldom, which keeps the picture calm and the bus quiet. */
static void choose_scale(struct plot *plot, const struct widget_range *range, double least)
{
	double low = NAN, high = NAN, step;

	widen(&plot->first, &low, &high);
	widen(&plot->second, &low, &high);
	if (isnan(low))
		low = high = 0;
	if (low > 0 && low < high / 2)
		low = 0;
	low = range->has_min ? range->min : low;
	high = range->has_max ? range->max : high;
	if (high - low < least)
		stretch(range, &low, &high, least);
	step = round_step(high > low ? (high - low) / 4 : fmax(fabs(low) / 10, 1));
	if (!range->has_min)
		low = floor(fmin(low, high) / step) * step;
	if (!range->has_max)
		high = ceil(fmax(low, high) / step) * step;
	plot->low = low;
	plot->high = high;
	if (high > low)
		return;
	/* A level line runs through the middle, unless it is the axis. */
	if (!range->has_min && (low != 0 || range->has_max))
		plot->low = high - step;
	if (!range->has_max)
		plot->high = low + step;
}

static int plot_y(const struct plot *plot, double value)
{
	double share = (value - plot->low) / (plot->high - plot->low);

	share = share > 0 ? fmin(share, 1) : 0;
	return plot->box.y + (int)lround((1 - share) * (plot->box.height - 1));
}

/* Where the value at `index` stands, when the width is cut in so many parts. */
static int plot_x(const struct plot *plot, const struct series *series, int index, int width,
		  int parts)
{
	return plot->box.x + (plot->points - series->count + index) * width / parts;
}

static void draw_bars(struct painter *painter, const struct plot *plot, const struct series *series)
{
	int zero = plot_y(plot, 0);
	int space = plot->box.width >= 3 * plot->points;

	for (int i = 0; i < series->count; i++) {
		int left = plot_x(plot, series, i, plot->box.width, plot->points);
		int right = plot_x(plot, series, i + 1, plot->box.width, plot->points);
		int tip = plot_y(plot, series->values[i]);

		if (!isnan(series->values[i]))
			painter_fill(painter,
				     (struct box){ left + space, MIN(tip, zero),
						   MAX(right - left - space, 1),
						   abs(tip - zero) + 1 },
				     TRIPLANE_INK_SET);
	}
}

static void shade_under(struct painter *painter, const struct plot *plot,
			struct triplane_point from, struct triplane_point to)
{
	static const uint8_t shade[8] = { 0x88, 0x22, 0x88, 0x22, 0x88, 0x22, 0x88, 0x22 };
	int zero = plot_y(plot, 0);

	for (int x = from.x; x <= to.x; x++) {
		int y = from.y + (to.y - from.y) * (x - from.x) / MAX(to.x - from.x, 1);

		triplane_fill_pattern(painter->surface, x, MIN(y, zero), 1, abs(y - zero) + 1,
				      shade, TRIPLANE_INK_SET);
	}
}

/* A line over shading has a blank edge above it and is two pixels thick, to be told apart. */
static void draw_heavy_line(struct painter *painter, struct triplane_point *line, int count)
{
	static const struct {
		int down;
		enum triplane_ink ink;
	} strokes[] = { { 1, TRIPLANE_INK_CLEAR },
			{ -3, TRIPLANE_INK_CLEAR },
			{ 1, TRIPLANE_INK_SET },
			{ 1, TRIPLANE_INK_SET } };

	for (size_t stroke = 0; stroke < ARRAY_SIZE(strokes); stroke++) {
		for (int i = 0; i < count; i++)
			line[i].y += strokes[stroke].down;
		triplane_draw_polyline(painter->surface, line, count, strokes[stroke].ink);
	}
}

/* Each run of values between gaps is a line of its own. */
static void draw_curve(struct painter *painter, const struct plot *plot,
		       const struct series *series)
{
	bool second = series == &plot->second;
	struct triplane_point line[WIDGET_MAX_POINTS];
	int count = 0;

	for (int i = 0; i < series->count; i++) {
		bool newest = i == series->count - 1;
		struct triplane_point point = {
			plot_x(plot, series, i, plot->box.width - 1, plot->points - 1),
			plot_y(plot, series->values[i]),
		};

		if (isnan(series->values[i]))
			continue;
		if (count > 0 && !second && painter->widget->style == GRAPH_AREA)
			shade_under(painter, plot, line[count - 1], point);
		line[count++] = point;
		if (!newest && !isnan(series->values[i + 1]))
			continue;
		if (count > 1 && second)
			draw_heavy_line(painter, line, count);
		else if (count > 1)
			triplane_draw_polyline(painter->surface, line, count, TRIPLANE_INK_SET);
		/* The newest value is marked, and so is one that stands alone. */
		if (newest || count == 1)
			painter_fill(painter, (struct box){ point.x - 1, point.y - 1, 2, 3 },
				     TRIPLANE_INK_SET);
		count = 0;
	}
}

static void draw_rule(struct painter *painter, struct box box, int y)
{
	static const uint8_t dots[8] = { 0x88, 0x88, 0x88, 0x88, 0x88, 0x88, 0x88, 0x88 };

	triplane_fill_pattern(painter->surface, box.x, y, box.width, 1, dots, TRIPLANE_INK_SET);
}

/* Writes the ends of the scale at the left, where there is room, and takes that room. */
static void draw_scale(struct painter *painter, struct plot *plot)
{
	struct font font = { "fixed:7" };
	bool small = painter->widget->small_scale;
	struct box column = plot->box;
	char low[READING_SIZE], high[READING_SIZE];

	if (column.height < (small ? 18 : 32) || column.width < (small ? 90 : 140))
		return;
	format_value(low, sizeof(low), plot->low, plot->high - plot->low, NULL);
	format_value(high, sizeof(high), plot->high, plot->high - plot->low, NULL);
	column.width = (int)MAX(MAX(strlen(low), strlen(high)), 3) * theme_font(7)->width;
	if (column.width > plot->box.width / 2)
		return;
	painter_text(painter, column, high, &font, TRIPLANE_TEXT_RIGHT);
	painter_text(painter, column, low, &font, TRIPLANE_TEXT_RIGHT | TRIPLANE_TEXT_BOTTOM);
	plot->box.x += column.width + painter->theme.gap;
	plot->box.width -= column.width + painter->theme.gap;
}

/* The first values spread over the width, and scroll once they are a few pixels apart. */
static int choose_points(const struct painter *painter, int width)
{
	const struct widget *widget = painter->widget;
	bool bars = widget->style == GRAPH_BARS;
	int pitch = bars ? painter->theme.gap + 3 : MAX(painter->theme.gap, 2);
	int count =
		(int)MIN(MAX(widget->value_count, widget->second_value_count), WIDGET_MAX_POINTS);

	if (widget->points)
		return widget->points;
	if (bars)
		count = MAX(count, FEWEST_BARS);
	return widget->complete ? count : MIN(count, width / pitch);
}

static struct series newest_values(const float *values, size_t count, int most)
{
	int kept = (int)MIN(count, (size_t)most);

	return (struct series){ kept ? values + count - kept : NULL, kept };
}

static struct plot plan_plot(const struct painter *painter, int width)
{
	const struct widget *widget = painter->widget;
	struct plot plot = { .points = CLAMP(choose_points(painter, width), 2, WIDGET_MAX_POINTS) };

	plot.first = newest_values(widget->values, widget->value_count, plot.points);
	plot.second = newest_values(widget->second_values, widget->second_value_count, plot.points);
	choose_scale(&plot, &widget->range, widget->least_range);
	return plot;
}

static void draw_plot(struct painter *painter, struct plot plot, struct box box)
{
	int axis;

	plot.box = box;
	draw_scale(painter, &plot);
	box = plot.box;
	if (box.height >= 16)
		draw_rule(painter, box, box.y);
	/* The axis is at zero where the scale passes through that, and otherwise at the bottom. */
	axis = plot_y(&plot, plot.high > 0 ? 0 : plot.low);
	if (axis < box.y + box.height - 1)
		draw_rule(painter, box, box.y + box.height - 1);
	else if (box.height >= 40)
		draw_rule(painter, box, box.y + box.height / 2);
	painter_fill(painter, (struct box){ box.x, axis, box.width, 1 }, TRIPLANE_INK_SET);
	if (painter->widget->style == GRAPH_BARS)
		draw_bars(painter, &plot, &plot.first);
	else
		draw_curve(painter, &plot, &plot.first);
	draw_curve(painter, &plot, &plot.second);
	if (painter->widget->stale)
		painter_fade(painter, box);
}

void graph_draw_widget(struct painter *painter, struct box box)
{
	const struct widget *widget = painter->widget;
	struct plot plot = plan_plot(painter, box.width);
	const char *reading = widget->reading ? widget->reading : "";
	char text[READING_SIZE];
	struct heading heading;
	int taken;

	if (widget->value_count)
		reading = painter_reading(painter, text, widget->values[widget->value_count - 1],
					  plot.high - plot.low, widget->unit);
	heading = heading_fit(painter, reading, box.width,
			      MIN(painter->theme.text_height, box.height / 2));
	taken = heading.height + DIV_ROUND_UP(painter->theme.gap, 2);
	if (heading.height && box.height - taken >= SMALLEST_PLOT) {
		heading_draw(painter, &heading,
			     (struct box){ box.x, box.y, box.width, heading.height });
		box.y += taken;
		box.height -= taken;
	}
	draw_plot(painter, plot, box);
}
