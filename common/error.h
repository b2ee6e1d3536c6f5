/* A failure, put into words where it happens and shown by whoever can reach the user. */
#ifndef TRIPLANE_COMMON_ERROR_H
#define TRIPLANE_COMMON_ERROR_H

#include "common/macros.h"

struct error {
	/* An enum triplane_error where a client is to hear of it, or else 0. */
	int code;
	/* What failed, on what, and what to do about it. No capital, no full stop. */
	char text[512];
	/* The settings that are at fault, such as "pins.a0", or NULL. */
	const char *keys[2];
};

void error_format(struct error *error, int code, const char *format, ...) PRINTF(3, 4);

/* Puts "context: " in front of the text that is there. */
void error_format_context(struct error *error, const char *format, ...) PRINTF(2, 3);

/* Each is worth -1, for "return error_set(...)". As macros, they let analysers see that. */
#define error_set(error, ...) (error_format(error, 0, __VA_ARGS__), error_failed())
#define error_set_code(error, code, ...) (error_format(error, code, __VA_ARGS__), error_failed())
#define error_context(error, ...) (error_format_context(error, __VA_ARGS__), error_failed())

/* For settings that do not go together. `other` may be NULL. */
#define error_set_keys(error, key, other, ...)                          \
	(error_format(error, 0, __VA_ARGS__), (error)->keys[0] = (key), \
	 (error)->keys[1] = (other), error_failed())

static inline int error_failed(void)
{
	return -1;
}

#endif
