/* Writes pictures, given as rows of '#' and '.' with '/' between them, in every kind of file. */
#ifndef TRIPLANE_TESTS_IMAGE_ENCODERS_H
#define TRIPLANE_TESTS_IMAGE_ENCODERS_H

#include "common/buffer.h"

struct png_kind {
	int colour_type, depth;
	/* Whether the paper is transparent and dark, and not white. */
	bool transparent;
};

/* An orientation of 0 leaves EXIF out. */
struct buffer encode_png(const char *rows, struct png_kind kind, bool interlaced, int orientation);

/* `colour_space` is a J_COLOR_SPACE. Each character becomes a square with sides of `zoom`. */
struct buffer encode_jpeg(const char *rows, int zoom, int colour_space, bool progressive,
			  int orientation);

struct gif_frame {
	/* A space is transparent. NULL ends a list of frames. */
	const char *rows;
	int x, y, disposal, delay_cs;
	bool interlaced;
};

/* A loop count of -1 leaves it out. */
struct buffer encode_gif(int width, int height, int loop_count, const struct gif_frame *frames);

struct apng_frame {
	/* As in a GIF frame, and '+' is black and half transparent. */
	const char *rows;
	int x, y, disposal, delay_ms;
	bool blends;
	/* For the first: it is only for programs that do not know APNG. */
	bool hidden;
};

/* The first frame sets the size. 0 plays are for ever. */
struct buffer encode_apng(int plays, const struct apng_frame *frames);

#endif
