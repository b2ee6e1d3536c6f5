/* The cells of one row of a table. */
#ifndef TRIPLANE_TABLE_ROW_H
#define TRIPLANE_TABLE_ROW_H

#include <stdbool.h>

/* In the order in which they are tried. A space stands for any run of spaces. */
#define ROW_SEPARATORS "\t;,| "

/* Copies the cell at `at` to `cell`, with no quotes or outer spaces. Returns the next, or NULL. */
const char *row_read_cell(const char *at, char separator, char *cell);

/* For a `wanted` of NUL: whether every quote is closed. */
bool row_has_unquoted(const char *row, char wanted);

/*
 * The number of the cell that goes with heading number `column`, from 1; or 0 if that is not clear.
 * `cell` is room for the longer of the two rows.
 */
int row_match_heading(const char *text, const char *headings, char separator, int column,
		      char *cell);

#endif
