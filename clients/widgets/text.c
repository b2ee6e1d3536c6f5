/* Text in a box: the choice of its font, the marquee and the log. */
#include "clients/widgets/painter.h"

/* Where the theme would choose this size, the font that the server is set to use is tried first. */
#define DEFAULT_FONT_HEIGHT 16

static int wrap_width(const struct painter *painter, struct box box)
{
	return painter->widget->no_wrap || painter->widget->marquee ? 0 : MAX(box.width, 1);
}

static bool fits(const struct painter *painter, struct triplane_extents extents, struct box box)
{
	return extents.height <= box.height &&
	       (extents.width <= box.width || painter->widget->marquee);
}

/* Lines are broken only where the text breaks them, or the largest font would split its words. */
static struct font largest_font(struct painter *painter, struct box box)
{
	int low = 1, high = CLAMP(box.height, 1, WIDGET_MAX_FONT_SIZE);

	while (low < high) {
		int size = (low + high + 1) / 2;
		struct font font = painter_font_sized(painter, size, false);
		const struct triplane_extents *extents = triplane_measure_text(
			painter->triplane, 0, 0, painter->widget->text, font.name, 0);

		/* A size is refused either for being too much work or for being below the font's.
		 */
		if (extents ? fits(painter, *extents, box)
			    : triplane_error_code(painter->triplane) != TRIPLANE_ERROR_LIMIT)
			low = size;
		else
			high = size - 1;
	}
	return painter_font_sized(painter, low, false);
}

/* The theme's font, or its small print where only that shows the whole text. */
static struct font readable_font(struct painter *painter, struct box box)
{
	int height = MIN(painter->theme.text_height, box.height);
	struct font font = painter_font(painter, height, false);

	if (height == DEFAULT_FONT_HEIGHT && !painter->widget->bold)
		font = (struct font){ "" };
	while (theme_font(height)->height > painter->theme.small_height &&
	       !fits(painter,
		     painter_measure(painter, painter->widget->text, &font,
				     wrap_width(painter, box)),
		     box)) {
		height = theme_font(height)->height - 1;
		font = painter_font(painter, height, false);
	}
	return font;
}

static struct font choose_font(struct painter *painter, struct box box)
{
	if (painter->widget->font_size == WIDGET_FONT_FIT)
		return largest_font(painter, box);
	if (painter_has_font_size(painter))
		return painter_font(painter, 0, false);
	return readable_font(painter, box);
}

struct box text_measure_widget(struct painter *painter, struct box room)
{
	struct font font = choose_font(painter, room);
	struct triplane_extents extents =
		painter_measure(painter, painter->widget->text, &font, wrap_width(painter, room));

	return (struct box){
		.width = MIN(extents.width, room.width),
		.height = MIN(extents.height, MAX(room.height, extents.line_height)),
	};
}

static int marquee_period(struct painter *painter, const struct font *font, struct box box)
{
	struct triplane_extents extents = painter_measure(painter, painter->widget->text, font, 0);
	int period = extents.width + 2 * extents.line_height;

	if (extents.width <= box.width)
		return 0;
	if (period > GEOMETRY_MAX_PIXELS - box.x && !painter->failed) {
		error_format(
			painter->error, 0,
			"the text is too long for a marquee, which holds %d pixels; shorten it",
			GEOMETRY_MAX_PIXELS);
		painter->failed = true;
	}
	return period;
}

int widget_marquee_period(struct triplane *triplane, const struct widget *widget, struct box box,
			  int *pixels, struct error *error)
{
	struct painter painter = painter_start(triplane, NULL, widget, error);
	struct box content = painter_content(&painter, box);
	struct font font = choose_font(&painter, content);

	*pixels = marquee_period(&painter, &font, content);
	return painter.failed ? -1 : 0;
}

void text_draw_widget(struct painter *painter, struct box box)
{
	const struct widget *widget = painter->widget;
	struct font font = choose_font(painter, box);
	int period = widget->marquee ? marquee_period(painter, &font, box) : 0;
	int right = box.x + box.width;

	if (!period) {
		painter_text(painter, box, widget->text, &font,
			     widget->align | TRIPLANE_TEXT_ELLIPSIS |
				     (wrap_width(painter, box) ? TRIPLANE_TEXT_WRAP : 0));
		return;
	}
	box.width = period;
	for (box.x -= widget->marquee_pixels % period; box.x < right; box.x += period)
		painter_text(painter, box, widget->text, &font,
			     widget->align & (TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_BOTTOM));
}

/* The box holds whole lines, so that each new one moves the picture by exactly its height. */
void log_draw_widget(struct painter *painter, struct box box)
{
	const struct widget *widget = painter->widget;
	/* The very smallest font is hard to read, and is kept for where lines would be too short.
	 */
	int height = MAX(painter->theme.small_height, box.width >= 100 ? 8 : 0);
	struct font font = painter_font(painter, height, false);
	struct triplane_extents extents =
		painter_measure(painter, widget->text, &font, wrap_width(painter, box));

	if (box.height > extents.line_height)
		box.height -= box.height % extents.line_height;
	triplane_set_clip(painter->surface, box.x, box.y, box.width, box.height);
	box.y -= CLAMP(extents.height - box.height, 0, GEOMETRY_MAX_PIXELS);
	box.height = MIN(extents.height, GEOMETRY_MAX_PIXELS);
	painter_text(painter, box, widget->text, &font, widget->no_wrap ? 0 : TRIPLANE_TEXT_WRAP);
}
