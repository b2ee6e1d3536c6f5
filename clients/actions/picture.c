#include "clients/actions/picture.h"

#include <stdlib.h>

#include "clients/widgets/picture.h"

struct image_options picture_options(const struct options *options,
				     const struct triplane_info *info)
{
	struct image_options settings = {
		.scale = options->number[OPTION_SCALE],
		.dither = options_has(options, OPTION_THRESHOLD) ? IMAGE_DITHER_THRESHOLD
								 : options->number[OPTION_DITHER],
		.threshold = (int)options->number[OPTION_THRESHOLD],
		.once = options_has(options, OPTION_ONCE),
	};

	picture_suit_panel(&settings, &options->geometry, info);
	return settings;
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
