/* Decodes BMP and ICO through gdk-pixbuf, which is loaded when the first such file comes. */
#include <stdlib.h>
#include <string.h>

#include "clients/image/decoder.h"
#include "common/shared_object.h"

#define BMP_HEADER_SIZE 14
#define ICO_HEADER_SIZE 6
#define ICO_ENTRY_SIZE 16
/* OS/2's header of a bitmap has this size, and Windows' are longer. */
#define OLD_INFO_SIZE 12
#define MIN_INFO_SIZE 36
#define MAX_INFO_SIZE 124
#define MAX_COLOURS 256
/* With a header of this size, the three masks come after it. */
#define PLAIN_INFO_SIZE 40
#define MASKS_SIZE 12
/* gdk-pixbuf makes a colour of fewer bits too dark. */
#define MIN_MASK_BITS 4

#define COMPRESSION_NONE 0
#define COMPRESSION_BIT_FIELDS 3

/* Declared here, so that a build does not need the headers of all of GLib. */
struct glib_error {
	uint32_t domain;
	int code;
	char *message;
};

struct pixbuf_library {
	void *(*loader_new)(const char *type, struct glib_error **error);
	int (*loader_write)(void *loader, const uint8_t *data, size_t size,
			    struct glib_error **error);
	int (*loader_close)(void *loader, struct glib_error **error);
	void *(*loader_get_pixbuf)(void *loader);
	int (*get_width)(const void *pixbuf);
	int (*get_height)(const void *pixbuf);
	int (*get_channels)(const void *pixbuf);
	int (*get_stride)(const void *pixbuf);
	uint8_t *(*get_pixels)(const void *pixbuf);
	void (*unref)(void *object);
	void (*error_free)(struct glib_error *error);
};

static const char pixbuf_names[] = "gdk_pixbuf_loader_new_with_type\0"
				   "gdk_pixbuf_loader_write\0"
				   "gdk_pixbuf_loader_close\0"
				   "gdk_pixbuf_loader_get_pixbuf\0"
				   "gdk_pixbuf_get_width\0"
				   "gdk_pixbuf_get_height\0"
				   "gdk_pixbuf_get_n_channels\0"
				   "gdk_pixbuf_get_rowstride\0"
				   "gdk_pixbuf_get_pixels\0"
				   "g_object_unref\0"
				   "g_error_free\0";

static int take_pixbuf(struct decoding *decoding, const struct pixbuf_library *gdk,
		       const void *pixbuf, struct error *error)
{
	int height = gdk->get_height(pixbuf);
	size_t stride = gdk->get_stride(pixbuf);

	if (decoding_begin(decoding, gdk->get_width(pixbuf), height, gdk->get_channels(pixbuf), 1,
			   error) < 0)
		return -1;
	for (int y = 0; y < height; y++)
		decoding_add(decoding, y, 0, 1, gdk->get_pixels(pixbuf) + y * stride);
	return 1;
}

static int decode(struct decoding *decoding, bool is_icon, const uint8_t *data, size_t size,
		  struct error *error)
{
	const char *name = is_icon ? "ICO" : "BMP";
	struct pixbuf_library gdk;
	struct glib_error *failure = NULL;
	void *loader, *pixbuf = NULL;
	int result;

	if (shared_object_load("libgdk_pixbuf-2.0.so.0", "libgdk-pixbuf-2.0-0", pixbuf_names, &gdk,
			       error) < 0)
		return error_context(error, "cannot read %s", name);
	loader = gdk.loader_new(is_icon ? "ico" : "bmp", &failure);
	/* A write that fails closes the loader. */
	if (loader && gdk.loader_write(loader, data, size, &failure) &&
	    gdk.loader_close(loader, &failure))
		pixbuf = gdk.loader_get_pixbuf(loader);
	if (pixbuf)
		result = take_pixbuf(decoding, &gdk, pixbuf, error);
	else
		result = error_set(error, "the %s image is damaged or of a rare kind: %s", name,
				   failure ? failure->message : "it has no pixels");
	if (failure)
		gdk.error_free(failure);
	if (loader)
		gdk.unref(loader);
	return result;
}

/*
 * Checks a bitmap's header, since gdk-pixbuf has no limits and accepts a file that lacks pixels.
 * `available` is how many bytes there are for them. An icon's height counts its mask too.
 */
static int claim_bitmap(struct decoding *decoding, const uint8_t *info, size_t available,
			bool is_icon, struct error *error)
{
	const char *name = is_icon ? "ICO" : "BMP";
	bool is_old = little_endian(info, 4) == OLD_INFO_SIZE;
	int field_size = is_old ? 2 : 4;
	uint64_t width = little_endian(info + 4, field_size);
	uint32_t height =
		llabs((int32_t)little_endian(info + 4 + field_size, field_size)) >> is_icon;
	uint32_t depth = little_endian(info + 6 + 2 * field_size, 2);
	uint32_t compression = is_old ? COMPRESSION_NONE : little_endian(info + 16, 4);
	bool is_plain = compression == COMPRESSION_NONE || compression == COMPRESSION_BIT_FIELDS;
	/* gdk-pixbuf copies what comes before the pixels. */
	uint64_t needed = 4 * width * height + decoding->file.size - available;

	if (is_old ? is_icon
		   : little_endian(info, 4) > MAX_INFO_SIZE ||
			     little_endian(info + 32, 4) > MAX_COLOURS)
		return error_set(error, "the %s image is damaged: its header is wrong", name);
	if (resampler_check_size(width, height, error) < 0 ||
	    decoding_check_room(decoding, needed, error) < 0)
		return -1;
	if (available <
	    (is_plain ? DIV_ROUND_UP(width * depth, 32) * 4 * height : little_endian(info + 20, 4)))
		return source_error(&decoding->source, name, error);
	decoding->claimed += needed;
	decoding->one_bit = depth == 1;
	return 0;
}

static void put_little_endian(uint8_t *at, uint32_t value)
{
	for (int i = 0; i < 4; i++)
		at[i] = value >> 8 * i;
}

static bool has_narrow_mask(const uint8_t *masks)
{
	for (int i = 0; i < MASKS_SIZE; i += 4) {
		int bits = __builtin_popcount(little_endian(masks + i, 4));

		if (bits > 0 && bits < MIN_MASK_BITS)
			return true;
	}
	return false;
}

/*
 * gdk-pixbuf takes the pixels from right after the tables that it expects, wherever the file says
 * that they are. So they are moved there: over a gap or a palette that is not needed, or back to
 * leave room for the rest of a short palette.
 */
static int move_pixels(struct buffer *file, size_t *offset, struct error *error)
{
	uint8_t *info = file->data + BMP_HEADER_SIZE;
	size_t info_size = little_endian(info, 4), pixels_size = file->size - *offset;
	bool is_old = info_size == OLD_INFO_SIZE;
	uint32_t depth = little_endian(info + (is_old ? 10 : 14), 2), colours = 0;
	bool has_masks = !is_old && little_endian(info + 16, 4) == COMPRESSION_BIT_FIELDS;
	size_t start =
		BMP_HEADER_SIZE + MAX(info_size, has_masks ? PLAIN_INFO_SIZE + MASKS_SIZE : 0);

	if (depth <= 8)
		colours = is_old || !little_endian(info + 32, 4) ? 1U << depth
								 : little_endian(info + 32, 4);
	if ((!is_old && info_size < PLAIN_INFO_SIZE) || info_size > MAX_INFO_SIZE ||
	    colours > MAX_COLOURS || *offset < start)
		return error_set(error,
				 "the BMP image is damaged or of a rare kind: its header is wrong");
	if (has_masks && has_narrow_mask(info + PLAIN_INFO_SIZE))
		return error_set(error,
				 "the BMP image has under %d bits for a colour; save it as PNG",
				 MIN_MASK_BITS);
	if (!is_old && !colours)
		put_little_endian(info + 32, 0);
	start += colours * (is_old ? 3 : 4);
	if (start > *offset && !buffer_reserve(file, start - *offset))
		return error_set(error, "out of memory");
	memmove(file->data + start, file->data + *offset, pixels_size);
	if (start > *offset)
		memset(file->data + *offset, 0, start - *offset);
	file->size = start + pixels_size;
	put_little_endian(file->data + 10, *offset = start);
	return 0;
}

static int next_bmp(struct decoding *decoding, struct error *error)
{
	struct buffer *file = &decoding->file;
	size_t offset;

	if (decoding->started)
		return 0;
	if (decoding_load_file(decoding, error) < 0)
		return -1;
	if (file->size < BMP_HEADER_SIZE + MIN_INFO_SIZE ||
	    (offset = little_endian(file->data + 10, 4)) > file->size)
		return source_error(&decoding->source, "BMP", error);
	if (move_pixels(file, &offset, error) < 0 ||
	    claim_bitmap(decoding, file->data + BMP_HEADER_SIZE, file->size - offset, false,
			 error) < 0)
		return -1;
	return decode(decoding, false, file->data, file->size, error);
}

/* The largest picture that needs no shrinking, unless it is to be enlarged; then the most bits. */
static int rank_entry(const uint8_t *entry, const struct image_options *options)
{
	int width = entry[0] ? entry[0] : 256, height = entry[1] ? entry[1] : 256;
	bool enlarges = options->scale == IMAGE_SCALE_FIT || options->scale == IMAGE_SCALE_FILL;
	bool fits = width <= options->width && height <= options->height;
	bool reaches = width >= options->width || height >= options->height;
	bool suits = enlarges ? reaches : fits;
	int size_rank = suits == enlarges ? 256 - width : width;

	return suits << 20 | size_rank << 8 | entry[6];
}

/* gdk-pixbuf would choose the largest picture, so the file is changed to list only this one. */
static int decode_entry(struct decoding *decoding, const uint8_t *entry, struct error *error)
{
	struct buffer *file = &decoding->file;
	size_t size = little_endian(entry + 8, 4), offset = little_endian(entry + 12, 4);

	if (offset > file->size || size > file->size - offset)
		return source_error(&decoding->source, "ICO", error);
	if (size < MIN_INFO_SIZE || offset < ICO_HEADER_SIZE + ICO_ENTRY_SIZE)
		return error_set(error, "the ICO image is damaged: its list of pictures is wrong");
	if (memcmp(file->data + offset, "\x89PNG", 4) == 0)
		return decode_png(decoding, file->data + offset, size, error);
	if (claim_bitmap(decoding, file->data + offset, size - MIN_INFO_SIZE, true, error) < 0)
		return -1;
	memmove(file->data + ICO_HEADER_SIZE, entry, ICO_ENTRY_SIZE);
	file->data[4] = 1;
	file->data[5] = 0;
	return decode(decoding, true, file->data, offset + size, error);
}

static int next_ico(struct decoding *decoding, struct error *error)
{
	const struct buffer *file = &decoding->file;
	const uint8_t *best = NULL;
	size_t count;

	if (decoding->started)
		return 0;
	if (decoding_load_file(decoding, error) < 0)
		return -1;
	count = file->size < ICO_HEADER_SIZE ? 1 : little_endian(file->data + 4, 2);
	if (file->size < ICO_HEADER_SIZE + count * ICO_ENTRY_SIZE)
		return source_error(&decoding->source, "ICO", error);
	for (size_t i = 0; i < count; i++) {
		const uint8_t *entry = file->data + ICO_HEADER_SIZE + i * ICO_ENTRY_SIZE;

		if (!best ||
		    rank_entry(entry, &decoding->options) > rank_entry(best, &decoding->options))
			best = entry;
	}
	return best ? decode_entry(decoding, best, error)
		    : error_set(error, "the ICO image has no pictures");
}

const struct image_decoder decoder_bmp = { .next = next_bmp }, decoder_ico = { .next = next_ico };
