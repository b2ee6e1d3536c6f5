/* Which of the queued surfaces is shown. */
#ifndef TRIPLANE_SCENE_NOTICES_H
#define TRIPLANE_SCENE_NOTICES_H

#include "daemon/scene/scene.h"

/* Its id, or 0. Call it after screens_settle(). `next_ms` becomes earlier if a turn ends then. */
uint64_t notices_choose(struct scene *scene, uint64_t now_ms, uint64_t *next_ms);

#endif
