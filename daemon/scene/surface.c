/* A surface: a picture or a character grid, and how it lies among the others. */
#include "daemon/scene/surface.h"

static const struct {
	const char *name;
	int32_t min, max;
} ranges[PROPERTIES] = {
	[TRIPLANE_PROPERTY_Z] = { "z", INT32_MIN, INT32_MAX },
	[TRIPLANE_PROPERTY_BLEND] = { "blend", TRIPLANE_BLEND_OPAQUE, TRIPLANE_BLEND_XOR },
	[TRIPLANE_PROPERTY_VISIBLE] = { "visible", 0, 1 },
	[TRIPLANE_PROPERTY_BLINK] = { "blink", 0, 1 },
	[TRIPLANE_PROPERTY_INPUT] = { "input", 0, 1 },
	[TRIPLANE_PROPERTY_QUEUE] = { "queue", 0, UINT8_MAX },
	[PROPERTY_X] = { "x", INT16_MIN, INT16_MAX },
	[PROPERTY_Y] = { "y", INT16_MIN, INT16_MAX },
};

int property_check(int property, int32_t value, struct error *error)
{
	if (value >= ranges[property].min && value <= ranges[property].max)
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_INVALID, "%s is %d, and must be from %d to %d",
			      ranges[property].name, value, ranges[property].min,
			      ranges[property].max);
}

struct content content_clone(struct content content)
{
	if (content.grid)
		return (struct content){ .grid = grid_clone(content.grid) };
	return (struct content){ .bitmap = bitmap_clone(content.bitmap) };
}

void content_finish(struct content *content)
{
	bitmap_destroy(content->bitmap);
	grid_destroy(content->grid);
	*content = (struct content){ 0 };
}

struct rect surface_rect(const struct surface *surface)
{
	const struct bitmap *picture = content_picture(surface->content);

	return (struct rect){ surface->properties.x, surface->properties.y, picture->width,
			      picture->height };
}

int32_t surface_z(const struct surface *surface)
{
	if (surface->owner->draw_only && !surface->properties.queue)
		return MIN(surface->properties.z, TRIPLANE_Z_NOTICE - 1);
	return surface->properties.z;
}

int surface_rank(const struct surface *surface)
{
	if (surface->owner->draw_only && surface->properties.queue >= TRIPLANE_QUEUE_URGENT)
		return RANK_DRAW_ONLY_URGENT;
	return 2 * surface->properties.queue;
}

uint32_t surface_ttl_ms(const struct surface *surface, uint64_t now_ms)
{
	if (!surface->expires_ms)
		return surface->ttl_ms;
	return surface->expires_ms > now_ms ? (uint32_t)(surface->expires_ms - now_ms) : 1;
}

int surface_check_owner(const struct surface *surface, const struct owner *who, struct error *error)
{
	if (who->root || surface->owner == who)
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_DENIED,
			      "the surface \"%s\" belongs to %s, not to %s; use another name",
			      surface->name, surface->owner->name, who->name);
}
