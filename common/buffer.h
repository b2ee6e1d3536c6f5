/* A growing run of bytes. */
#ifndef TRIPLANE_COMMON_BUFFER_H
#define TRIPLANE_COMMON_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* All zeros is an empty buffer. */
struct buffer {
	uint8_t *data;
	size_t size, capacity;
};

void buffer_finish(struct buffer *buffer);

/* Room for `size` more bytes, which the caller adds to buffer->size. NULL when out of memory. */
uint8_t *buffer_reserve(struct buffer *buffer, size_t size);

/* False, with the buffer as it was, when out of memory. */
bool buffer_append(struct buffer *buffer, const void *data, size_t size);

/* Drops bytes from the front. */
void buffer_consume(struct buffer *buffer, size_t size);

#endif
