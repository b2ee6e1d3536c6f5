/* From a client's bytes to the characters that are drawn. */
#ifndef TRIPLANE_FONTS_UNICODE_H
#define TRIPLANE_FONTS_UNICODE_H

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

static inline bool unicode_is_newline(uint32_t code)
{
	return code == '\n' || code == '\r';
}

/* Ideographs, kana, Hangul, and the signs that go with them. */
static inline bool unicode_is_east_asian(uint32_t code)
{
	return (code >= 0x2e80 && code < 0xa000) || (code >= 0xac00 && code < 0xd800) ||
	       (code >= 0xf900 && code < 0xfb00) || (code >= 0xff00 && code < 0xfff0) ||
	       (code >= 0x20000 && code < 0x40000);
}

/* These often have two marks above a letter. */
static inline bool unicode_is_thai_or_lao(uint32_t code)
{
	return code >= 0xe00 && code < 0xf00;
}

/* A letter without its last accent, or 0 for any other character. */
uint32_t unicode_strip_accent(uint32_t code);

#endif
