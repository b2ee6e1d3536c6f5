/* A bar with its label and reading: above it, beside it, or at both ends of an upright one. */
#include <math.h>
#include <string.h>

#include "clients/widgets/painter.h"

/* An outline and three rows of ink. A thicker track has a space between the two. */
#define THINNEST_FRAMED_TRACK 5

static double range_min(const struct widget *widget)
{
	return widget->range.has_min ? widget->range.min : 0;
}

static double range_max(const struct widget *widget)
{
	return widget->range.has_max ? widget->range.max : 100;
}

static const char *reading_of(const struct painter *painter, double value, char out[READING_SIZE])
{
	const struct widget *widget = painter->widget;
	double min = range_min(widget), max = range_max(widget);
	bool percent = !widget->unit && min == 0 && max == 100;
	char text[READING_SIZE], end[READING_SIZE];
	double span = max - min;

	/* As the track looks full only at the end of the range, 99.99% does not read as 100%. */
	format_value(text, sizeof(text), value, span, NULL);
	if (value < max && strcmp(text, format_value(end, sizeof(end), max, span, NULL)) == 0)
		span = 10 * (max - value);
	return painter_reading(painter, out, value, span, percent ? "%" : widget->unit);
}

/* Only the very ends of the range look empty or full. */
static int filled_pixels(const struct widget *widget, int length)
{
	double share =
		(widget->value - range_min(widget)) / (range_max(widget) - range_min(widget));

	if (!(share > 0))
		return 0;
	if (share >= 1)
		return length;
	return CLAMP((int)lround(share * length), 1, length - 1);
}

static void draw_track(struct painter *painter, struct box box, enum bar_direction direction)
{
	static const uint8_t grey[8] = { 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55 };
	bool upright = direction == BAR_UP || direction == BAR_DOWN;
	struct box track = box;
	int length, side = MIN(box.width, box.height);

	if (box.width <= 0 || box.height <= 0)
		return;
	if (side >= THINNEST_FRAMED_TRACK) {
		int inset = side > THINNEST_FRAMED_TRACK ? 2 : 1;

		painter_rounded_frame(painter, box);
		box = box_inset(box, inset, inset);
	} else {
		triplane_fill_pattern(painter->surface, box.x, box.y, box.width, box.height, grey,
				      TRIPLANE_INK_SET);
	}
	length = filled_pixels(painter->widget, upright ? box.height : box.width);
	if (direction == BAR_LEFT)
		box.x += box.width - length;
	if (direction == BAR_UP)
		box.y += box.height - length;
	if (upright)
		box.height = length;
	else
		box.width = length;
	painter_fill(painter, box, TRIPLANE_INK_SET);
	if (painter->widget->stale)
		painter_fade(painter, track);
}

static int track_thickness(const struct painter *painter)
{
	return MAX(painter->theme.text_height * 3 / 4, THINNEST_FRAMED_TRACK);
}

/* As wide as any reading needs, so that the track beside it stands still. */
static int reading_column(struct painter *painter, const struct heading *heading)
{
	const struct widget *widget = painter->widget;
	const double samples[] = { range_min(widget), range_max(widget), 88.8 };
	int width = heading->reading_width;

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++) {
		char text[READING_SIZE];
		const char *reading = reading_of(painter, samples[i], text);
		int sample = painter_measure(painter, reading, &heading->reading_font, 0).width;

		width = MAX(width, sample);
	}
	return width;
}

/* Returns false, having drawn nothing, if that would leave too little of the track. */
static bool draw_in_one_line(struct painter *painter, struct box box, const char *reading,
			     enum bar_direction direction)
{
	int height = MIN(painter->theme.text_height, box.height), space = painter->theme.gap + 1;
	struct heading heading = heading_fit(painter, reading, box.width * 2 / 3, height);
	int right = heading.reading_width ? reading_column(painter, &heading) + space : 0;
	/* Labels of up to a quarter of the width share a column, so that stacked bars line up. */
	int left = heading.label_width ? MAX(heading.label_width + space, box.width / 4) : 0;
	struct box track = box_inset(box, 0, box.height > THINNEST_FRAMED_TRACK + 1);

	track.x += left;
	track.width -= left + right;
	if (track.width < box.width / 4)
		return false;
	heading_draw(painter, &heading, box);
	draw_track(painter, track, direction);
	return true;
}

/* Returns false, having drawn nothing, if that would leave a track thinner than `thickness`. */
static bool draw_in_two_lines(struct painter *painter, struct box box, const char *reading,
			      enum bar_direction direction, int thickness, int smallest_font)
{
	int space = painter->theme.gap / 2;
	int height = MIN(painter->theme.text_height, box.height - space - thickness);
	struct heading heading = heading_fit(painter, reading, box.width, height);
	int taken = heading.height ? heading.height + space : 0;

	if (height < smallest_font || box.height - taken < thickness)
		return false;
	heading_draw(painter, &heading, (struct box){ box.x, box.y, box.width, heading.height });
	box.y += taken;
	box.height -= taken;
	draw_track(painter, box, direction);
	return true;
}

/* From the handsomest layout to the barest. */
static bool draw_with_heading(struct painter *painter, struct box box, const char *reading,
			      enum bar_direction direction)
{
	return draw_in_two_lines(painter, box, reading, direction, THINNEST_FRAMED_TRACK,
				 MAX(painter->theme.small_height, 8)) ||
	       draw_in_one_line(painter, box, reading, direction) ||
	       draw_in_two_lines(painter, box, reading, direction, 2, theme_font(0)->height);
}

/* Where the label leaves no room, it gives way before the reading does. */
static void draw_level(struct painter *painter, struct box box, const char *reading,
		       enum bar_direction direction)
{
	const struct widget *widget = painter->widget;
	struct widget unlabelled = *widget;

	if (draw_with_heading(painter, box, reading, direction))
		return;
	unlabelled.label = NULL;
	painter->widget = &unlabelled;
	if (!draw_with_heading(painter, box, reading, direction))
		draw_track(painter, box, direction);
	painter->widget = widget;
}

static void draw_upright(struct painter *painter, struct box box, const char *reading,
			 enum bar_direction direction)
{
	unsigned int flags = TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_ELLIPSIS;
	struct heading heading = heading_fit_apart(painter, reading, box.width);
	struct box line = { box.x, box.y, box.width, heading.height };
	int taken = heading.height + painter->theme.gap / 2 + 1;

	if (heading.reading_width && heading.reading_width <= box.width && box.height > 3 * taken) {
		painter_text(painter, line, reading, &heading.reading_font, flags);
		box.y += taken;
		box.height -= taken;
	}
	if (heading.label_width && box.height > 2 * taken) {
		line.y = box.y + box.height - line.height;
		painter_text(painter, line, heading.label, &heading.label_font, flags);
		box.height -= taken;
	}
	draw_track(painter, box, direction);
}

struct box bar_measure_widget(struct painter *painter, struct box room)
{
	const struct widget *widget = painter->widget;
	char text[READING_SIZE];
	struct heading heading;

	if (widget->direction == BAR_UP || widget->direction == BAR_DOWN) {
		heading = heading_fit_apart(painter, reading_of(painter, range_max(widget), text),
					    room.width);
		room.width = CLAMP(MAX(heading.label_width, heading.reading_width),
				   2 * track_thickness(painter), room.width);
		return room;
	}
	heading = heading_fit(painter, reading_of(painter, widget->value, text),
			      GEOMETRY_MAX_PIXELS, painter->theme.text_height);
	room.height = MIN(room.height,
			  heading.height + painter->theme.gap / 2 + track_thickness(painter));
	return room;
}

void bar_draw_widget(struct painter *painter, struct box box)
{
	const struct widget *widget = painter->widget;
	enum bar_direction direction = widget->direction;
	char text[READING_SIZE];
	const char *reading = reading_of(painter, widget->value, text);

	if (direction == BAR_AUTO)
		direction = box.height > box.width ? BAR_UP : BAR_RIGHT;
	if (direction == BAR_UP || direction == BAR_DOWN)
		draw_upright(painter, box, reading, direction);
	else
		draw_level(painter, box, reading, direction);
}
