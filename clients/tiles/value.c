#include "clients/tiles/value.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <unistr.h>
#include <uniwidth.h>

#include "common/hash.h"
#include "common/macros.h"
#include "common/value/format.h"

#define MOST_LINES 8
#define LEAST_DIGITS 3
#define SCROLL_STEP_MS 60
#define SCROLL_PAUSE_MS 1500
/* Stands for the end of a line, where there is room for only one. */
#define LINE_END " | "
#define JOINED_SIZE (3 * SHOWN_LINE_SIZE)

/* A value while it is fitted. */
struct attempt {
	const struct canvas *canvas;
	const struct shown *shown;
	const struct value_place *place;
	const struct crisp_font *font;
	struct reach reach;
	/* The lines follow each other in `text`, each with its NUL. */
	char text[JOINED_SIZE];
	const char *unit;
	int line_count, width;
};

/* A row of pixels stays clear above a value, but for a script that needs all 16. */
static int count_lines_with_room(const struct attempt *attempt)
{
	struct reach reach = attempt->reach;
	int spare = attempt->place->box.height - reach.above - reach.below -
		    (reach.above <= attempt->font->ascent);

	return spare < 0 ? 0 : MIN(1 + spare / text_line_pitch(reach, attempt->font), MOST_LINES);
}

/* The font of 24 pixels lacks many Chinese characters, which would be 16 high among the others. */
static bool mixes_sizes(const struct attempt *attempt, const struct shape *shape, int height)
{
	return shape->tall && height >= 24 && height < 32 &&
	       text_width(attempt->canvas, attempt->shown->text, text_font(24)) <
		       shape_width(shape, text_font(24));
}

static void set_font(struct attempt *attempt, const struct crisp_font *font)
{
	struct shape text = text_shape(attempt->shown->text), unit = text_shape(attempt->unit);

	font = mixes_sizes(attempt, &text, font->height) ? text_font(20) : font;
	attempt->font = font;
	attempt->reach = demand_reach(&(struct demand){ .text = text, .unit = unit }, font);
}

/* With the space before it. */
static int unit_width(const struct attempt *attempt)
{
	if (!attempt->unit[0])
		return 0;
	return unit_space(attempt->font, format_unit_space(attempt->unit)[0]) +
	       text_width(attempt->canvas, attempt->unit, unit_font(attempt->font));
}

static int count_digits(const char *text)
{
	int count = 0;

	for (; *text; text++)
		count += isdigit((unsigned char)*text) && (count || *text != '0');
	return count;
}

/* It loses decimals before it gets smaller than its neighbours, but keeps three digits. */
static bool number_fits(void *data, int height)
{
	struct attempt *attempt = data;
	const char *text = attempt->shown->text;
	char shorter[SHOWN_NUMBER_SIZE];

	set_font(attempt, text_font(height));
	attempt->line_count = 1;
	for (int decimals = attempt->shown->decimals; count_lines_with_room(attempt) > 0;) {
		snprintf(attempt->text, sizeof(attempt->text), "%s", text);
		attempt->width =
			text_width(attempt->canvas, text, attempt->font) + unit_width(attempt);
		if (attempt->width <= attempt->place->box.width)
			return true;
		text = decimals > 0 ? shown_with_decimals(attempt->shown, --decimals, shorter)
				    : NULL;
		if (!text || count_digits(text) < LEAST_DIGITS)
			break;
	}
	return false;
}

/* A word or a number is never split. Chinese and Japanese have no spaces, and break anywhere. */
static const char *next_break(const char *text)
{
	const uint8_t *at = (const uint8_t *)text + strspn(text, " "), *start = at, *next;

	for (ucs4_t code; (next = u8_next(&code, at)) && code != ' ' && code != '\n'; at = next) {
		/* The marks that end a sentence stay with it. */
		if (at > start && uc_width(code, "UTF-8") == 2 && code > 0x3002 && code < 0xff00)
			break;
	}
	return (const char *)at;
}

/* Copies as much of the line as fits, and at least one word. Returns the rest. */
static const char *take_line(const struct attempt *attempt, const char *text, char *line)
{
	const char *end = next_break(text);

	for (const char *next; *end && *end != '\n'; end = next) {
		struct shape shape;

		next = next_break(end);
		*(char *)mempcpy(line, text, (size_t)(next - text)) = '\0';
		shape = text_shape(line);
		if (shape_width(&shape, attempt->font) > attempt->place->box.width)
			break;
	}
	*(char *)mempcpy(line, text, (size_t)(end - text)) = '\0';
	return *end == '\n' ? end + 1 : end + strspn(end, " ");
}

static void join_lines(char *out, size_t size, const char *text)
{
	for (size_t used = 0; used < size; text += strcspn(text, "\n") + 1) {
		int length = (int)strcspn(text, "\n");

		used += (size_t)snprintf(out + used, size - used, "%.*s%s", length, text,
					 text[length] ? LINE_END : "");
		if (!text[length])
			break;
	}
}

/* The last line with room gets all that is left. Returns whether every line fits. */
static bool wrap(struct attempt *attempt)
{
	const char *rest = attempt->shown->text;
	int most = count_lines_with_room(attempt);
	char *line = attempt->text;

	attempt->width = attempt->line_count = 0;
	do {
		struct shape shape;

		if (++attempt->line_count < most) {
			rest = take_line(attempt, rest, line);
		} else {
			join_lines(line, sizeof(attempt->text) - (size_t)(line - attempt->text),
				   rest);
			rest = "";
		}
		shape = text_shape(line);
		/* Where the estimate leaves no doubt, the daemon is not asked. */
		attempt->width =
			MAX(attempt->width,
			    shape_width(&shape, attempt->font) > 2 * attempt->place->box.width
				    ? INT16_MAX
				    : text_width(attempt->canvas, line, attempt->font));
		line += strlen(line) + 1;
	} while (*rest);
	return most > 0 && attempt->width <= attempt->place->box.width;
}

static bool text_fits(void *data, int height)
{
	struct attempt *attempt = data;

	set_font(attempt, text_font(height));
	return wrap(attempt);
}

static bool suits_scrolling(void *data, int height)
{
	struct attempt *attempt = data;

	set_font(attempt, text_font(height));
	return count_lines_with_room(attempt) > 0 &&
	       (FEWEST_SCROLLING_CELLS * attempt->font->width <= attempt->place->box.width ||
		attempt->font->width <= attempt->place->least_font->width);
}

static bool fit_whole(struct attempt *attempt)
{
	const struct value_place *place = attempt->place;
	struct demand demand = demand_of(attempt->shown);
	fit_test *fits = demand.kind == SHOWN_TEXT ? text_fits : number_fits;
	int least = (demand.must_stand ? demand_least_font(&demand) : place->least_font)->height;

	return fits(attempt, fit_height(FONTS_TILE, place->font->height,
					MIN(least, place->font->height), fits, attempt));
}

/* As one line, with the unit in it. */
static void prepare_scrolling(struct attempt *attempt)
{
	const struct value_place *place = attempt->place;
	char line[SHOWN_LINE_SIZE];

	attempt->unit = "";
	fit_height(FONTS_TILE, place->font->height,
		   MIN(place->least_font->height, place->font->height), suits_scrolling, attempt);
	join_lines(attempt->text, sizeof(attempt->text), shown_line(attempt->shown, line));
	attempt->line_count = 1;
	attempt->width = text_width(attempt->canvas, attempt->text, attempt->font);
}

/* For a panel that cannot scroll. */
static void cut_lines(struct attempt *attempt)
{
	char cut[sizeof(attempt->text)], line[JOINED_SIZE], *end = cut;
	const char *next = attempt->text;

	if (attempt->shown->kind == SHOWN_TEXT)
		wrap(attempt);
	for (int i = 0; i < attempt->line_count; i++, next += strlen(next) + 1) {
		snprintf(line, SHOWN_LINE_SIZE, "%.*s", SHOWN_LINE_SIZE - 1, next);
		text_cut(attempt->canvas, line, sizeof(line), attempt->font,
			 attempt->place->box.width);
		end = stpcpy(end, line) + 1;
	}
	memcpy(attempt->text, cut, (size_t)(end - cut));
	attempt->width = attempt->place->box.width;
}

static int first_baseline(const struct attempt *attempt)
{
	const struct value_place *place = attempt->place;
	int more = (attempt->line_count - 1) * text_line_pitch(attempt->reach, attempt->font);
	int lowest = place->box.y + place->box.height - attempt->reach.below - more;
	/* Several smaller lines start where one line of the usual font would. */
	int wanted = place->baseline -
		     (more ? place->font->digit_height - attempt->font->digit_height : 0);

	return MIN(MAX(wanted, place->box.y + 1 + attempt->reach.above), lowest);
}

static int aligned_x(const struct value_place *place, int width)
{
	int spare = place->box.width - width;

	return place->box.x + (place->align == TRIPLANE_TEXT_RIGHT    ? spare
			       : place->align == TRIPLANE_TEXT_CENTER ? spare / 2
								      : 0);
}

/* A stale value is thin, with a dotted line under it. */
static void draw_line(const struct attempt *attempt, const char *line, int x, int baseline,
		      int width)
{
	static const uint8_t dots[8] = { 0xaa, 0xaa, 0xaa, 0xaa, 0xaa, 0xaa, 0xaa, 0xaa };
	const struct crisp_font *unit = unit_font(attempt->font);
	bool stale = attempt->shown->stale;

	text_draw(attempt->canvas, x, baseline, line, attempt->font, !stale);
	text_draw(attempt->canvas, x + width - text_width(attempt->canvas, attempt->unit, unit),
		  baseline, attempt->unit, unit, !stale);
	if (stale)
		triplane_fill_pattern(attempt->canvas->surface, x, baseline + 1, width, 1, dots,
				      TRIPLANE_INK_SET);
}

static void draw_lines(const struct attempt *attempt)
{
	const char *line = attempt->text;
	int baseline = first_baseline(attempt);

	for (int i = 0; i < attempt->line_count; i++, line += strlen(line) + 1) {
		int width = text_width(attempt->canvas, line, attempt->font) + unit_width(attempt);

		draw_line(attempt, line, aligned_x(attempt->place, width), baseline, width);
		baseline += text_line_pitch(attempt->reach, attempt->font);
	}
}

/* An arrowhead at an end of the box says that the value goes on. `step` points into the box. */
static void mark_end(const struct attempt *attempt, int x, int step)
{
	struct box box = attempt->place->box;
	int length = attempt->font->digit_height >= 10 ? 4 : 3;
	int middle = first_baseline(attempt) - (attempt->font->digit_height + 1) / 2;

	for (int i = 0; i <= length; i++, x += step) {
		triplane_fill_rect(attempt->canvas->surface, x, box.y, 1, box.height,
				   TRIPLANE_INK_CLEAR);
		if (i < length)
			triplane_fill_rect(attempt->canvas->surface, x, middle - i, 1, 2 * i + 1,
					   TRIPLANE_INK_SET);
	}
}

/* Text that runs from right to left starts at its right end, and moves right. */
static void draw_scrolled(const struct attempt *attempt, const struct scroll *scroll)
{
	struct box box = attempt->place->box;
	int hidden = text_is_right_to_left(attempt->text) ? scroll->length - scroll->pixels
							  : scroll->pixels;

	draw_line(attempt, attempt->text, box.x - hidden, first_baseline(attempt), attempt->width);
	if (hidden > 0)
		mark_end(attempt, box.x, 1);
	if (hidden < scroll->length)
		mark_end(attempt, box.x + box.width - 1, -1);
}

static void update_scroll(struct scroll *scroll, const struct attempt *attempt)
{
	uint64_t hash = HASH_START;

	for (const char *at = attempt->text; *at; at++)
		hash = isdigit((unsigned char)*at) ? hash : hash_bytes(hash, at, 1);
	if (hash != scroll->text_hash)
		*scroll = (struct scroll){ .text_hash = hash };
	scroll->length = MAX(attempt->width - attempt->place->box.width, 0);
	scroll->step = MAX(attempt->font->width / 3, 2);
	scroll->pixels = MIN(scroll->pixels, scroll->length);
}

struct box value_draw(const struct canvas *canvas, const struct shown *shown,
		      const struct value_place *place, struct scroll *scroll)
{
	struct attempt attempt = { canvas, shown, place, .unit = shown->unit };
	struct box box = place->box;

	if (box.width <= 0 || box.height <= 0)
		return (struct box){ box.x, box.y, 0, 0 };
	if (!fit_whole(&attempt)) {
		prepare_scrolling(&attempt);
		if (canvas->is_slow)
			cut_lines(&attempt);
	}
	update_scroll(scroll, &attempt);
	/* A few characters, such as %, have ink in the column that is usually blank. */
	triplane_set_clip(canvas->surface, box.x, box.y, box.width + !scroll->length, box.height);
	if (scroll->length)
		draw_scrolled(&attempt, scroll);
	else
		draw_lines(&attempt);
	box.width = MIN(attempt.width, box.width);
	box.x = aligned_x(place, box.width);
	return box;
}

uint32_t scroll_duration_ms(const struct scroll *scroll)
{
	if (!scroll->length)
		return 0;
	return 2 * SCROLL_PAUSE_MS + DIV_ROUND_UP(scroll->length, scroll->step) * SCROLL_STEP_MS;
}

bool scroll_advance(struct scroll *scroll, uint64_t now_ms)
{
	bool is_due = scroll->next_ms && now_ms >= scroll->next_ms;

	if (scroll->next_ms && !is_due)
		return false;
	if (is_due)
		scroll->pixels = scroll->pixels == scroll->length
					 ? 0
					 : MIN(scroll->pixels + scroll->step, scroll->length);
	/* After a rest, it does not hurry to make up the time. */
	if (now_ms >= scroll->next_ms + SCROLL_STEP_MS)
		scroll->next_ms = now_ms;
	scroll->next_ms += scroll->pixels % scroll->length ? SCROLL_STEP_MS : SCROLL_PAUSE_MS;
	return is_due;
}
