/* The lines of a batch that draw shapes, bitmaps and text on its surface. */
#include <stdlib.h>
#include <string.h>

#include "clients/cli/batch.h"
#include "clients/cli/commands.h"
#include "clients/cli/grey.h"
#include "clients/cli/input.h"
#include "common/text/printable.h"
#include "common/value/number.h"

#define MAX_NUMBERS 6

enum surface_kind {
	PIXELS = 1 << 0,
	CELLS = 1 << 1,
};

struct shape {
	struct kept_surface *kept;
	struct triplane_surface *surface;
	int n[MAX_NUMBERS];
	enum triplane_ink ink;
};

/* A coordinate for 'c', a size for 's', and a radius or an index for 'r'. */
static int parse_number(const char *text, char type, int *number, struct error *error)
{
	int64_t value;

	if (number_parse_integer(text, type == 'c' ? INT16_MIN : 0,
				 type == 's' ? UINT16_MAX : INT16_MAX, &value, error) < 0)
		return -1;
	*number = (int)value;
	return 0;
}

/* Reads the leading numbers, one for each letter of `types`, and finds the surface. */
static int start(struct session *session, const struct options *options, const char *types,
		 unsigned int kinds, struct shape *shape, struct error *error)
{
	*shape = (struct shape){ .ink = options->number[OPTION_INK] };
	if (shape->ink == TRIPLANE_INK_COPY && strcmp(options->command, "bitmap") != 0)
		return error_set(error, "--ink copy is only for 'bitmap'");
	for (int i = 0; types[i]; i++)
		if (parse_number(options->arguments[i], types[i], &shape->n[i], error) < 0)
			return -1;
	shape->kept = batch_surface(session, error);
	if (!shape->kept)
		return -1;
	shape->surface = shape->kept->surface;
	if (kinds & (shape->kept->grid ? CELLS : PIXELS))
		return 0;
	return error_set(error, "this '%s' needs a surface made %s --native", options->command,
			 kinds == CELLS ? "with" : "without");
}

static int parse_hex(const struct options *options, int first, struct buffer *out,
		     struct error *error)
{
	for (int i = first; i < options->argument_count; i++) {
		const char *text = options->arguments[i];
		size_t size = strlen(text);

		if (size % 2 || strspn(text, "0123456789abcdefABCDEF") != size)
			return error_set(error, "'%.40s' is not bytes in hex, two digits each",
					 text);
		for (; *text; text += 2) {
			uint8_t byte = strtoul((char[]){ text[0], text[1], '\0' }, NULL, 16);

			if (!buffer_append(out, &byte, 1))
				return error_set(error, "out of memory");
		}
	}
	return 0;
}

int run_clear(struct session *session, const struct options *options, struct error *error)
{
	struct shape s;

	if (start(session, options, "", PIXELS | CELLS, &s, error) < 0)
		return -1;
	triplane_clear(s.surface);
	return 0;
}

int run_clip(struct session *session, const struct options *options, struct error *error)
{
	struct shape s;

	if (options->argument_count % 4)
		return error_set(error, "'clip' needs X Y W H, or nothing to lift it");
	if (start(session, options, options->argument_count ? "ccss" : "", PIXELS, &s, error) < 0)
		return -1;
	triplane_set_clip(s.surface, s.n[0], s.n[1], s.n[2], s.n[3]);
	return 0;
}

int run_pixel(struct session *session, const struct options *options, struct error *error)
{
	struct shape s;

	if (start(session, options, "cc", PIXELS, &s, error) < 0)
		return -1;
	triplane_draw_pixel(s.surface, s.n[0], s.n[1], s.ink);
	return 0;
}

int run_line(struct session *session, const struct options *options, struct error *error)
{
	struct shape s;

	if (start(session, options, "cccc", PIXELS, &s, error) < 0)
		return -1;
	triplane_draw_line(s.surface, s.n[0], s.n[1], s.n[2], s.n[3], s.ink);
	return 0;
}

int run_polyline(struct session *session, const struct options *options, struct error *error)
{
	struct triplane_point points[TRIPLANE_MAX_POINTS];
	int count = options->argument_count / 2;
	struct shape s;

	if (count > TRIPLANE_MAX_POINTS)
		return error_set(error,
				 "a polyline has at most %d points, and this has %d; split it",
				 TRIPLANE_MAX_POINTS, count);
	if (options->argument_count % 2)
		return error_set(error, "the last point of the polyline has no Y");
	for (int i = 0; i < count; i++)
		if (parse_number(options->arguments[2 * i], 'c', &points[i].x, error) < 0 ||
		    parse_number(options->arguments[2 * i + 1], 'c', &points[i].y, error) < 0)
			return -1;
	if (start(session, options, "", PIXELS, &s, error) < 0)
		return -1;
	triplane_draw_polyline(s.surface, points, count, s.ink);
	return 0;
}

int run_rect(struct session *session, const struct options *options, struct error *error)
{
	struct shape s;

	if (start(session, options, "ccss", PIXELS, &s, error) < 0)
		return -1;
	if (options_has(options, OPTION_FILL))
		triplane_fill_rect(s.surface, s.n[0], s.n[1], s.n[2], s.n[3], s.ink);
	else
		triplane_draw_rect(s.surface, s.n[0], s.n[1], s.n[2], s.n[3], s.ink);
	return 0;
}

int run_circle(struct session *session, const struct options *options, struct error *error)
{
	struct shape s;

	if (start(session, options, "ccr", PIXELS, &s, error) < 0)
		return -1;
	if (options_has(options, OPTION_FILL))
		triplane_fill_circle(s.surface, s.n[0], s.n[1], s.n[2], s.ink);
	else
		triplane_draw_circle(s.surface, s.n[0], s.n[1], s.n[2], s.ink);
	return 0;
}

static int parse_pattern(const struct options *options, uint8_t pattern[8], struct error *error)
{
	const char *text = options->arguments[4];
	struct buffer bytes = { 0 };
	bool percent = false, rows = parse_hex(options, 4, &bytes, error) == 0 && bytes.size == 8;
	double grey;

	if (rows)
		memcpy(pattern, bytes.data, bytes.size);
	buffer_finish(&bytes);
	if (rows)
		return 0;
	if (number_parse_real(text, &grey, &percent, error) < 0 || !percent || grey < 0 ||
	    grey > 100)
		return error_set(error,
				 "'%.40s' is neither a grey from 0%% to 100%% nor 16 hex digits",
				 text);
	grey_pattern(grey, pattern);
	return 0;
}

int run_pattern(struct session *session, const struct options *options, struct error *error)
{
	uint8_t pattern[8];
	struct shape s;

	if (parse_pattern(options, pattern, error) < 0 ||
	    start(session, options, "ccss", PIXELS, &s, error) < 0)
		return -1;
	triplane_fill_pattern(s.surface, s.n[0], s.n[1], s.n[2], s.n[3], pattern, s.ink);
	return 0;
}

int run_bitmap(struct session *session, const struct options *options, struct error *error)
{
	struct buffer bits = { 0 };
	struct shape s;
	size_t needed;
	int result;

	if (start(session, options, "ccss", PIXELS, &s, error) < 0)
		return -1;
	needed = (size_t)DIV_ROUND_UP(s.n[2], 8) * s.n[3];
	result = parse_hex(options, 4, &bits, error);
	if (result == 0 && bits.size != needed)
		result = error_set(error, "a bitmap of %dx%d has %zu bytes, but %zu were given",
				   s.n[2], s.n[3], needed, bits.size);
	if (result == 0 && needed > 0)
		triplane_draw_bitmap(s.surface, s.n[0], s.n[1], s.n[2], s.n[3], bits.data, s.ink);
	buffer_finish(&bits);
	return result;
}

int run_scroll(struct session *session, const struct options *options, struct error *error)
{
	bool rows = options->argument_count == 1;
	struct shape s;

	if (!rows && options->argument_count != 6)
		return error_set(error, "'scroll' needs X Y W H DX DY, or ROWS for a grid");
	if (start(session, options, rows ? "c" : "ccsscc", rows ? CELLS : PIXELS, &s, error) < 0)
		return -1;
	if (rows)
		triplane_grid_scroll(s.surface, s.n[0]);
	else
		triplane_scroll(s.surface, s.n[0], s.n[1], s.n[2], s.n[3], s.n[4], s.n[5]);
	return 0;
}

/* Without a size the text is unbounded, and is aligned on the point. */
static void draw_text(const struct shape *s, const struct options *options, const char *text)
{
	const struct geometry *geometry = &options->geometry;
	struct box box = geometry_room(geometry, s->kept->box);
	unsigned int flags = options->number[OPTION_ALIGN] | options->number[OPTION_VALIGN] |
			     TRIPLANE_TEXT_ELLIPSIS |
			     (options_has(options, OPTION_NO_WRAP) ? 0 : TRIPLANE_TEXT_WRAP);

	triplane_draw_text(s->surface, s->n[0], s->n[1], geometry->horizontal.sized ? box.width : 0,
			   geometry->vertical.sized ? box.height : 0, text,
			   options->text[OPTION_FONT], flags, s->ink);
}

int run_write(struct session *session, const struct options *options, struct error *error)
{
	bool inverse = options_has(options, OPTION_INVERSE);
	bool drawn = options_has(options, OPTION_FONT) || options_has(options, OPTION_SIZE) ||
		     options_has(options, OPTION_INK) || options_has(options, OPTION_ALIGN) ||
		     options_has(options, OPTION_VALIGN);
	struct buffer text = { 0 };
	struct shape s;
	int result;

	if (start(session, options, "cc",
		  inverse ? CELLS
		  : drawn ? PIXELS
			  : PIXELS | CELLS,
		  &s, error) < 0)
		return -1;
	result = input_join(options, 2, &text, error);
	if (result == 0)
		printable_strip((char *)text.data);
	if (result == 0 && s.kept->grid)
		triplane_grid_write(s.surface, s.n[0], s.n[1], (const char *)text.data,
				    inverse ? TRIPLANE_CELL_INVERSE : 0);
	else if (result == 0)
		draw_text(&s, options, (const char *)text.data);
	buffer_finish(&text);
	return result;
}

int run_cursor(struct session *session, const struct options *options, struct error *error)
{
	struct options style = { 0 };
	struct shape s;

	if (options_set(&style, OPTION_CURSOR, options->arguments[2], error) < 0 ||
	    start(session, options, "rr", CELLS, &s, error) < 0)
		return -1;
	triplane_grid_set_cursor(s.surface, s.n[0], s.n[1], style.number[OPTION_CURSOR]);
	return 0;
}

int run_glyph(struct session *session, const struct options *options, struct error *error)
{
	struct buffer bits = { 0 };
	struct shape s;
	size_t rows;
	int result;

	if (start(session, options, "r", CELLS, &s, error) < 0)
		return -1;
	rows = triplane_get_info(session->triplane)->cell_height;
	result = parse_hex(options, 1, &bits, error);
	if (result == 0 && bits.size != rows && bits.size != 2 * rows)
		result = error_set(error,
				   "a glyph has %zu bytes here, or %zu if it is two cells wide",
				   rows, 2 * rows);
	if (result == 0)
		triplane_grid_define_glyph(s.surface, s.n[0], bits.size == rows ? 1 : 2, bits.data);
	buffer_finish(&bits);
	return result;
}
