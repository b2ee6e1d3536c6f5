#include "clients/web/describe.h"

#include <stdlib.h>

#include "clients/common/value.h"
#include "common/macros.h"

static json_t *base64(const uint8_t *bytes, size_t size)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	char *text = malloc(size / 3 * 4 + 4);
	size_t length = 0;

	if (!text)
		return NULL;
	for (size_t i = 0; i < size; i += 3) {
		uint32_t group = 0;

		for (size_t j = 0; j < 3; j++)
			group = group << 8 | (i + j < size ? bytes[i + j] : 0);
		for (size_t j = 0; j < 4; j++)
			text[length++] = i + j <= size ? digits[group >> (18 - 6 * j) & 63] : '=';
	}

	json_t *string = json_stringn_nocheck(text, length);

	free(text);
	return string;
}

static json_t *bitmap(const struct triplane_picture *picture)
{
	if (!picture)
		return NULL;
	return json_pack(
		"{si si so}", "width", picture->width, "height", picture->height, "bits",
		base64(picture->bits, (size_t)DIV_ROUND_UP(picture->width, 8) * picture->height));
}

static json_t *layers(const struct triplane_layer *const *list)
{
	json_t *array = json_array();

	for (; list && *list; list++)
		json_array_append_new(array, json_pack("{si ss so}", "number", (*list)->number,
						       "role", (*list)->role, "picture",
						       bitmap((*list)->picture)));
	return array;
}

json_t *describe_picture(struct triplane *triplane)
{
	json_t *lit = bitmap(triplane_screenshot(triplane, 0));
	json_t *dark = bitmap(triplane_screenshot(triplane, TRIPLANE_SCREENSHOT_DARK));

	if (json_equal(lit, dark)) {
		json_decref(dark);
		dark = NULL;
	}
	return json_pack("{so so? so}", "lit", lit, "dark", dark, "layers",
			 layers(triplane_get_layers(triplane)));
}

static json_t *surface(const struct triplane_surface_info *info)
{
	static const char *const blends[] = { "opaque", "or", "xor" };

	return json_pack(
		"{ss ss ss ss si si si si si ss sb sb sb sb sb sI}", "name", info->name, "screen",
		info->screen, "owner", info->owner, "client", info->client, "x", info->x, "y",
		info->y, "width", info->width, "height", info->height, "z", (int)info->z, "blend",
		(size_t)info->blend < ARRAY_SIZE(blends) ? blends[info->blend] : "other", "visible",
		info->visible, "shown", info->shown, "blink", info->blink, "input", info->input,
		"grid", info->grid, "ttl_s", DIV_ROUND_UP((json_int_t)info->ttl_ms, 1000));
}

static json_t *screen(const struct triplane_screen_info *info)
{
	return json_pack("{ss si sI sb sb}", "name", info->name, "priority", info->priority,
			 "dwell_ms", (json_int_t)info->dwell_ms, "shown", info->shown, "pinned",
			 info->pinned);
}

json_t *describe_scene(struct triplane *triplane)
{
	const struct triplane_scene *scene = triplane_list(triplane);

	if (!scene)
		return NULL;

	json_t *surfaces = json_array(), *screens = json_array();

	for (size_t i = 0; i < scene->surface_count; i++)
		json_array_append_new(surfaces, surface(scene->surfaces[i]));
	for (size_t i = 0; i < scene->screen_count; i++)
		json_array_append_new(screens, screen(scene->screens[i]));
	return json_pack("{so so}", "surfaces", surfaces, "screens", screens);
}

static json_t *reading(const struct triplane_reading *info)
{
	char line[SHOWN_LINE_SIZE], age[FORMAT_SIZE];
	struct shown shown;

	value_show(&shown, info);
	format_age(age, info->age_ms);
	return json_pack("{ss ss ss ss ss ss sb sb}", "name", info->name, "label", info->label,
			 "owner", info->owner, "shown", shown_line(&shown, line), "age", age,
			 "level", level_name(shown.level), "stale", shown.stale, "missing",
			 shown.kind == SHOWN_NONE);
}

json_t *describe_readings(struct triplane *triplane)
{
	const struct triplane_readings *all =
		triplane_get_readings(triplane, TRIPLANE_READINGS_DETAILS);
	json_t *array = all ? json_array() : NULL;

	for (size_t i = 0; all && i < all->count; i++)
		json_array_append_new(array, reading(all->readings[i]));
	return array;
}

json_t *describe_stats(struct triplane *triplane)
{
	const struct triplane_stat *const *stats = triplane_get_stats(triplane);
	json_t *object = stats ? json_object() : NULL;

	for (; stats && *stats; stats++)
		json_object_set_new(object, (*stats)->key,
				    (*stats)->text ? json_string((*stats)->text)
						   : json_integer((json_int_t)(*stats)->number));
	return object;
}
