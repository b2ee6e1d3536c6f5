/* Stacks the shown surfaces into a frame. */
#ifndef TRIPLANE_SCENE_COMPOSE_H
#define TRIPLANE_SCENE_COMPOSE_H

#include "daemon/panel/frame.h"
#include "daemon/scene/scene.h"

/*
 * Of a settled scene. Outside scene->damage the pictures are taken from `last`, unless that has
 * none. The frame has no number yet. NULL when out of memory.
 */
struct frame *compose_frame(const struct scene *scene, const struct frame *last);

#endif
