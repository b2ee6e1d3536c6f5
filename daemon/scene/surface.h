/* A surface: a picture or a character grid, and how it lies among the others. */
#ifndef TRIPLANE_SCENE_SURFACE_H
#define TRIPLANE_SCENE_SURFACE_H

#include "common/buffer.h"
#include "common/list.h"
#include "daemon/draw/bitmap.h"
#include "daemon/scene/owners.h"
#include "daemon/text/grid.h"

/* One of the two, or neither where there is no content. */
struct content {
	struct bitmap *bitmap;
	struct grid *grid;
};

static inline const struct bitmap *content_picture(struct content content)
{
	return content.grid ? content.grid->picture : content.bitmap;
}

/* Has no picture when out of memory. */
struct content content_clone(struct content content);
void content_finish(struct content *content);

/* The first are enum triplane_property. */
enum {
	PROPERTY_X = TRIPLANE_PROPERTY_QUEUE + 1,
	PROPERTY_Y,
	PROPERTIES,
};

union properties {
	struct {
		int32_t z, blend, visible, blink, input, queue, x, y;
	};
	int32_t all[PROPERTIES];
};

/* Fails for a value that the property cannot have. */
int property_check(int property, int32_t value, struct error *error);

/* A cell of a grid that was saved on a larger panel, and has no room on this one. */
struct outside_cell {
	uint16_t column, row;
	struct grid_cell cell;
};

enum surface_state {
	/* Made, and not yet committed. */
	SURFACE_NEW,
	SURFACE_COMMITTED,
	/* Out of the scene, while a client still has it open. */
	SURFACE_GONE,
};

struct surface {
	/* In the scene while it is committed, and among its names while it is kept too. */
	struct list link, name_link;
	enum surface_state state;
	/* The scene's, while it is committed, and one for each handle. */
	int references;
	/* How many handles have a staged copy of the content. */
	int drafts;
	/* Higher is newer. Never reused. */
	uint64_t id;
	/* Counts the commits that changed it. */
	uint64_t revision;

	struct content content;
	size_t bytes;
	/* Of struct outside_cell. They go back into the state file, until the grid is cleared. */
	struct buffer outside_cells;
	/* The picture that replaces the content at `stale_at_ms`, or NULL. */
	struct bitmap *stale_picture;
	uint64_t stale_at_ms;
	union properties properties;
	/* NULL for every screen. */
	struct screen_user *on_screen;
	/* Where it was, once it is gone: keeping it again brings it back there. */
	char last_screen[NAME_SIZE];
	/* Whether it is in the picture, as of scene_settle(). */
	bool shown;
	/* As of then too: the part of the panel that it covers, and its revision. */
	struct rect seen;
	uint64_t seen_revision;

	struct owner *owner;
	/* What the client that made it calls itself. */
	char client[NAME_SIZE];
	/* Empty unless it is kept. */
	char name[NAME_SIZE];
	struct buffer annotation;
	/* A time to live runs until `expires_ms`, or is paused at `ttl_ms`. 0 is neither. */
	uint64_t expires_ms;
	uint32_t ttl_ms;

	/* Of a notice: it continues the one before, and when it was first shown as urgent, or 0. */
	bool is_further_page;
	uint64_t urgent_since_ms;

	/* Only while a commit is checked: what it will do to this surface. */
	unsigned int outcome;
};

static inline bool surface_is_kept(const struct surface *surface)
{
	return surface->name[0] != '\0';
}

/* With the picture for when it is stale. */
static inline size_t surface_bytes(const struct surface *surface)
{
	return surface->stale_picture ? 2 * surface->bytes : surface->bytes;
}

/* Ranks are twice the queue, which leaves a place just below the urgent one. */
#define RANK_DRAW_ONLY_URGENT (2 * TRIPLANE_QUEUE_URGENT - 1)

/* Its z and its queue, as they count. An owner that may only draw stays below urgent notices. */
int32_t surface_z(const struct surface *surface);
int surface_rank(const struct surface *surface);

/* On the panel. */
struct rect surface_rect(const struct surface *surface);

/* What is left of its time to live: at least 1, or 0 where it has none. */
uint32_t surface_ttl_ms(const struct surface *surface, uint64_t now_ms);

/* Fails unless the surface is theirs, or they are root. */
int surface_check_owner(const struct surface *surface, const struct owner *who,
			struct error *error);

#endif
