/* The 64-bit FNV-1a hash, for noticing that something has changed. It keeps no secret. */
#ifndef TRIPLANE_COMMON_HASH_H
#define TRIPLANE_COMMON_HASH_H

#include <stdint.h>
#include <string.h>

#define HASH_START UINT64_C(0xcbf29ce484222325)

static inline uint64_t hash_bytes(uint64_t hash, const void *data, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		uint8_t byte;

		memcpy(&byte, (const char *)data + i, 1);
		hash = (hash ^ byte) * UINT64_C(0x100000001b3);
	}
	return hash;
}

/* With its NUL, so that several texts do not run together. */
static inline uint64_t hash_text(uint64_t hash, const char *text)
{
	return hash_bytes(hash, text, strlen(text) + 1);
}

#endif
