/* From a client's bytes to the characters that are drawn. */
#ifndef TRIPLANE_DRAW_UNICODE_H
#define TRIPLANE_DRAW_UNICODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * Code points in NFC, for the caller to free, or NULL when out of memory. CR LF and Unicode's
 * line separators become '\n'. Invalid UTF-8, and controls but '\n', '\r' and '\t', become U+FFFD.
 */
uint32_t *unicode_decode(const char *utf8, size_t size, size_t *count);

/* Joiners, variation selectors, byte-order marks and the like, which have no picture. */
bool unicode_is_invisible(uint32_t code);

#endif
