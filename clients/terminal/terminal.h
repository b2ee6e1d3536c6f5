/* What a terminal would show for a stream of text: libvterm, with cells in fixed memory. */
#ifndef TRIPLANE_TERMINAL_TERMINAL_H
#define TRIPLANE_TERMINAL_TERMINAL_H

#include "common/buffer.h"
#include "common/error.h"

enum terminal_style {
	TERMINAL_BOLD = 1 << 0,
	/* Also for a light background colour. */
	TERMINAL_INVERSE = 1 << 1,
	TERMINAL_UNDERLINE = 1 << 2,
};

struct terminal_cell {
	/* A character with its accents, or a space. */
	char text[14];
	/* In cells. A character that is 2 wide is followed by a cell that is 0 wide. */
	uint8_t width;
	uint8_t style;
};

struct terminal;

/*
 * `fd` is the pseudo-terminal, which gets the answers to a program's questions. It is -1 for the
 * text of a pipe: there a line feed starts a line, long lines are cut, and there are no styles.
 */
struct terminal *terminal_create(int columns, int rows, int fd, struct error *error);
void terminal_destroy(struct terminal *terminal);

/* Takes UTF-8 in whole characters. An escape sequence may be split between calls. */
void terminal_write(struct terminal *terminal, const char *text);

struct terminal_cell terminal_cell(const struct terminal *terminal, int column, int row);

/* From this column on, the row is blank. */
int terminal_row_length(const struct terminal *terminal, int row);

/* The rows down to the last that has text or is above the cursor. */
int terminal_used_rows(const struct terminal *terminal);

/* Returns whether the program wants it shown. */
bool terminal_cursor(const struct terminal *terminal, int *column, int *row);

/* Appends the text of the columns from `start` to before `end`, and a NUL that is not counted. */
bool terminal_text(const struct terminal *terminal, int row, int start, int end,
		   struct buffer *out);

#endif
