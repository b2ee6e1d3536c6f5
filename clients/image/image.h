/* Pictures for a 1-bit panel: reading the common formats, and writing PNG and PBM. */
#ifndef TRIPLANE_IMAGE_IMAGE_H
#define TRIPLANE_IMAGE_IMAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/buffer.h"
#include "common/error.h"

/* A larger file is refused on its header alone. */
#define IMAGE_MAX_MEGAPIXELS 64

/* Reading a picture of any format takes no more than this. One that needs more is refused. */
#define IMAGE_MAX_MEMORY_MIB 128

/* The longest side of the box in struct image_options. */
#define IMAGE_MAX_BOX 8192

/* Rows of bits as in PBM: 1 is ink, and the top bit of a byte is its leftmost pixel. */
struct image {
	int width, height;
	size_t stride;
	const uint8_t *bits;
};

/* All keep the proportions, and cut equally from both sides where they cut. */
enum image_scale {
	IMAGE_SCALE_AUTO, /* pixel for pixel if it fits the box, or else as IMAGE_SCALE_FIT */
	IMAGE_SCALE_FIT,  /* as large as fits the box */
	IMAGE_SCALE_FILL, /* covers the box */
	IMAGE_SCALE_CROP, /* pixel for pixel, and cut to the box */
};

/* None of them changes a pixel that is black or white already. */
enum image_dither {
	IMAGE_DITHER_AUTO, /* diffusion, but ordered once it moves, for diffusion shimmers */
	IMAGE_DITHER_THRESHOLD,
	IMAGE_DITHER_ORDERED,
	IMAGE_DITHER_DIFFUSION,
};

/* Zero is a good default for all but the box. */
struct image_options {
	/* The box. A frame is never larger and may be smaller; placing it is left to the caller. */
	int width, height;
	enum image_scale scale;
	enum image_dither dither;
	/* For IMAGE_DITHER_THRESHOLD: greys below this, up to 255, are dark. 0 means 128. */
	int threshold;
	/*
	 * On an OLED. The light parts of a picture become ink, and not the dark ones. The black of
	 * a 1-bit file and the shape of an icon, which is one colour on transparency, are always
	 * ink.
	 */
	bool ink_is_light;
	/* Plays an animation once, whatever its file asks for. */
	bool once;
	/*
	 * If set, called before each read of a descriptor, so that the caller can serve others
	 * while a pipe is empty. Returns 0 once `fd` is readable, or -1 to make the read fail.
	 */
	int (*wait)(int fd, void *data);
	void *wait_data;
};

struct image_frame {
	/* The reader's until its next frame, with no gap between rows. Its size may change. */
	struct image image;
	/* How long to show it. Not 0 for the frames of an animation, and only for those. */
	unsigned int delay_ms;
	/* NULL, or a constant text to tell the user. Like an error, it names no file. */
	const char *warning;
};

struct image_reader;

/* Whether the data begins as one of the formats that can be text: PNM, XBM or SVG. */
bool image_is_text(const void *data, size_t size);

/*
 * Neither reads anything yet. The descriptor or memory stays the caller's and must outlive the
 * reader; the options are copied. NULL when out of memory or the box is out of range.
 */
struct image_reader *image_reader_from_fd(int fd, const struct image_options *options,
					  struct error *error);
struct image_reader *image_reader_from_memory(const void *data, size_t size,
					      const struct image_options *options,
					      struct error *error);
void image_reader_destroy(struct image_reader *reader);

/*
 * Returns 1 with a whole frame, 0 after the last, or -1; the first call never returns 0. The
 * format is known by its content. A still picture has one frame. An animation repeats as often as
 * it asks to, which may be for ever. A stream of PNM or JPEG gives each frame as soon as its last
 * byte has come. An error names no file: add that with error_context(). After one, only destroy
 * the reader.
 */
int image_reader_next(struct image_reader *reader, struct image_frame *frame, struct error *error);

enum image_format {
	IMAGE_FORMAT_PNG,
	IMAGE_FORMAT_PBM, /* binary, P4 */
};

/* By the ending of the name, in either case. Returns 0, or -1 if it is not .png or .pbm. */
int image_format_of_path(const char *path, enum image_format *format, struct error *error);

/* Appends the file's bytes to `out`, with ink as black. Returns 0, or -1. */
int image_encode(const struct image *image, enum image_format format, struct buffer *out,
		 struct error *error);

/* Writes a file; "-" is standard output. Returns 0, or -1 with an error that names the path. */
int image_save(const struct image *image, enum image_format format, const char *path,
	       struct error *error);

#endif
