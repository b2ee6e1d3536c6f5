/*
 * Takes in a GIF file as it is, still compressed, so that an animation from a pipe can repeat and
 * a truncated one is refused before its first frame is shown.
 */
#ifndef TRIPLANE_IMAGE_GIF_FILE_H
#define TRIPLANE_IMAGE_GIF_FILE_H

#include "clients/image/source.h"

struct gif_file {
	struct buffer bytes;
	int width, height;
	size_t frame_count;
	/* How often it plays after the first time, or -1 for ever. */
	int repeats;
};

/* `file` starts as zeros, and the caller frees its bytes in any case. Returns 0, or -1. */
int gif_file_load(struct gif_file *file, struct source *source, struct error *error);

#endif
