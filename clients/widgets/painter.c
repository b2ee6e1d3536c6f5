/* Fonts, margins and headings for every kind of widget. */
#include "clients/widgets/painter.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Below this, the server's default font may have no size. */
#define SMALLEST_DEFAULT_FONT 12
#define STALE_WORD "was "

struct painter painter_start(struct triplane *triplane, struct triplane_surface *surface,
			     const struct widget *widget, struct error *error)
{
	const struct triplane_info *info = triplane_get_info(triplane);

	return (struct painter){
		.triplane = triplane,
		.surface = surface,
		.widget = widget,
		.panel = { .width = info->width, .height = info->height },
		.theme = theme_for_panel(info->width, info->height),
		.error = error,
	};
}

struct box painter_content(const struct painter *painter, struct box box)
{
	const struct widget *widget = painter->widget;
	int gap = painter->theme.gap, across = 0, down = 0;

	if (widget->kind == WIDGET_NOTICE)
		return box;
	if ((widget->kind == WIDGET_TEXT || widget->kind == WIDGET_LOG) &&
	    (widget->border || widget->inverse)) {
		across = MAX(gap, 2);
		down = MAX(gap / 2, widget->border);
	} else if ((widget->kind == WIDGET_BAR || widget->kind == WIDGET_GRAPH) && !widget->flush) {
		across = gap;
		down = widget->border ? gap : DIV_ROUND_UP(gap, 2);
	}
	/* In a low box, the margin gives way before the content does. */
	down = CLAMP((box.height - painter->theme.text_height) / 2 - widget->border, 0, down);
	return box_inset(box, across + widget->border, down + widget->border);
}

bool painter_has_font_size(const struct painter *painter)
{
	const struct widget *widget = painter->widget;

	return widget->font_size > 0 || (!widget->font_size && widget->font);
}

/* In the 8-pixel font, 21.5 reads as 21+5. The 7-pixel one is as wide, and has a plain dot. */
static bool spoils_points(int height)
{
	return theme_font(height)->height == 8;
}

struct font painter_font_sized(const struct painter *painter, int height, bool bold)
{
	const struct widget *widget = painter->widget;
	const char *name = widget->font;
	bool has_points = widget->kind == WIDGET_LOG || (widget->text && strchr(widget->text, '.'));
	const struct crisp_font *step =
		theme_font(has_points && spoils_points(height) ? 7 : height);
	struct font font;

	if (widget->kind == WIDGET_NOTICE && widget->font_size <= 0)
		step = crisp_font(FONTS_READABLE, height);
	if (name)
		snprintf(font.name, sizeof(font.name), "%.*s:%d",
			 (int)MIN(strcspn(name, ":"), TRIPLANE_MAX_NAME), name, height);
	else
		snprintf(font.name, sizeof(font.name), "%s",
			 bold || widget->bold ? step->bold : step->regular);
	return font;
}

struct font painter_font(const struct painter *painter, int height, bool bold)
{
	const struct widget *widget = painter->widget;
	struct font font;

	if (widget->font && widget->font_size <= 0)
		snprintf(font.name, sizeof(font.name), "%s", widget->font);
	else if (!widget->font && widget->font_size >= SMALLEST_DEFAULT_FONT)
		snprintf(font.name, sizeof(font.name), "%s:%d", widget->bold ? "terminus-bold" : "",
			 widget->font_size);
	else
		font = painter_font_sized(painter,
					  widget->font_size > 0 ? widget->font_size : height, bold);
	return font;
}

struct triplane_extents painter_measure(struct painter *painter, const char *text,
					const struct font *font, int width)
{
	return painter_measure_in(painter, text, font, width, 0);
}

struct triplane_extents painter_measure_in(struct painter *painter, const char *text,
					   const struct font *font, int width, int height)
{
	const struct triplane_extents *extents;

	if (!painter->failed) {
		extents = triplane_measure_text(painter->triplane, width, height, text, font->name,
						width ? TRIPLANE_TEXT_WRAP : 0);
		if (extents)
			return *extents;
		error_format(painter->error, triplane_error_code(painter->triplane), "%s",
			     triplane_error_text(painter->triplane));
		painter->failed = true;
	}
	return (struct triplane_extents){ .width = 1, .height = 1, .lines = 1, .line_height = 1 };
}

void painter_text(struct painter *painter, struct box box, const char *text,
		  const struct font *font, unsigned int flags)
{
	if (box.width > 0 && box.height > 0 && text[0] && !painter->failed)
		triplane_draw_text(painter->surface, box.x, box.y, box.width, box.height, text,
				   font->name, flags, TRIPLANE_INK_SET);
}

void painter_fill(struct painter *painter, struct box box, enum triplane_ink ink)
{
	if (box.width > 0 && box.height > 0)
		triplane_fill_rect(painter->surface, box.x, box.y, box.width, box.height, ink);
}

void painter_rounded_frame(struct painter *painter, struct box box)
{
	int right = box.x + box.width - 1, bottom = box.y + box.height - 1;

	painter_fill(painter, (struct box){ box.x + 1, box.y, box.width - 2, 1 }, TRIPLANE_INK_SET);
	painter_fill(painter, (struct box){ box.x + 1, bottom, box.width - 2, 1 },
		     TRIPLANE_INK_SET);
	painter_fill(painter, (struct box){ box.x, box.y + 1, 1, box.height - 2 },
		     TRIPLANE_INK_SET);
	painter_fill(painter, (struct box){ right, box.y + 1, 1, box.height - 2 },
		     TRIPLANE_INK_SET);
}

void painter_fade(struct painter *painter, struct box box)
{
	static const uint8_t grey[8] = { 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55 };

	if (box.width > 0 && box.height > 0)
		triplane_fill_pattern(painter->surface, box.x, box.y, box.width, box.height, grey,
				      TRIPLANE_INK_CLEAR);
}

const char *painter_reading(const struct painter *painter, char out[READING_SIZE], double value,
			    double span, const char *unit)
{
	const struct widget *widget = painter->widget;
	char number[READING_SIZE - sizeof(STALE_WORD)];
	const char *text = widget->reading
				   ? widget->reading
				   : format_value(number, sizeof(number), value, span, unit);
	bool marked = widget->stale && text[0] && !isnan(value);

	if (widget->reading && !marked)
		return widget->reading;
	snprintf(out, READING_SIZE, "%s%s", marked ? STALE_WORD : "",
		 strlen(text) < sizeof(number) ? text : "…");
	return out;
}

static struct heading heading_measure(struct painter *painter, const char *reading, int room)
{
	int spare = spoils_points(room), height = spare ? 7 : room;
	struct heading heading = {
		.label = painter->widget->label ? painter->widget->label : "",
		.reading = reading,
		.label_font = painter_font(painter, height, false),
		.reading_font = painter_font(painter, height, true),
	};
	struct triplane_extents extents;

	if (heading.label[0]) {
		extents = painter_measure(painter, heading.label, &heading.label_font, 0);
		heading.label_width = extents.width;
		heading.height = extents.height;
	}
	if (reading[0]) {
		extents = painter_measure(painter, reading, &heading.reading_font, 0);
		heading.reading_width = extents.width;
		heading.height = MAX(heading.height, extents.height);
	}
	if (heading.height)
		heading.height += spare;
	return heading;
}

struct heading_trial {
	struct painter *painter;
	const char *reading;
	/* The room for both, and what is kept between them. */
	int width, space;
	struct heading heading;
};

static bool fits_one_line(void *data, int height)
{
	struct heading_trial *trial = data;
	const struct heading *heading = &trial->heading;
	int space = trial->space;

	trial->heading = heading_measure(trial->painter, trial->reading, height);
	trial->space = (theme_font(height)->height - 1) / 3;
	if (!heading->label_width || !heading->reading_width)
		space = 0;
	return heading->label_width + space + heading->reading_width <= trial->width ||
	       painter_has_font_size(trial->painter);
}

struct heading heading_fit(struct painter *painter, const char *reading, int width, int height)
{
	struct heading_trial trial = { painter, reading, width, .space = height / 3 };

	fit_height(FONTS_WIDGET, height, painter->theme.small_height, fits_one_line, &trial);
	return trial.heading;
}

static bool fits_two_lines(void *data, int height)
{
	struct heading_trial *trial = data;

	trial->heading = heading_measure(trial->painter, trial->reading, height);
	return MAX(trial->heading.label_width, trial->heading.reading_width) <= trial->width;
}

struct heading heading_fit_apart(struct painter *painter, const char *reading, int width)
{
	struct heading_trial trial = { painter, reading, .width = width };

	fit_height(FONTS_WIDGET, painter->theme.text_height, 0, fits_two_lines, &trial);
	return trial.heading;
}

/* Whether an ellipsis at that width would take a digit, or a prefix such as the k of "5 kW". */
static bool cuts_number(struct painter *painter, const struct heading *heading, int width)
{
	const char *reading = heading->reading;
	size_t size = strlen(reading);
	char kept[READING_SIZE];

	while (size > 0 && !strchr("0123456789", reading[size - 1]))
		size--;
	if (heading->reading_width <= width || size == 0 || size > sizeof(kept) - 8)
		return false;
	size += reading[size] == ' ';
	size += reading[size] && !(reading[size] & 0x80);
	snprintf(kept, sizeof(kept), "%.*s...", (int)size, reading);
	return painter_measure(painter, kept, &heading->reading_font, 0).width > width;
}

void heading_draw(struct painter *painter, const struct heading *heading, struct box box)
{
	painter_text(painter, box,
		     cuts_number(painter, heading, box.width) ? "…" : heading->reading,
		     &heading->reading_font,
		     TRIPLANE_TEXT_RIGHT | TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_ELLIPSIS);
	if (heading->reading_width)
		box.width -= heading->reading_width + MAX(painter->theme.gap, 2);
	painter_text(painter, box, heading->label, &heading->label_font,
		     TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_ELLIPSIS);
}
