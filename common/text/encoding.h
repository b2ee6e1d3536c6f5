/* Recognises character encodings and converts from them. Programs use decode.h instead. */
#ifndef TRIPLANE_COMMON_TEXT_ENCODING_H
#define TRIPLANE_COMMON_TEXT_ENCODING_H

#include <iconv.h>

#include "common/buffer.h"
#include "common/error.h"

struct encoding {
	char name[40];
	/* The bytes in a code unit, and their order. */
	size_t unit_size;
	bool big_endian;
	/* NULL for UTF-8. */
	iconv_t converter;
};

/* Leaves `encoding` as it was on failure. */
int encoding_init(struct encoding *encoding, const char *name, struct error *error);
void encoding_finish(struct encoding *encoding);

/* The encoding that the text's byte-order mark stands for, or NULL. */
const char *encoding_from_mark(const uint8_t *data, size_t size);

/* "UTF-16LE" or "UTF-16BE" if text with no mark is evidently that, or else NULL. */
const char *encoding_from_content(const uint8_t *data, size_t size);

/* The code unit that starts at `data`. */
uint32_t encoding_unit(const struct encoding *encoding, const uint8_t *data);

/*
 * Appends UTF-8 to `out` up to the first NUL or invalid byte, and sets `used` to the bytes of
 * input before that. False when out of memory.
 */
bool encoding_convert(struct encoding *encoding, const uint8_t *data, size_t size,
		      struct buffer *out, size_t *used);

#endif
