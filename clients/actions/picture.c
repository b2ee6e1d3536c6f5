#include "clients/actions/picture.h"

#include <stdlib.h>

struct image_options picture_options(const struct options *options,
				     const struct triplane_info *info)
{
	struct image_options settings = {
		.scale = options->number[OPTION_SCALE],
		.dither = options_has(options, OPTION_THRESHOLD) ? IMAGE_DITHER_THRESHOLD
								 : options->number[OPTION_DITHER],
		.threshold = (int)options->number[OPTION_THRESHOLD],
		.once = options_has(options, OPTION_ONCE),
		.ink_is_light = info->features & TRIPLANE_FEATURE_INK_IS_LIGHT,
	};
	struct geometry bounds = options->geometry;
	struct box room;

	/* Left to itself, a picture that the panel could hold stays whole, even if it then hangs
	 * off. */
	if (settings.scale == IMAGE_SCALE_AUTO)
		bounds.horizontal.offset = bounds.vertical.offset = (struct length){ 0 };
	room = geometry_room(&bounds, (struct box){ .width = info->width, .height = info->height });
	settings.width = room.width;
	settings.height = room.height;
	return settings;
}

void picture_draw(struct triplane_surface *surface, struct box box, const struct image *frame,
		  bool inverse)
{
	triplane_clear(surface);
	triplane_draw_bitmap(surface, (box.width - frame->width) / 2,
			     (box.height - frame->height) / 2, frame->width, frame->height,
			     frame->bits, TRIPLANE_INK_SET);
	if (inverse)
		triplane_fill_rect(surface, 0, 0, box.width, box.height, TRIPLANE_INK_INVERT);
}

static void run(struct job *job)
{
	struct picture *picture = CONTAINER_OF(job, struct picture, job);
	struct error error;

	if (image_reader_next(picture->reader, &picture->frame, &error) < 0)
		picture->error = error;
}

static void destroy(struct job *job)
{
	struct picture *picture = CONTAINER_OF(job, struct picture, job);

	image_reader_destroy(picture->reader);
	buffer_finish(&picture->file);
	free(picture);
}

struct picture *picture_create(const struct action *action, const struct triplane_info *info,
			       struct error *error)
{
	struct picture *picture = calloc(1, sizeof(*picture));
	struct image_options options = picture_options(&action->options, info);

	if (!picture || !buffer_append(&picture->file, action->file.data, action->file.size)) {
		free(picture);
		error_format(error, 0, "out of memory");
		return NULL;
	}
	picture->job = (struct job){ .run = run, .destroy = destroy };
	picture->reader =
		image_reader_from_memory(picture->file.data, picture->file.size, &options, error);
	if (picture->reader)
		return picture;
	destroy(&picture->job);
	return NULL;
}
