/* What a file format does for the reader, and what all formats share. */
#ifndef TRIPLANE_IMAGE_DECODER_H
#define TRIPLANE_IMAGE_DECODER_H

#include "clients/image/animation.h"
#include "clients/image/resample.h"
#include "clients/image/source.h"

struct grey_range {
	bool used;
	uint8_t darkest, lightest;
};

/* What tells an icon from a photograph. All zeros before the first pixel. */
struct colours {
	/* Of the pixels that are more than half opaque, and of the other visible ones. */
	struct grey_range solid, faint;
	bool some_transparent;
};

struct decoding {
	struct image_options options;
	struct source source;
	/* For the formats that keep the file, or a part of it, in memory. */
	struct buffer file;
	struct animation animation;
	/* Bytes that the decoder holds until the end, apart from `file`. */
	size_t claimed;
	/* Whether a frame has been given already. */
	bool started;
	/* The decoder's own. */
	void *state;

	/* The frame: its greys over white and, if it has alpha, how transparent it is. */
	struct resampler picture, transparency;
	struct colours colours;
	int channels;
	struct buffer row;
	/* The decoder sets these. */
	bool one_bit, lossy;
	unsigned int delay_ms;
	const char *warning;
};

struct image_decoder {
	/* Makes a frame with decoding_begin() and decoding_add(). Returns 1, 0 at the end, or -1.
	 */
	int (*next)(struct decoding *decoding, struct error *error);
	/* Frees decoding->state, which may be NULL. Only for those that keep one. */
	void (*finish)(void *state);
};

extern const struct image_decoder decoder_png, decoder_jpeg, decoder_gif, decoder_pnm, decoder_bmp,
	decoder_ico, decoder_xbm, decoder_webp, decoder_svg;

/* The warning for a file that lacks only its last bytes. */
#define WARNING_NO_END(format) \
	"the " format " image has no end marker, but all its pixels are there"

void decoding_finish(struct decoding *decoding);

/* The bytes of IMAGE_MAX_MEMORY_MIB that are still free. */
size_t decoding_room(const struct decoding *decoding);

/* Says that the picture needs more than that. Returns -1. */
int decoding_too_large(struct error *error);

/* Returns 0 if `size` more bytes may be used for a moment, or -1. */
int decoding_check_room(const struct decoding *decoding, uint64_t size, struct error *error);

/* Appends the rest of the source to decoding->file. Returns 0, or -1. */
int decoding_load_file(struct decoding *decoding, struct error *error);

/*
 * Starts a frame. By `channels`, a pixel is grey, grey and alpha, RGB, or RGB and alpha.
 * `orientation` is EXIF's, from 1 (upright) to 8. Returns 0, or -1.
 */
int decoding_begin(struct decoding *decoding, uint32_t width, uint32_t height, int channels,
		   int orientation, struct error *error);

/* Adds pixels first_x, first_x + step and so on of row y. */
void decoding_add(struct decoding *decoding, int y, int first_x, int step, const uint8_t *pixels);

/* Takes note of pixels that have alpha, so `channels` is 2 or 4. */
void colours_add(struct colours *colours, const uint8_t *pixels, size_t count, int channels);

/* Whether all the visible pixels so far have about the same grey. */
bool decoding_has_one_colour(const struct decoding *decoding);

/* ITU-R BT.601's weights, which JPEG uses too, so that all formats agree. */
static inline unsigned int grey_of_rgb(unsigned int red, unsigned int green, unsigned int blue)
{
	return (299 * red + 587 * green + 114 * blue + 500) / 1000;
}

static inline unsigned int grey_of_pixel(const uint8_t *pixel, int channels)
{
	return channels > 2 ? grey_of_rgb(pixel[0], pixel[1], pixel[2]) : *pixel;
}

static inline unsigned int alpha_of_pixel(const uint8_t *pixel, int channels)
{
	return channels % 2 ? 255 : pixel[channels - 1];
}

static inline uint32_t little_endian(const uint8_t *bytes, int size)
{
	uint32_t number = 0;

	while (size-- > 0)
		number = number << 8 | bytes[size];
	return number;
}

/* From 1 to 8, and 1 where none is given. The data starts at its TIFF header. */
int orientation_of_exif(const uint8_t *data, size_t size);

/* Makes a frame of a still PNG that is in memory. Returns 1, or -1. */
int decode_png(struct decoding *decoding, const uint8_t *data, size_t size, struct error *error);

#endif
