/* Surface handles, and the staged changes that are not drawing. */
#include <stdlib.h>

#include "clients/lib/private.h"

struct triplane_surface *surface_find(struct triplane *triplane, uint16_t id)
{
	list_for_each(struct triplane_surface, surface, &triplane->surfaces, link)
		if (surface->id == id)
			return surface;
	return NULL;
}

/* Ids go round, so that a late event is not taken for one about a newer surface. */
static struct triplane_surface *surface_new(struct triplane *triplane)
{
	if (!triplane)
		return NULL;
	for (int tries = 0; tries <= UINT16_MAX; tries++) {
		if (++triplane->last_id == 0 || surface_find(triplane, triplane->last_id))
			continue;

		struct triplane_surface *surface = calloc(1, sizeof(*surface));

		if (!surface)
			break;
		surface->triplane = triplane;
		surface->id = triplane->last_id;
		surface->serial = triplane->serial + 1;
		surface->info = (struct triplane_surface_info){
			.name = "", .screen = "", .owner = "", .client = "", .visible = true
		};
		list_append(&triplane->surfaces, &surface->link);
		return surface;
	}
	fail_staged(triplane, TRIPLANE_ERROR_NO_MEMORY, "no memory or id is left for a surface");
	return NULL;
}

void surface_free(struct triplane_surface *surface)
{
	list_remove(&surface->link);
	arena_reset(&surface->arena);
	free(surface);
}

static struct triplane_surface *surface_unless(int result, struct triplane_surface *surface)
{
	if (result == 0)
		return surface;
	if (surface)
		surface_free(surface);
	return NULL;
}

struct triplane_surface *triplane_surface_create(struct triplane *triplane, int width, int height)
{
	struct triplane_surface *surface = surface_new(triplane);

	if (surface) {
		surface->info.width = width ? width : triplane->info.width;
		surface->info.height = height ? height : triplane->info.height;
	}
	return surface_unless(STAGE(surface, is_size(triplane, width, height), create,
				    .width = width, .height = height),
			      surface);
}

struct triplane_surface *triplane_grid_create(struct triplane *triplane)
{
	struct triplane_surface *surface = surface_new(triplane);

	if (surface && triplane->info.cell_width && triplane->info.cell_height) {
		const struct triplane_info *panel = &triplane->info;

		surface->info.width = panel->width - panel->width % panel->cell_width;
		surface->info.height = panel->height - panel->height % panel->cell_height;
		surface->info.grid = true;
	}
	return surface_unless(STAGE(surface, true, grid, ), surface);
}

void surface_info_read(struct triplane_surface_info *info, const struct wire_surface_info *reply,
		       struct arena *arena)
{
	*info = (struct triplane_surface_info){
		.name = arena_string(arena, reply->name),
		.screen = arena_string(arena, reply->screen),
		.owner = arena_string(arena, reply->owner),
		.client = arena_string(arena, reply->client),
		.x = reply->x,
		.y = reply->y,
		.width = reply->width,
		.height = reply->height,
		.z = reply->z,
		.blend = reply->blend,
		.visible = reply->flags & WIRE_SURFACE_VISIBLE,
		.blink = reply->flags & WIRE_SURFACE_BLINK,
		.input = reply->flags & WIRE_SURFACE_INPUT,
		.grid = reply->flags & WIRE_SURFACE_GRID,
		.shown = reply->flags & WIRE_SURFACE_SHOWN,
		.queue = reply->queue,
		.ttl_ms = reply->ttl_ms,
		.annotation = arena_string(arena, reply->annotation),
		.annotation_size = reply->annotation.size,
	};
}

struct triplane_surface *triplane_surface_open(struct triplane *triplane, const char *name,
					       unsigned int flags)
{
	struct triplane_surface *surface =
		are_flags(triplane, flags) ? surface_new(triplane) : NULL;
	union wire_message reply;
	size_t offset = 0;

	if (!surface)
		return NULL;

	int result = transport_ask(
		triplane, WIRE(open, .id = surface->id, .name = wire_string(name), .flags = flags));

	if (result == 0 && transport_next_reply(triplane, &offset, WIRE_surface_info, &reply))
		surface_info_read(&surface->info, &reply.surface_info, &surface->arena);
	if (surface->arena.failed) {
		triplane_surface_close(surface);
		fail(triplane, TRIPLANE_ERROR_NO_MEMORY, "out of memory");
		return NULL;
	}
	return surface_unless(result, surface);
}

const struct triplane_surface_info *
triplane_surface_get_info(const struct triplane_surface *surface)
{
	return surface ? &surface->info : NULL;
}

static void surface_end(struct triplane_surface *surface, bool remove)
{
	if (!surface)
		return;
	if (!surface->refused)
		transport_stage(surface->triplane,
				WIRE(close, .id = surface->id, .remove = remove));
	surface_free(surface);
}

void triplane_surface_close(struct triplane_surface *surface)
{
	surface_end(surface, false);
}

void triplane_surface_remove(struct triplane_surface *surface)
{
	surface_end(surface, true);
}

int triplane_surface_keep(struct triplane_surface *surface, const char *name, uint32_t ttl_ms,
			  unsigned int flags)
{
	return STAGE(surface, in_u8(surface->triplane, "the flags", flags), keep,
		     .name = wire_string(name), .ttl_ms = ttl_ms, .flags = flags);
}

int triplane_surface_move(struct triplane_surface *surface, int x, int y)
{
	return STAGE(surface, is_point(surface->triplane, x, y), move, .x = x, .y = y);
}

int triplane_surface_set(struct triplane_surface *surface, enum triplane_property property,
			 int32_t value)
{
	return STAGE(surface, in_u8(surface->triplane, "the property", property), set,
		     .property = property, .value = value);
}

int triplane_surface_assign(struct triplane_surface *surface, const char *screen)
{
	return STAGE(surface, true, assign, .screen = wire_string(screen));
}

int triplane_surface_annotate(struct triplane_surface *surface, const void *data, size_t size)
{
	return STAGE(surface, true, annotate, .data = { data, size });
}

int triplane_surface_set_stale(struct triplane_surface *surface, uint32_t after_ms)
{
	if (surface &&
	    !has_feature(surface->triplane, TRIPLANE_FEATURE_STALE, "stale pictures", true))
		return -TRIPLANE_ERROR_UNSUPPORTED;
	return STAGE(surface, true, stale, .after_ms = after_ms);
}

int triplane_screen_configure(struct triplane *triplane, const char *screen, int priority,
			      uint32_t dwell_ms)
{
	if (!in_u8(triplane, "the priority", priority))
		return -TRIPLANE_ERROR_INVALID;
	return transport_stage(triplane, WIRE(screen, .name = wire_string(screen),
					      .priority = priority, .dwell_ms = dwell_ms));
}

int triplane_screen_switch(struct triplane *triplane, enum triplane_switch how, const char *screen)
{
	if (!in_u8(triplane, "the way to switch", how))
		return -TRIPLANE_ERROR_INVALID;
	if (how == TRIPLANE_SWITCH_ALARM &&
	    !has_feature(triplane, TRIPLANE_FEATURE_ALARMS, "alarms", true))
		return -TRIPLANE_ERROR_UNSUPPORTED;
	return transport_stage(triplane, WIRE(turn, .how = how, .screen = wire_string(screen)));
}

int triplane_control(struct triplane *triplane, enum triplane_control control, bool on)
{
	if (!in_u8(triplane, "the control", control))
		return -TRIPLANE_ERROR_INVALID;
	if (control == TRIPLANE_CONTROL_CONTRAST)
		return fail_staged(triplane, TRIPLANE_ERROR_INVALID,
				   "the contrast is not a switch; use triplane_set_contrast()");
	return transport_stage(triplane, WIRE(control, .control = control, .on = on));
}

/* The daemon says why a panel has no contrast. One that is too old also has no readings. */
int triplane_set_contrast(struct triplane *triplane, int percent)
{
	if (percent != TRIPLANE_CONTRAST_DEFAULT &&
	    !in_range(triplane, "the contrast", percent, 0, 100))
		return -TRIPLANE_ERROR_INVALID;
	if (!has_feature(triplane, TRIPLANE_FEATURE_READINGS, "setting the contrast", true))
		return -TRIPLANE_ERROR_UNSUPPORTED;
	return transport_stage(triplane,
			       WIRE(control, .control = TRIPLANE_CONTROL_CONTRAST, .on = percent));
}

int triplane_calibrate(struct triplane *triplane, const int32_t matrix[6])
{
	return transport_stage(triplane,
			       WIRE(calibrate, .xx = matrix[0], .xy = matrix[1], .x0 = matrix[2],
				    .yx = matrix[3], .yy = matrix[4], .y0 = matrix[5]));
}
