/* All that has been committed: surfaces, screens and the panel's switches. No socket, no bus. */
#ifndef TRIPLANE_SCENE_SCENE_H
#define TRIPLANE_SCENE_SCENE_H

#include "daemon/scene/screens.h"
#include "daemon/scene/surface.h"

struct scene_limits {
	size_t surfaces, client_surfaces, screens;
	size_t memory_bytes, client_memory_bytes;
};

/* What has happened since the scene's user last cleared these. */
enum scene_news {
	/* The picture may be another. */
	SCENE_CHANGED = 1 << 0,
	/* So may what outlives the daemon. */
	SCENE_KEPT_CHANGED = 1 << 1,
	/* A client changed a surface, or chose a screen. */
	SCENE_DRAWN = 1 << 2,
	/* A notice came up, or the power was asked for: worth waking an idle panel. */
	SCENE_ATTENTION = 1 << 3,
};

struct scene {
	int width, height, cell_height;
	struct scene_limits limits;
	/* Of a screen that has none of its own. */
	uint32_t dwell_ms;

	/* The live surfaces, from the bottom up. */
	struct list surfaces;
	/* Of every surface that exists, live or not. */
	size_t surface_count, memory_bytes;
	uint64_t last_surface_id;
	/* As of scene_settle(): the surface at the head of the queue, and the screen shown, or 0.
	 */
	uint64_t notice_id, screen_id;
	struct screens screens;

	bool backlight, power;
	uint32_t reinits;
	/* As the protocol has it. All zeros where the config's holds. */
	int32_t calibration[6];

	unsigned int news;
	/* Holds every pixel that may have changed since the scene's user last cleared it. */
	struct rect damage;
};

/* Empty, with no limits. */
void scene_init(struct scene *scene, int width, int height, int cell_height);
/* After every stage. */
void scene_finish(struct scene *scene);

/* A new surface, with one reference for the caller. A grid takes no size. */
struct surface *scene_create_surface(struct scene *scene, int width, int height, bool grid,
				     const struct identity *maker, struct error *error);
void scene_release_surface(struct scene *scene, struct surface *surface);

/* Fails if that much more pixel memory would pass the limit. */
int scene_check_memory(const struct scene *scene, size_t bytes, struct error *error);

/* Makes the surface live, or puts it in its place again after its z has changed. */
void scene_place(struct scene *scene, struct surface *surface);
/* Takes a live surface out. Its screen is left for screens_prune(). */
void scene_remove(struct scene *scene, struct surface *surface);
void scene_assign(struct surface *surface, struct screen *screen);

/* The kept surface of that name, or NULL. */
struct surface *scene_find(const struct scene *scene, const char *name);

/* The topmost shown surface that takes touches there, or NULL. */
struct surface *scene_find_touched(const struct scene *scene, int x, int y);

/* `screen` names one that exists, where `how` takes one. */
void scene_switch(struct scene *scene, enum triplane_switch how, const char *screen,
		  uint64_t now_ms);

/*
 * Ends what has lived its time, and decides what is shown. Returns when to call it again even if
 * nothing changes, or 0.
 */
uint64_t scene_settle(struct scene *scene, uint64_t now_ms);

#endif
