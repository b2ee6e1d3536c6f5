#include "clients/image/animation.h"

#include <stdlib.h>
#include <string.h>

#include "clients/image/decoder.h"

#define CHANNELS 2

/* Files are made for browsers, which take a delay of a hundredth of a second or less as a tenth. */
#define IGNORED_DELAY_MS 10
#define DEFAULT_DELAY_MS 100

/* Bounds the wait for the first frame. */
#define MAX_PREVIEW_PIXELS 4000000

static size_t pixel_count(const struct animation *animation)
{
	return (size_t)animation->width * animation->height;
}

static uint8_t *pixel_at(const struct animation *animation, int x, int y)
{
	return animation->canvas + ((size_t)y * animation->width + x) * CHANNELS;
}

static int create_canvas(struct decoding *decoding, uint8_t **canvas, struct error *error)
{
	size_t size = pixel_count(&decoding->animation) * CHANNELS;

	if (decoding_check_room(decoding, size, error) < 0)
		return -1;
	decoding->claimed += size;
	*canvas = malloc(size);
	return *canvas ? 0 : error_set(error, "out of memory");
}

int animation_begin_frame(struct decoding *decoding, const struct animation_frame *frame,
			  struct error *error)
{
	struct animation *animation = &decoding->animation;

	animation->frame = *frame;
	animation->frame_pixels = (size_t)frame->width * frame->height;
	animation->frame.width = MIN(frame->width, animation->width - frame->x);
	animation->frame.height = MIN(frame->height, animation->height - frame->y);
	if (frame->disposal != DISPOSAL_UNDO)
		return 0;
	if (!animation->saved && create_canvas(decoding, &animation->saved, error) < 0)
		return -1;
	memcpy(animation->saved, animation->canvas, pixel_count(animation) * CHANNELS);
	return 0;
}

void animation_paint(struct animation *animation, int y, int first_x, int step,
		     const uint8_t *pixels, int channels)
{
	const struct animation_frame *frame = &animation->frame;

	for (int x = first_x; x < frame->width && y < frame->height;
	     x += step, pixels += channels) {
		uint8_t *under = pixel_at(animation, frame->x + x, frame->y + y);
		unsigned int grey = grey_of_pixel(pixels, channels);
		unsigned int alpha = alpha_of_pixel(pixels, channels);

		if (frame->replaces || alpha == 255) {
			under[0] = grey;
			under[1] = alpha;
		} else if (alpha) {
			unsigned int showing = (under[1] * (255 - alpha) + 127) / 255;

			under[0] = (grey * alpha + under[0] * showing) / (alpha + showing);
			under[1] = alpha + showing;
		}
	}
}

static int paint_frame(struct decoding *decoding, size_t index, struct error *error)
{
	struct animation *animation = &decoding->animation;
	const struct animation_frame *last = &animation->frame;

	/* Browsers clear to transparent, whatever background colour the file names. */
	if (index == 0)
		memset(animation->canvas, 0, pixel_count(animation) * CHANNELS);
	else if (last->disposal == DISPOSAL_UNDO)
		memcpy(animation->canvas, animation->saved, pixel_count(animation) * CHANNELS);
	else if (last->disposal == DISPOSAL_CLEAR && last->width > 0)
		for (int y = 0; y < last->height; y++)
			memset(pixel_at(animation, last->x, last->y + y), 0,
			       (size_t)last->width * CHANNELS);
	return animation->paint(decoding, index, error);
}

/* An animation is an icon only if all its frames have the same colour. */
static void preview_colours(struct decoding *decoding)
{
	struct animation *animation = &decoding->animation;
	size_t pixels = 0;
	/* It is reported when the frame is due. */
	struct error error;

	for (size_t i = 0; i < animation->frame_count && pixels < MAX_PREVIEW_PIXELS; i++) {
		if (paint_frame(decoding, i, &error) < 0)
			return;
		colours_add(&decoding->colours, animation->canvas, pixel_count(animation),
			    CHANNELS);
		if (decoding->colours.solid.used && !decoding_has_one_colour(decoding))
			return;
		pixels += MAX(pixel_count(animation), animation->frame_pixels);
	}
}

static int start(struct decoding *decoding, struct error *error)
{
	struct animation *animation = &decoding->animation;

	if (resampler_check_size(animation->width, animation->height, error) < 0 ||
	    create_canvas(decoding, &animation->canvas, error) < 0)
		return -1;
	if (decoding->options.once || animation->frame_count == 1)
		animation->repeats = 0;
	if (animation->frame_count > 1)
		preview_colours(decoding);
	return 0;
}

int animation_next(struct decoding *decoding, struct error *error)
{
	struct animation *animation = &decoding->animation;

	if (!animation->canvas && start(decoding, error) < 0)
		return -1;
	if (animation->next_index == animation->frame_count) {
		if (animation->repeats == 0)
			return 0;
		if (animation->repeats > 0)
			animation->repeats--;
		animation->next_index = 0;
	}
	if (paint_frame(decoding, animation->next_index++, error) < 0 ||
	    decoding_begin(decoding, animation->width, animation->height, CHANNELS,
			   animation->orientation, error) < 0)
		return -1;
	for (int y = 0; y < animation->height; y++)
		decoding_add(decoding, y, 0, 1, pixel_at(animation, 0, y));
	if (animation->frame_count > 1)
		decoding->delay_ms = animation->frame.delay_ms > IGNORED_DELAY_MS
					     ? animation->frame.delay_ms
					     : DEFAULT_DELAY_MS;
	return 1;
}
