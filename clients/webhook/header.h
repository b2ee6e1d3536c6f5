/* The text of an HTTP header that a person wrote. */
#ifndef TRIPLANE_WEBHOOK_HEADER_H
#define TRIPLANE_WEBHOOK_HEADER_H

#include "common/buffer.h"
#include "common/error.h"

/*
 * Appends the value as UTF-8, and a NUL. It may be UTF-8 already, or have the encoded words of
 * RFC 2047, such as =?UTF-8?B?w6Q=?=. The caller finishes `out`, after a failure too.
 */
int header_decode(const char *value, struct buffer *out, struct error *error);

#endif
