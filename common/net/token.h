/* Compares tokens, for each program that is sent one. */
#ifndef TRIPLANE_COMMON_NET_TOKEN_H
#define TRIPLANE_COMMON_NET_TOKEN_H

#include <stdbool.h>
#include <stddef.h>

/* Both are padded with zeros to `size`. The time that it takes tells nothing of either. */
static inline bool token_is_same(const void *a, const void *b, size_t size)
{
	/* Volatile, so that the compiler cannot stop at the first difference. */
	volatile unsigned int difference = 0;

	for (size_t i = 0; i < size; i++)
		difference |= ((const unsigned char *)a)[i] ^ ((const unsigned char *)b)[i];
	return difference == 0;
}

#endif
