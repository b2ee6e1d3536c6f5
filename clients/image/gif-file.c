#include "clients/image/gif-file.h"

#include <string.h>

#define EXTENSION '!'
#define CONTROL_LABEL 0xf9
#define APPLICATION_LABEL 0xff
#define FRAME ','
#define TRAILER ';'

struct loader {
	struct decoding *decoding;
	struct error *error;
	/* Whether a frame has been announced and has not come yet. */
	bool expects_frame;
};

/* Moves bytes from the source to the file. They stay where they are until the next call. */
static const uint8_t *take(struct loader *loader, size_t size)
{
	struct buffer *bytes = &loader->decoding->file;
	uint8_t *taken;

	if (decoding_check_room(loader->decoding, size, loader->error) < 0)
		return NULL;
	if (!(taken = buffer_reserve(bytes, size))) {
		error_format(loader->error, 0, "out of memory");
	} else if (!source_read(&loader->decoding->source, taken, size)) {
		source_error(&loader->decoding->source, "GIF", loader->error);
	} else {
		bytes->size += size;
		return taken;
	}
	return NULL;
}

static int number_at(const uint8_t *bytes)
{
	return (int)little_endian(bytes, 2);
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
			loader->decoding->animation.repeats =
				number_at(block + 1) ? number_at(block + 1) : -1;
		if (application && size == 11)
			looping = !memcmp(block, "NETSCAPE2.0", 11) ||
				  !memcmp(block, "ANIMEXTS1.0", 11);
	}
}

static int take_extension(struct loader *loader)
{
	const uint8_t *label = take(loader, 1);

	if (!label)
		return -1;
	loader->expects_frame |= *label == CONTROL_LABEL;
	return take_blocks(loader, *label == APPLICATION_LABEL);
}

static int take_frame(struct loader *loader)
{
	struct animation *animation = &loader->decoding->animation;
	const uint8_t *descriptor = take(loader, 9);

	if (!descriptor)
		return -1;

	int width = number_at(descriptor + 4), height = number_at(descriptor + 6);

	loader->expects_frame = false;
	/* As in browsers, the canvas grows to hold the first frame, and clips the others. */
	if (animation->frame_count++ == 0) {
		animation->width = MAX(animation->width, number_at(descriptor) + width);
		animation->height = MAX(animation->height, number_at(descriptor + 2) + height);
	}
	if (resampler_check_size(width, height, loader->error) < 0 ||
	    resampler_check_size(animation->width, animation->height, loader->error) < 0 ||
	    take_palette(loader, descriptor[8]) < 0 || !take(loader, 1))
		return -1;
	return take_blocks(loader, false);
}

static int take_header(struct loader *loader)
{
	struct animation *animation = &loader->decoding->animation;
	const uint8_t *header = take(loader, 13);

	if (!header)
		return -1;
	animation->width = number_at(header + 6);
	animation->height = number_at(header + 8);
	if (resampler_check_size(MAX(animation->width, 1), MAX(animation->height, 1),
				 loader->error) < 0)
		return -1;
	return take_palette(loader, header[10]);
}

static bool lacks_only_trailer(const struct loader *loader)
{
	struct source *source = &loader->decoding->source;

	return loader->decoding->animation.frame_count && !loader->expects_frame &&
	       source_peek(source) < 0 && !source->failure;
}

int gif_file_load(struct decoding *decoding, struct error *error)
{
	struct loader loader = { decoding, error, false };
	int result = take_header(&loader);

	while (result == 0 && !lacks_only_trailer(&loader)) {
		const uint8_t *kind = take(&loader, 1);

		if (!kind)
			return -1;
		if (*kind == TRAILER)
			return decoding->animation.frame_count
				       ? 0
				       : error_set(error, "the GIF image has no frames");
		if (*kind == EXTENSION)
			result = take_extension(&loader);
		else if (*kind == FRAME)
			result = take_frame(&loader);
		else if (*kind == 0) /* Some encoders end a run of blocks twice. */
			decoding->file.size--;
		else
			return error_set(error, "the GIF image is damaged near byte %zu",
					 decoding->file.size);
	}
	/* Only the trailer tells a whole file from an animation that was cut between frames. */
	decoding->warning = "the GIF image has no end marker; if it is an animation, frames may be "
			    "missing";
	return result;
}
