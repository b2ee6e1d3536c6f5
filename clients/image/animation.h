/* Plays GIF, APNG and WebP: each frame is painted over what the last one left on a canvas. */
#ifndef TRIPLANE_IMAGE_ANIMATION_H
#define TRIPLANE_IMAGE_ANIMATION_H

#include "clients/image/image.h"

struct decoding;

/* What happens to a frame's area before the next frame. The numbers are APNG's. */
enum disposal {
	DISPOSAL_KEEP,
	DISPOSAL_CLEAR,
	DISPOSAL_UNDO,
};

struct animation_frame {
	/* What is outside the canvas is left out. */
	int x, y, width, height;
	enum disposal disposal;
	/* Whether its transparent pixels erase the canvas, in place of letting it show. */
	bool replaces;
	unsigned int delay_ms;
};

/* The decoder fills in the first group, and leaves the rest as zeros. */
struct animation {
	int width, height, orientation;
	size_t frame_count;
	/* How often it plays after the first time, or -1 for ever. */
	int repeats;
	/*
	 * Calls animation_begin_frame() and then animation_paint(). `index` is 0, or one more than
	 * last time. Returns 0, or -1.
	 */
	int (*paint)(struct decoding *decoding, size_t index, struct error *error);

	size_t next_index;
	/* The last frame, cut to the canvas, and how many pixels it had before the cut. */
	struct animation_frame frame;
	size_t frame_pixels;
	/*
	 * Grey and alpha. `saved` is the canvas as it was, for a frame that is to be undone.
	 * decoding_finish() frees both.
	 */
	uint8_t *canvas, *saved;
};

/* A decoder's next(), for decoding->animation. */
int animation_next(struct decoding *decoding, struct error *error);

/* Returns 0, or -1. */
int animation_begin_frame(struct decoding *decoding, const struct animation_frame *frame,
			  struct error *error);

/* As decoding_add(), with positions that count from the frame's corner. */
void animation_paint(struct animation *animation, int y, int first_x, int step,
		     const uint8_t *pixels, int channels);

#endif
