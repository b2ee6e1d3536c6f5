/* One client's surfaces, and the changes that it has staged for its next commit. */
#ifndef TRIPLANE_SCENE_STAGE_H
#define TRIPLANE_SCENE_STAGE_H

#include "daemon/scene/scene.h"

/* What a commit will do to one surface. All zeros is nothing. */
struct change {
	/* A copy of the content, made at the first drawing. */
	struct content draft;
	/* A bit for each of `properties` that is to be set. */
	unsigned int property_mask;
	union properties properties;

	/* The picture for when it is stale, or NULL, and how long after the commit that is. */
	struct bitmap *stale_picture;
	uint32_t stale_after_ms;

	bool assign, annotate, remove, sets_stale;
	/* A grid is cleared or scrolled, which ends its cells outside the panel. */
	bool erases;
	char screen[NAME_SIZE];
	struct buffer annotation;
	/* Its part of the stage's. */
	size_t annotation_bytes;
	/* Empty unless it is to be kept. */
	char name[NAME_SIZE];
	uint32_t ttl_ms;
	unsigned int keep_flags;

	/* The commit fails unless the surface is still at this revision. */
	bool guarded;
	uint64_t revision;
	/* Whether any of this alters the surface. */
	bool alters;
};

/* A client's hold on a surface. */
struct handle {
	/* In one of the stage's buckets, until the client closes it. */
	struct list link;
	/* In the stage's lists of all, and of those that the next commit looks at. */
	struct list all_link, staged_link;
	uint16_t id;
	struct surface *surface;
	/* Whether it created the surface, or else opened it. */
	bool created;
	/* Only during a commit: the place on a screen that it moves the surface to. */
	struct screen_user *destination;
	/* All zeros for none. */
	struct rect clip;
	struct change change;
};

struct screen_change {
	char name[NAME_SIZE];
	struct screen_settings settings;
};

#define CONTROLS (TRIPLANE_CONTROL_CONTRAST + 1)

/* What a commit will do beside surfaces and screens' settings. All zeros is nothing. */
struct panel_change {
	/* The commit draws nothing new, such as a step of scrolling. */
	bool quiet;

	bool turn;
	enum triplane_switch how;
	char screen[NAME_SIZE];

	bool controlled[CONTROLS];
	uint8_t values[CONTROLS];

	bool calibrate;
	int32_t calibration[6];
};

#define STAGE_BUCKETS 32

struct stage {
	struct scene *scene;
	/* For the stage's user to set, and to hold a reference to. */
	struct owner *owner;
	/* What the client calls itself. */
	char client[NAME_SIZE];
	bool shows_readings;

	struct list buckets[STAGE_BUCKETS];
	/* With the handles that are closed but wait for a commit. */
	struct list handles;
	size_t handle_count;

	struct list staged;
	size_t annotation_bytes;
	struct reading_drafts readings;
	/* Of struct screen_change. */
	struct buffer screen_changes;
	struct panel_change panel_change;
	/* A request failed, so the commit must. */
	bool failed;
};

void stage_init(struct stage *stage, struct scene *scene);
/* Drops what is staged, and removes the surfaces that are not kept. It may be called again. */
void stage_finish(struct stage *stage);

/* Each returns NULL on failure. A width or height of 0 is the panel's. */
struct handle *stage_create(struct stage *stage, uint16_t id, int width, int height, bool grid,
			    struct error *error);
struct handle *stage_open(struct stage *stage, uint16_t id, const char *name, bool guarded,
			  struct error *error);
struct handle *stage_find(const struct stage *stage, uint16_t id, struct error *error);

/* Any open handle on that surface, or NULL. */
struct handle *stage_find_surface(const struct stage *stage, uint64_t surface_id);

/* Frees the id at once. The surface goes at the commit, if it is not kept or `remove` is set. */
void stage_close(struct stage *stage, struct handle *handle, bool remove);

/* The handle's change, for the caller to add to. */
struct change *stage_change(struct stage *stage, struct handle *handle);

/* The content to draw on, or NULL. */
struct content *stage_draft(struct stage *stage, struct handle *handle, struct error *error);

/* Copies the picture as it is drawn so far, to show `after_ms` after the commit. 0: never. */
int stage_stale(struct stage *stage, struct handle *handle, uint32_t after_ms, struct error *error);
int stage_annotate(struct stage *stage, struct handle *handle, const void *data, size_t size,
		   struct error *error);
int stage_screen(struct stage *stage, const struct screen_change *change, struct error *error);

/* Whether it has staged putting a surface on that screen. */
bool stage_assigns_to(const struct stage *stage, const char *screen);

/* The memory that it takes, apart from pixels. */
size_t stage_bytes(const struct stage *stage);

/* Applies everything that is staged, or fails and applies nothing. Nothing is staged after it. */
int stage_commit(struct stage *stage, uint64_t now_ms, struct error *error);
void stage_discard(struct stage *stage);

#endif
