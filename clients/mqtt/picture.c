#include "clients/mqtt/picture.h"

#include <stdlib.h>

#include "clients/widgets/picture.h"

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

struct picture *picture_create(const struct command *command, const struct triplane_info *info,
			       struct error *error)
{
	struct picture *picture = calloc(1, sizeof(*picture));
	struct image_options options = command->image_options;

	if (!picture || !buffer_append(&picture->file, command->image.data, command->image.size)) {
		free(picture);
		error_format(error, 0, "out of memory");
		return NULL;
	}
	picture->job = (struct job){ .run = run, .destroy = destroy };
	picture_suit_panel(&options, &command->geometry, info);
	picture->reader =
		image_reader_from_memory(picture->file.data, picture->file.size, &options, error);
	if (picture->reader)
		return picture;
	destroy(&picture->job);
	return NULL;
}
