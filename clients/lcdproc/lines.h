/* Cuts a client's bytes into lines, however they were split across reads, and lines into words. */
#ifndef TRIPLANE_LCDPROC_LINES_H
#define TRIPLANE_LCDPROC_LINES_H

#include <stdbool.h>
#include <stddef.h>

#define LINE_MAX_BYTES 8192
/* As many as LCDd takes. */
#define LINE_MAX_WORDS 39

/* All zeros is the start of a connection. */
struct lines {
	char text[LINE_MAX_BYTES + 1];
	size_t size;
	bool past_first, overlong;
};

enum line {
	LINE_INCOMPLETE,
	/* It is in `text`, until the next byte. */
	LINE_READY,
	/* Reported once; the rest of the line is skipped. */
	LINE_TOO_LONG,
	/* The connection opens like an HTTP request. */
	LINE_HTTP,
};

/* A newline, a carriage return or a NUL ends a line. Empty lines are skipped. */
enum line lines_push(struct lines *lines, char byte);

/*
 * Splits in place, by LCDd's rules: "..." and {...} quote, a closing quote ends the word, and a
 * backslash escapes anywhere. Returns the count, or -1 for an open quote or too many words.
 */
int line_split(char *line, char *words[LINE_MAX_WORDS]);

#endif
