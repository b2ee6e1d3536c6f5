/* Questions to the server, and their answers as structs. */
#include <math.h>

#include "clients/lib/private.h"

/* Makes one item of an answer from one reply. NULL when out of memory, or if it is broken. */
typedef const void *item_reader(const union wire_message *reply, struct arena *arena);

#define ARENA_NEW(arena, type, ...) arena_copy(arena, &(type){ __VA_ARGS__ }, sizeof(type))

static const void *read_extents(const union wire_message *reply, struct arena *arena)
{
	const struct wire_extents *extents = &reply->extents;

	return ARENA_NEW(arena, struct triplane_extents, (int)extents->width, (int)extents->height,
			 (int)extents->lines, extents->line_height, extents->ascent);
}

static const void *read_surface(const union wire_message *reply, struct arena *arena)
{
	struct triplane_surface_info *info = arena_alloc(arena, sizeof(*info));

	if (info)
		surface_info_read(info, &reply->surface_info, arena);
	return info;
}

static const void *read_screen(const union wire_message *reply, struct arena *arena)
{
	const struct wire_screen_info *screen = &reply->screen_info;

	return ARENA_NEW(arena, struct triplane_screen_info, arena_string(arena, screen->name),
			 screen->priority, screen->dwell_ms, screen->flags & WIRE_SCREEN_SHOWN,
			 screen->flags & WIRE_SCREEN_PINNED);
}

static const void *read_stat(const union wire_message *reply, struct arena *arena)
{
	const struct wire_stat *stat = &reply->stat;

	return ARENA_NEW(arena, struct triplane_stat, arena_string(arena, stat->key),
			 stat->is_text ? arena_string(arena, stat->text) : NULL, stat->number);
}

static const void *read_font(const union wire_message *reply, struct arena *arena)
{
	const struct wire_font *font = &reply->font;
	size_t count = font->sizes.size / 2;
	int *sizes = arena_alloc(arena, count * sizeof(*sizes));

	for (size_t i = 0; sizes && i < count; i++)
		sizes[i] = (int)wire_load(font->sizes.data + 2 * i, 2);
	return ARENA_NEW(arena, struct triplane_font, arena_string(arena, font->name), sizes,
			 count);
}

static const struct triplane_picture *new_picture(int width, int height, struct wire_bytes bits,
						  struct arena *arena)
{
	if (bits.size != DIV_ROUND_UP((size_t)width, 8) * height)
		return NULL;
	return ARENA_NEW(arena, struct triplane_picture, width, height,
			 arena_copy(arena, bits.data, bits.size));
}

static const void *read_picture(const union wire_message *reply, struct arena *arena)
{
	return new_picture(reply->picture.width, reply->picture.height, reply->picture.bits, arena);
}

static const void *read_layer(const union wire_message *reply, struct arena *arena)
{
	const struct wire_layer *layer = &reply->layer;
	const struct triplane_picture *picture =
		new_picture(layer->width, layer->height, layer->bits, arena);

	return picture ? ARENA_NEW(arena, struct triplane_layer, layer->number,
				   arena_string(arena, layer->role), picture)
		       : NULL;
}

/* So that a reading leads to its details, and the released struct keeps its size. */
struct detailed_reading {
	struct triplane_reading reading;
	struct triplane_reading_details details;
};

static const void *read_reading(const union wire_message *reply, struct arena *arena)
{
	const struct wire_reading_info *info = &reply->reading_info;
	size_t count = info->history.size / sizeof(wire_f64);
	double *history = arena_alloc(arena, count * sizeof(*history));

	for (size_t i = 0; history && i < count; i++)
		history[i] = wire_load_f64(info->history.data + i * sizeof(wire_f64));

	const struct triplane_reading reading = {
		.id = info->id,
		.name = arena_string(arena, info->name),
		.owner = arena_string(arena, info->owner),
		.value = arena_string(arena, info->value),
		.number = info->number,
		.age_ms = info->age_ms,
		.stale = info->flags & WIRE_READING_STALE,
		.label = arena_string(arena, info->label),
		.unit = arena_string(arena, info->unit),
		.icon = arena_string(arena, info->icon),
		.style = info->style,
		.min = info->min,
		.max = info->max,
		.screen = arena_string(arena, info->screen),
		.stale_ms = info->stale_ms,
		.history = history,
		.history_count = count,
	};
	const struct triplane_reading_details none = {
		.text = reading.value,
		.shown = "",
		.level = reading.stale || !info->value.size ? TRIPLANE_LEVEL_WARNING
							    : TRIPLANE_LEVEL_OK,
		.alarm_age_ms = UINT64_MAX,
		.multiply = NAN,
		.decimals = TRIPLANE_DECIMALS_AUTO,
		.words = "",
		.warn = "",
		.critical = "",
		.history_unit = "",
		.limit_unit = "",
	};

	return ARENA_NEW(arena, struct detailed_reading, reading, none);
}

static void read_details(struct detailed_reading *both, const struct wire_reading_details *reply,
			 struct arena *arena)
{
	both->details = (struct triplane_reading_details){
		.text = arena_string(arena, reply->text),
		.shown = arena_string(arena, reply->shown),
		.level = reply->level,
		.no_label = reply->flags & WIRE_DETAILS_NO_LABEL,
		.alarm = reply->flags & WIRE_DETAILS_ALARM,
		.alarm_age_ms = reply->alarm_age_ms,
		.alarm_count = reply->alarm_count,
		.multiply = reply->multiply,
		.decimals = wire_decimals(reply->decimals),
		.words = arena_string(arena, reply->words),
		.warn = arena_string(arena, reply->warn),
		.critical = arena_string(arena, reply->critical),
		.given_level = reply->given_level,
		.span_ms = reply->span_ms,
		.ttl_ms = reply->ttl_ms,
		.history_unit = arena_string(arena, reply->history_unit),
		.limit_unit = arena_string(arena, reply->limit_unit),
	};
	both->reading.style = reply->style;
	if (both->reading.value[0])
		both->reading.value = both->details.text;
}

static const void *read_reading_list(const union wire_message *reply, struct arena *arena)
{
	return ARENA_NEW(arena, struct triplane_readings, .complete = reply->reading_list.complete);
}

static const void *read_pace(const union wire_message *reply, struct arena *arena)
{
	const struct wire_pace_info *pace = &reply->pace_info;

	return ARENA_NEW(arena, struct triplane_pace, pace->interval_ms, pace->next_ms,
			 pace->waiting);
}

/* The arena for the answer, emptied, or NULL if there is no answer. */
static struct arena *ask(struct triplane *triplane, enum question question, const void *request)
{
	if (!triplane)
		return NULL;
	arena_reset(&triplane->answers[question]);
	return transport_ask(triplane, request) < 0 ? NULL : &triplane->answers[question];
}

/* The items that the replies of one kind make, ending in NULL. `count` may be NULL. */
static const void **collect(struct triplane *triplane, struct arena *arena, uint8_t opcode,
			    item_reader *read, size_t *count)
{
	union wire_message reply;
	size_t total = 0, done = 0;

	if (!arena)
		return NULL;
	for (size_t offset = 0; transport_next_reply(triplane, &offset, opcode, &reply);)
		total++;

	const void **items = arena_alloc(arena, (total + 1) * sizeof(*items));

	for (size_t offset = 0; items && transport_next_reply(triplane, &offset, opcode, &reply);)
		if ((items[done] = read(&reply, arena)))
			done++;
	if (count)
		*count = done;
	if (arena->failed)
		fail(triplane, TRIPLANE_ERROR_NO_MEMORY, "out of memory");
	else if (done < total)
		fail(triplane, TRIPLANE_ERROR_PROTOCOL, "the server sent a broken picture");
	else
		return items;
	return NULL;
}

static const void *collect_one(struct triplane *triplane, struct arena *arena, uint8_t opcode,
			       item_reader *read)
{
	const void **items = collect(triplane, arena, opcode, read, NULL);

	if (items && !items[0])
		fail(triplane, TRIPLANE_ERROR_PROTOCOL, "the server sent an empty answer");
	return items ? items[0] : NULL;
}

const struct triplane_extents *triplane_measure_text(struct triplane *triplane, int width,
						     int height, const char *text, const char *font,
						     unsigned int flags)
{
	if (!are_flags(triplane, flags))
		return NULL;
	if (MIN(width, height) < 0 || MAX(width, height) > UINT16_MAX) {
		fail(triplane, TRIPLANE_ERROR_INVALID,
		     "cannot measure text in a box of %dx%d: each side must be from 0 to %d", width,
		     height, UINT16_MAX);
		return NULL;
	}

	struct arena *arena =
		ask(triplane, QUESTION_MEASURE,
		    WIRE(measure, .text = wire_string(text), .font = wire_string(font),
			 .width = width, .height = height, .flags = flags));

	return collect_one(triplane, arena, WIRE_extents, read_extents);
}

const struct triplane_scene *triplane_list(struct triplane *triplane)
{
	struct arena *arena = ask(triplane, QUESTION_LIST, WIRE(list));
	struct triplane_scene *scene = arena ? arena_alloc(arena, sizeof(*scene)) : NULL;
	size_t surface_count, screen_count;
	const void **surfaces =
		collect(triplane, arena, WIRE_surface_info, read_surface, &surface_count);
	const void **screens =
		collect(triplane, arena, WIRE_screen_info, read_screen, &screen_count);

	if (!scene || !surfaces || !screens)
		return NULL;
	*scene = (struct triplane_scene){ (void *)surfaces, surface_count, (void *)screens,
					  screen_count };
	return scene;
}

const struct triplane_stat *const *triplane_get_stats(struct triplane *triplane)
{
	return (void *)collect(triplane, ask(triplane, QUESTION_STATS, WIRE(stats)), WIRE_stat,
			       read_stat, NULL);
}

const struct triplane_layer *const *triplane_get_layers(struct triplane *triplane)
{
	return (void *)collect(triplane, ask(triplane, QUESTION_LAYERS, WIRE(layers)), WIRE_layer,
			       read_layer, NULL);
}

const struct triplane_font *const *triplane_get_fonts(struct triplane *triplane)
{
	return (void *)collect(triplane, ask(triplane, QUESTION_FONTS, WIRE(fonts)), WIRE_font,
			       read_font, NULL);
}

const struct triplane_picture *triplane_screenshot(struct triplane *triplane, unsigned int flags)
{
	if (!are_flags(triplane, flags))
		return NULL;

	struct arena *arena = ask(triplane, QUESTION_SCREENSHOT, WIRE(screenshot, .flags = flags));

	return collect_one(triplane, arena, WIRE_picture, read_picture);
}

const struct triplane_pace *triplane_get_pace(struct triplane *triplane)
{
	static const struct triplane_pace fast;

	if (triplane && triplane->welcomed && !(triplane->info.features & TRIPLANE_FEATURE_SLOW))
		return &fast;
	return collect_one(triplane, ask(triplane, QUESTION_PACE, WIRE(pace)), WIRE_pace_info,
			   read_pace);
}

const struct triplane_readings *triplane_get_readings(struct triplane *triplane, unsigned int flags)
{
	if (!are_flags(triplane, flags) ||
	    !has_feature(triplane, TRIPLANE_FEATURE_READINGS, "readings", false))
		return NULL;
	if (triplane && !(triplane->info.features & TRIPLANE_FEATURE_DETAILS))
		flags &= ~TRIPLANE_READINGS_DETAILS;

	struct arena *arena = ask(triplane, QUESTION_READINGS, WIRE(readings, .flags = flags));
	struct triplane_readings *list =
		(void *)collect_one(triplane, arena, WIRE_reading_list, read_reading_list);
	union wire_message reply;
	size_t offset = 0;

	if (!list)
		return NULL;
	list->readings =
		(void *)collect(triplane, arena, WIRE_reading_info, read_reading, &list->count);
	if (!list->readings)
		return NULL;
	for (size_t i = 0; i < list->count &&
			   transport_next_reply(triplane, &offset, WIRE_reading_details, &reply);
	     i++)
		read_details((void *)list->readings[i], &reply.reading_details, arena);
	if (!arena->failed)
		return list;
	fail(triplane, TRIPLANE_ERROR_NO_MEMORY, "out of memory");
	return NULL;
}

const struct triplane_reading_details *
triplane_reading_get_details(const struct triplane_reading *reading)
{
	return reading ? &((const struct detailed_reading *)reading)->details : NULL;
}
