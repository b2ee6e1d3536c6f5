/* Text in a box: the choice of its font, the marquee and the log. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unilbrk.h>
#include <unistr.h>

#include "clients/widgets/painter.h"
#include "common/text/utf8.h"

/* Where the theme would choose this size, the font that the server is set to use is tried first. */
#define DEFAULT_FONT_HEIGHT 16
#define MARQUEE_PAUSE_MS 1000
/* Liquid crystal smears anything faster, so a fast marquee takes longer steps instead. */
#define MARQUEE_MAX_FPS 15
/* A line that does not fit, so that the daemon ends the line before it with an ellipsis. */
#define MORE_FOLLOWS "\n."
#define SMALLEST_PIECE 16

static int wrap_width(const struct painter *painter, struct box box)
{
	return painter->widget->no_wrap || painter->widget->marquee ? 0 : MAX(box.width, 1);
}

/* A text that is too long for one request goes in pieces, each of whole lines. */
struct pieces {
	struct painter *painter;
	const struct font *font;
	struct box box;
	const char *rest;
	size_t most_bytes;
	/* The present piece, with room for MORE_FOLLOWS, and room to mark where lines may break. */
	char *text, *breaks;
	struct triplane_extents extents;
};

/* A marquee is one line, which the daemon refuses if it is too long. */
static bool needs_pieces(const struct painter *painter)
{
	size_t limit = triplane_get_info(painter->triplane)->max_text;

	return !painter->widget->marquee && limit >= SMALLEST_PIECE &&
	       strnlen(painter->widget->text, limit + 1) > limit;
}

static struct pieces pieces_start(struct painter *painter, const struct font *font, struct box box)
{
	size_t limit = triplane_get_info(painter->triplane)->max_text;
	struct pieces pieces = { painter, font, box, painter->widget->text,
				 .most_bytes = limit - strlen(MORE_FOLLOWS) };

	pieces.text = malloc(2 * (limit + 1));
	if (pieces.text) {
		pieces.breaks = pieces.text + limit + 1;
	} else {
		error_format(painter->error, 0, "out of memory");
		painter->failed = true;
	}
	return pieces;
}

/* Makes the piece of the whole characters in the next `size` bytes. Returns their size. */
static size_t try_piece(struct pieces *pieces, size_t size)
{
	size = utf8_boundary(pieces->rest, size);
	memcpy(pieces->text, pieces->rest, size);
	pieces->text[size] = '\0';
	pieces->extents =
		painter_measure_in(pieces->painter, pieces->text, pieces->font,
				   wrap_width(pieces->painter, pieces->box), pieces->box.height);
	return size;
}

/* Ends the piece, which stops in the middle of a paragraph, where its last line was wrapped. */
static size_t cut_at_wrap(struct pieces *pieces, size_t size)
{
	int lines = pieces->extents.lines - 1;
	size_t low = 0, high = size, word;

	u8_possible_linebreaks((const uint8_t *)pieces->text, size, "UTF-8", pieces->breaks);
	while (low + 1 < high) {
		size_t middle = (low + high) / 2;

		try_piece(pieces, middle);
		*(pieces->extents.lines <= lines ? &low : &high) = middle;
	}
	word = low = try_piece(pieces, low);
	while (word > 0 && pieces->breaks[word] != UC_BREAK_POSSIBLE)
		word--;
	if (word > 0 && try_piece(pieces, word) && pieces->extents.lines == lines)
		return word;
	return try_piece(pieces, low ? low : size);
}

static bool pieces_next(struct pieces *pieces)
{
	size_t size = strnlen(pieces->rest, pieces->most_bytes);
	const char *line_end = pieces->rest[size] ? memrchr(pieces->rest, '\n', size) : NULL;

	if (size == 0 || pieces->painter->failed)
		return false;
	size = try_piece(pieces, line_end ? (size_t)(line_end + 1 - pieces->rest) : size);
	if (!line_end && pieces->rest[size] && !pieces->painter->widget->no_wrap) {
		size = cut_at_wrap(pieces, size);
		/* Spaces take no room at a wrap, but they would at the end of a text. */
		for (size_t end = size; end > 1 && pieces->text[end - 1] == ' '; end--)
			pieces->text[end - 1] = '\0';
	} else if (!line_end) {
		size += strcspn(pieces->rest + size, "\n");
		size += pieces->rest[size] == '\n';
	}
	pieces->rest += size;
	return size > 0;
}

/* A long text is measured only until it is higher than `enough`. */
static struct triplane_extents measure(struct painter *painter, const struct font *font,
				       struct box box, int enough)
{
	struct triplane_extents all = { .line_height = 1 };
	struct pieces pieces;

	if (!needs_pieces(painter))
		return painter_measure_in(painter, painter->widget->text, font,
					  wrap_width(painter, box), box.height);
	pieces = pieces_start(painter, font, box);
	while (all.height <= enough && pieces_next(&pieces)) {
		all.width = MAX(all.width, pieces.extents.width);
		all.height += pieces.extents.height;
		all.line_height = pieces.extents.line_height;
	}
	free(pieces.text);
	return all;
}

static void draw(struct painter *painter, const struct font *font, struct box box,
		 unsigned int flags)
{
	unsigned int vertical = flags & (TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_BOTTOM);
	struct triplane_extents all;
	struct pieces pieces;
	int spare;

	flags |= wrap_width(painter, box) ? TRIPLANE_TEXT_WRAP : 0;
	if (!needs_pieces(painter)) {
		painter_text(painter, box, painter->widget->text, font, flags);
		return;
	}
	pieces = pieces_start(painter, font, box);
	if (vertical) {
		all = measure(painter, font, box, box.height);
		spare = all.height > box.height ? box.height % all.line_height
						: box.height - all.height;
		spare /= vertical == TRIPLANE_TEXT_MIDDLE ? 2 : 1;
		box.y += spare;
		box.height -= spare;
	}
	for (bool last = false; !last && pieces_next(&pieces);) {
		size_t size = strlen(pieces.text);

		last = pieces.extents.height + pieces.extents.line_height > box.height;
		if (last && pieces.rest[0])
			memcpy(pieces.text + size - (pieces.text[size - 1] == '\n'), MORE_FOLLOWS,
			       sizeof(MORE_FOLLOWS));
		painter_text(painter, box, pieces.text, font, flags - vertical);
		box.y += pieces.extents.height;
		box.height -= pieces.extents.height;
	}
	free(pieces.text);
}

static bool fits(const struct painter *painter, struct triplane_extents extents, struct box box)
{
	return extents.height <= box.height &&
	       (extents.width <= box.width || painter->widget->marquee);
}

struct text_trial {
	struct painter *painter;
	struct box box;
	struct font font;
};

/* Lines are broken only where the text breaks them, or the largest font would split its words. */
static bool fits_unwrapped(void *data, int height)
{
	const struct text_trial *trial = data;
	struct widget unwrapped = *trial->painter->widget;
	struct font font = painter_font_sized(trial->painter, height, false);
	struct error refusal;
	struct painter painter =
		painter_start(trial->painter->triplane, NULL, &unwrapped, &refusal);

	unwrapped.no_wrap = true;

	struct triplane_extents extents =
		measure(&painter, &font, (struct box){ 0 }, trial->box.height);

	/* A size is refused for being too much work, or for being below the font's. */
	return painter.failed ? refusal.code != TRIPLANE_ERROR_LIMIT
			      : fits(&painter, extents, trial->box);
}

static bool fits_wrapped(void *data, int height)
{
	struct text_trial *trial = data;
	struct painter *painter = trial->painter;

	trial->font = painter_font(painter, height, false);
	if (height == DEFAULT_FONT_HEIGHT && !painter->widget->bold)
		trial->font = (struct font){ "" };
	/* The last size is taken whether it fits or not, which saves a question. */
	return theme_font(height)->height <= painter->theme.small_height ||
	       fits(painter, measure(painter, &trial->font, trial->box, trial->box.height),
		    trial->box);
}

/* Unless a size is asked for: the theme's font, or its small print if only that shows it all. */
static struct font choose_font(struct painter *painter, struct box box)
{
	struct text_trial trial = { .painter = painter, .box = box };
	int largest = CLAMP(box.height, 1, WIDGET_MAX_FONT_SIZE);

	if (painter->widget->font_size == WIDGET_FONT_FIT)
		return painter_font_sized(painter, fit_any_height(largest, fits_unwrapped, &trial),
					  false);
	if (painter_has_font_size(painter))
		return painter_font(painter, 0, false);
	fit_height(FONTS_WIDGET, MIN(painter->theme.text_height, box.height), 0, fits_wrapped,
		   &trial);
	return trial.font;
}

struct box text_measure_widget(struct painter *painter, struct box room)
{
	struct font font = choose_font(painter, room);
	struct triplane_extents extents = measure(painter, &font, room, room.height);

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

/* Text that runs from right to left starts at its right end, and moves right. */
static void draw_marquee(struct painter *painter, struct box box, const struct font *font,
			 int period)
{
	const struct widget *widget = painter->widget;
	bool backwards = text_is_right_to_left(widget->text);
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
		draw(painter, &font, box, widget->align | TRIPLANE_TEXT_ELLIPSIS);
}

/* The very smallest font is hard to read, and is kept for where lines would be too short. */
static struct font log_font(struct painter *painter, struct box box)
{
	int height = MAX(painter->theme.small_height, box.width >= 100 ? 8 : 0);

	return painter_font(painter, height, false);
}

int widget_log_cells(struct triplane *triplane, const struct widget *widget, struct box box,
		     struct widget_cells *cells, struct error *error)
{
	struct painter painter = painter_start(triplane, NULL, widget, error);
	struct box content = painter_content(&painter, box);
	struct font font = log_font(&painter, content);
	struct triplane_extents extents = painter_measure(&painter, "M", &font, 0);

	*cells = (struct widget_cells){ .box = content,
					.width = MAX(extents.width, 1),
					.height = MAX(extents.line_height, 1) };
	snprintf(cells->font, sizeof(cells->font), "%s", font.name);
	return painter.failed ? -1 : 0;
}

/* The box holds whole lines, so that each new one moves the picture by exactly its height. */
void log_draw_widget(struct painter *painter, struct box box)
{
	struct font font = log_font(painter, box);
	struct triplane_extents extents =
		measure(painter, &font, (struct box){ .width = box.width }, GEOMETRY_MAX_PIXELS);

	if (box.height > extents.line_height)
		box.height -= box.height % extents.line_height;
	triplane_set_clip(painter->surface, box.x, box.y, box.width, box.height);
	box.y -= CLAMP(extents.height - box.height, 0, GEOMETRY_MAX_PIXELS);
	box.height = MIN(extents.height, GEOMETRY_MAX_PIXELS);
	draw(painter, &font, box, 0);
}
