#include "clients/tiles/lettering.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#define ELLIPSIS "…"
#define POINTS ".,"
/* Every value has room for 88.8°C, so that most are of one size, and keep it as they change. */
#define STEADY_DIGITS 3
#define STEADY_UNIT 2
#define MOST_LINES 3
/* With fewer in view, a text that scrolls cannot be followed. */
#define FEWEST_SCROLLING_CHARACTERS 12
#define LONGEST_SHORT_TEXT 8

/*
 * The theme's fonts, in pixels. All are of fixed width. That of 40 is left out: its digits lie in
 * twice as many byte columns as those of 32.
 */
struct size {
	int height, width, ascent, digit_height;
	/* Of the font for a unit. */
	int unit_height;
};

static const struct size sizes[] = {
	{ 128, 64, 104, 80, 48 }, { 96, 48, 78, 60, 32 }, { 64, 32, 52, 40, 32 },
	{ 56, 28, 44, 36, 28 },	  { 48, 24, 38, 30, 24 }, { 32, 16, 26, 20, 16 },
	{ 28, 14, 22, 18, 14 },	  { 24, 12, 19, 15, 12 }, { 20, 10, 16, 13, 12 },
	{ 16, 8, 12, 10, 10 },	  { 14, 8, 12, 10, 10 },  { 12, 6, 10, 8, 7 },
	{ 10, 6, 8, 7, 7 },	  { 7, 5, 6, 6, 7 },	  { 6, 4, 5, 5, 6 },
};

static const struct size *size_of(int height)
{
	const struct size *size = sizes;

	while (size->height > height && size < &sizes[ARRAY_SIZE(sizes) - 1])
		size++;
	return size;
}

/* The characters of a text that every size has in one cell each, or -1 for any other text. */
static int count_cells(const char *text)
{
	int count = 0;
	ucs4_t code;

	for (const uint8_t *at = (const uint8_t *)text; (at = u8_next(&code, at)); count++)
		if (code > 0xff || code == 0xad)
			return -1;
	return count;
}

/* Counting saves a question to the daemon for nearly every text. */
static int text_width(struct sheet *sheet, const char *text, const struct size *size)
{
	int cells = count_cells(text);

	if (cells >= 0)
		return cells * size->width;
	return sheet_text_width(sheet, text, theme_font(size->height)->bold);
}

static void draw_text(struct sheet *sheet, struct box box, const char *text, const char *font,
		      unsigned int flags)
{
	if (box.width > 0 && box.height > 0 && text[0])
		triplane_draw_text(sheet->surface, box.x, box.y, box.width, box.height, text, font,
				   flags, TRIPLANE_INK_SET);
}

bool label_is_tall(const char *text)
{
	ucs4_t code;

	for (const uint8_t *at = (const uint8_t *)text; (at = u8_next(&code, at));)
		if ((code >= 0x600 && code < 0x1e00) || code >= 0x2e80)
			return true;
	return false;
}

int label_width(struct sheet *sheet, const char *text, int height)
{
	return text_width(sheet, text, size_of(height));
}

static void keep_ends(char out[LABEL_SIZE], const char *text, int kept)
{
	const uint8_t *start = (const uint8_t *)text, *head = start, *tail = start + strlen(text);
	ucs4_t code;

	for (int i = 0; i < kept; i++) {
		if (i % 5 % 2 == 0)
			head = u8_next(&code, head);
		else
			tail = u8_prev(&code, tail, start);
	}
	while (head > start && head[-1] == ' ')
		head--;
	snprintf(out, LABEL_SIZE, "%.*s" ELLIPSIS "%s", (int)(head - start), text,
		 (const char *)tail + strspn((const char *)tail, " "));
}

const char *label_shorten(struct sheet *sheet, char out[LABEL_SIZE], const char *text, int height,
			  int width)
{
	int low = 0, high = (int)u8_mbsnlen((const uint8_t *)text, strlen(text)) - 1;

	if (label_width(sheet, text, height) <= width + 1)
		return text;
	while (low < high) {
		int kept = (low + high + 1) / 2;

		keep_ends(out, text, kept);
		if (label_width(sheet, out, height) <= width + 1)
			low = kept;
		else
			high = kept - 1;
	}
	keep_ends(out, text, low);
	return low ? out : "";
}

void label_draw(struct sheet *sheet, struct box box, const char *text, int height)
{
	char shortened[LABEL_SIZE];

	draw_text(sheet, box, label_shorten(sheet, shortened, text, height, box.width),
		  theme_font(height)->regular, TRIPLANE_TEXT_MIDDLE);
}

static int unit_space(const struct value *value, const struct size *size)
{
	return theme_unit_space(value->unit)[0] ? size_of(size->unit_height)->width / 2 : 0;
}

/* In a whole cell, a large decimal point would make two numbers of one. */
static int point_width(const struct size *size)
{
	return size->height >= 14 ? size->width / 2 : size->width;
}

static int steady_width(const struct size *size)
{
	return STEADY_DIGITS * size->width + point_width(size) +
	       STEADY_UNIT * size_of(size->unit_height)->width;
}

static bool has_narrow_points(const struct value *value)
{
	return value->is_number && count_cells(value->text) >= 0;
}

/* Without its unit. */
static int value_width(struct sheet *sheet, const struct value *value, const struct size *size)
{
	int width = text_width(sheet, value->text, size);

	for (const char *at = value->text; has_narrow_points(value) && (at = strpbrk(at, POINTS));
	     at++)
		width -= size->width - point_width(size);
	return width;
}

/* From the top of a digit to the foot of a comma or a p. */
static int inked_height(const struct size *size, bool descends)
{
	return size->digit_height + (descends ? MAX(size->height / 6, 1) : 0);
}

static bool fit_line(struct sheet *sheet, struct setting *setting, const struct size *size,
		     struct box box)
{
	const struct value *value = &setting->value;
	const struct size *unit = size_of(size->unit_height);
	bool plain = count_cells(value->text) >= 0;
	bool descends = !value->is_number || strchr(value->text, ',');

	setting->size = size;
	setting->lines = 1;
	setting->height = plain ? inked_height(size, descends) : size->height;
	if (strpbrk(value->unit, "gjpqyµ"))
		setting->height =
			MAX(setting->height,
			    size->digit_height + inked_height(unit, true) - unit->digit_height);
	/* Large letters need space above and below them. */
	if (setting->height + size->digit_height / 12 * 3 > box.height ||
	    (steady_width(size) > box.width && size->height > 12))
		return false;
	setting->width = value_width(sheet, value, size) + unit_space(value, size) +
			 text_width(sheet, value->unit, unit);
	setting->steady_width = CLAMP(steady_width(size), setting->width, box.width);
	/* The last column of a character is blank. */
	return setting->width - 1 <= box.width;
}

static int longest_word(const char *text)
{
	size_t longest = 0;

	for (; *text; text += strspn(text, " ")) {
		size_t size = strcspn(text, " ");

		longest = MAX(longest, u8_mbsnlen((const uint8_t *)text, size));
		text += size;
	}
	return (int)longest;
}

/* A word or a number is never split. Chinese and Japanese have no spaces, and break anywhere. */
static bool fit_lines(struct sheet *sheet, struct setting *setting, const struct size *size,
		      struct box box)
{
	const char *text = setting->value.text;
	int most = MIN(box.height / size->height, MOST_LINES);
	bool has_words = count_cells(text) >= 0 || strpbrk(text, " 0123456789");
	const struct triplane_extents *extents;

	if (most < 2 || count_cells(text) * size->width > most * box.width ||
	    (has_words && longest_word(text) * size->width > box.width))
		return false;
	extents = triplane_measure_text(sheet->triplane, box.width, box.height, text,
					theme_font(size->height)->bold, TRIPLANE_TEXT_WRAP);
	if (!extents || extents->lines > most || extents->height > box.height)
		return false;
	setting->lines = extents->lines;
	setting->height = extents->height;
	setting->width = setting->steady_width = extents->width;
	return true;
}

/* The 10-pixel font is for labels and units, as its decimal point is a cross. */
static const struct size *smaller(const struct size *size)
{
	return size[1].height == 10 ? size + 2 : size + 1;
}

static bool fit_whole(struct sheet *sheet, struct setting *setting, struct box box)
{
	const struct value *value = &setting->value;
	/* A large box is read from further away. */
	int least = sheet->theme.gap > 2 || (box.height >= 24 && box.width >= 90) ? 12 : 7;
	/* Words as large as a number would outweigh it. */
	int most = value->is_number || strlen(value->text) <= LONGEST_SHORT_TEXT
			   ? sizes[0].height
			   : MAX(2 * sheet->theme.text_height, 20);

	for (const struct size *size = size_of(most); size->height >= least; size = smaller(size))
		if (fit_line(sheet, setting, size, box) ||
		    (!value->is_number && size->height <= 32 &&
		     fit_lines(sheet, setting, size, box)))
			return true;
	return false;
}

/* Takes off the last decimal, unless that would leave under three digits, or a whole number. */
static bool drop_decimal(struct value *value, double number)
{
	const char *point = strchr(value->text, '.'), *digits = value->text;
	char shorter[64];

	digits += strspn(digits, "+-0.");
	if (!point || point[1 + strspn(point + 1, "0123456789")] || strchr(value->text, ',') ||
	    strlen(digits) - (digits < point) <= 3 || strlen(point) <= 2 ||
	    strlen(value->text) >= sizeof(shorter))
		return false;
	snprintf(shorter, sizeof(shorter), "%.*f", (int)strlen(point) - 2, number);
	if (strtod(shorter, NULL) == round(number) && fabs(number - round(number)) > 1e-9)
		return false;
	memcpy(value->text, shorter, sizeof(shorter));
	return true;
}

/* A number and its unit scroll as one text. */
static void join_unit(struct value *value)
{
	size_t size = strlen(value->text);

	snprintf(value->text + size, sizeof(value->text) - size, "%s%s",
		 theme_unit_space(value->unit), value->unit);
	value->unit[0] = '\0';
}

struct setting value_fit(struct sheet *sheet, const struct value *value, struct box box)
{
	struct setting setting = { .value = *value };
	double number = strtod(value->text, NULL);
	int height = MIN(box.height, MAX(sheet->theme.text_height * 3 / 2, 16));

	do {
		if (fit_whole(sheet, &setting, box))
			return setting;
	} while (value->is_number && drop_decimal(&setting.value, number));
	if (value->is_number &&
	    fit_line(sheet, &setting, size_of(sheet->theme.gap > 1 ? 7 : 6), box))
		return setting;
	setting = (struct setting){ .value = *value,
				    .size = size_of(height < 12 ? MIN(height, 7) : height) };
	join_unit(&setting.value);
	while (setting.size->height > 12 &&
	       FEWEST_SCROLLING_CHARACTERS * setting.size->width > box.width)
		setting.size++;
	setting.width = setting.steady_width = box.width;
	setting.height =
		MIN(MAX(setting.size->height, count_cells(value->text) < 0 ? 16 : 0), box.height);
	return setting;
}

/* A line through each line of text. */
static void strike_out(struct sheet *sheet, struct box box, int lines, int line_height)
{
	int thickness = MAX(line_height / 20, 1);

	for (int i = 0; i < lines; i++)
		triplane_fill_rect(sheet->surface, box.x,
				   box.y + (2 * i + 1) * box.height / (2 * lines) - thickness / 2,
				   box.width, thickness, TRIPLANE_INK_SET);
}

static struct widget scrolling_text(const struct value *value, const struct scroll *scroll)
{
	return (struct widget){
		.kind = WIDGET_TEXT,
		.text = value->text,
		.font = scroll->font,
		.align = TRIPLANE_TEXT_MIDDLE,
		.marquee = true,
		.marquee_pixels = scroll->marquee.pixels,
	};
}

/* An arrowhead at an end of the box says that the value goes on. `step` points into the box. */
static void mark_end(struct sheet *sheet, struct box box, int x, int step)
{
	int length = box.height >= 16 ? 4 : 3;

	for (int i = 0; i <= length; i++, x += step) {
		triplane_fill_rect(sheet->surface, x, box.y, 1, box.height, TRIPLANE_INK_CLEAR);
		if (i < length)
			triplane_fill_rect(sheet->surface, x, box.y + box.height / 2 - i, 1,
					   2 * i + 1, TRIPLANE_INK_SET);
	}
}

void value_draw_scrolled(struct sheet *sheet, const struct value *value,
			 const struct scroll *scroll)
{
	struct value joined = *value;
	struct widget widget = scrolling_text(&joined, scroll);
	struct box box = scroll->box;

	join_unit(&joined);
	sheet_widget(sheet, box, &widget);
	if (value->stale)
		strike_out(sheet, box, 1, box.height);
	if (!scroll->marquee.period_pixels || box.width < 16)
		return;
	/* Until it moves, it is cut only at its end, which for some scripts is on the left. */
	if (scroll->marquee.pixels > 0 || count_cells(value->text) >= 0)
		mark_end(sheet, box, box.x + box.width - 1, -1);
	if (scroll->marquee.pixels > 0)
		mark_end(sheet, box, box.x, 1);
}

static void draw_with_narrow_points(struct sheet *sheet, const char *text, const struct size *size,
				    int x, int y)
{
	char part[TRIPLANE_MAX_VALUE + 1];

	for (int length; *text; text += length) {
		bool point = strchr(POINTS, *text);
		int width;

		length = point ? 1 : (int)strcspn(text, POINTS);
		snprintf(part, sizeof(part), "%.*s", length, text);
		width = point ? point_width(size) : text_width(sheet, part, size);
		triplane_draw_text(sheet->surface, x - (point ? (size->width - width) / 2 : 0), y,
				   0, 0, part, theme_font(size->height)->bold, 0, TRIPLANE_INK_SET);
		x += width;
	}
}

static void draw_line(struct sheet *sheet, const struct setting *setting, struct box box)
{
	const struct value *value = &setting->value;
	const struct size *size = setting->size, *unit = size_of(size->unit_height);
	int baseline = box.y + (count_cells(value->text) < 0 ? size->ascent : size->digit_height);
	int left = box.x + value_width(sheet, value, size) + unit_space(value, size);

	if (has_narrow_points(value))
		draw_with_narrow_points(sheet, value->text, size, box.x, baseline - size->ascent);
	else
		draw_text(sheet,
			  (struct box){ box.x, baseline - size->ascent, setting->width,
					size->height },
			  value->text, theme_font(size->height)->bold, 0);
	draw_text(sheet,
		  (struct box){ left, baseline - unit->ascent, setting->width, unit->height },
		  value->unit, theme_font(unit->height)->bold, 0);
	/* The line slopes and starts after a minus sign, so that it neither hides one nor adds one.
	 */
	box.x += value->is_number && value->text[0] == '-' ? size->width : 0;
	/* Within one digit, it would look like the stroke of a zero. */
	if (left - box.x < 2 * size->width) {
		box.x -= value->text[0] == '-' ? 0 : size->width / 2;
		left += size->width / 2;
	}
	for (int i = 0; value->stale && i < MAX(size->height / 16, 1); i++)
		triplane_draw_line(sheet->surface, box.x, baseline - 1 - i, left - 1,
				   baseline - size->digit_height + size->height / 16 - i,
				   TRIPLANE_INK_SET);
}

void value_draw(struct sheet *sheet, const struct setting *setting, struct box box, bool at_right,
		struct scroll *scroll)
{
	const struct value *value = &setting->value;
	const struct size *size = setting->size;
	struct box room = box;
	struct widget widget;

	/* The digits are in the middle, where that leaves room for what hangs below them. */
	box.y += (box.height - setting->height) / 2;
	if (setting->lines == 1 && count_cells(value->text) >= 0)
		box.y = room.y +
			MIN((room.height - size->digit_height) / 2, room.height - setting->height);
	box.height = setting->height;
	box.width = MIN(setting->width, room.width);
	box.x += at_right ? room.width - box.width : 0;
	scroll->box = box;
	scroll->font = theme_font(size->height)->bold;
	scroll->marquee.period_pixels = 0;
	if (setting->lines == 1) {
		draw_line(sheet, setting, box);
	} else if (setting->lines > 1) {
		draw_text(sheet, box, value->text, scroll->font,
			  TRIPLANE_TEXT_WRAP | (at_right ? TRIPLANE_TEXT_RIGHT : 0));
		if (value->stale)
			strike_out(sheet, box, setting->lines, size->height);
	} else if (box.width > 0 && box.height >= size->height && !sheet->failed) {
		widget = scrolling_text(value, scroll);
		sheet->failed =
			widget_marquee_period(sheet->triplane, &widget, box,
					      &scroll->marquee.period_pixels, sheet->error) < 0;
		value_draw_scrolled(sheet, value, scroll);
	}
}
