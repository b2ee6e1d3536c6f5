/* Reads a file of tokens as text, for the daemon and for its clients. */
#ifndef TRIPLANE_COMMON_NET_TOKEN_FILE_H
#define TRIPLANE_COMMON_NET_TOKEN_FILE_H

#include <stdbool.h>

#include "common/buffer.h"
#include "common/error.h"

/*
 * Fills `text` as decode_text() does; the caller finishes it. A missing file that is not
 * `required` leaves it with no data. No error quotes the file.
 */
int token_file_read(const char *path, bool required, struct buffer *text, struct error *error);

#endif
