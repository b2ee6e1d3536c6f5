/* What a file format does for the reader. */
#ifndef TRIPLANE_IMAGE_DECODER_H
#define TRIPLANE_IMAGE_DECODER_H

#include "clients/image/resample.h"
#include "clients/image/source.h"

struct decoding {
	struct image_options options;
	struct source source;
	struct resampler picture;
	/* Whether a frame has been given already. */
	bool started;
	unsigned int delay_ms;
	/* The decoder's own. */
	void *state;
};

struct decoder {
	/* Puts a frame into decoding->picture. Returns 1, 0 after the last frame, or -1. */
	int (*next)(struct decoding *decoding, struct error *error);
	/* Frees decoding->state, which may be NULL. Only for those that keep one. */
	void (*finish)(void *state);
};

extern const struct decoder decoder_png, decoder_jpeg, decoder_gif, decoder_pnm;

/* ITU-R BT.601's weights, which JPEG uses too, so that all formats agree. */
static inline unsigned int grey_of_rgb(unsigned int red, unsigned int green, unsigned int blue)
{
	return (299 * red + 587 * green + 114 * blue + 500) / 1000;
}

/* In place, over white. By `channels`, a pixel is grey, grey and alpha, RGB, or RGB and alpha. */
void greys_of_pixels(uint8_t *row, size_t count, int channels);

/* From 1 to 8, and 1 where none is given. The data starts at its TIFF header. */
int orientation_of_exif(const uint8_t *data, size_t size);

#endif
