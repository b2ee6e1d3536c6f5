/* Passes text on to libvterm, without what would harm it or would never be seen. */
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistr.h>
#include <uniwidth.h>

#include "clients/terminal/private.h"
#include "common/text/printable.h"

/* libvterm has room for this many parameters in a sequence. */
#define MAX_PARAMETERS 16
#define MAX_PARAMETER 99999
#define INSERT_MODE 4

static void feed(struct terminal *terminal, const char *text, size_t size)
{
	if (size > 0)
		terminal->library.vterm_input_write(terminal->vterm, text, size);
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
		terminal_set_modes(terminal);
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
			terminal_set_modes(terminal);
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
