/* Splits a line of a batch into words, much as a shell does. */
#ifndef TRIPLANE_CLI_WORDS_H
#define TRIPLANE_CLI_WORDS_H

#include "common/error.h"

/* All zeros is an empty list. */
struct words {
	char **items;
	int count, capacity;
};

void words_finish(struct words *words);

/*
 * Replaces the list with the words of `line`, which is rewritten and must outlive them. Single
 * quotes keep everything; in double quotes, \n and \t are a new line and a tab. A word that starts
 * with # starts a comment. Nothing is expanded. Returns 0 or -1.
 */
int words_split(struct words *words, char *line, struct error *error);

#endif
