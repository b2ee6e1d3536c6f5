/* Reads and draws a picture. An SVG can take many seconds, so it can be read on a thread. */
#ifndef TRIPLANE_ACTIONS_PICTURE_H
#define TRIPLANE_ACTIONS_PICTURE_H

#include "clients/actions/action.h"
#include "clients/common/job.h"

struct picture {
	/* Its run() reads the picture, and its destroy() frees all of this. */
	struct job job;
	/* Its own copy, since the thread may outlive the action. */
	struct buffer file;
	struct image_reader *reader;
	/* Once it is read: the first frame, or else an error that has text. */
	struct image_frame frame;
	struct error error;
};

/* How to read a picture for that panel. */
struct image_options picture_options(const struct options *options,
				     const struct triplane_info *info);

/* For the action's box on that panel. Reads nothing yet. */
struct picture *picture_create(const struct action *action, const struct triplane_info *info,
			       struct error *error);

/* Replaces what the surface holds, which is as large as `box`, by a reader's frame, centred. */
void picture_draw(struct triplane_surface *surface, struct box box, const struct image *frame,
		  bool inverse);

#endif
