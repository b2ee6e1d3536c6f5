#include "common/buffer.h"

#include <stdlib.h>
#include <string.h>

#include "common/macros.h"

void buffer_finish(struct buffer *buffer)
{
	free(buffer->data);
	*buffer = (struct buffer){ 0 };
}

uint8_t *buffer_reserve(struct buffer *buffer, size_t size)
{
	if (size > SIZE_MAX / 2 - buffer->size)
		return NULL;
	if (!buffer->data || buffer->size + size > buffer->capacity) {
		size_t capacity = MAX(buffer->size + size, buffer->capacity / 2 * 3 + 256);
		uint8_t *data = realloc(buffer->data, capacity);

		if (!data)
			return NULL;
		buffer->data = data;
		buffer->capacity = capacity;
	}
	return buffer->data + buffer->size;
}

bool buffer_append(struct buffer *buffer, const void *data, size_t size)
{
	uint8_t *end = buffer_reserve(buffer, size);

	if (!end)
		return false;
	if (size)
		memcpy(end, data, size);
	buffer->size += size;
	return true;
}

void buffer_consume(struct buffer *buffer, size_t size)
{
	buffer->size -= size;
	if (buffer->size && size)
		memmove(buffer->data, buffer->data + size, buffer->size);
}
