/* A commit: everything that can fail is done first, so that the changes apply whole. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "daemon/scene/stage.h"

#define SWAP(type, a, b)         \
	do {                     \
		type held = (a); \
		(a) = (b);       \
		(b) = held;      \
	} while (0)

/* The screen that the commit puts the surface on, or NULL if it stays where it is. */
static const char *new_screen(const struct handle *handle)
{
	if (handle->change.remove || !handle->change.alters)
		return NULL;
	if (handle->change.assign)
		return handle->change.screen;
	return handle->surface->state == SURFACE_GONE ? handle->surface->last_screen : NULL;
}

static bool keeps(const struct handle *handle)
{
	return handle->change.name[0] && !handle->change.remove;
}

static bool keeps_as(const struct handle *handle, const char *name)
{
	return keeps(handle) && !(handle->change.keep_flags & TRIPLANE_KEEP_UNIQUE) &&
	       !strcmp(handle->change.name, name);
}

static bool removes(const struct stage *stage, const struct surface *surface)
{
	list_for_each(struct handle, handle, &stage->staged, staged_link)
		if (handle->surface == surface && handle->change.remove)
			return true;
	return false;
}

/* Whether a kept surface is sure to be gone after the commit. */
static bool drops(const struct stage *stage, const struct surface *surface)
{
	bool replaced = false;

	list_for_each(struct handle, handle, &stage->staged, staged_link) {
		if (handle->surface == surface && keeps(handle))
			return false;
		replaced |= keeps_as(handle, surface->name);
	}
	return replaced || removes(stage, surface);
}

struct holding {
	size_t surfaces, bytes;
};

static void hold(struct holding *holding, const struct surface *surface)
{
	holding->surfaces++;
	holding->bytes += surface->bytes;
}

/*
 * Kept surfaces outlive the connections that the limits on a client go by. Unless an owner's are
 * counted together, a script in a loop fills the daemon and locks everyone else out.
 */
static int check_holding(const struct stage *stage, struct error *error)
{
	const struct scene_limits *limits = &stage->scene->limits;
	struct holding before = { 0 }, after = { 0 };

	list_for_each(struct handle, handle, &stage->staged, staged_link)
		if (keeps(handle) &&
		    (handle->surface->state != SURFACE_LIVE || !surface_is_kept(handle->surface)))
			hold(&after, handle->surface);
	if (!after.surfaces)
		return 0;
	list_for_each(struct surface, surface, &stage->scene->surfaces, link) {
		if (!surface_is_kept(surface) ||
		    strcmp(surface->maker.owner, stage->who.owner) != 0)
			continue;
		hold(&before, surface);
		if (!drops(stage, surface))
			hold(&after, surface);
	}
	if (after.surfaces > MAX(before.surfaces, limits->client_surfaces))
		return error_set_code(
			error, TRIPLANE_ERROR_LIMIT,
			"%s would keep more surfaces than limits.client_surfaces, %zu; "
			"remove some, or raise it",
			stage->who.owner, limits->client_surfaces);
	if (after.bytes > MAX(before.bytes, limits->client_memory_bytes))
		return error_set_code(
			error, TRIPLANE_ERROR_LIMIT,
			"%s would keep more bytes of pixels than limits.client_memory, "
			"%zu; remove some surfaces, or raise it",
			stage->who.owner, limits->client_memory_bytes);
	return 0;
}

static int prepare_name(const struct stage *stage, const struct handle *handle, struct error *error)
{
	const struct change *change = &handle->change;

	if (!keeps(handle) || (change->keep_flags & TRIPLANE_KEEP_UNIQUE))
		return 0;

	const struct surface *holder = scene_find(stage->scene, change->name);

	if (!holder || holder == handle->surface)
		return 0;
	if (surface_check_owner(holder, &stage->who, error) < 0)
		return -1;
	if ((change->keep_flags & TRIPLANE_KEEP_EXCLUSIVE) && !removes(stage, holder))
		return error_set_code(error, TRIPLANE_ERROR_CONFLICT,
				      "there is already a surface named \"%s\"", change->name);
	return 0;
}

/* A screen that is added here and not used goes again with screens_prune(). */
static int prepare_screen(struct scene *scene, const char *name, struct error *error)
{
	if (!name || !name[0] || screens_find(&scene->screens, name))
		return 0;
	if (scene->screens.count >= scene->limits.screens)
		return error_set_code(error, TRIPLANE_ERROR_LIMIT,
				      "there are %zu screens, which is limits.screens; remove the "
				      "surfaces of some, or raise it",
				      scene->screens.count);
	if (!screens_get(&scene->screens, name))
		return error_set_code(error, TRIPLANE_ERROR_NO_MEMORY,
				      "out of memory for a screen");
	return 0;
}

static int prepare_handle(struct stage *stage, const struct handle *handle, struct error *error)
{
	const struct surface *surface = handle->surface;
	const struct change *change = &handle->change;

	if (change->guarded && change->revision != surface->revision)
		return error_set_code(
			error, TRIPLANE_ERROR_CONFLICT,
			"another client has changed the surface \"%s\"; open it again",
			surface->name);
	if (surface->state == SURFACE_GONE && change->alters && !change->name[0] && !change->remove)
		return error_set_code(error, TRIPLANE_ERROR_NOT_FOUND,
				      "the surface \"%s\" was removed, replaced or timed out",
				      surface->name);
	if (prepare_name(stage, handle, error) < 0)
		return -1;
	return prepare_screen(stage->scene, new_screen(handle), error);
}

static struct screen *find_screen(const struct scene *scene, const char *name, struct error *error)
{
	struct screen *screen = screens_find(&scene->screens, name);

	if (!screen)
		error_format(
			error, TRIPLANE_ERROR_NOT_FOUND,
			"there is no screen named \"%s\"; a screen exists while a surface is on it",
			name);
	return screen;
}

static int check_has_surface_on(const struct stage *stage, const struct screen *screen,
				struct error *error)
{
	list_for_each(struct handle, handle, &stage->staged, staged_link)
		if (new_screen(handle) && !strcmp(new_screen(handle), screen->name))
			return 0;
	list_for_each(struct surface, surface, &stage->scene->surfaces, link)
		if (surface->screen == screen &&
		    (stage->who.root || !strcmp(surface->maker.owner, stage->who.owner)))
			return 0;
	return error_set_code(error, TRIPLANE_ERROR_DENIED,
			      "%s has no surface on the screen \"%s\"; put one there to change it",
			      stage->who.owner, screen->name);
}

static int prepare(struct stage *stage, struct error *error)
{
	const struct screen_change *changes = (void *)stage->screen_changes.data;

	if (stage->spoiled)
		return error_set_code(error, TRIPLANE_ERROR_ABORTED,
				      "nothing was committed, because a request had failed");
	list_for_each(struct handle, handle, &stage->staged, staged_link)
		if (prepare_handle(stage, handle, error) < 0)
			return -1;
	for (size_t i = 0; i < stage->screen_changes.size / sizeof(*changes); i++) {
		const struct screen *screen = find_screen(stage->scene, changes[i].name, error);

		if (!screen || check_has_surface_on(stage, screen, error) < 0)
			return -1;
	}
	if (stage->panel_change.screen[0] &&
	    !find_screen(stage->scene, stage->panel_change.screen, error))
		return -1;
	return check_holding(stage, error);
}

/* No number is tried twice, so names that are in the way slow down only one search. */
static void make_unique(struct scene *scene, char name[NAME_SIZE], uint64_t number)
{
	char *suffix = name + strlen(name);

	for (;; number = ++scene->last_surface_id) {
		snprintf(suffix, NAME_SIZE - (size_t)(suffix - name), "-%" PRIu64, number);
		if (!scene_find(scene, name))
			return;
	}
}

static void apply_name(struct scene *scene, struct surface *surface, struct change *change)
{
	if (change->keep_flags & TRIPLANE_KEEP_UNIQUE)
		make_unique(scene, change->name, surface->id);

	struct surface *holder = scene_find(scene, change->name);

	if (holder && holder != surface)
		scene_remove(scene, holder);
	memcpy(surface->name, change->name, NAME_SIZE);
	surface->ttl_ms = change->ttl_ms;
	surface->expires_ms = 0;
}

/* What is swapped out goes with the change. */
static void apply_handle(struct scene *scene, struct handle *handle)
{
	struct surface *surface = handle->surface;
	struct change *change = &handle->change;

	if (change->remove && surface->state == SURFACE_LIVE) {
		scene->news |= SCENE_DRAWN;
		scene_remove(scene, surface);
	}
	/* One that this very commit has removed or replaced stays gone. */
	if (change->remove || !change->alters ||
	    (surface->state == SURFACE_GONE && !change->name[0]))
		return;

	if (content_picture(change->draft))
		SWAP(struct content, surface->content, change->draft);
	if (change->annotate)
		SWAP(struct buffer, surface->annotation, change->annotation);
	for (int i = 0; i < PROPERTIES; i++)
		if (change->property_mask & 1U << i)
			surface->properties.all[i] = change->properties.all[i];
	if (new_screen(handle))
		scene_assign(surface, screens_find(&scene->screens, new_screen(handle)));
	if (change->name[0])
		apply_name(scene, surface, change);
	if (surface->state != SURFACE_LIVE || (change->property_mask & 1U << TRIPLANE_PROPERTY_Z))
		scene_place(scene, surface);
	surface->revision++;
	scene->news |= SCENE_CHANGED | SCENE_DRAWN;
	if (surface_is_kept(surface))
		scene->news |= SCENE_KEPT_CHANGED;
}

static void apply_screen(struct scene *scene, const struct screen_change *change)
{
	struct screen *screen = screens_find(&scene->screens, change->name);

	if (screen->priority != change->priority || screen->dwell_ms != change->dwell_ms)
		scene->news |= SCENE_CHANGED | SCENE_KEPT_CHANGED;
	screen->priority = change->priority;
	screen->dwell_ms = change->dwell_ms;
}

static void apply_controls(struct scene *scene, const struct panel_change *change)
{
	if (change->controlled[TRIPLANE_CONTROL_BACKLIGHT])
		scene->backlight = change->on[TRIPLANE_CONTROL_BACKLIGHT];
	if (change->controlled[TRIPLANE_CONTROL_POWER])
		scene->power = change->on[TRIPLANE_CONTROL_POWER];
	if (change->controlled[TRIPLANE_CONTROL_REINIT])
		scene->reinits++;
	if (change->calibrate)
		memcpy(scene->calibration, change->calibration, sizeof(scene->calibration));

	if (change->on[TRIPLANE_CONTROL_BACKLIGHT] || change->on[TRIPLANE_CONTROL_POWER])
		scene->news |= SCENE_ATTENTION;
	if (change->calibrate || memchr(change->controlled, true, sizeof(change->controlled)))
		scene->news |= SCENE_CHANGED | SCENE_KEPT_CHANGED;
}

static void apply(struct stage *stage, uint64_t now_ms)
{
	const struct screen_change *changes = (void *)stage->screen_changes.data;
	const struct panel_change *panel = &stage->panel_change;
	struct scene *scene = stage->scene;

	list_for_each(struct handle, handle, &stage->staged, staged_link)
		apply_handle(scene, handle);
	for (size_t i = 0; i < stage->screen_changes.size / sizeof(*changes); i++)
		apply_screen(scene, &changes[i]);
	apply_controls(scene, panel);
	if (panel->turn)
		scene_switch(scene, panel->how, panel->screen, now_ms);
}

int stage_commit(struct stage *stage, uint64_t now_ms, struct error *error)
{
	int result = prepare(stage, error);

	if (result == 0)
		apply(stage, now_ms);
	stage_discard(stage);
	screens_prune(&stage->scene->screens);
	return result;
}
