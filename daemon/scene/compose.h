/* Stacks the shown surfaces into a frame. */
#ifndef TRIPLANE_SCENE_COMPOSE_H
#define TRIPLANE_SCENE_COMPOSE_H

#include "daemon/panel/frame.h"
#include "daemon/scene/scene.h"

/* Of a settled scene. The frame has no number yet. NULL when out of memory. */
struct frame *compose_frame(const struct scene *scene);

#endif
