/* Text in a box: the choice of its font, the marquee and the log. */
#include <unictype.h>
#include <unistr.h>

#include "clients/widgets/painter.h"

/* Where the theme would choose this size, the font that the server is set to use is tried first. */
#define DEFAULT_FONT_HEIGHT 16
#define MARQUEE_PAUSE_MS 1000
/* Liquid crystal smears anything faster, so a fast marquee takes longer steps instead. */
#define MARQUEE_MAX_FPS 15
#define FIRST_ISOLATE 0x2066
#define END_OF_ISOLATE 0x2069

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
		     painter_measure_in(painter, painter->widget->text, &font,
					wrap_width(painter, box), box.height),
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
	struct triplane_extents extents = painter_measure_in(
		painter, painter->widget->text, &font, wrap_width(painter, room), room.height);

	return (struct box){
		.width = MIN(extents.width, room.width),
		.height = MIN(extents.height, MAX(room.height, extents.line_height)),
	};
}

static int marquee_period(struct painter *painter, const struct font *font, struct box box)
{
	struct triplane_extents extents =
		painter_measure_in(painter, painter->widget->text, font, 0, box.height);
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

bool widget_marquee_advance(struct widget_marquee *marquee, const struct triplane *triplane,
			    uint64_t now_ms)
{
	const struct triplane_info *info = triplane_get_info(triplane);
	int speed = marquee->pixels_per_second, step;
	uint64_t step_ms;

	if (!marquee->next_ms)
		marquee->next_ms = now_ms + (marquee->pixels ? 0 : MARQUEE_PAUSE_MS);
	if (!marquee->period_pixels || now_ms < marquee->next_ms)
		return false;
	if (!speed && info)
		speed = 2 * theme_for_panel(info->width, info->height).text_height;
	speed = MAX(speed, 1);
	step = DIV_ROUND_UP(speed, MARQUEE_MAX_FPS);
	step_ms = (uint64_t)step * 1000 / speed;
	marquee->pixels = (marquee->pixels + step) % marquee->period_pixels;
	/* After a rest, it does not hurry to make up the time. */
	marquee->next_ms =
		(now_ms < marquee->next_ms + step_ms ? marquee->next_ms : now_ms) + step_ms;
	return true;
}

/* As the daemon decides it: by the first letter that has a direction, outside any isolate. */
static bool is_right_to_left(const char *text)
{
	int isolates = 0;
	ucs4_t code;

	for (const uint8_t *at = (const uint8_t *)text; (at = u8_next(&code, at));) {
		int class = uc_bidi_class(code);

		if (code >= FIRST_ISOLATE && code <= END_OF_ISOLATE)
			isolates = MAX(isolates + (code == END_OF_ISOLATE ? -1 : 1), 0);
		else if (!isolates &&
			 (class == UC_BIDI_L || class == UC_BIDI_R || class == UC_BIDI_AL))
			return class != UC_BIDI_L;
	}
	return false;
}

/* Text that runs from right to left starts at its right end, and moves right. */
static void draw_marquee(struct painter *painter, struct box box, const struct font *font,
			 int period)
{
	const struct widget *widget = painter->widget;
	bool backwards = is_right_to_left(widget->text);
	unsigned int flags = (widget->align & (TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_BOTTOM)) |
			     (backwards ? TRIPLANE_TEXT_RIGHT : TRIPLANE_TEXT_LEFT);

	for (int x = -(widget->marquee_pixels % period); x < box.width; x += period) {
		int left = box.x + (backwards ? box.width - x - period : x);

		painter_text(painter, (struct box){ left, box.y, period, box.height }, widget->text,
			     font, flags);
	}
}

void text_draw_widget(struct painter *painter, struct box box)
{
	const struct widget *widget = painter->widget;
	struct font font = choose_font(painter, box);
	int period = widget->marquee ? marquee_period(painter, &font, box) : 0;

	if (period)
		draw_marquee(painter, box, &font, period);
	else
		painter_text(painter, box, widget->text, &font,
			     widget->align | TRIPLANE_TEXT_ELLIPSIS |
				     (wrap_width(painter, box) ? TRIPLANE_TEXT_WRAP : 0));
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
