/* A bar with its label and reading: above it, beside it, or at both ends of an upright one. */
#include <math.h>

#include "clients/widgets/painter.h"

#define READING_SIZE 96
/* An outline, a space and one row of ink. */
#define THINNEST_FRAMED_TRACK 5

static double range_min(const struct widget *widget)
{
	return widget->range.has_min ? widget->range.min : 0;
}

static double range_max(const struct widget *widget)
{
	return widget->range.has_max ? widget->range.max : 100;
}

static const char *reading_of(const struct widget *widget, double value, char out[READING_SIZE])
{
	bool percent = !widget->unit && range_min(widget) == 0 && range_max(widget) == 100;

	if (widget->reading)
		return widget->reading;
	return theme_format_value(out, READING_SIZE, value, percent ? "%" : widget->unit);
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
	int length;

	if (box.width <= 0 || box.height <= 0)
		return;
	if (MIN(box.width, box.height) >= THINNEST_FRAMED_TRACK) {
		painter_rounded_frame(painter, box);
		box = box_inset(box, 2, 2);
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
}

static int track_thickness(const struct painter *painter)
{
	return MAX(painter->theme.text_height * 3 / 4, THINNEST_FRAMED_TRACK);
}

/* The columns are as wide as any reading needs, so the track stands still and lines up. */
static void draw_in_one_line(struct painter *painter, struct box box, const char *reading,
			     enum bar_direction direction)
{
	const struct widget *widget = painter->widget;
	int height = MIN(painter->theme.text_height, box.height);
	int space = painter->theme.gap + 1, label_width = 0, reading_width = 0;
	struct heading heading = heading_fit(painter, reading, box.width * 3 / 4, height);
	struct box track = box_inset(box, 0, box.height > THINNEST_FRAMED_TRACK + 1);
	char widest[READING_SIZE];

	if (heading.reading_width) {
		reading_of(widget, range_max(widget), widest);
		reading_width = painter_measure(painter, widget->reading ? reading : widest,
						&heading.reading_font, 0)
					.width;
		reading_width = MAX(reading_width, heading.reading_width) + space;
	}
	if (heading.label_width)
		label_width = MIN(MAX(heading.label_width + space, box.width / 4),
				  box.width * 3 / 4 - reading_width);
	label_width = MAX(label_width, 0);
	painter_text(painter, box, reading, &heading.reading_font,
		     TRIPLANE_TEXT_RIGHT | TRIPLANE_TEXT_MIDDLE);
	painter_text(painter, (struct box){ box.x, box.y, label_width - space, box.height },
		     heading.label, &heading.label_font,
		     TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_ELLIPSIS);
	track.x += label_width;
	track.width -= label_width + reading_width;
	draw_track(painter, track, direction);
}

static void draw_level(struct painter *painter, struct box box, const char *reading,
		       enum bar_direction direction)
{
	int space = painter->theme.gap / 2;
	int height = MIN(painter->theme.text_height, box.height - space - THINNEST_FRAMED_TRACK);
	struct heading heading = heading_fit(painter, reading, box.width, height);
	int rest = box.height - heading.height - space;

	if (!heading.height) {
		draw_track(painter, box, direction);
	} else if (rest < THINNEST_FRAMED_TRACK || height < MAX(painter->theme.small_height, 8)) {
		draw_in_one_line(painter, box, reading, direction);
	} else {
		heading_draw(painter, &heading,
			     (struct box){ box.x, box.y, box.width, heading.height });
		draw_track(painter,
			   (struct box){ box.x, box.y + box.height - rest, box.width, rest },
			   direction);
	}
}

/* The largest font in which the label and the reading each fit a line of their own. */
static struct heading upright_heading(struct painter *painter, const char *reading, int width)
{
	for (int height = painter->theme.text_height;; height = theme_font(height - 1)->height) {
		struct heading heading = heading_fit(painter, reading, GEOMETRY_MAX_PIXELS, height);

		if (MAX(heading.label_width, heading.reading_width) <= width ||
		    height == theme_font(0)->height)
			return heading;
	}
}

static void draw_upright(struct painter *painter, struct box box, const char *reading,
			 enum bar_direction direction)
{
	unsigned int flags = TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_ELLIPSIS;
	struct heading heading = upright_heading(painter, reading, box.width);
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
		heading = upright_heading(painter, reading_of(widget, range_max(widget), text),
					  room.width);
		room.width = CLAMP(MAX(heading.label_width, heading.reading_width),
				   2 * track_thickness(painter), room.width);
		return room;
	}
	heading = heading_fit(painter, reading_of(widget, widget->value, text), GEOMETRY_MAX_PIXELS,
			      painter->theme.text_height);
	room.height = MIN(room.height,
			  heading.height + painter->theme.gap / 2 + track_thickness(painter));
	return room;
}

void bar_draw_widget(struct painter *painter, struct box box)
{
	const struct widget *widget = painter->widget;
	enum bar_direction direction = widget->direction;
	char text[READING_SIZE];
	const char *reading = reading_of(widget, widget->value, text);

	if (direction == BAR_AUTO)
		direction = box.height > box.width ? BAR_UP : BAR_RIGHT;
	if (direction == BAR_UP || direction == BAR_DOWN)
		draw_upright(painter, box, reading, direction);
	else
		draw_level(painter, box, reading, direction);
}
