/* Keeps a user's text from acting on a terminal or forging a line in a log. */
#ifndef TRIPLANE_COMMON_TEXT_PRINTABLE_H
#define TRIPLANE_COMMON_TEXT_PRINTABLE_H

#include <stdbool.h>
#include <stddef.h>

/* Whether it is valid UTF-8 with no control character, line separator or direction override. */
bool printable_check(const char *text, size_t size);

/* The same, but it may have line feeds and tabs. */
bool printable_check_lines(const char *text, size_t size);

/* Copies what fits, with every byte that printable_check() objects to as \xNN. Returns `out`. */
const char *printable_copy(char *out, size_t out_size, const char *text);

/*
 * The size of the ECMA-48 escape sequence at `text`, or 0. A broken one ends with its line at the
 * latest. `finished` says whether it has its final byte; that of a string is never included.
 */
size_t printable_escape_size(const char *text, bool *finished);

/*
 * Makes plain text, in place, of UTF-8 that was meant for a terminal. Colours and other escape
 * sequences go, as do control characters but for the line feed and the tab. A backspace takes back
 * a character, and text after a carriage return replaces its line. Returns the new size.
 */
size_t printable_strip(char *text);

/* The same, to one line that printable_check() accepts, with no space around it. */
size_t printable_flatten(char *text);

/* The same, but the line feeds and tabs within it stay. */
size_t printable_keep_lines(char *text);

/* Spaces include the no-break and the ideographic one, which come with pasted text. */
char *printable_skip_spaces(char *text);

/* Cuts those spaces off both ends, in place. */
char *printable_trim(char *text);

#endif
