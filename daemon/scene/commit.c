/* A commit: everything that can fail is done first, so that the changes apply whole. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "daemon/scene/stage.h"

#define SWAP(type, a, b)          \
	do {                      \
		type first = (a); \
		(a) = (b);        \
		(b) = first;      \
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

enum outcome {
	OUTCOME_REMOVED = 1 << 0,
	/* Another surface is kept under its name. */
	OUTCOME_REPLACED = 1 << 1,
	OUTCOME_KEPT = 1 << 2,
};

/* The surface that now has the name under which this one is to be kept, or NULL. */
static struct surface *name_holder(const struct scene *scene, const struct handle *handle)
{
	if (!keeps(handle) || (handle->change.keep_flags & TRIPLANE_KEEP_UNIQUE))
		return NULL;
	return scene_find(scene, handle->change.name);
}

/* Marks the surfaces with their outcomes, or takes the marks off again. */
static void mark_outcomes(const struct stage *stage, bool on)
{
	list_for_each(struct handle, handle, &stage->staged, staged_link) {
		struct surface *surface = handle->surface;
		struct surface *holder = name_holder(stage->scene, handle);
		unsigned int outcome = handle->change.remove ? OUTCOME_REMOVED
				       : keeps(handle)	     ? OUTCOME_KEPT
							     : 0;

		surface->outcome = on ? surface->outcome | outcome : 0;
		if (holder)
			holder->outcome = on ? holder->outcome | OUTCOME_REPLACED : 0;
	}
}

struct kept_total {
	size_t surfaces, bytes;
};

static void count_kept(struct kept_total *total, const struct surface *surface)
{
	total->surfaces++;
	total->bytes += surface_bytes(surface);
}

/* Kept surfaces outlive their connections, so an owner's are counted together as one client. */
static int check_kept(const struct stage *stage, struct error *error)
{
	const struct scene *scene = stage->scene;
	struct kept_total before = { 0 }, after = { 0 };

	list_for_each(struct handle, handle, &stage->staged, staged_link)
		if (keeps(handle) && (handle->surface->state != SURFACE_COMMITTED ||
				      !surface_is_kept(handle->surface)))
			count_kept(&after, handle->surface);
	if (!after.surfaces)
		return 0;
	list_for_each(struct surface, surface, &scene->surfaces, link) {
		if (surface->owner != stage->owner || !surface_is_kept(surface))
			continue;
		count_kept(&before, surface);
		if (!surface->outcome || (surface->outcome & OUTCOME_KEPT))
			count_kept(&after, surface);
	}
	if (after.surfaces > MAX(before.surfaces, scene->client_surfaces))
		return error_set_code(
			error, TRIPLANE_ERROR_LIMIT,
			"%s would keep more surfaces than limits.client_surfaces, %zu; "
			"remove some, or raise it",
			stage->owner->name, scene->client_surfaces);
	if (after.bytes > MAX(before.bytes, scene->client_memory_bytes))
		return error_set_code(
			error, TRIPLANE_ERROR_LIMIT,
			"%s would keep more bytes of pixels than limits.client_memory, "
			"%zu; remove some surfaces, or raise it",
			stage->owner->name, scene->client_memory_bytes);
	return 0;
}

static int prepare_name(const struct stage *stage, const struct handle *handle, struct error *error)
{
	const struct change *change = &handle->change;
	const struct surface *holder = name_holder(stage->scene, handle);

	if (!holder || holder == handle->surface)
		return 0;
	if (surface_check_owner(holder, stage->owner, error) < 0)
		return -1;
	if ((change->keep_flags & TRIPLANE_KEEP_EXCLUSIVE) && !(holder->outcome & OUTCOME_REMOVED))
		return error_set_code(error, TRIPLANE_ERROR_CONFLICT,
				      "there is already a surface named \"%s\"", change->name);
	return 0;
}

/* A place on a screen that is added here and not used goes again with screens_refresh(). */
static int prepare_screen(struct scene *scene, struct handle *handle, struct error *error)
{
	const char *name = new_screen(handle);

	/* Where it is now, in case this commit replaces it and then brings it back. */
	handle->destination = name ? NULL : handle->surface->on_screen;
	if (!name || !name[0])
		return 0;
	handle->destination = screens_join(&scene->screens, name, handle->surface->owner, error);
	return handle->destination ? 0 : -1;
}

static int prepare_handle(struct stage *stage, struct handle *handle, struct error *error)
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
	return prepare_screen(stage->scene, handle, error);
}

static int refuse_screen(const char *name, struct error *error)
{
	return error_set_code(
		error, TRIPLANE_ERROR_NOT_FOUND,
		"there is no screen named \"%s\"; a screen exists while a surface is on it", name);
}

static int prepare_screen_change(const struct stage *stage, const char *name, struct error *error)
{
	const struct screen *screen = screens_find(&stage->scene->screens, name);

	if (!screen)
		return refuse_screen(name, error);
	if (stage->owner->root || screen_find_user(screen, stage->owner))
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_DENIED,
			      "%s has no surface on the screen \"%s\"; put one there to change it",
			      stage->owner->name, name);
}

/* What the change does that an owner in access.draw_only may not, or NULL. */
static const char *restricted_action(const struct scene *scene, const struct panel_change *change)
{
	static const char *const controls[CONTROLS] = {
		[TRIPLANE_CONTROL_BACKLIGHT] = "switch the backlight",
		[TRIPLANE_CONTROL_POWER] = "switch the power",
		[TRIPLANE_CONTROL_REINIT] = "initialise the panel",
		[TRIPLANE_CONTROL_CONTRAST] = "set the contrast",
	};

	for (int i = 0; i < CONTROLS; i++)
		if (change->controlled[i])
			return controls[i];
	if (change->calibrate)
		return "calibrate the touch screen";
	if (!change->turn || change->how == TRIPLANE_SWITCH_ALARM)
		return NULL;
	if (change->how == TRIPLANE_SWITCH_PIN)
		return "pin a screen";
	if (change->how != TRIPLANE_SWITCH_SHOW && scene->screens.pin[0])
		return "move or end a pin";

	const struct screen *screen = change->how == TRIPLANE_SWITCH_SHOW
					      ? screens_find_page(&scene->screens, change->screen)
					      : scene->screens.shown;

	if (screen && screen->settings.priority >= TRIPLANE_PRIORITY_ALERT)
		return "choose between alert screens";
	return NULL;
}

static int prepare(struct stage *stage, struct error *error)
{
	const struct screen_change *changes = (void *)stage->screen_changes.data;
	const char *action = restricted_action(stage->scene, &stage->panel_change);

	if (stage->failed)
		return error_set_code(error, TRIPLANE_ERROR_ABORTED,
				      "nothing was committed, because a request had failed");
	if (action && owner_check_role(stage->owner, action, error) < 0)
		return -1;
	list_for_each(struct handle, handle, &stage->staged, staged_link)
		if (prepare_handle(stage, handle, error) < 0)
			return -1;
	for (size_t i = 0; i < stage->screen_changes.size / sizeof(*changes); i++)
		if (prepare_screen_change(stage, changes[i].name, error) < 0)
			return -1;
	if (stage->panel_change.screen[0] &&
	    !screens_find_page(&stage->scene->screens, stage->panel_change.screen))
		return refuse_screen(stage->panel_change.screen, error);
	if (readings_check(&stage->scene->readings, stage->owner, &stage->readings, error) < 0)
		return -1;
	return check_kept(stage, error);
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

/* Where root replaces another owner's surface, the screen keeps what that owner had set. */
static void pass_settings_on(const struct screen_user *from, struct screen_user *to)
{
	if (!from || !to || from->screen != to->screen || to->has_settings)
		return;
	to->has_settings = from->has_settings;
	to->settings = from->settings;
}

static void apply_name(struct scene *scene, struct surface *surface, struct change *change)
{
	if (change->keep_flags & TRIPLANE_KEEP_UNIQUE)
		make_unique(scene, change->name, surface->id);

	struct surface *holder = scene_find(scene, change->name);

	if (holder && holder != surface) {
		pass_settings_on(holder->on_screen, surface->on_screen);
		scene_remove(scene, holder);
	}
	scene_name(scene, surface, change->name);
	surface->ttl_ms = change->ttl_ms;
	surface->expires_ms = 0;
	surface->is_further_page = change->keep_flags & TRIPLANE_KEEP_FURTHER_PAGE;
}

/* What is swapped out goes with the change. */
static void apply_handle(struct scene *scene, struct handle *handle, uint64_t now_ms)
{
	const unsigned int stacking = 1U << TRIPLANE_PROPERTY_Z | 1U << TRIPLANE_PROPERTY_QUEUE;
	struct surface *surface = handle->surface;
	struct change *change = &handle->change;

	if (change->remove && surface->state == SURFACE_COMMITTED) {
		scene->news |= SCENE_DRAWN;
		scene_remove(scene, surface);
	}
	/* One that this very commit has removed or replaced stays gone. */
	if (change->remove || !change->alters ||
	    (surface->state == SURFACE_GONE && !change->name[0]))
		return;

	if (change->sets_stale || content_picture(change->draft))
		surface_set_stale(
			surface, change->stale_picture ? bitmap_share(change->stale_picture) : NULL,
			now_ms + change->stale_after_ms);
	if (change->erases)
		buffer_finish(&surface->outside_cells);
	if (content_picture(change->draft))
		SWAP(struct content, surface->content, change->draft);
	if (change->annotate)
		SWAP(struct buffer, surface->annotation, change->annotation);
	for (int i = 0; i < PROPERTIES; i++)
		if (change->property_mask & 1U << i)
			surface->properties.all[i] = change->properties.all[i];
	if (new_screen(handle))
		scene_assign(surface, handle->destination);
	if (change->name[0])
		apply_name(scene, surface, change);
	if (surface->state != SURFACE_COMMITTED || (change->property_mask & stacking))
		scene_place(scene, surface);
	surface->revision++;
	scene->news |= SCENE_CHANGED | SCENE_DRAWN;
	if (surface_is_kept(surface))
		scene->news |= SCENE_KEPT_CHANGED;
}

static void apply_screen(const struct stage *stage, const struct screen_change *change)
{
	struct scene *scene = stage->scene;

	if (screen_configure(screens_find(&scene->screens, change->name), stage->owner,
			     change->settings))
		scene->news |= SCENE_CHANGED | SCENE_KEPT_CHANGED;
}

static void apply_controls(struct scene *scene, const struct panel_change *change)
{
	if (change->controlled[TRIPLANE_CONTROL_BACKLIGHT])
		scene->backlight = change->values[TRIPLANE_CONTROL_BACKLIGHT];
	if (change->controlled[TRIPLANE_CONTROL_POWER])
		scene->power = change->values[TRIPLANE_CONTROL_POWER];
	if (change->controlled[TRIPLANE_CONTROL_REINIT])
		scene->reinits++;
	if (change->controlled[TRIPLANE_CONTROL_CONTRAST])
		scene->contrast = change->values[TRIPLANE_CONTROL_CONTRAST];
	if (change->calibrate)
		memcpy(scene->calibration, change->calibration, sizeof(scene->calibration));

	if (change->values[TRIPLANE_CONTROL_BACKLIGHT])
		scene->news |= SCENE_ATTENTION;
	if (change->values[TRIPLANE_CONTROL_POWER])
		scene->news |= SCENE_WAKE;
	if (change->calibrate || memchr(change->controlled, true, sizeof(change->controlled)))
		scene->news |= SCENE_CHANGED | SCENE_KEPT_CHANGED;
}

/* An owner that may only draw neither brings an alarm forward nor turns away from one. */
static bool may_turn(const struct stage *stage)
{
	return !stage->owner->draw_only || (stage->panel_change.how != TRIPLANE_SWITCH_ALARM &&
					    !stage->scene->screens.alarm_ends_ms);
}

static void apply(struct stage *stage, uint64_t now_ms)
{
	const struct screen_change *changes = (void *)stage->screen_changes.data;
	const struct panel_change *panel = &stage->panel_change;
	struct scene *scene = stage->scene;
	unsigned int drawn_before = scene->news & SCENE_DRAWN;

	list_for_each(struct handle, handle, &stage->staged, staged_link) {
		apply_handle(scene, handle, now_ms);
		if (stage->shows_readings && handle->surface->on_screen)
			handle->surface->on_screen->screen->has_pages = true;
	}
	scene_stack(scene);
	for (size_t i = 0; i < stage->screen_changes.size / sizeof(*changes); i++)
		apply_screen(stage, &changes[i]);
	scene_note_readings(
		scene, readings_apply(&scene->readings, stage->owner, &stage->readings, now_ms));
	apply_controls(scene, panel);
	if (panel->turn && may_turn(stage))
		scene_switch(scene, panel->how, panel->screen, now_ms);
	if (panel->quiet && !drawn_before)
		scene->news &= ~SCENE_DRAWN;
}

int stage_commit(struct stage *stage, uint64_t now_ms, struct error *error)
{
	mark_outcomes(stage, true);

	int result = prepare(stage, error);

	mark_outcomes(stage, false);
	if (result == 0)
		apply(stage, now_ms);
	stage_discard(stage);
	screens_refresh(&stage->scene->screens);
	return result;
}
