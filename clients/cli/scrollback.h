/* The last lines of a stream that was meant for a terminal, as plain text in bounded memory. */
#ifndef TRIPLANE_CLI_SCROLLBACK_H
#define TRIPLANE_CLI_SCROLLBACK_H

#include <stdbool.h>
#include <stddef.h>

#include "common/buffer.h"

struct scrollback;

/* Keeps `rows` rows of `columns` cells; longer lines wrap or are cut. NULL when out of memory. */
struct scrollback *scrollback_create(int columns, int rows, bool wrap);
void scrollback_destroy(struct scrollback *scrollback);

/*
 * Takes UTF-8 in whole characters; an escape sequence may be split between calls. Escapes and
 * control characters are dropped, tabs become spaces, and text after a carriage return replaces the
 * row.
 */
void scrollback_write(struct scrollback *scrollback, const char *text, size_t size);

/* The rows in use, oldest first. A row is valid until the next write. */
int scrollback_count(const struct scrollback *scrollback);
const char *scrollback_row(const struct scrollback *scrollback, int index);

/* Replaces `out` with the rows from `first` on, and a NUL that it does not count. */
bool scrollback_join(const struct scrollback *scrollback, int first, const char *separator,
		     struct buffer *out);

#endif
