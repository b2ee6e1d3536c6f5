/* Base64, in which a picture travels inside text. */
#ifndef TRIPLANE_ACTIONS_BASE64_H
#define TRIPLANE_ACTIONS_BASE64_H

#include "common/buffer.h"
#include "common/error.h"

/*
 * Appends the bytes to `out`. Takes either alphabet, with or without padding, line breaks and the
 * start of a data: URL. Returns 0, or -1.
 */
int base64_decode(const char *text, struct buffer *out, struct error *error);

#endif
