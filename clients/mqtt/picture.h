/* Reads the picture in a message. An SVG can take many seconds, so it can be read on a thread. */
#ifndef TRIPLANE_MQTT_PICTURE_H
#define TRIPLANE_MQTT_PICTURE_H

#include "clients/common/job.h"
#include "clients/mqtt/command.h"

struct picture {
	/* Its run() reads the picture, and its destroy() frees all of this. */
	struct job job;
	/* Its own copy, since the thread may outlive the command. */
	struct buffer file;
	struct image_reader *reader;
	/* Once it is read: the first frame, or else an error that has text. */
	struct image_frame frame;
	struct error error;
};

/* For the command's box on that panel. Reads nothing yet. */
struct picture *picture_create(const struct command *command, const struct triplane_info *info,
			       struct error *error);

#endif
