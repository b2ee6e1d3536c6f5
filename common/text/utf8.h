/* Where UTF-8 text can be cut. */
#ifndef TRIPLANE_COMMON_TEXT_UTF8_H
#define TRIPLANE_COMMON_TEXT_UTF8_H

#include <stddef.h>

/* The start of the character that has the byte `text[at]`, which may be the text's NUL. */
static inline size_t utf8_boundary(const char *text, size_t at)
{
	while (at > 0 && (text[at] & 0xc0) == 0x80)
		at--;
	return at;
}

#endif
