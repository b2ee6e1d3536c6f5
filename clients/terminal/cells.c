/*
 * libvterm's own screen copies every cell to scroll, which is too slow for a flood of log lines.
 * So only its state layer is used, and the cells are kept here, in rows that change places.
 */
#include "clients/terminal/private.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <unistr.h>
#include <uniwidth.h>

/* Of 255. Green, yellow, cyan and white are above it; black, blue, red and magenta are below. */
#define LIGHT_COLOUR 100
#define PIPE_MODES "\033[20h\033[?7l"

static const struct terminal_cell blank = { " ", 1, 0 };

static void extend(struct row *row, int length)
{
	while (row->length < length)
		row->cells[row->length++] = blank;
}

static int put_glyph(VTermGlyphInfo *glyph, VTermPos at, void *data)
{
	struct terminal *terminal = data;
	struct terminal_cell cell = { .width = MIN(glyph->width, 2),
				      .style = terminal->text_style };
	const uint32_t *c = glyph->chars;
	struct row *row;

	if (*c < 0x80 && !c[1])
		cell.text[0] = (char)*c++;
	for (int size = 0, step; *c; c++, size += step) {
		step = u8_uctomb((uint8_t *)cell.text + size, *c,
				 (int)sizeof(cell.text) - 1 - size);
		if (step < 0)
			break;
	}
	terminal->last_is_full = *c != 0;
	if (glyph->width < 1 || at.row < 0 || at.row >= terminal->row_count || at.col < 0 ||
	    at.col + cell.width > terminal->columns)
		return 1;
	row = &terminal->rows[at.row];
	extend(row, at.col);
	row->cells[at.col] = terminal->last = cell;
	if (cell.width == 2)
		row->cells[at.col + 1] = (struct terminal_cell){ .style = cell.style };
	row->length = MAX(row->length, at.col + cell.width);
	terminal->row_end = at.col + cell.width == terminal->columns ? at : nowhere;
	return 1;
}

static bool is_inside(const struct terminal *terminal, VTermRect rect)
{
	return rect.start_row >= 0 && rect.start_row < rect.end_row &&
	       rect.end_row <= terminal->row_count && rect.start_col >= 0 &&
	       rect.start_col < rect.end_col && rect.end_col <= terminal->columns;
}

static int erase(VTermRect rect, int selective, void *data)
{
	struct terminal *terminal = data;
	struct terminal_cell erased = { " ", 1,
					terminal->attributes.light_background ? TERMINAL_INVERSE
									      : 0 };

	(void)selective;
	/* top erases to the end of a row that it has filled. As in tmux, that erases nothing. */
	if (rect.start_col > 0 && rect.start_col == terminal->row_end.col &&
	    rect.start_row == terminal->row_end.row)
		return 1;
	rect.end_col = MIN(rect.end_col, terminal->columns);
	for (int y = rect.start_row; is_inside(terminal, rect) && y < rect.end_row; y++) {
		struct row *row = &terminal->rows[y];

		if (!erased.style && rect.end_col >= row->length) {
			row->length = MIN(row->length, rect.start_col);
			continue;
		}
		extend(row, rect.end_col);
		for (int x = rect.start_col; x < rect.end_col; x++)
			row->cells[x] = erased;
	}
	return 1;
}

/* Whole rows change places, since libvterm erases next what the move has left behind. */
static int move(VTermRect to, VTermRect from, void *data)
{
	struct terminal *terminal = data;
	int count = from.end_row - from.start_row, width = from.end_col - from.start_col;

	if (!is_inside(terminal, to) || !is_inside(terminal, from))
		return 1;
	terminal->row_end = nowhere;
	for (int i = 0; i < count; i++) {
		int y = to.start_row < from.start_row ? i : count - 1 - i;
		struct row *target = &terminal->rows[to.start_row + y], old = *target;
		struct row *source = &terminal->rows[from.start_row + y];
		int moved = CLAMP(source->length - from.start_col, 0, width);

		if (width == terminal->columns) {
			*target = *source;
			*source = old;
		} else if (source == target && moved > 0) {
			extend(target, to.start_col);
			memmove(target->cells + to.start_col, source->cells + from.start_col,
				moved * sizeof(*target->cells));
			target->length = to.start_col + moved;
		} else if (source == target) {
			target->length = MIN(target->length, to.start_col);
		}
	}
	return 1;
}

static int lightness(const struct terminal *terminal, VTermColor colour)
{
	terminal->library.vterm_state_convert_color_to_rgb(terminal->state, &colour);
	return (30 * colour.rgb.red + 59 * colour.rgb.green + 11 * colour.rgb.blue) / 100;
}

/* Its number differs between libvterm 0.1 and 0.3, under one soname. It is the second colour. */
static bool is_background(const struct terminal *terminal, VTermAttr attribute)
{
	return terminal->library.vterm_get_attr_type(attribute) == VTERM_VALUETYPE_COLOR &&
	       terminal->library.vterm_get_attr_type(attribute - 1) == VTERM_VALUETYPE_COLOR;
}

static int set_attribute(VTermAttr attribute, VTermValue *value, void *data)
{
	struct terminal *terminal = data;
	struct attributes *attributes = &terminal->attributes;

	if (terminal->fd < 0)
		return 1;
	if (attribute == VTERM_ATTR_BOLD)
		attributes->bold = value->boolean;
	else if (attribute == VTERM_ATTR_UNDERLINE)
		attributes->underline = value->number;
	else if (attribute == VTERM_ATTR_REVERSE)
		attributes->reverse = value->boolean;
	else if (is_background(terminal, attribute))
		attributes->light_background = lightness(terminal, value->color) > LIGHT_COLOUR;
	terminal->text_style =
		(attributes->light_background != attributes->reverse ? TERMINAL_INVERSE : 0) |
		(attributes->bold ? TERMINAL_BOLD : 0) |
		(attributes->underline ? TERMINAL_UNDERLINE : 0);
	return 1;
}

static int set_property(VTermProp property, VTermValue *value, void *data)
{
	struct terminal *terminal = data;

	if (property == VTERM_PROP_ALTSCREEN)
		terminal->rows = terminal->all_rows + (value->boolean ? terminal->row_count : 0);
	else if (property == VTERM_PROP_CURSORVISIBLE)
		terminal->cursor_visible = value->boolean;
	return 1;
}

/* A program that does not read its answers loses them. */
static void answer(const char *bytes, size_t size, void *data)
{
	const struct terminal *terminal = data;

	if (terminal->fd >= 0 && write(terminal->fd, bytes, size) < 0)
		return;
}

void terminal_set_modes(struct terminal *terminal)
{
	if (terminal->fd < 0)
		terminal->library.vterm_input_write(terminal->vterm, PIPE_MODES,
						    strlen(PIPE_MODES));
}

static int start(struct terminal *terminal, struct error *error)
{
	static const VTermStateCallbacks callbacks = {
		.putglyph = put_glyph,
		.moverect = move,
		.erase = erase,
		.setpenattr = set_attribute,
		.settermprop = set_property,
	};
	size_t row_count = 2 * (size_t)terminal->row_count;

	if (shared_object_load("libvterm.so.0", "libvterm0", VTERM_FUNCTIONS(SHARED_OBJECT_NAME),
			       &terminal->library, error) < 0)
		return -1;
	terminal->rows = terminal->all_rows = calloc(row_count, sizeof(struct row));
	terminal->cells = calloc(row_count * terminal->columns, sizeof(struct terminal_cell));
	terminal->vterm = terminal->library.vterm_new(terminal->row_count, terminal->columns);
	if (!terminal->rows || !terminal->cells || !terminal->vterm)
		return error_set(error, "out of memory");
	for (size_t y = 0; y < row_count; y++)
		terminal->rows[y].cells = terminal->cells + y * terminal->columns;
	terminal->library.vterm_set_utf8(terminal->vterm, true);
	terminal->library.vterm_output_set_callback(terminal->vterm, answer, terminal);
	terminal->state = terminal->library.vterm_obtain_state(terminal->vterm);
	terminal->library.vterm_state_set_callbacks(terminal->state, &callbacks, terminal);
	terminal->library.vterm_state_reset(terminal->state, true);
	terminal_set_modes(terminal);
	return 0;
}

struct terminal *terminal_create(int columns, int rows, int fd, struct error *error)
{
	struct terminal *terminal = calloc(1, sizeof(*terminal));

	if (!terminal) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	terminal->fd = fd;
	terminal->row_end = nowhere;
	/* libvterm needs room for a wide character. */
	terminal->columns = MAX(columns, 2);
	terminal->row_count = MAX(rows, 1);
	if (start(terminal, error) == 0)
		return terminal;
	terminal_destroy(terminal);
	return NULL;
}

void terminal_destroy(struct terminal *terminal)
{
	if (!terminal)
		return;
	if (terminal->vterm)
		terminal->library.vterm_free(terminal->vterm);
	free(terminal->cells);
	free(terminal->all_rows);
	free(terminal);
}

struct terminal_cell terminal_cell(const struct terminal *terminal, int column, int row)
{
	const struct row *line = &terminal->rows[row];
	struct terminal_cell cell = column < line->length ? line->cells[column] : blank;

	/* What is left of a wide character, when its other half was written over, is blank. */
	if ((cell.width == 2 && (column + 1 == line->length || line->cells[column + 1].width)) ||
	    (cell.width == 0 && (column == 0 || line->cells[column - 1].width != 2)))
		return (struct terminal_cell){ " ", 1, cell.style };
	return cell;
}

int terminal_row_length(const struct terminal *terminal, int row)
{
	return terminal->rows[row].length;
}

bool terminal_cursor(const struct terminal *terminal, int *column, int *row)
{
	VTermPos at;

	terminal->library.vterm_state_get_cursorpos(terminal->state, &at);
	*column = CLAMP(at.col, 0, terminal->columns - 1);
	*row = CLAMP(at.row, 0, terminal->row_count - 1);
	return terminal->cursor_visible;
}

int terminal_used_rows(const struct terminal *terminal)
{
	int count = terminal->row_count, column, row;

	terminal_cursor(terminal, &column, &row);
	while (count > row && terminal->rows[count - 1].length == 0)
		count--;
	return count;
}

bool terminal_text(const struct terminal *terminal, int row, int start, int end, struct buffer *out)
{
	for (int column = start; column < end; column++) {
		struct terminal_cell cell = terminal_cell(terminal, column, row);

		if (!buffer_append(out, cell.text, strlen(cell.text)))
			return false;
	}
	if (!buffer_append(out, "", 1))
		return false;
	out->size--;
	return true;
}
