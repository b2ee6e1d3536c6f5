/*
 * Turns text as people save it into clean UTF-8, whatever the locale.
 *
 * A byte-order mark decides the encoding. Without one it is the named encoding or, where none is
 * named, UTF-16 if it looks like it and otherwise UTF-8. Lines end with LF, CRLF, CR or the end of
 * the input. What comes out has no byte-order mark and no NUL. It is not normalised.
 */
#ifndef TRIPLANE_COMMON_TEXT_DECODE_H
#define TRIPLANE_COMMON_TEXT_DECODE_H

#include <stdbool.h>
#include <stddef.h>

#include "common/buffer.h"
#include "common/error.h"

/*
 * Returned in place of -1 when the bytes are not text in that encoding, so that the caller can
 * add how to name another. The error starts with "line N: ".
 */
enum {
	DECODE_INVALID = -2
};

struct decode_options {
	/* Any name that iconv knows, such as "gbk", "big5" or "latin-1". NULL to detect. */
	const char *encoding;
	/* In bytes of input; 0 for no limit. A longer line is an error. */
	size_t max_line_size;
};

/*
 * Appends the whole text to `out`, with LF for each line end that it had, and a NUL that
 * out->size does not count. The caller finishes `out`, after a failure too. `encoding` may be NULL.
 */
int decode_text(const void *data, size_t size, const char *encoding, struct buffer *out,
		struct error *error);

/* The same for all that can be read from `fd`. More than `max_size` bytes is an error. */
int decode_fd(int fd, size_t max_size, const char *encoding, struct buffer *out,
	      struct error *error);

/* Leaves out the NULs at the end, since firmware often sends a C string whole. */
size_t decode_size_without_padding(const void *text, size_t size);

struct decoder;

struct decoded_line {
	/* Has no line end, ends in NUL, and is the caller's to change until the next call. */
	char *text;
	size_t size;
	/* From 1. */
	size_t number;
	/* False for a last line with no line end. */
	bool terminated;
};

/* NULL for an unknown encoding, or when out of memory. */
struct decoder *decoder_create(const struct decode_options *options, struct error *error);
void decoder_destroy(struct decoder *decoder);

/*
 * Takes input, split anywhere; a `size` of 0 says that it has ended. Memory stays bounded if
 * decoder_next() is called until it returns 0 before each feed.
 */
int decoder_feed(struct decoder *decoder, const void *data, size_t size, struct error *error);

/* Feeds what one read() gives. Returns 1, also when `fd` had nothing yet, 0 at its end, or -1. */
int decoder_read(struct decoder *decoder, int fd, struct error *error);

/*
 * Returns 1 with a line, or 0 when there is no whole line yet (after the end: none left). A bad
 * line gives -1 or DECODE_INVALID, and the next call goes on after it.
 */
int decoder_next(struct decoder *decoder, struct decoded_line *line, struct error *error);

/*
 * In place of decoder_next(), for a terminal's output, which must not wait for a line end or stop
 * at a bad byte: all the whole characters so far, valid until the next call, or NULL on failure.
 * Line ends stay as they are. Invalid bytes and NUL become U+FFFD.
 */
const char *decoder_take_all(struct decoder *decoder, struct error *error);

#endif
