/* Whether 1.200 and 1,200 have decimals or thousands, by the other numbers of their column. */
#ifndef TRIPLANE_TABLE_MARKS_H
#define TRIPLANE_TABLE_MARKS_H

#include <stdbool.h>

#include "common/error.h"

/* All zeros before the first number. */
struct marks {
	/* The decimal mark of the last number that left no doubt, or 0. */
	char decimal;
	/* A number was read with that as its decimal mark, for lack of any such number. */
	char assumed;
	/* Earlier numbers have turned out to be misread. For the caller to clear. */
	bool misread;
};

/* Whether the text starts with one to three digits, a point or a comma, and three digits. */
bool marks_are_ambiguous(const char *text);

/*
 * Rewrites such a number in place so that it has one meaning, and learns from any other.
 * Spreadsheets put `semicolons` between columns where the comma is the decimal mark. Fails where
 * the meaning stays open, or turns out to have been another.
 */
int marks_resolve(struct marks *marks, char *text, bool semicolons, struct error *error);

#endif
