/* All that has been committed, and what time does to it. */
#include "daemon/scene/scene.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/draw/draw.h"

void scene_init(struct scene *scene, int width, int height, int cell_height)
{
	*scene = (struct scene){
		.width = width,
		.height = height,
		.cell_height = cell_height,
		.limits = { SIZE_MAX, SIZE_MAX, SIZE_MAX, SIZE_MAX, SIZE_MAX },
		.dwell_ms = UINT32_MAX,
		.backlight = true,
		.power = true,
		.news = SCENE_CHANGED,
	};
	list_init(&scene->surfaces);
	screens_init(&scene->screens);
}

void scene_finish(struct scene *scene)
{
	list_for_each(struct surface, surface, &scene->surfaces, link)
		scene_remove(scene, surface);
	screens_prune(&scene->screens);
}

int scene_check_memory(const struct scene *scene, size_t bytes, struct error *error)
{
	if (scene->memory_bytes + (uint64_t)bytes <= scene->limits.memory_bytes)
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_LIMIT,
			      "%zu more bytes of pixels would pass limits.memory, %zu; remove some "
			      "surfaces, or raise it",
			      bytes, scene->limits.memory_bytes);
}

static int check_room(const struct scene *scene, int width, int height, struct error *error)
{
	if (MIN(width, height) < 1 || MAX(width, height) > TRIPLANE_MAX_SIDE)
		return error_set_code(error, TRIPLANE_ERROR_INVALID,
				      "a surface cannot be %dx%d: each side must be from 1 to %d",
				      width, height, TRIPLANE_MAX_SIDE);
	if (scene->surface_count >= scene->limits.surfaces)
		return error_set_code(error, TRIPLANE_ERROR_LIMIT,
				      "there are %zu surfaces, which is limits.surfaces; remove "
				      "some, or raise it",
				      scene->surface_count);
	return scene_check_memory(scene, bitmap_bytes(width, height), error);
}

struct surface *scene_create_surface(struct scene *scene, int width, int height, bool grid,
				     const struct identity *maker, struct error *error)
{
	if (check_room(scene, grid ? scene->width : width, grid ? scene->height : height, error) <
	    0)
		return NULL;

	struct surface *surface = calloc(1, sizeof(*surface));

	if (surface && grid)
		surface->content.grid =
			grid_create(MAX(scene->width / GRID_CELL_WIDTH, 1),
				    MAX(scene->height / scene->cell_height, 1), scene->cell_height);
	else if (surface)
		surface->content.bitmap = bitmap_create(width, height);
	if (!surface || !content_picture(surface->content)) {
		free(surface);
		error_format(error, TRIPLANE_ERROR_NO_MEMORY, "out of memory for a surface");
		return NULL;
	}
	list_init(&surface->link);
	surface->references = 1;
	surface->id = ++scene->last_surface_id;
	surface->bytes = grid ? grid_bytes(surface->content.grid) : bitmap_bytes(width, height);
	surface->properties.visible = true;
	surface->maker = *maker;
	scene->surface_count++;
	scene->memory_bytes += surface->bytes;
	return surface;
}

void scene_release_surface(struct scene *scene, struct surface *surface)
{
	if (--surface->references)
		return;
	scene->surface_count--;
	scene->memory_bytes -= surface->bytes;
	content_finish(&surface->content);
	buffer_finish(&surface->annotation);
	free(surface);
}

static bool is_above(const struct surface *a, const struct surface *b)
{
	if (a->properties.z != b->properties.z)
		return a->properties.z > b->properties.z;
	return a->id > b->id;
}

void scene_place(struct scene *scene, struct surface *surface)
{
	struct list *above = &scene->surfaces;

	if (surface->state != SURFACE_LIVE)
		surface->references++;
	surface->state = SURFACE_LIVE;
	list_remove(&surface->link);
	while (above->previous != &scene->surfaces &&
	       is_above(CONTAINER_OF(above->previous, struct surface, link), surface))
		above = above->previous;
	list_append(above, &surface->link);
	scene->news |= SCENE_CHANGED;
}

void scene_assign(struct surface *surface, struct screen *screen)
{
	if (surface->screen)
		surface->screen->surfaces--;
	surface->screen = screen;
	if (screen)
		screen->surfaces++;
}

static void set_seen(struct scene *scene, struct surface *surface, struct rect seen)
{
	scene->damage = rect_union(scene->damage, rect_union(surface->seen, seen));
	surface->seen = seen;
	surface->seen_revision = surface->revision;
}

void scene_remove(struct scene *scene, struct surface *surface)
{
	set_seen(scene, surface, (struct rect){ 0 });
	scene->news |= SCENE_CHANGED | (surface_is_kept(surface) ? SCENE_KEPT_CHANGED : 0);
	snprintf(surface->last_screen, NAME_SIZE, "%s",
		 surface->screen ? surface->screen->name : "");
	scene_assign(surface, NULL);
	list_remove(&surface->link);
	surface->state = SURFACE_GONE;
	surface->shown = false;
	surface->revision++;
	scene_release_surface(scene, surface);
}

struct surface *scene_find(const struct scene *scene, const char *name)
{
	list_for_each(struct surface, surface, &scene->surfaces, link)
		if (surface_is_kept(surface) && !strcmp(surface->name, name))
			return surface;
	return NULL;
}

struct surface *scene_find_touched(const struct scene *scene, int x, int y)
{
	struct surface *found = NULL;

	list_for_each(struct surface, surface, &scene->surfaces, link) {
		struct rect rect = surface_rect(surface);

		if (surface->shown && surface->properties.input && x >= rect.x && y >= rect.y &&
		    x < rect.x + rect.width && y < rect.y + rect.height)
			found = surface;
	}
	return found;
}

static void expire(struct scene *scene, uint64_t now_ms)
{
	list_for_each(struct surface, surface, &scene->surfaces, link)
		if (surface->expires_ms && surface->expires_ms <= now_ms)
			scene_remove(scene, surface);
	screens_prune(&scene->screens);
}

static void mark_screens_in_use(struct scene *scene)
{
	list_for_each(struct screen, screen, &scene->screens.list, link)
		screen->in_use = false;
	list_for_each(struct surface, surface, &scene->surfaces, link)
		if (surface->screen && surface->properties.visible)
			surface->screen->in_use = true;
}

void scene_switch(struct scene *scene, enum triplane_switch how, const char *screen,
		  uint64_t now_ms)
{
	bool was_pinned = scene->screens.pin[0];

	/* A step must not depend on whether the commits before it came in the same read. */
	mark_screens_in_use(scene);
	screens_settle(&scene->screens, scene->dwell_ms, now_ms);
	screens_switch(&scene->screens, how, screens_find(&scene->screens, screen), now_ms);
	scene->news |= SCENE_CHANGED | SCENE_DRAWN;
	if (was_pinned || scene->screens.pin[0])
		scene->news |= SCENE_KEPT_CHANGED;
}

static bool is_eligible(const struct scene *scene, const struct surface *surface)
{
	return surface->properties.visible &&
	       (!surface->screen || surface->screen == scene->screens.shown);
}

static uint64_t head_of_queue(const struct scene *scene)
{
	uint64_t id = 0;
	int rank = 0;

	list_for_each(struct surface, surface, &scene->surfaces, link) {
		int own = surface->properties.queue;

		if (is_eligible(scene, surface) &&
		    (own > rank || (own == rank && surface->id < id))) {
			rank = own;
			id = surface->id;
		}
	}
	return id;
}

/* The time to live of a queued surface runs only while it is shown. */
static void run_clock(struct scene *scene, struct surface *surface, uint64_t now_ms)
{
	bool runs = surface->shown || !surface->properties.queue;

	if (runs && surface->ttl_ms) {
		surface->expires_ms = now_ms + surface->ttl_ms;
		surface->ttl_ms = 0;
	} else if (!runs && surface->expires_ms) {
		surface->ttl_ms = surface_ttl_ms(surface, now_ms);
		surface->expires_ms = 0;
	} else {
		return;
	}
	scene->news |= SCENE_KEPT_CHANGED;
}

static void set_shown(struct scene *scene, struct surface *surface, bool shown)
{
	const struct rect panel = { 0, 0, scene->width, scene->height }, nowhere = { 0 };

	if (shown != surface->shown || surface->revision != surface->seen_revision)
		set_seen(scene, surface,
			 shown ? rect_intersect(surface_rect(surface), panel) : nowhere);
	surface->shown = shown;
}

uint64_t scene_settle(struct scene *scene, uint64_t now_ms)
{
	expire(scene, now_ms);
	mark_screens_in_use(scene);

	uint64_t next_ms = screens_settle(&scene->screens, scene->dwell_ms, now_ms);
	uint64_t notice_id = head_of_queue(scene);
	const struct screen *shown = scene->screens.shown;
	uint64_t screen_id = shown ? shown->id : 0;

	if (screen_id != scene->screen_id)
		scene->news |= SCENE_CHANGED;
	if ((notice_id && notice_id != scene->notice_id) ||
	    (shown && screen_id != scene->screen_id && shown->priority >= TRIPLANE_PRIORITY_ALERT))
		scene->news |= SCENE_ATTENTION;
	scene->notice_id = notice_id;
	scene->screen_id = screen_id;

	list_for_each(struct surface, surface, &scene->surfaces, link) {
		set_shown(scene, surface,
			  surface->properties.queue ? surface->id == notice_id
						    : is_eligible(scene, surface));
		run_clock(scene, surface, now_ms);
		if (surface->expires_ms && (!next_ms || surface->expires_ms < next_ms))
			next_ms = surface->expires_ms;
	}
	return next_ms;
}
