#include "clients/tiles/text.h"

#include <string.h>
#include <unictype.h>
#include <unistr.h>
#include <uniwidth.h>

#include "common/macros.h"

/* The fonts have one width for all. These get less, which reads better and saves room. */
#define POINTS " .,:;"
#define SLIMS "ilI!()"
/* A number is not cut, since its first digits are another number. */
#define NUMERALS "0123456789.,:-"
#define TALL_HEIGHT 16
#define TALL_DESCENT 2
#define LONGEST_RUN 256

const struct crisp_font *text_font(int height)
{
	return crisp_font(FONTS_TILE, height);
}

const struct crisp_font *text_smaller(const struct crisp_font *font)
{
	const struct crisp_font *smaller = text_font(font->height - 1);

	return smaller == font ? NULL : smaller;
}

const struct crisp_font *text_larger(const struct crisp_font *font)
{
	/* No font is more than half as large again as the one before it. */
	const struct crisp_font *larger = text_font(font->height * 3 / 2);

	while (larger != font && text_smaller(larger) != font)
		larger = text_smaller(larger);
	return larger == font ? NULL : larger;
}

/* The last row of a large font is blank. */
int text_descent(const struct crisp_font *font)
{
	return font->height - font->ascent - (font->height >= 20);
}

/* Whether every font has it: Latin, Greek, Cyrillic, and some punctuation. */
static bool is_in_every_font(ucs4_t code)
{
	static const ucs4_t ranges[][2] = {
		{ 0x20, 0x7e },	    { 0xa0, 0xac },	{ 0xae, 0x17f },    { 0x391, 0x3a1 },
		{ 0x3a3, 0x3ce },   { 0x400, 0x45f },	{ 0x2013, 0x2014 }, { 0x2018, 0x201e },
		{ 0x2026, 0x2026 }, { 0x20ac, 0x20ac },
	};

	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
		if (code <= ranges[i][1])
			return code >= ranges[i][0];
	return false;
}

static bool is_among(ucs4_t code, const char *characters)
{
	return code < 0x80 && strchr(characters, (int)code);
}

static void add_character(struct shape *shape, ucs4_t code)
{
	bool accented = code >= 0x80 && uc_is_alpha(code);

	if (is_among(code, POINTS))
		shape->points++;
	else if (is_among(code, SLIMS))
		shape->slims++;
	else
		shape->cells += code < 0x300 ? 1 : MAX(uc_width(code, "UTF-8"), 0);
	shape->borrows |= code >= 0x7f && !is_in_every_font(code);
	shape->tall |= (code >= 0x600 && code < 0x1e00) || code >= 0x2e80;
	shape->rises |= accented && uc_is_upper(code) && (code < 0x391 || code == 0x419);
	shape->descends |=
		is_among(code, "gjpqyQ,;_$|") ||
		(accented && (code > 0xfc || code == 0xb5 || code == 0xc7 || code == 0xe7));
	shape->has_m |= is_among(code, "mwMWN") || accented;
}

struct shape text_shape(const char *text)
{
	struct shape shape = { 0 };
	ucs4_t code;

	for (const uint8_t *at = (const uint8_t *)text; (at = u8_next(&code, at));)
		add_character(&shape, code);
	return shape;
}

static int point_width(const struct crisp_font *font)
{
	return DIV_ROUND_UP(font->width, 2);
}

/* What a slim character loses on each side. */
static int slim_side(const struct crisp_font *font)
{
	return font->width < 6 ? 0 : MAX(font->width / 7, 1);
}

/* Without the last column, which is blank. */
int shape_width(const struct shape *shape, const struct crisp_font *font)
{
	if (shape->borrows)
		return (shape->cells + shape->slims + shape->points) *
		       MAX(font->width, shape->tall ? TALL_HEIGHT / 2 : 0);
	return MAX(shape->cells * font->width + shape->slims * (font->width - 2 * slim_side(font)) +
			   shape->points * point_width(font) - 1,
		   0);
}

struct reach shape_reach(const struct shape *shape, const struct crisp_font *font)
{
	if (shape->tall && font->height < TALL_HEIGHT)
		return (struct reach){ TALL_HEIGHT - TALL_DESCENT, TALL_DESCENT };
	if (shape->borrows)
		return (struct reach){ font->ascent, font->height - font->ascent };
	/* An accent may use the pixel that is kept clear above every line. */
	return (struct reach){ MAX(font->digit_height, shape->rises ? font->ascent - 1 : 0),
			       shape->descends ? text_descent(font) : 0 };
}

int text_width(const struct canvas *canvas, const char *text, const struct crisp_font *font)
{
	struct shape shape = text_shape(text);
	struct reach reach = shape_reach(&shape, font);

	if (!shape.borrows)
		return shape_width(&shape, font);
	return ruler_measure(canvas->ruler, text, font, 0, reach.above + reach.below).width;
}

static void draw_run(const struct canvas *canvas, int x, int baseline, const char *text,
		     size_t size, const struct crisp_font *font, bool bold)
{
	char run[LONGEST_RUN + 1];

	/* Most of a text that scrolls is out of sight. */
	if (x >= canvas->width || x + (int)size * font->width <= 0)
		return;
	memcpy(run, text, size);
	run[size] = '\0';
	triplane_draw_text(canvas->surface, x, baseline - font->ascent, 0, 0, run,
			   bold ? font->bold : font->regular, 0, TRIPLANE_INK_SET);
}

static void draw_point(const struct canvas *canvas, int x, int baseline, const char *point,
		       const struct crisp_font *font, bool bold)
{
	/* The points of the 10-pixel font are small crosses. */
	if (font->height == 10)
		font = text_smaller(font);
	if (*point != ' ')
		draw_run(canvas, x - font->width / (font->width > 6 ? 4 : 3), baseline, point, 1,
			 font, bold);
}

void text_draw(const struct canvas *canvas, int x, int baseline, const char *text,
	       const struct crisp_font *font, bool bold)
{
	struct shape shape = text_shape(text);
	struct reach reach = shape_reach(&shape, font);

	if (shape.borrows) {
		triplane_draw_text(canvas->surface, x, baseline - reach.above, 0,
				   reach.above + reach.below, text,
				   bold ? font->bold : font->regular, 0, TRIPLANE_INK_SET);
		return;
	}
	for (size_t size; *text; text += size) {
		size = MIN(strcspn(text, POINTS SLIMS), LONGEST_RUN);
		while ((text[size] & 0xc0) == 0x80 && size)
			size--;
		if (size) {
			draw_run(canvas, x, baseline, text, size, font, bold);
			x += (int)u8_mbsnlen((const uint8_t *)text, size) * font->width;
		} else if (strchr(POINTS, *text)) {
			draw_point(canvas, x, baseline, text, font, bold);
			x += point_width(font);
		} else {
			draw_run(canvas, x - slim_side(font), baseline, text, 1, font, bold);
			x += font->width - 2 * slim_side(font);
		}
		size = MAX(size, 1);
	}
}

void text_cut(const struct canvas *canvas, char *text, size_t size, const struct crisp_font *font,
	      int width)
{
	size_t end = strlen(text);
	int excess;

	while ((excess = text_width(canvas, text, font) - width) > 0 && end > 0) {
		/* Half as much as seems needed, so that a long text takes only a few rounds. */
		end -= CLAMP((size_t)excess / (size_t)(2 * MAX(font->width, TALL_HEIGHT)), 1, end);
		end = MIN(end, size - sizeof(ELLIPSIS));
		while (end > 0 &&
		       ((text[end] & 0xc0) == 0x80 || text[end - 1] == ' ' ||
			(strchr(NUMERALS, text[end]) && strchr(NUMERALS, text[end - 1]))))
			end--;
		memcpy(text + end, ELLIPSIS, sizeof(ELLIPSIS));
	}
}

int text_line_pitch(struct reach reach, const struct crisp_font *font)
{
	return reach.above + MAX(reach.below, text_descent(font)) + 1 + font->height / 12;
}
