/* Asks the daemon, and puts its answers into JSON for the page. Each gives NULL on failure. */
#ifndef TRIPLANE_WEB_DESCRIBE_H
#define TRIPLANE_WEB_DESCRIBE_H

#include <jansson.h>
#include <triplane.h>

/* The panel's picture, that of the dark phase if something blinks, and each hardware layer. */
json_t *describe_picture(struct triplane *triplane);

json_t *describe_scene(struct triplane *triplane);

/* Each with its text as it is shown, its age and its level. */
json_t *describe_readings(struct triplane *triplane);

/* An object with a member for each statistic. */
json_t *describe_stats(struct triplane *triplane);

#endif
