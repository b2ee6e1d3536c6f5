/* The secrets that let a TCP client in. */
#ifndef TRIPLANE_SERVER_TOKENS_H
#define TRIPLANE_SERVER_TOKENS_H

#include <stdbool.h>
#include <stddef.h>

#include "common/error.h"

#define TOKEN_MIN 16
#define TOKEN_MAX 256

struct token {
	char name[65];
	/* Padded with zeros, so that comparing takes the same time whatever its length. */
	unsigned char secret[TOKEN_MAX];
	size_t size;
};

struct tokens;

/*
 * From the file, or where `path` is NULL from the systemd credential "tokens", which may be absent
 * or empty. A line is "TOKEN" or "NAME TOKEN". No error quotes the file. NULL on failure.
 */
struct tokens *tokens_load(const char *path, struct error *error);
void tokens_destroy(struct tokens *tokens);

bool tokens_empty(const struct tokens *tokens);

/* NULL past the last. */
const char *tokens_name(const struct tokens *tokens, size_t index);

/* The token with that secret, or NULL, in a time that tells nothing of the secrets. */
const struct token *tokens_match(const struct tokens *tokens, const void *secret, size_t size);

#endif
