#include "clients/image/apng.h"

#include <limits.h>
#include <png.h>
#include <string.h>
#include <zlib.h>

#define SIGNATURE_SIZE 8
/* Its length, its type and its checksum. */
#define CHUNK_OVERHEAD 12
#define HEADER_SIZE 13
#define CONTROL_SIZE 26
#define SEQUENCE_SIZE 4

struct chunk {
	const uint8_t *type, *data;
	size_t size;
};

/* False if no whole chunk is left. */
static bool take_chunk(const struct buffer *file, size_t *position, struct chunk *chunk)
{
	const uint8_t *start;

	*position = MAX(*position, SIGNATURE_SIZE);
	if (*position + CHUNK_OVERHEAD > file->size)
		return false;
	start = file->data + *position;
	*chunk = (struct chunk){ start + 4, start + 8, png_get_uint_32(start) };
	if (chunk->size > file->size - *position - CHUNK_OVERHEAD)
		return false;
	*position += CHUNK_OVERHEAD + chunk->size;
	return true;
}

static bool is(const struct chunk *chunk, const char *type)
{
	return memcmp(chunk->type, type, 4) == 0;
}

static uint32_t checksum(const uint8_t *type, const uint8_t *data, size_t size)
{
	return crc32(crc32(0, type, 4), data, size);
}

bool apng_is_announced(const struct buffer *start)
{
	struct chunk chunk;

	for (size_t position = 0; take_chunk(start, &position, &chunk);)
		if (is(&chunk, "acTL"))
			return true;
	return false;
}

static bool is_valid_control(const struct chunk *chunk, const struct animation *animation)
{
	if (chunk->size != CONTROL_SIZE || chunk->data[24] > DISPOSAL_UNDO)
		return false;

	uint64_t width = png_get_uint_32(chunk->data + 4), x = png_get_uint_32(chunk->data + 12);
	uint64_t height = png_get_uint_32(chunk->data + 8), y = png_get_uint_32(chunk->data + 16);

	return width && height && x + width <= (uint64_t)animation->width &&
	       y + height <= (uint64_t)animation->height;
}

enum apng_state apng_check(const struct buffer *file, struct animation *animation)
{
	size_t position = 0, announced = 0;
	bool ended = false, has_pixels = true;
	struct chunk chunk;

	while (!ended && take_chunk(file, &position, &chunk)) {
		if (checksum(chunk.type, chunk.data, chunk.size) !=
		    png_get_uint_32(chunk.data + chunk.size))
			return APNG_DAMAGED;
		if (is(&chunk, "acTL") && chunk.size == 8) {
			announced = png_get_uint_32(chunk.data);
			animation->repeats = (int)MIN(png_get_uint_32(chunk.data + 4), INT_MAX) - 1;
		} else if (is(&chunk, "fcTL")) {
			if (!has_pixels || !is_valid_control(&chunk, animation))
				return APNG_DAMAGED;
			animation->frame_count++;
			has_pixels = false;
		}
		has_pixels |= is(&chunk, "IDAT") || is(&chunk, "fdAT");
		ended = is(&chunk, "IEND");
	}
	if (!announced || announced != animation->frame_count || !has_pixels)
		return ended ? APNG_DAMAGED : APNG_TRUNCATED;
	if (ended)
		return APNG_WHOLE;
	return file->size - position < CHUNK_OVERHEAD ? APNG_NO_END : APNG_TRUNCATED;
}

static bool append_chunk(struct buffer *out, const void *type, const uint8_t *data, size_t size)
{
	uint8_t length[4], sum[4];

	png_save_uint_32(length, size);
	png_save_uint_32(sum, checksum(type, data, size));
	return buffer_append(out, length, 4) && buffer_append(out, type, 4) &&
	       buffer_append(out, data, size) && buffer_append(out, sum, 4);
}

/* The file's own header and colours, with the size of the frame. */
static bool append_header(const struct buffer *file, const uint8_t *control, struct buffer *still)
{
	bool done = buffer_append(still, file->data, SIGNATURE_SIZE);
	struct chunk chunk;

	for (size_t position = 0; take_chunk(file, &position, &chunk) && !is(&chunk, "IDAT");) {
		uint8_t header[HEADER_SIZE];

		if (is(&chunk, "IHDR") && chunk.size == HEADER_SIZE) {
			memcpy(header, control + SEQUENCE_SIZE, 8);
			memcpy(header + 8, chunk.data + 8, HEADER_SIZE - 8);
			done &= append_chunk(still, chunk.type, header, HEADER_SIZE);
		} else if (is(&chunk, "PLTE") || is(&chunk, "tRNS")) {
			done &= append_chunk(still, chunk.type, chunk.data, chunk.size);
		}
	}
	return done;
}

static struct animation_frame frame_of(const uint8_t *control)
{
	unsigned int delay = png_get_uint_16(control + 20), scale = png_get_uint_16(control + 22);

	return (struct animation_frame){
		.width = (int)png_get_uint_32(control + 4),
		.height = (int)png_get_uint_32(control + 8),
		.x = (int)png_get_uint_32(control + 12),
		.y = (int)png_get_uint_32(control + 16),
		.delay_ms = delay * 1000 / (scale ? scale : 100),
		.disposal = control[24],
		.replaces = control[25] == 0,
	};
}

bool apng_take_frame(const struct buffer *file, size_t *position, struct animation_frame *frame,
		     struct buffer *still)
{
	struct chunk chunk;
	bool done;

	do {
		if (!take_chunk(file, position, &chunk))
			return false;
	} while (!is(&chunk, "fcTL"));
	*frame = frame_of(chunk.data);
	still->size = 0;
	done = append_header(file, chunk.data, still);
	for (size_t next = *position; take_chunk(file, &next, &chunk) && !is(&chunk, "fcTL");) {
		if (is(&chunk, "IDAT"))
			done &= append_chunk(still, "IDAT", chunk.data, chunk.size);
		else if (is(&chunk, "fdAT") && chunk.size >= SEQUENCE_SIZE)
			done &= append_chunk(still, "IDAT", chunk.data + SEQUENCE_SIZE,
					     chunk.size - SEQUENCE_SIZE);
	}
	return done;
}
