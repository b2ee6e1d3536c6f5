/*
 * libvterm's own screen copies every cell to scroll, which is too slow for a flood of log lines.
 * So only its state layer is used, and the cells are kept here, in rows that change places.
 */
#include "clients/cli/terminal.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <unistr.h>
#include <uniwidth.h>
#include <vterm.h>

#include "common/printable.h"
#include "common/shared_object.h"

/* libvterm has room for this many parameters in a sequence. */
#define MAX_PARAMETERS 16
#define MAX_PARAMETER 99999
#define MAX_SEQUENCE_BYTES 128
/* Of 255. Green, yellow, cyan and white are above it; black, blue, red and magenta are below. */
#define LIGHT_COLOUR 100
#define INSERT_MODE 4
#define PIPE_MODES "\033[20h\033[?7l"

/* clang-format off */
#define VTERM_FUNCTIONS(F) \
	F(vterm_new) F(vterm_free) F(vterm_set_utf8) F(vterm_input_write) \
	F(vterm_output_set_callback) F(vterm_obtain_state) F(vterm_state_set_callbacks) \
	F(vterm_state_reset) F(vterm_state_get_cursorpos) F(vterm_state_convert_color_to_rgb) \
	F(vterm_get_attr_type)
/* clang-format on */

struct row {
	/* The cells from here on are blank, whatever they hold. */
	int length;
	struct terminal_cell *cells;
};

struct pen {
	bool bold, underline, reverse, light_background;
};

struct terminal {
	struct {
		VTERM_FUNCTIONS(SHARED_OBJECT_MEMBER)
	} library;
	VTerm *vterm;
	VTermState *state;
	int fd, columns, row_count;
	/* The rows of the normal screen and then of the alternate one, and the shown ones. */
	struct row *all_rows, *rows;
	struct terminal_cell *cells;
	struct pen pen;
	/* What the pen gives to text. */
	uint8_t text_style;
	bool cursor_visible, has_margins, inserts;
	/* The last character written, and whether it has more accents than a cell holds. */
	struct terminal_cell last;
	bool last_is_full;
	/* Where it is, if it filled its row and the cursor is still on it. Or else -1. */
	VTermPos row_end;
	/* The start of an escape sequence whose end has not come. */
	char unfinished[MAX_SEQUENCE_BYTES + 1];
};

static const struct terminal_cell blank = { " ", 1, 0 };
static const VTermPos nowhere = { -1, -1 };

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
					terminal->pen.light_background ? TERMINAL_INVERSE : 0 };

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

static int set_pen(VTermAttr attribute, VTermValue *value, void *data)
{
	struct terminal *terminal = data;
	struct pen *pen = &terminal->pen;

	if (terminal->fd < 0)
		return 1;
	if (attribute == VTERM_ATTR_BOLD)
		pen->bold = value->boolean;
	else if (attribute == VTERM_ATTR_UNDERLINE)
		pen->underline = value->number;
	else if (attribute == VTERM_ATTR_REVERSE)
		pen->reverse = value->boolean;
	else if (is_background(terminal, attribute))
		pen->light_background = lightness(terminal, value->color) > LIGHT_COLOUR;
	terminal->text_style = (pen->light_background != pen->reverse ? TERMINAL_INVERSE : 0) |
			       (pen->bold ? TERMINAL_BOLD : 0) |
			       (pen->underline ? TERMINAL_UNDERLINE : 0);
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

static void feed(struct terminal *terminal, const char *text, size_t size)
{
	if (size > 0)
		terminal->library.vterm_input_write(terminal->vterm, text, size);
}

static void set_modes(struct terminal *terminal)
{
	if (terminal->fd < 0)
		feed(terminal, PIPE_MODES, strlen(PIPE_MODES));
}

static int start(struct terminal *terminal, struct error *error)
{
	static const VTermStateCallbacks callbacks = {
		.putglyph = put_glyph,
		.moverect = move,
		.erase = erase,
		.setpenattr = set_pen,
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
	set_modes(terminal);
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

/* Reads the parameters that follow "ESC [". False if they are too many or too large. */
static bool read_parameters(const char *text, const char *end, int parameters[MAX_PARAMETERS])
{
	for (int count = 0; text < end; text++) {
		if ((*text == ';' || *text == ':') && ++count == MAX_PARAMETERS)
			return false;
		if (*text >= '0' && *text <= '9')
			parameters[count] = parameters[count] * 10 + *text - '0';
		if (parameters[count] > MAX_PARAMETER)
			return false;
	}
	return true;
}

/*
 * A log can hold any bytes, and libvterm 0.1 crashes or hangs on some sequences: too many
 * parameters, margins outside the screen, and a repeat of nothing. Those stop here.
 */
static void take_control_sequence(struct terminal *terminal, const char *text, size_t size)
{
	int parameters[MAX_PARAMETERS] = { 0 };
	struct terminal_cell last = terminal->last;
	char final = text[size - 1];

	if (final < '@' || !read_parameters(text + 2, text + size, parameters) ||
	    (final == 'r' && parameters[0] >= terminal->row_count) || (final == 's' && size > 3))
		return;
	if (final == 'b') {
		for (int i = CLAMP(parameters[0], 1, terminal->columns); i > 0; i--)
			feed(terminal, last.text, strlen(last.text));
		return;
	}
	if (final == 'r')
		terminal->has_margins = size > strlen("\033[r");
	if ((final == 'h' || final == 'l') && text[2] != '?' && parameters[0] == INSERT_MODE)
		terminal->inserts = final == 'h';
	if (!strchr("mJK", final))
		terminal->row_end = nowhere;
	feed(terminal, text, size);
	if (final == 'p')
		set_modes(terminal);
}

/*
 * Titles and other strings have nothing to show. Of the sequences with an intermediate byte, only
 * the choice of a character set is passed on: libvterm takes "ESC ( [" for "ESC [".
 */
static void take_sequence(struct terminal *terminal, const char *text, size_t size)
{
	if (text[0] != '\033' || size < 2 || size >= MAX_SEQUENCE_BYTES)
		return;
	if (text[1] == '[' && size > 2) {
		take_control_sequence(terminal, text, size);
	} else if (size == 2 ? text[1] >= '0' && !strchr("[]PX^_", text[1])
			     : size == 3 && strchr("()*+", text[1]) && strchr("0AB", text[2])) {
		feed(terminal, text, size);
		if (text[1] == 'c')
			set_modes(terminal);
	}
}

/* Takes the sequence at `text`, or keeps it for later if it is cut short. Returns its size. */
static size_t take_escape(struct terminal *terminal, const char *text)
{
	bool finished;
	size_t size = printable_escape_size(text, &finished);

	if (finished || text[size])
		take_sequence(terminal, text, size);
	else
		memcpy(terminal->unfinished, text, MIN(size + 1, MAX_SEQUENCE_BYTES));
	return size;
}

/* Goes on with the sequence that the last text ended in. Returns how much of `text` it took. */
static size_t finish_escape(struct terminal *terminal, const char *text)
{
	size_t taken = 0;

	while (terminal->unfinished[0] && text[taken]) {
		char joined[2 * MAX_SEQUENCE_BYTES + 1];
		size_t kept = strlen(terminal->unfinished);

		snprintf(joined, sizeof(joined), "%s%.*s", terminal->unfinished, MAX_SEQUENCE_BYTES,
			 text + taken);
		terminal->unfinished[0] = '\0';
		taken += take_escape(terminal, joined) - kept;
	}
	return taken;
}

/* The size of the first character if it must not reach libvterm, or else 0. */
static size_t unwanted_size(const struct terminal *terminal, const char *text)
{
	ucs4_t c;
	int size = u8_strmbtouc(&c, (const uint8_t *)text);

	if (size < 0)
		return 1;
	/* It gives the C1 controls a negative width, and keeps any number of accents. */
	if (c >= 0x80 && (c < 0xa0 || (terminal->last_is_full && uc_width(c, "UTF-8") == 0)))
		return size;
	return 0;
}

/* The size of a colour or a line erasure at `text`, or 0. These change nothing that follows. */
static size_t simple_escape_size(const char *text)
{
	size_t size;

	if (text[0] != '\033' || text[1] != '[')
		return 0;
	size = 2 + strspn(text + 2, "0123456789;");
	return text[size] == 'm' || text[size] == 'K' ? size + 1 : 0;
}

/*
 * The size of the lines at the start that need not be written, because enough follow to bring the
 * cursor to the bottom and then replace every row.
 */
static size_t scrolled_size(const struct terminal *terminal, const char *text)
{
	const char *end = text + strlen(text), *at = text;
	int column, row;

	if (terminal->fd >= 0 || terminal->has_margins)
		return 0;
	terminal_cursor(terminal, &column, &row);
	for (int lines = row + 1; end && lines < 2 * terminal->row_count; lines++)
		end = memrchr(text, '\n', (size_t)(end - text));
	for (size_t size; end && (at += strcspn(at, "\033\016\017")) < end; at += size)
		if (!(size = simple_escape_size(at)))
			return 0;
	return end ? (size_t)(end - text) : 0;
}

/* Passes characters, colours and erasures, and counts the cells that they replace. */
static const char *measure_line(const char *text, int *replaced)
{
	bool erases = false;
	int width = 0;

	for (int size;; text += size) {
		ucs4_t c;

		for (; *text >= ' ' && *text <= '~'; text++)
			width++;
		if ((size = (int)simple_escape_size(text)) && text[size - 1] == 'm')
			continue;
		if (size && size <= 4 && strchr("K02", text[2]))
			erases = true;
		else if ((size = u8_strmbtouc(&c, (const uint8_t *)text)) > 1 && c >= 0xa0)
			width += uc_width(c, "UTF-8");
		else
			break;
	}
	*replaced = erases ? INT_MAX : width;
	return text;
}

/* The size of the progress lines, each after a carriage return, that a later one covers. */
static size_t overwritten_size(const struct terminal *terminal, const char *text)
{
	const char *last_widest = text;
	int widest = 0, width;

	if (terminal->fd >= 0 || terminal->inserts)
		return 0;
	for (const char *at = text; *at == '\r';) {
		const char *start = at;

		at = measure_line(at + 1, &width);
		if (width >= widest) {
			widest = width;
			last_widest = start;
		}
	}
	return (size_t)(last_widest - text);
}

void terminal_write(struct terminal *terminal, const char *text)
{
	text += finish_escape(terminal, text);
	text += scrolled_size(terminal, text);
	while (*text) {
		size_t size;

		if (*text == '\r')
			text += overwritten_size(terminal, text);
		size = *text == '\033' || strncmp(text, "\xc2\x9b", 2) == 0
			       ? take_escape(terminal, text)
			       : unwanted_size(terminal, text);
		if (!size) {
			size = 1 + strcspn(text + 1, "\r\033\xc2");
			feed(terminal, text, size);
		}
		text += size;
	}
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
