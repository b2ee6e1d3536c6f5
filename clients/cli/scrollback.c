/* Filters out what only a terminal understands, and keeps a ring of rows. */
#include "clients/cli/scrollback.h"

#include <stdlib.h>
#include <string.h>
#include <unictype.h>
#include <unistr.h>
#include <uniwidth.h>

#include "common/macros.h"

#define TAB_COLUMNS 8
/* Room for a character and an accent or two in every cell. */
#define BYTES_PER_CELL 8
#define LONGEST_CHARACTER 4
#define ESCAPE 0x1b
#define BELL 0x07
#define C1_CSI 0x9b

/* The parts of ECMA-48's escape sequences. */
enum state {
	IN_TEXT,
	AFTER_ESCAPE,
	IN_INTERMEDIATES,
	IN_CONTROL_SEQUENCE,
	IN_STRING,
};

struct scrollback {
	int columns, rows;
	bool wrap;
	size_t row_size;
	enum state state;
	int first, count;
	/* Of the last row: the cells and the bytes in use. */
	int column;
	size_t used;
	/* These wait for more text, so that the last row of the panel is never left empty. */
	bool line_ended, returned;
	char text[];
};

struct scrollback *scrollback_create(int columns, int rows, bool wrap)
{
	size_t row_size = (size_t)MAX(columns, 1) * BYTES_PER_CELL + 1;
	struct scrollback *scrollback = calloc(1, sizeof(*scrollback) + row_size * MAX(rows, 1));

	if (!scrollback)
		return NULL;
	scrollback->columns = MAX(columns, 1);
	scrollback->rows = MAX(rows, 1);
	scrollback->wrap = wrap;
	scrollback->row_size = row_size;
	scrollback->line_ended = true;
	return scrollback;
}

void scrollback_destroy(struct scrollback *scrollback)
{
	free(scrollback);
}

int scrollback_count(const struct scrollback *scrollback)
{
	return scrollback->count;
}

static size_t row_offset(const struct scrollback *scrollback, int index)
{
	return (scrollback->first + index) % scrollback->rows * scrollback->row_size;
}

const char *scrollback_row(const struct scrollback *scrollback, int index)
{
	return scrollback->text + row_offset(scrollback, index);
}

bool scrollback_join(const struct scrollback *scrollback, int first, const char *separator,
		     struct buffer *out)
{
	out->size = 0;
	for (int i = first; i < scrollback->count; i++) {
		const char *row = scrollback_row(scrollback, i);

		if ((i > first && !buffer_append(out, separator, strlen(separator))) ||
		    !buffer_append(out, row, strlen(row)))
			return false;
	}
	if (!buffer_append(out, "", 1))
		return false;
	out->size--;
	return true;
}

static uint8_t *last_row(struct scrollback *scrollback)
{
	return (uint8_t *)scrollback->text + row_offset(scrollback, scrollback->count - 1);
}

static void clear_row(struct scrollback *scrollback)
{
	last_row(scrollback)[0] = '\0';
	scrollback->column = 0;
	scrollback->used = 0;
	scrollback->line_ended = scrollback->returned = false;
}

static void add_row(struct scrollback *scrollback)
{
	if (scrollback->count < scrollback->rows)
		scrollback->count++;
	else
		scrollback->first = (scrollback->first + 1) % scrollback->rows;
	clear_row(scrollback);
}

static void start_writing(struct scrollback *scrollback)
{
	if (scrollback->line_ended)
		add_row(scrollback);
	else if (scrollback->returned)
		clear_row(scrollback);
}

static int cells(ucs4_t c)
{
	return c < 0x80 ? 1 : MAX(uc_width(c, "UTF-8"), 0);
}

/* Accents take bytes and no cells, so a row can run out of either. */
static bool is_full(const struct scrollback *scrollback, int width)
{
	if (width > 0 && scrollback->used + LONGEST_CHARACTER >= scrollback->row_size)
		return true;
	return scrollback->column > 0 && scrollback->column + width > scrollback->columns;
}

static void put(struct scrollback *scrollback, ucs4_t c)
{
	int width = cells(c);
	int size;

	start_writing(scrollback);
	if (is_full(scrollback, width)) {
		if (!scrollback->wrap) {
			scrollback->column = scrollback->columns + 1;
			return;
		}
		add_row(scrollback);
	}
	size = u8_uctomb(last_row(scrollback) + scrollback->used, c,
			 (int)(scrollback->row_size - 1 - scrollback->used));
	if (size < 0)
		return;
	scrollback->used += size;
	scrollback->column += width;
	last_row(scrollback)[scrollback->used] = '\0';
}

static void put_tab(struct scrollback *scrollback)
{
	do
		put(scrollback, ' ');
	while (scrollback->column % TAB_COLUMNS && scrollback->column < scrollback->columns);
}

static void rub_out(struct scrollback *scrollback)
{
	uint8_t *row;
	ucs4_t c;

	if (scrollback->line_ended || scrollback->used == 0 ||
	    scrollback->column > scrollback->columns)
		return;
	row = last_row(scrollback);
	scrollback->used = u8_prev(&c, row + scrollback->used, row) - row;
	scrollback->column -= cells(c);
	row[scrollback->used] = '\0';
}

static void take_text(struct scrollback *scrollback, ucs4_t c)
{
	if (c == '\n') {
		if (scrollback->line_ended)
			add_row(scrollback);
		scrollback->line_ended = true;
	} else if (c == '\r') {
		scrollback->returned = true;
	} else if (c == '\t') {
		put_tab(scrollback);
	} else if (c == '\b') {
		rub_out(scrollback);
	} else if (c == C1_CSI) {
		scrollback->state = IN_CONTROL_SEQUENCE;
	} else if (c < 0x80 ? c >= ' ' && c != 0x7f : !uc_is_cntrl(c)) {
		put(scrollback, c);
	}
}

static enum state state_after(enum state state, ucs4_t c)
{
	if (state == IN_STRING)
		return c == BELL ? IN_TEXT : IN_STRING;
	if (state == IN_CONTROL_SEQUENCE)
		return c < 0x40 ? IN_CONTROL_SEQUENCE : IN_TEXT;
	if (state == AFTER_ESCAPE && c == '[')
		return IN_CONTROL_SEQUENCE;
	if (state == AFTER_ESCAPE && (c == ']' || c == 'P' || c == 'X' || c == '^' || c == '_'))
		return IN_STRING;
	return c < 0x30 ? IN_INTERMEDIATES : IN_TEXT;
}

void scrollback_write(struct scrollback *scrollback, const char *text, size_t size)
{
	for (size_t i = 0; i < size;) {
		ucs4_t c;

		i += u8_mbtouc(&c, (const uint8_t *)text + i, size - i);
		/* A broken sequence swallows no more than the rest of its line. */
		if (c == '\n')
			scrollback->state = IN_TEXT;
		if (c == ESCAPE)
			scrollback->state = AFTER_ESCAPE;
		else if (scrollback->state == IN_TEXT)
			take_text(scrollback, c);
		else
			scrollback->state = state_after(scrollback->state, c);
	}
}
