#include "clients/image/gif-file.h"

#include <string.h>

#include "clients/image/resample.h"

#define MAX_FILE_MIB 128

#define EXTENSION '!'
#define APPLICATION_LABEL 0xff
#define FRAME ','
#define TRAILER ';'

struct loader {
	struct gif_file *file;
	struct source *source;
	struct error *error;
};

/* Moves bytes from the source to the file. They stay where they are until the next call. */
static const uint8_t *take(struct loader *loader, size_t size)
{
	struct buffer *bytes = &loader->file->bytes;
	uint8_t *taken;

	if (bytes->size + size > (size_t)MAX_FILE_MIB << 20) {
		error_format(
			loader->error, 0,
			"the GIF file is past the limit of %d MiB; pipe it through ffmpeg as PNM",
			MAX_FILE_MIB);
	} else if (!(taken = buffer_reserve(bytes, size))) {
		error_format(loader->error, 0, "out of memory");
	} else if (!source_read(loader->source, taken, size)) {
		source_error(loader->source, "GIF", loader->error);
	} else {
		bytes->size += size;
		return taken;
	}
	return NULL;
}

static int number_at(const uint8_t *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static int take_palette(struct loader *loader, uint8_t flags)
{
	return !(flags & 0x80) || take(loader, 6 << (flags & 7)) ? 0 : -1;
}

/* Takes a run of blocks, each after its length, up to an empty one. */
static int take_blocks(struct loader *loader, bool application)
{
	for (bool looping = false;;) {
		const uint8_t *block = take(loader, 1);

		if (!block || !*block)
			return block ? 0 : -1;

		size_t size = *block;

		if (!(block = take(loader, size)))
			return -1;
		if (looping && size == 3 && block[0] == 1)
			loader->file->repeats = number_at(block + 1) ? number_at(block + 1) : -1;
		if (application && size == 11)
			looping = !memcmp(block, "NETSCAPE2.0", 11) ||
				  !memcmp(block, "ANIMEXTS1.0", 11);
	}
}

static int take_extension(struct loader *loader)
{
	const uint8_t *label = take(loader, 1);

	return label ? take_blocks(loader, *label == APPLICATION_LABEL) : -1;
}

static int take_frame(struct loader *loader)
{
	struct gif_file *file = loader->file;
	const uint8_t *descriptor = take(loader, 9);

	if (!descriptor)
		return -1;

	int width = number_at(descriptor + 4), height = number_at(descriptor + 6);

	/* As in browsers, the canvas grows to hold the first frame, and clips the others. */
	if (file->frame_count++ == 0) {
		file->width = MAX(file->width, number_at(descriptor) + width);
		file->height = MAX(file->height, number_at(descriptor + 2) + height);
	}
	if (resampler_check_size(width, height, loader->error) < 0 ||
	    resampler_check_size(file->width, file->height, loader->error) < 0 ||
	    take_palette(loader, descriptor[8]) < 0 || !take(loader, 1))
		return -1;
	return take_blocks(loader, false);
}

static int take_header(struct loader *loader)
{
	struct gif_file *file = loader->file;
	const uint8_t *header = take(loader, 13);

	if (!header)
		return -1;
	file->width = number_at(header + 6);
	file->height = number_at(header + 8);
	if (resampler_check_size(MAX(file->width, 1), MAX(file->height, 1), loader->error) < 0)
		return -1;
	return take_palette(loader, header[10]);
}

int gif_file_load(struct gif_file *file, struct source *source, struct error *error)
{
	struct loader loader = { file, source, error };
	int result = take_header(&loader);

	/* Only the trailer tells a whole file from an animation that was cut between frames. */
	while (result == 0) {
		const uint8_t *kind = take(&loader, 1);

		if (!kind)
			return -1;
		if (*kind == TRAILER)
			return file->frame_count ? 0
						 : error_set(error, "the GIF image has no frames");
		if (*kind == EXTENSION)
			result = take_extension(&loader);
		else if (*kind == FRAME)
			result = take_frame(&loader);
		else if (*kind == 0) /* Some encoders end a run of blocks twice. */
			file->bytes.size--;
		else
			return error_set(error, "the GIF image is damaged near byte %zu",
					 file->bytes.size);
	}
	return result;
}
