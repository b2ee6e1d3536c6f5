/* Reads positions and sizes, and turns them into pixels. */
#include "clients/widgets/geometry.h"

#include <stdint.h>
#include <string.h>
#include <strings.h>

#define WHOLE_PANEL 10000

static const struct {
	const char *name;
	enum anchor horizontal, vertical;
} anchors[] = {
	{ "top-left", ANCHOR_START, ANCHOR_START }, { "top", ANCHOR_CENTER, ANCHOR_START },
	{ "top-right", ANCHOR_END, ANCHOR_START },  { "left", ANCHOR_START, ANCHOR_CENTER },
	{ "center", ANCHOR_CENTER, ANCHOR_CENTER }, { "centre", ANCHOR_CENTER, ANCHOR_CENTER },
	{ "right", ANCHOR_END, ANCHOR_CENTER },	    { "bottom-left", ANCHOR_START, ANCHOR_END },
	{ "bottom", ANCHOR_CENTER, ANCHOR_END },    { "bottom-right", ANCHOR_END, ANCHOR_END },
};

/* Each take function moves *text past what it recognises, and any spaces before that. */
static bool take_word(const char **text, const char *word)
{
	const char *start = *text + strspn(*text, " ");

	if (strncasecmp(start, word, strlen(word)) != 0)
		return false;
	*text = start + strlen(word);
	return true;
}

static bool at_end(const char *text)
{
	return text[strspn(text, " ")] == '\0';
}

static bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

/* Adds one unsigned term, such as "12" or "33.3%", to the length. */
static bool take_term(const char **text, int sign, struct length *length)
{
	const char *p = *text + strspn(*text, " ");
	int whole = 0, hundredths = 0;

	if (!is_digit(*p))
		return false;
	for (; is_digit(*p); p++) {
		whole = whole * 10 + (*p - '0');
		if (whole > GEOMETRY_MAX_PIXELS)
			return false;
	}
	if (*p == '.')
		for (int weight = 10; is_digit(*++p); weight /= 10)
			hundredths += weight * (*p - '0');
	if (take_word(&p, "%"))
		length->hundredths_percent += sign * (whole * 100 + hundredths);
	else if (hundredths == 0)
		length->pixels += sign * whole;
	else
		return false;
	*text = p;
	return true;
}

static int take_sign(const char **text)
{
	return take_word(text, "-") ? -1 : take_word(text, "+");
}

static bool take_length(const char **text, struct length *length)
{
	int sign = take_sign(text);

	*length = (struct length){ 0 };
	if (!take_term(text, sign ? sign : 1, length))
		return false;
	sign = take_sign(text);
	return !sign || take_term(text, sign, length);
}

static bool take_coordinate(const char **text, const char *start, const char *end,
			    struct axis *axis)
{
	const char *next;

	axis->anchor = ANCHOR_START;
	axis->offset = (struct length){ 0 };
	if (take_word(text, "center") || take_word(text, "centre"))
		axis->anchor = ANCHOR_CENTER;
	else if (take_word(text, end))
		axis->anchor = ANCHOR_END;
	else if (!take_word(text, start))
		return take_length(text, &axis->offset);
	next = *text;
	return !take_sign(&next) || take_length(text, &axis->offset);
}

int geometry_parse_position(struct geometry *geometry, const char *text, struct error *error)
{
	struct geometry parsed = *geometry;
	const char *p;

	for (size_t i = 0; i < ARRAY_SIZE(anchors); i++) {
		p = text;
		if (!take_word(&p, anchors[i].name) || !at_end(p))
			continue;
		geometry->horizontal.anchor = anchors[i].horizontal;
		geometry->vertical.anchor = anchors[i].vertical;
		geometry->horizontal.offset = geometry->vertical.offset = (struct length){ 0 };
		return 0;
	}
	p = text;
	if (!take_coordinate(&p, "left", "right", &parsed.horizontal) || !take_word(&p, ",") ||
	    !take_coordinate(&p, "top", "bottom", &parsed.vertical) || !at_end(p))
		return error_set(
			error,
			"\"%.60s\" is not a position; give X,Y within %d pixels (8,16 or -4,50%% or right-4,top) or an anchor (center, top, bottom-right)",
			text, GEOMETRY_MAX_PIXELS);
	*geometry = parsed;
	return 0;
}

static bool take_size(const char **text, struct axis *axis)
{
	axis->sized = !take_word(text, "auto");
	if (!axis->sized)
		return true;
	return take_length(text, &axis->size) &&
	       (axis->size.hundredths_percent > 0 || axis->size.pixels > 0);
}

int geometry_parse_size(struct geometry *geometry, const char *text, struct error *error)
{
	struct geometry parsed = *geometry;
	const char *p = text;

	if (!take_size(&p, &parsed.horizontal) || !(take_word(&p, "x") || take_word(&p, "×")) ||
	    !take_size(&p, &parsed.vertical) || !at_end(p))
		return error_set(
			error,
			"\"%.60s\" is not a size; give WxH, each from 1 to %d pixels, a percentage or auto (64x16 or 50%%xauto or 100%%x100%%-20)",
			text, GEOMETRY_MAX_PIXELS);
	*geometry = parsed;
	return 0;
}

static int to_pixels(int hundredths_percent, int pixels, int panel_size)
{
	int64_t exact = (int64_t)hundredths_percent * panel_size / WHOLE_PANEL + pixels;

	return (int)CLAMP(exact, -GEOMETRY_MAX_PIXELS, GEOMETRY_MAX_PIXELS);
}

static int axis_offset(const struct axis *axis, int panel_size)
{
	return to_pixels(axis->offset.hundredths_percent, axis->offset.pixels, panel_size);
}

/*
 * In hundredths of a percent: where the left or top edge of a sized widget is. For one that stands
 * a percentage away from the middle or the end, it is 0, so that only its size is rounded.
 */
static int axis_start(const struct axis *axis)
{
	int rest = MAX(WHOLE_PANEL - axis->size.hundredths_percent, 0);

	if (axis->anchor == ANCHOR_START)
		return axis->offset.hundredths_percent;
	if (axis->offset.hundredths_percent)
		return 0;
	return axis->anchor == ANCHOR_CENTER ? rest / 2 : rest;
}

/* Edges are rounded rather than sizes, so that boxes given in percent meet exactly. */
static int axis_size(const struct axis *axis, int panel_size, int natural)
{
	int start = axis_start(axis), size = natural;

	if (axis->sized)
		size = to_pixels(start + axis->size.hundredths_percent, axis->size.pixels,
				 panel_size) -
		       to_pixels(start, 0, panel_size);
	return CLAMP(size, 1, GEOMETRY_MAX_PIXELS);
}

static int axis_room(const struct axis *axis, int panel_size)
{
	int offset = axis_offset(axis, panel_size);
	int left = panel_size;

	if (axis->anchor == ANCHOR_START)
		left -= offset;
	else if (axis->anchor == ANCHOR_END)
		left += offset;
	else
		left -= 2 * MAX(offset, -offset);
	/* What lies wholly off the panel is laid out as it would be on it. */
	return axis_size(axis, panel_size, left > 0 ? MIN(left, panel_size) : panel_size);
}

static int axis_position(const struct axis *axis, int panel_size, int size)
{
	int position = axis_offset(axis, panel_size);

	if (axis->anchor == ANCHOR_CENTER)
		position += (panel_size - size) / 2;
	else if (axis->anchor == ANCHOR_END)
		position += panel_size - size;
	return CLAMP(position, -GEOMETRY_MAX_PIXELS, GEOMETRY_MAX_PIXELS);
}

struct box geometry_room(const struct geometry *geometry, struct box panel)
{
	return (struct box){
		.width = axis_room(&geometry->horizontal, panel.width),
		.height = axis_room(&geometry->vertical, panel.height),
	};
}

struct box geometry_place(const struct geometry *geometry, struct box panel, int natural_width,
			  int natural_height)
{
	struct box box = {
		.width = axis_size(&geometry->horizontal, panel.width, natural_width),
		.height = axis_size(&geometry->vertical, panel.height, natural_height),
	};

	box.x = axis_position(&geometry->horizontal, panel.width, box.width);
	box.y = axis_position(&geometry->vertical, panel.height, box.height);
	return box;
}

struct box box_inset(struct box box, int horizontal, int vertical)
{
	return (struct box){
		.x = box.x + horizontal,
		.y = box.y + vertical,
		.width = MAX(box.width - 2 * horizontal, 0),
		.height = MAX(box.height - 2 * vertical, 0),
	};
}
