/* All that has been committed, and what time does to it. */
#include "daemon/scene/scene.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "daemon/draw/draw.h"
#include "daemon/scene/notices.h"
#include "protocol/checks.h"

void scene_init(struct scene *scene, int width, int height, int cell_height)
{
	*scene = (struct scene){
		.width = width,
		.height = height,
		.cell_height = cell_height,
		.client_surfaces = SIZE_MAX,
		.client_memory_bytes = SIZE_MAX,
		.name_seed = (uint32_t)clock_now_ns(),
		.backlight = true,
		.power = true,
		.contrast = TRIPLANE_CONTRAST_DEFAULT,
		.news = SCENE_CHANGED,
	};
	owners_init(&scene->owners);
	list_init(&scene->surfaces);
	list_init(&scene->placed);
	for (int i = 0; i < SCENE_NAME_BUCKETS; i++)
		list_init(&scene->names[i]);
	screens_init(&scene->screens);
	readings_init(&scene->readings);
}

void scene_finish(struct scene *scene)
{
	scene_stack(scene);
	list_for_each(struct surface, surface, &scene->surfaces, link)
		scene_remove(scene, surface);
	screens_refresh(&scene->screens);
	readings_finish(&scene->readings);
}

int scene_check_calibration(const int32_t calibration[6], struct error *error)
{
	double matrix[6];
	bool is_reset = true;

	for (int i = 0; i < 6; i++) {
		matrix[i] = calibration[i];
		is_reset &= !calibration[i];
	}
	if (is_reset || calibration_check(matrix, error) == 0)
		return 0;
	return error_context(error, "the calibration");
}

static int check_room(const struct owner *owner, int width, int height, struct error *error)
{
	if (MIN(width, height) < 1 || MAX(width, height) > TRIPLANE_MAX_SIDE)
		return error_set_code(error, TRIPLANE_ERROR_INVALID,
				      "a surface cannot be %dx%d: each side must be from 1 to %d",
				      width, height, TRIPLANE_MAX_SIDE);
	if (owner_check_room(owner, RESOURCE_SURFACES, 1, error) < 0)
		return -1;
	return owner_check_room(owner, RESOURCE_MEMORY, bitmap_bytes(width, height), error);
}

struct surface *scene_create_surface(struct scene *scene, int width, int height, bool grid,
				     struct owner *owner, struct error *error)
{
	if (check_room(owner, grid ? scene->width : width, grid ? scene->height : height, error) <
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
		error_out_of_memory(error, "a surface");
		return NULL;
	}
	list_init(&surface->link);
	list_init(&surface->name_link);
	surface->references = 1;
	surface->id = ++scene->last_surface_id;
	surface->bytes = grid ? grid_bytes(surface->content.grid) : bitmap_bytes(width, height);
	surface->properties.visible = true;
	surface->owner = owner_hold(owner);
	owner_use(owner, RESOURCE_SURFACES, 1);
	owner_use(owner, RESOURCE_MEMORY, (int64_t)surface->bytes);
	return surface;
}

void surface_set_stale(struct surface *surface, struct bitmap *picture, uint64_t stale_at_ms)
{
	owner_use(surface->owner, RESOURCE_MEMORY, -(int64_t)surface_bytes(surface));
	bitmap_destroy(surface->stale_picture);
	surface->stale_picture = picture;
	surface->stale_at_ms = picture ? stale_at_ms : 0;
	owner_use(surface->owner, RESOURCE_MEMORY, (int64_t)surface_bytes(surface));
}

void scene_release_surface(struct surface *surface)
{
	if (--surface->references)
		return;
	owner_use(surface->owner, RESOURCE_SURFACES, -1);
	owner_use(surface->owner, RESOURCE_MEMORY, -(int64_t)surface_bytes(surface));
	owner_release(surface->owner);
	content_finish(&surface->content);
	bitmap_destroy(surface->stale_picture);
	buffer_finish(&surface->outside_cells);
	buffer_finish(&surface->annotation);
	free(surface);
}

static bool is_above(const struct surface *a, const struct surface *b)
{
	if (surface_z(a) != surface_z(b))
		return surface_z(a) > surface_z(b);
	if (a->properties.z != b->properties.z)
		return a->properties.z > b->properties.z;
	return a->id > b->id;
}

/* Moves the surface into a sorted list, searching down from `above`. */
static void insert(struct list *list, struct list *above, struct surface *surface)
{
	list_remove(&surface->link);
	while (above->previous != list &&
	       is_above(CONTAINER_OF(above->previous, struct surface, link), surface))
		above = above->previous;
	list_append(above, &surface->link);
}

void scene_place(struct scene *scene, struct surface *surface)
{
	if (surface->state != SURFACE_COMMITTED)
		surface->references++;
	surface->state = SURFACE_COMMITTED;
	insert(&scene->placed, &scene->placed, surface);
	scene->news |= SCENE_CHANGED;
}

void scene_stack(struct scene *scene)
{
	for (struct list *above = &scene->surfaces; !list_empty(&scene->placed);) {
		struct surface *top = CONTAINER_OF(scene->placed.previous, struct surface, link);

		insert(&scene->surfaces, above, top);
		above = &top->link;
	}
}

void scene_set_roles(struct scene *scene, const char *const *draw_only, size_t count)
{
	owners_set_roles(&scene->owners, draw_only, count);
	list_for_each(struct surface, surface, &scene->surfaces, link) {
		scene_place(scene, surface);
		/* It may be in another place in the stack now, so it is painted again. */
		surface->seen_revision = surface->revision - 1;
	}
	scene_stack(scene);
}

void scene_assign(struct surface *surface, struct screen_user *on_screen)
{
	if (surface->on_screen)
		surface->on_screen->surfaces--;
	surface->on_screen = on_screen;
	if (on_screen)
		on_screen->surfaces++;
}

/* FNV-1a. */
static size_t name_bucket(const struct scene *scene, const char *name)
{
	uint32_t hash = scene->name_seed;

	for (; *name; name++)
		hash = (hash ^ (uint8_t)*name) * 16777619;
	return (hash ^ hash >> 16) % SCENE_NAME_BUCKETS;
}

void scene_name(struct scene *scene, struct surface *surface, const char *name)
{
	snprintf(surface->name, NAME_SIZE, "%s", name);
	list_remove(&surface->name_link);
	list_append(&scene->names[name_bucket(scene, name)], &surface->name_link);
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
	snprintf(surface->last_screen, NAME_SIZE, "%s", surface_screen_name(surface));
	scene_assign(surface, NULL);
	list_remove(&surface->link);
	list_remove(&surface->name_link);
	surface->state = SURFACE_GONE;
	surface->owner->notice_ended |= surface->shown && surface->properties.queue;
	surface->shown = false;
	surface->revision++;
	scene_release_surface(surface);
}

struct surface *scene_find(const struct scene *scene, const char *name)
{
	list_for_each(struct surface, surface, &scene->names[name_bucket(scene, name)], name_link)
		if (!strcmp(surface->name, name))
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

static void show_stale_picture(struct scene *scene, struct surface *surface)
{
	bitmap_destroy(surface->content.bitmap);
	surface->content.bitmap = bitmap_share(surface->stale_picture);
	surface_set_stale(surface, NULL, 0);
	surface->revision++;
	scene->news |= SCENE_CHANGED | (surface_is_kept(surface) ? SCENE_KEPT_CHANGED : 0);
}

/* 0 for never. */
static uint64_t end_of_life(const struct scene *scene, const struct surface *surface)
{
	if (surface->expires_ms && surface->id == scene->notice_id)
		return MAX(surface->expires_ms, scene->screens.still_until_ms);
	return surface->expires_ms;
}

static void expire(struct scene *scene, uint64_t now_ms)
{
	list_for_each(struct surface, surface, &scene->surfaces, link) {
		if (surface->expires_ms && end_of_life(scene, surface) <= now_ms)
			scene_remove(scene, surface);
		else if (surface->stale_picture && surface->stale_at_ms <= now_ms)
			show_stale_picture(scene, surface);
	}
	screens_refresh(&scene->screens);
}

static void mark_screens_in_use(struct scene *scene)
{
	list_for_each(struct screen, screen, &scene->screens.list, link)
		screen->in_use = false;
	list_for_each(struct surface, surface, &scene->surfaces, link)
		if (surface->on_screen && !surface->on_screen->hidden &&
		    surface->properties.visible)
			surface->on_screen->screen->in_use = true;
}

void scene_switch(struct scene *scene, enum triplane_switch how, const char *screen,
		  uint64_t now_ms)
{
	bool was_pinned = scene->screens.pin[0];

	/* A step must not depend on whether the commits before it came in the same read. */
	screens_refresh(&scene->screens);
	mark_screens_in_use(scene);
	screens_settle(&scene->screens, now_ms);
	screens_switch(&scene->screens, how, screen, now_ms);
	scene->news |= SCENE_CHANGED | SCENE_DRAWN;
	if (was_pinned || scene->screens.pin[0])
		scene->news |= SCENE_KEPT_CHANGED;
	if (how == TRIPLANE_SWITCH_ALARM) {
		scene->alarms++;
		scene->news |= SCENE_WAKE;
	}
}

/* The time to live of a queued surface runs only while it is shown. */
static void run_clock(struct scene *scene, struct surface *surface, uint64_t now_ms)
{
	bool runs = surface->shown || !surface->properties.queue;

	if (surface->properties.queue && surface->owner->draw_only) {
		uint32_t left_ms = surface_ttl_ms(surface, now_ms);

		if (!left_ms || left_ms > DRAW_ONLY_NOTICE_MS) {
			surface->ttl_ms = DRAW_ONLY_NOTICE_MS;
			surface->expires_ms = 0;
		}
	}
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

void scene_note_readings(struct scene *scene, struct readings_news news)
{
	scene->news |= (news.changed ? SCENE_READING_CHANGED : 0) |
		       (news.configured ? SCENE_READING_CONFIGURED : 0) |
		       (news.aged ? SCENE_READING_AGED : 0) | (news.alarm ? SCENE_WAKE : 0);
}

uint64_t scene_settle(struct scene *scene, uint64_t now_ms)
{
	scene_note_readings(scene, readings_settle(&scene->readings, now_ms));
	expire(scene, now_ms);
	mark_screens_in_use(scene);

	uint64_t next_ms = screens_settle(&scene->screens, now_ms);
	uint64_t notice_id = notices_choose(scene, now_ms, &next_ms);
	const struct screen *shown = scene->screens.shown;
	uint64_t screen_id = shown ? shown->id : 0;

	if (screen_id != scene->screen_id)
		scene->news |= SCENE_CHANGED;
	if ((notice_id && notice_id != scene->notice_id) ||
	    (shown && screen_id != scene->screen_id &&
	     shown->settings.priority >= TRIPLANE_PRIORITY_ALERT))
		scene->news |= SCENE_ATTENTION;
	scene->notice_id = notice_id;
	scene->screen_id = screen_id;

	list_for_each(struct surface, surface, &scene->surfaces, link) {
		set_shown(scene, surface,
			  surface->properties.queue ? surface->id == notice_id
						    : screens_show(&scene->screens, surface));
		run_clock(scene, surface, now_ms);
		next_ms = time_earlier(
			next_ms, time_earlier(end_of_life(scene, surface), surface->stale_at_ms));
	}
	return time_earlier(next_ms, scene->readings.review_ms);
}
