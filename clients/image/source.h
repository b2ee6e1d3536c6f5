/* The bytes of an image file, from memory or a descriptor, never awaiting more than is asked. */
#ifndef TRIPLANE_IMAGE_SOURCE_H
#define TRIPLANE_IMAGE_SOURCE_H

#include "clients/image/image.h"

struct source {
	/* What has been read and not yet taken. */
	const uint8_t *next;
	size_t available;
	/* -1 for memory. */
	int fd;
	/* Whether all of it is there already, so that looking ahead cannot block. */
	bool complete;
	/* The errno of the read that failed, or 0. */
	int failure;
	int (*wait)(int fd, void *data);
	void *wait_data;
	uint8_t storage[16384];
};

void source_init_memory(struct source *source, const void *data, size_t size);
void source_init_fd(struct source *source, int fd, const struct image_options *options);

/* Makes `size` bytes available, which must be a few. False at the end or on a failure. */
bool source_fill(struct source *source, size_t size);

/* Whether it got them all. */
bool source_read(struct source *source, void *out, size_t size);

/* Says why a file in that format ended too soon. Returns -1. */
int source_error(const struct source *source, const char *format_name, struct error *error);

/* Takes bytes that are available. */
static inline void source_skip(struct source *source, size_t size)
{
	source->next += size;
	source->available -= size;
}

/* Undoes the last source_skip(), or a part of it. */
static inline void source_put_back(struct source *source, size_t size)
{
	source->next -= size;
	source->available += size;
}

/* The next byte, or -1. */
static inline int source_peek(struct source *source)
{
	return source->available || source_fill(source, 1) ? *source->next : -1;
}

#endif
