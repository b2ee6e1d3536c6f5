/* A password or a token from a file: put into a request, and kept out of everything else. */
#ifndef TRIPLANE_COLLECT_SECRET_H
#define TRIPLANE_COLLECT_SECRET_H

#include "common/buffer.h"
#include "common/error.h"

#define SECRET_MAX_SIZE 4096

/* All zeros is no secret. */
struct secret {
	char text[SECRET_MAX_SIZE + 1];
	/* As it is written in a URL. */
	char escaped[3 * SECRET_MAX_SIZE + 1];
};

/* Returns 0, or -1 with an error that does not quote the file. */
int secret_read(struct secret *secret, const char *path, struct error *error);

/* A copy of `text` with `value` for each SOURCE_SECRET_MARK, to be freed. NULL without memory. */
char *secret_insert(const char *text, const char *value);

/* Overwrites the secret wherever it is in these bytes. */
void secret_hide(const struct secret *secret, void *data, size_t size);

#endif
