/* All that has been committed: surfaces, screens, readings and the panel's controls. */
#ifndef TRIPLANE_SCENE_SCENE_H
#define TRIPLANE_SCENE_SCENE_H

#include "daemon/scene/readings.h"
#include "daemon/scene/screens.h"
#include "daemon/scene/surface.h"

#define SCENE_NAME_BUCKETS 256

/* The longest that a notice is shown, where its owner may only draw. */
#define DRAW_ONLY_NOTICE_MS 60000

/* What has happened since the scene's user last cleared these. */
enum scene_news {
	/* The picture may be another. */
	SCENE_CHANGED = 1 << 0,
	/* So may what outlives the daemon. */
	SCENE_KEPT_CHANGED = 1 << 1,
	/* A client changed a surface, or chose a screen. */
	SCENE_DRAWN = 1 << 2,
	/* A notice or an alert screen came up: worth waking an idle panel. */
	SCENE_ATTENTION = 1 << 3,
	/* A reading was put or dropped. */
	SCENE_READING_CHANGED = 1 << 4,
	/* More than its value changed. */
	SCENE_READING_CONFIGURED = 1 << 5,
	/* An alarm, or the power was asked for: worth waking the panel even at night. */
	SCENE_WAKE = 1 << 6,
	/* Time alone has changed a reading, or will sooner than was planned. */
	SCENE_READING_AGED = 1 << 8,
};

struct scene {
	int width, height, cell_height;
	struct owners owners;
	/* For one client, and for what one owner keeps. */
	size_t client_surfaces, client_memory_bytes;

	/* The committed surfaces from the bottom up, and those that wait for scene_stack(). */
	struct list surfaces, placed;
	/* The kept ones. The seed keeps a client from choosing names that share a bucket. */
	struct list names[SCENE_NAME_BUCKETS];
	uint32_t name_seed;
	uint64_t last_surface_id;
	/* As of scene_settle(): the notice and the screen that are shown, or 0. */
	uint64_t notice_id, screen_id;
	/* While owners that may only draw take turns with their urgent notices. */
	uint64_t urgent_turns_start_ms, urgent_turns_end_ms;
	/* When the urgent notice that is shown first came up, or 0. */
	uint64_t urgent_since_ms;
	/* Counts the urgent notices and the alarms' screens that have come up. */
	uint32_t alarms;
	struct screens screens;
	struct readings readings;

	bool backlight, power;
	/* In percent, or TRIPLANE_CONTRAST_DEFAULT. */
	uint8_t contrast;
	uint32_t reinits;
	/* As the protocol has it. All zeros where the config's holds. */
	int32_t calibration[6];

	unsigned int news;
	/* The news since the state file was last written. */
	unsigned int unsaved;
	/* Holds every pixel that may have changed since the scene's user last cleared it. */
	struct rect damage;
};

/* Of two times, where 0 is never. */
static inline uint64_t time_earlier(uint64_t a_ms, uint64_t b_ms)
{
	return a_ms && (!b_ms || a_ms < b_ms) ? a_ms : b_ms;
}

/* Empty, with no limits. */
void scene_init(struct scene *scene, int width, int height, int cell_height);
/* After every stage. It leaves no surface, screen or reading. */
void scene_finish(struct scene *scene);

/* A new surface, with one reference for the caller. A grid takes no size. */
struct surface *scene_create_surface(struct scene *scene, int width, int height, bool grid,
				     struct owner *owner, struct error *error);
void scene_release_surface(struct surface *surface);

/* Puts the surface in the scene, or moves it after its z has changed. Then call scene_stack(). */
void scene_place(struct scene *scene, struct surface *surface);
/* Sorts all that were placed in among the others, in one pass. */
void scene_stack(struct scene *scene);
/* Takes a committed surface out. Its screen is left for screens_refresh(). */
void scene_remove(struct scene *scene, struct surface *surface);
void scene_assign(struct surface *surface, struct screen_user *on_screen);
/* Keeps a committed surface under a name that no other has. */
void scene_name(struct scene *scene, struct surface *surface, const char *name);

/* The names must last until the next call. */
void scene_set_roles(struct scene *scene, const char *const *draw_only, size_t count);

/* Takes over a picture of the surface's size, or NULL, and frees the one before. */
void surface_set_stale(struct surface *surface, struct bitmap *picture, uint64_t stale_at_ms);

/* Fails for a matrix, as the protocol has it, that the config would refuse. */
int scene_check_calibration(const int32_t calibration[6], struct error *error);

/* The kept surface of that name, or NULL. */
struct surface *scene_find(const struct scene *scene, const char *name);

/* The topmost shown surface that takes touches there, or NULL. */
struct surface *scene_find_touched(const struct scene *scene, int x, int y);

/* `screen` is empty where `how` takes none. */
void scene_switch(struct scene *scene, enum triplane_switch how, const char *screen,
		  uint64_t now_ms);

/* An alarm wakes the panel. The client that shows the reading brings its screen forward. */
void scene_note_readings(struct scene *scene, struct readings_news news);

/*
 * Removes what has timed out, and decides what is shown. Returns when to call it again even if
 * nothing changes, or 0.
 */
uint64_t scene_settle(struct scene *scene, uint64_t now_ms);

#endif
