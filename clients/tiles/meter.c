#include "clients/tiles/meter.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "clients/widgets/widget.h"
#include "common/macros.h"
#include "common/value/unit.h"

/* A graph's scale covers at least this many steps of the last digit that is shown. */
#define LEAST_STEPS 10

static const uint8_t grey[8] = { 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55 };

static const uint8_t dots[8] = { 0xaa, 0xaa, 0xaa, 0xaa, 0xaa, 0xaa, 0xaa, 0xaa };

static void fill(const struct canvas *canvas, struct box box, bool is_grey)
{
	if (box.width <= 0 || box.height <= 0)
		return;
	if (is_grey)
		triplane_fill_pattern(canvas->surface, box.x, box.y, box.width, box.height, grey,
				      TRIPLANE_INK_SET);
	else
		triplane_fill_rect(canvas->surface, box.x, box.y, box.width, box.height,
				   TRIPLANE_INK_SET);
}

/* Returns the room for the filling. */
static struct box draw_track(const struct canvas *canvas, struct box box, int inset, bool is_dotted)
{
	int right = box.x + box.width - 1;

	if (box.height < FRAMED_HEIGHT) {
		triplane_fill_pattern(canvas->surface, box.x, box.y + box.height / 2, box.width, 1,
				      dots, TRIPLANE_INK_SET);
		fill(canvas, (struct box){ right, box.y, 1, box.height }, is_dotted);
		return box;
	}
	fill(canvas, (struct box){ box.x + 1, box.y, box.width - 2, 1 }, is_dotted);
	fill(canvas, (struct box){ box.x + 1, box.y + box.height - 1, box.width - 2, 1 },
	     is_dotted);
	fill(canvas, (struct box){ box.x, box.y + 1, 1, box.height - 2 }, is_dotted);
	fill(canvas, (struct box){ right, box.y + 1, 1, box.height - 2 }, is_dotted);
	return box_inset(box, inset, inset);
}

/* Only nothing looks empty, and only all looks full. */
static int pixels_of(double share, int width)
{
	return CLAMP((int)lround(share * width), share > 0, width - (share < 1));
}

void meter_draw_bar(const struct canvas *canvas, struct box box, const struct shown *shown,
		    bool has_gap)
{
	struct box room = draw_track(canvas, box, 1 + has_gap, isnan(shown->share));
	int zero = pixels_of(shown->zero_share, room.width), end;

	if (zero > 0)
		fill(canvas, (struct box){ room.x + zero, box.y - 1, 1, box.height + 2 }, false);
	if (isnan(shown->share))
		return;
	end = pixels_of(shown->share, room.width);
	fill(canvas, (struct box){ room.x + MIN(zero, end), room.y, abs(end - zero), room.height },
	     shown->stale);
}

/* A processor's load passes 100%, and a line along the top would hide that. */
static struct widget_range range_of(const struct reading *reading, double ratio)
{
	const struct shown *shown = &reading->shown;
	struct widget_range range = { !isnan(shown->min), !isnan(shown->max), shown->min * ratio,
				      shown->max * ratio };

	for (size_t i = 0; shown->soft_range && i < reading->history_count; i++) {
		range.has_min &= !(reading->history[i] < shown->min);
		range.has_max &= !(reading->history[i] > shown->max);
	}
	return range;
}

/*
 * The history of a span has a step of time for each value, and all must be seen. So steps that
 * share a pixel become their mean. Returns how many values there are.
 */
static size_t copy_history(float *out, const struct reading *reading, double ratio, int width)
{
	size_t count = reading->history_count;
	size_t kept = reading->shown.span_ms ? MIN(count, (size_t)MAX(width / 2, 2)) : count;

	for (size_t i = 0; i < kept; i++) {
		double sum = 0;
		int numbers = 0;

		for (size_t j = i * count / kept; j < (i + 1) * count / kept; j++) {
			sum += isnan(reading->history[j]) ? 0 : reading->history[j];
			numbers += !isnan(reading->history[j]);
		}
		sum = numbers ? sum / numbers * ratio : NAN;
		out[i] = fabs(sum) <= FLT_MAX ? (float)sum : NAN;
	}
	return kept;
}

void meter_draw_graph(const struct canvas *canvas, struct box box, const struct reading *first,
		      const struct reading *second)
{
	float values[2][TRIPLANE_MAX_HISTORY];
	struct widget graph = {
		.kind = WIDGET_GRAPH,
		.flush = true,
		.reading = "",
		.small_scale = true,
		.values = values[0],
		.second_values = values[1],
	};
	double ratio = first && second
			       ? unit_ratio(second->shown.number_unit, first->shown.number_unit)
			       : 1;
	struct error ignored;

	if (box.width <= 0 || box.height < 3)
		return;
	if (first) {
		graph.range = range_of(first, 1);
		graph.value_count = copy_history(values[0], first, 1, box.width);
		graph.least_range = LEAST_STEPS * first->shown.step;
		graph.complete = first->shown.span_ms;
		graph.stale = first->shown.stale;
	}
	if (second) {
		struct widget_range range = range_of(second, ratio ? ratio : 1);

		graph.second_value_count =
			copy_history(values[1], second, ratio ? ratio : 1, box.width);
		graph.stale |= second->shown.stale;
		/* An end is fixed only where it suits both. */
		graph.range.has_min &= range.has_min;
		graph.range.has_max &= range.has_max;
		graph.range.min = fmin(graph.range.min, range.min);
		graph.range.max = fmax(graph.range.max, range.max);
	}
	/* It asks the daemon nothing, so the commit reports any failure. */
	widget_draw(canvas->ruler->triplane, canvas->surface, box, &graph, &ignored);
}

void meter_draw_sample(const struct canvas *canvas, struct box box, bool is_second)
{
	static const uint8_t shade[8] = { 0x88, 0x22, 0x88, 0x22, 0x88, 0x22, 0x88, 0x22 };

	/* It slopes, so that it cannot be taken for a minus sign. */
	for (int i = 0; is_second && i < 2; i++)
		triplane_draw_line(canvas->surface, box.x + i, box.y + box.height - 1,
				   box.x + box.width - 2 + i, box.y, TRIPLANE_INK_SET);
	if (is_second)
		return;
	triplane_fill_pattern(canvas->surface, box.x, box.y, box.width, box.height, shade,
			      TRIPLANE_INK_SET);
	triplane_draw_rect(canvas->surface, box.x, box.y, box.width, box.height, TRIPLANE_INK_SET);
}
