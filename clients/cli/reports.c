/* The commands that ask and print, as a table or as JSON: list, readings, stats and fonts. */
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <uniwidth.h>

#include "clients/cli/commands.h"
#include "clients/cli/json.h"
#include "clients/common/value.h"
#include "common/text/printable.h"

#define FONT_NAME_CELLS 16
/* A longer value moves the rest of its own line only. */
#define WIDEST_VALUE_CELLS 32

static const char *blend_name(enum triplane_blend blend)
{
	return blend == TRIPLANE_BLEND_OR ? "or" : blend == TRIPLANE_BLEND_XOR ? "xor" : "opaque";
}

static int cells_of(const char *text)
{
	return u8_strwidth((const uint8_t *)text, "UTF-8");
}

static void print_padded(const char *text, int cells)
{
	char safe[TRIPLANE_MAX_VALUE + 4 * TRIPLANE_MAX_NAME];

	printable_copy(safe, sizeof(safe), text[0] ? text : "-");
	printf("%s%*s", safe, MAX(cells - cells_of(safe), 0) + 2, "");
}

static json_t *surface_json(const struct triplane_surface_info *info)
{
	return json_pack("{s:s?, s:s?, s:i, s:i, s:i, s:i, s:i, s:s, s:b, s:b, s:b, s:b, s:b, s:i,"
			 " s:o, s:s, s:s?}",
			 "name", json_name(info->name), "screen", json_name(info->screen), "x",
			 info->x, "y", info->y, "width", info->width, "height", info->height, "z",
			 (int)info->z, "blend", blend_name(info->blend), "visible", info->visible,
			 "shown", info->shown, "blink", info->blink, "input", info->input, "native",
			 info->grid, "queue", info->queue, "ttl_ms",
			 info->ttl_ms ? json_integer(info->ttl_ms) : json_null(), "owner",
			 info->owner, "client", json_name(info->client));
}

static json_t *screen_json(const struct triplane_screen_info *info)
{
	return json_pack("{s:s, s:i, s:I, s:b, s:b}", "name", info->name, "priority",
			 info->priority, "dwell_ms", (json_int_t)info->dwell_ms, "shown",
			 info->shown, "pinned", info->pinned);
}

static json_t *scene_json(const struct triplane_scene *scene)
{
	json_t *surfaces = json_array(), *screens = json_array();

	for (size_t i = 0; i < scene->surface_count; i++)
		json_push(&surfaces, surface_json(scene->surfaces[i]));
	for (size_t i = 0; i < scene->screen_count; i++)
		json_push(&screens, screen_json(scene->screens[i]));
	return json_pack("{s:o, s:o}", "surfaces", surfaces, "screens", screens);
}

static void print_surface_state(const struct triplane_surface_info *info)
{
	fputs(info->shown ? "shown" : !info->visible ? "hidden" : "waiting", stdout);
	if (info->blend != TRIPLANE_BLEND_OPAQUE)
		printf(", %s", blend_name(info->blend));
	if (info->blink)
		fputs(", blinking", stdout);
	if (info->grid)
		fputs(", native", stdout);
	if (info->ttl_ms)
		printf(", %.0f s left", info->ttl_ms / 1000.0);
	if (!info->name[0] && info->client[0] &&
	    printable_check(info->client, strlen(info->client)))
		printf(", by %s", info->client);
	putchar('\n');
}

static void print_surfaces(const struct triplane_scene *scene)
{
	int name_cells = cells_of("NAME"), screen_cells = cells_of("SCREEN");
	int owner_cells = cells_of("OWNER");

	for (size_t i = 0; i < scene->surface_count; i++) {
		name_cells = MAX(name_cells, cells_of(scene->surfaces[i]->name));
		screen_cells = MAX(screen_cells, cells_of(scene->surfaces[i]->screen));
		owner_cells = MAX(owner_cells, cells_of(scene->surfaces[i]->owner));
	}
	printf("%-*s  %-*s  %-9s %-7s %7s  %-*s  STATE\n", name_cells, "NAME", screen_cells,
	       "SCREEN", "AT", "SIZE", "Z", owner_cells, "OWNER");
	for (size_t i = 0; i < scene->surface_count; i++) {
		const struct triplane_surface_info *info = scene->surfaces[i];
		char at[32], size[32];

		snprintf(at, sizeof(at), "%d,%d", info->x, info->y);
		snprintf(size, sizeof(size), "%dx%d", info->width, info->height);
		print_padded(info->name, name_cells);
		print_padded(info->screen, screen_cells);
		printf("%-9s %-7s %7" PRId32 "  ", at, size, info->z);
		print_padded(info->owner, owner_cells);
		print_surface_state(info);
	}
}

static void print_screens(const struct triplane_scene *scene)
{
	int name_cells = cells_of("SCREEN");

	for (size_t i = 0; i < scene->screen_count; i++)
		name_cells = MAX(name_cells, cells_of(scene->screens[i]->name));
	printf("\n%-*s  PRIORITY  DWELL    STATE\n", name_cells, "SCREEN");
	for (size_t i = 0; i < scene->screen_count; i++) {
		const struct triplane_screen_info *info = scene->screens[i];
		char dwell[32] = "default";

		if (info->dwell_ms)
			snprintf(dwell, sizeof(dwell), "%g s", info->dwell_ms / 1000.0);
		print_padded(info->name, name_cells);
		printf("%8d  %-8s %s%s\n", info->priority, dwell, info->shown ? "shown" : "waiting",
		       info->pinned ? ", pinned" : "");
	}
}

int run_list(struct session *session, const struct options *options, struct error *error)
{
	const struct triplane_scene *scene;

	if (!session_connect(session, error))
		return -1;
	scene = triplane_list(session->triplane);
	if (!scene)
		return link_failure(session->triplane, error);
	if (options_has(options, OPTION_JSON))
		return json_print(scene_json(scene), error);
	if (scene->surface_count)
		print_surfaces(scene);
	if (scene->screen_count)
		print_screens(scene);
	return 0;
}

static json_t *json_number_or_null(double number)
{
	return isfinite(number) ? json_real(number) : json_null();
}

static json_t *json_ms_or_null(uint32_t ms)
{
	return ms ? json_integer(ms) : json_null();
}

/* What is shown is made here, since a daemon of 1.1 does not tell it. */
static json_t *details_json(const struct triplane_reading *reading)
{
	const struct triplane_reading_details *details = triplane_reading_get_details(reading);
	char line[SHOWN_LINE_SIZE];
	struct shown shown;

	value_show(&shown, reading);
	shown_line(&shown, line);
	return json_pack("{s:s, s:s, s:b, s:o, s:o, s:s?, s:s?, s:s?, s:o, s:o}", "shown", line,
			 "level", level_name(shown.level), "no_label", details->no_label,
			 "multiply", json_number_or_null(details->multiply), "decimals",
			 details->decimals < 0 ? json_null() : json_integer(details->decimals),
			 "words", json_name(details->words), "warn", json_name(details->warn),
			 "critical", json_name(details->critical), "span_ms",
			 json_ms_or_null(details->span_ms), "ttl_ms",
			 json_ms_or_null(details->ttl_ms));
}

static json_t *reading_json(const struct triplane_reading *reading)
{
	const struct choice *style = choices_reading_style;
	json_t *history = json_array(), *object;

	while (style->name && style->value != (int)reading->style)
		style++;
	for (size_t i = 0; i < reading->history_count; i++)
		json_push(&history, json_number_or_null(reading->history[i]));
	object = json_pack(
		"{s:s, s:s?, s:o, s:I, s:b, s:s?, s:s?, s:s?, s:s?, s:o, s:o, s:s?, s:o,"
		" s:s, s:o}",
		"name", reading->name, "value", json_name(reading->value), "number",
		json_number_or_null(reading->number), "age_ms", (json_int_t)reading->age_ms,
		"stale", reading->stale, "label", json_name(reading->label), "unit",
		json_name(reading->unit), "icon", json_name(reading->icon), "as", style->name,
		"min", json_number_or_null(reading->min), "max", json_number_or_null(reading->max),
		"screen", json_name(reading->screen), "stale_ms",
		json_ms_or_null(reading->stale_ms), "owner", reading->owner, "history", history);
	if (json_object_update_new(object, details_json(reading)) == 0)
		return object;
	json_decref(object);
	return NULL;
}

static const char *show_in_one_line(const struct triplane_reading *reading, struct shown *shown,
				    char line[SHOWN_LINE_SIZE])
{
	value_show(shown, reading);
	shown_line(shown, line);
	printable_flatten(line);
	return line;
}

static void print_readings(const struct triplane_reading *const *readings)
{
	int name_cells = cells_of("NAME"), value_cells = cells_of("VALUE");
	int screen_cells = cells_of("SCREEN"), owner_cells = cells_of("OWNER");
	char value[SHOWN_LINE_SIZE], age[FORMAT_SIZE];
	struct shown shown;

	for (const struct triplane_reading *const *reading = readings; *reading; reading++) {
		int cells = cells_of(show_in_one_line(*reading, &shown, value));

		name_cells = MAX(name_cells, cells_of((*reading)->name));
		value_cells = CLAMP(cells, value_cells, WIDEST_VALUE_CELLS);
		screen_cells = MAX(screen_cells, cells_of((*reading)->screen));
		owner_cells = MAX(owner_cells, cells_of((*reading)->owner));
	}
	printf("%-*s  %-*s  %-*s  %-*s  AGE\n", name_cells, "NAME", value_cells, "VALUE",
	       screen_cells, "SCREEN", owner_cells, "OWNER");
	for (; *readings; readings++) {
		print_padded((*readings)->name, name_cells);
		print_padded(show_in_one_line(*readings, &shown, value), value_cells);
		print_padded((*readings)->screen, screen_cells);
		print_padded((*readings)->owner, owner_cells);
		format_age(age, (*readings)->age_ms);
		printf("%s%s", age, (*readings)->stale ? ", stale" : "");
		if (shown.value_level != TRIPLANE_LEVEL_OK)
			printf(", %s", level_name(shown.value_level));
		putchar('\n');
	}
}

int run_readings(struct session *session, const struct options *options, struct error *error)
{
	bool as_json = options_has(options, OPTION_JSON);
	const struct triplane_readings *all;
	json_t *list;

	if (!session_connect(session, error))
		return -1;
	all = triplane_get_readings(session->triplane,
				    TRIPLANE_READINGS_DETAILS |
					    (as_json ? TRIPLANE_READINGS_HISTORY : 0));
	if (!all)
		return link_failure(session->triplane, error);
	if (!as_json) {
		if (all->count)
			print_readings(all->readings);
		return 0;
	}
	list = json_array();
	for (size_t i = 0; i < all->count; i++)
		json_push(&list, reading_json(all->readings[i]));
	return json_print(json_pack("{s:o}", "readings", list), error);
}

static json_t *stats_json(const struct triplane_stat *const *stats)
{
	json_t *object = json_object();

	for (; *stats; stats++) {
		json_t *value = (*stats)->text ? json_string((*stats)->text)
					       : json_integer((json_int_t)(*stats)->number);

		if (json_object_set_new(object, (*stats)->key, value) < 0) {
			json_decref(object);
			return NULL;
		}
	}
	return object;
}

int run_stats(struct session *session, const struct options *options, struct error *error)
{
	const struct triplane_stat *const *stats;
	int key_cells = 0;

	if (!session_connect(session, error))
		return -1;
	stats = triplane_get_stats(session->triplane);
	if (!stats)
		return link_failure(session->triplane, error);
	if (options_has(options, OPTION_JSON))
		return json_print(stats_json(stats), error);
	for (size_t i = 0; stats[i]; i++)
		key_cells = MAX(key_cells, cells_of(stats[i]->key));
	for (; *stats; stats++) {
		char text[1024];

		print_padded((*stats)->key, key_cells);
		if ((*stats)->text)
			puts((*stats)->text[0] ? printable_copy(text, sizeof(text), (*stats)->text)
					       : "-");
		else
			printf("%" PRIu64 "\n", (*stats)->number);
	}
	return 0;
}

static json_t *font_json(const struct triplane_font *font)
{
	json_t *sizes = json_array();

	for (size_t i = 0; i < font->size_count; i++)
		json_push(&sizes, json_integer(font->sizes[i]));
	return json_pack("{s:s, s:o}", "name", font->name, "sizes", sizes);
}

static json_t *fonts_json(const struct triplane_font *const *fonts)
{
	json_t *list = json_array();

	for (; *fonts; fonts++)
		json_push(&list, font_json(*fonts));
	return json_pack("{s:o}", "fonts", list);
}

int run_fonts(struct session *session, const struct options *options, struct error *error)
{
	const struct triplane_font *const *fonts;

	if (!session_connect(session, error))
		return -1;
	fonts = triplane_get_fonts(session->triplane);
	if (!fonts)
		return link_failure(session->triplane, error);
	if (options_has(options, OPTION_JSON))
		return json_print(fonts_json(fonts), error);
	for (; *fonts; fonts++) {
		char name[4 * TRIPLANE_MAX_NAME + 1];

		printf("%-*s", (*fonts)->size_count ? FONT_NAME_CELLS : 0,
		       printable_copy(name, sizeof(name), (*fonts)->name));
		for (size_t i = 0; i < (*fonts)->size_count; i++)
			printf(" %d", (*fonts)->sizes[i]);
		putchar('\n');
	}
	return 0;
}
