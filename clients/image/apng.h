/* Finds the frames of an animated PNG, and makes each a still PNG that libpng can read. */
#ifndef TRIPLANE_IMAGE_APNG_H
#define TRIPLANE_IMAGE_APNG_H

#include "clients/image/animation.h"

enum apng_state {
	APNG_WHOLE,
	APNG_NO_END, /* all frames are there, but not the end marker */
	APNG_TRUNCATED,
	APNG_DAMAGED,
};

/* Whether the chunks that come before the first pixels announce an animation. */
bool apng_is_announced(const struct buffer *start);

/* Checks a whole file whose header libpng has accepted, and sets frame_count and repeats. */
enum apng_state apng_check(const struct buffer *file, struct animation *animation);

/*
 * Takes the frame that follows *position, which is 0 for the first, from a file that has passed
 * the check. `still` is replaced. False when out of memory.
 */
bool apng_take_frame(const struct buffer *file, size_t *position, struct animation_frame *frame,
		     struct buffer *still);

#endif
