/* A client's string, in UTF-8 or Latin-1, as the characters of a row of cells. */
#ifndef TRIPLANE_LCDPROC_TEXT_H
#define TRIPLANE_LCDPROC_TEXT_H

#include <stdint.h>

#include "clients/lcdproc/lines.h"

/* Stands in the second cell of a wide character. */
#define TEXT_TAIL 0

struct text {
	int width;
	uint32_t codes[LINE_MAX_BYTES];
};

/*
 * Takes one character from a string that is not empty. The protocol names no encoding, so a byte
 * that starts no UTF-8 sequence is Latin-1.
 */
uint32_t text_next(const char **string);

/* Accents are joined to their letters, and control characters become spaces. NULL is empty. */
void text_decode(struct text *text, const char *string);

#endif
