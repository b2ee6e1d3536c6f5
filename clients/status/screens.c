#include "clients/status/screens.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/clock.h"
#include "common/text/printable.h"
#include "common/value/format.h"

#define COPY(out, text) snprintf(out, sizeof(out), "%s", text)
#define SCREEN_PREFIX "status-"
/* A quiet line should look quiet, and not have its few packets stretched over the whole graph. */
#define LEAST_FULL_SPEED 10000
/* In a narrower title, the clock would cut the name short. */
#define NARROWEST_WITH_CLOCK 80

enum screen_id {
	OVERVIEW,
	SYSTEM,
	NETWORK,
	DISK,
};

const char *const status_screen_names[STATUS_SCREEN_COUNT] = { "overview", "system", "network",
							       "disk" };
static const char *const titles[STATUS_SCREEN_COUNT] = { "-", "System", "Network", "Disk" };

enum panel_size {
	/* Too low for a title. */
	STRIP = 1 << 0,
	SMALL = 1 << 1,
	LARGE = 1 << 2,
	ANY = STRIP | SMALL | LARGE,
	/* Goes with LARGE. */
	TALL = 1 << 3,
};

enum content {
	VALUE,
	GRAPH,
	FREE_SPACE,
	ADDRESS,
	TIME,
	DATE,
};

/* A panel that cannot hold all tiles of a screen has the first ones. */
static const struct status_tile {
	enum screen_id screen;
	unsigned int sizes;
	enum content content;
	/* Of the gauge, or of the address. */
	int index;
	/* NULL for the probe's own, the disk's path or the interface. */
	const char *label;
	/* The layout's key for a row that it starts, "," to go on in that row, or NULL for none. */
	const char *row;
} tiles[] = {
	{ OVERVIEW, STRIP, VALUE, .index = GAUGE_HOSTNAME, "", "slim" },
	{ OVERVIEW, STRIP, ADDRESS, .index = 0, "", "slim" },
	{ OVERVIEW, STRIP, DATE, .label = "", "slim" },
	{ OVERVIEW, STRIP, TIME, .label = "", "," },
	{ OVERVIEW, LARGE, TIME, .label = "", "large" },
	{ OVERVIEW, LARGE, DATE, .label = "", "slim" },
	{ OVERVIEW, LARGE, VALUE, .index = GAUGE_UPTIME, NULL, "," },
	{ OVERVIEW, LARGE, ADDRESS, .index = 0, "IP", "slim" },
	{ OVERVIEW, SMALL, ADDRESS, .index = 0, "IP" },
	{ OVERVIEW, SMALL | LARGE, VALUE, .index = GAUGE_CPU },
	{ OVERVIEW, SMALL | LARGE, VALUE, .index = GAUGE_TEMPERATURE },
	{ OVERVIEW, SMALL | LARGE, VALUE, .index = GAUGE_MEMORY },
	{ OVERVIEW, SMALL | LARGE, VALUE, .index = GAUGE_DISK, "Disk" },
	{ OVERVIEW, SMALL, VALUE, .index = GAUGE_UPTIME },

	{ SYSTEM, ANY, GRAPH, .index = GAUGE_CPU },
	{ SYSTEM, ANY, GRAPH, .index = GAUGE_TEMPERATURE },
	{ SYSTEM, ANY, GRAPH, .index = GAUGE_MEMORY },
	{ SYSTEM, ANY, GRAPH, .index = GAUGE_LOAD },

	{ NETWORK, ANY, ADDRESS, .index = 0, NULL, "slim" },
	{ NETWORK, LARGE, ADDRESS, .index = 1, NULL, "slim" },
	{ NETWORK, LARGE, ADDRESS, .index = 2, NULL, "slim" },
	{ NETWORK, LARGE, ADDRESS, .index = 3, NULL, "slim" },
	{ NETWORK, ANY, GRAPH, .index = GAUGE_RECEIVED },
	{ NETWORK, ANY, GRAPH, .index = GAUGE_SENT },

	{ DISK, ANY, VALUE, .index = GAUGE_DISK },
	{ DISK, LARGE, FREE_SPACE, .index = GAUGE_DISK, "Free" },
	{ DISK, ANY, VALUE, .index = GAUGE_DISK + 1 },
	{ DISK, LARGE, FREE_SPACE, .index = GAUGE_DISK + 1, "Free" },
	{ DISK, ANY, VALUE, .index = GAUGE_DISK + 2 },
	{ DISK, LARGE, FREE_SPACE, .index = GAUGE_DISK + 2, "Free" },
	{ DISK, ANY, VALUE, .index = GAUGE_DISK + 3 },
	{ DISK, LARGE, FREE_SPACE, .index = GAUGE_DISK + 3, "Free" },
	{ DISK, STRIP | SMALL, FREE_SPACE, .index = GAUGE_DISK, "Free" },
	{ DISK, ANY, GRAPH, .index = GAUGE_READ },
	{ DISK, ANY, GRAPH, .index = GAUGE_WRITTEN },
};

_Static_assert(ARRAY_SIZE(tiles) <= STATUS_MAX_TILES, "each tile needs a place for its reading");

static unsigned int size_of(struct box box)
{
	if (box.height < 40)
		return STRIP;
	if (box.width < 200 || box.height < 120)
		return SMALL;
	return box.height >= 200 ? LARGE | TALL : LARGE;
}

/* On a tall panel, columns would cost the bus more at each turn. */
static const char *row_of(const struct status_screens *screens, const struct status_tile *tile)
{
	return screens->panel_size & TALL && tile->content != TIME ? "slim" : tile->row;
}

static bool is_wanted(const struct status_screens *screens, const struct machine *machine,
		      const struct status_tile *tile)
{
	bool is_chosen = false;

	for (size_t i = 0; i < screens->chosen_count; i++)
		is_chosen |= screens->chosen[i] == tile->screen;
	if (!is_chosen || !(tile->sizes & screens->panel_size))
		return false;
	if (tile->content == ADDRESS)
		return tile->index < MAX(machine->addresses.count, 1);
	return tile->content == TIME || tile->content == DATE ||
	       machine->gauges[tile->index].exists;
}

static void describe_gauge(struct reading *reading, const struct status_tile *tile,
			   const struct machine *machine)
{
	const struct probe_defaults *usual = probe_get_defaults(machine->gauges[tile->index].probe);
	struct meaning *meaning = &reading->value.meaning;
	int disk = tile->index - GAUGE_DISK;

	if (!tile->label)
		COPY(reading->label, disk >= 0 ? machine->disks[disk] : usual->label);
	printable_flatten(reading->label);
	if (tile->content == FREE_SPACE) {
		COPY(meaning->unit, "B");
		return;
	}
	COPY(meaning->unit, usual->unit ? usual->unit : "");
	COPY(meaning->warn, usual->warn ? usual->warn : "");
	COPY(meaning->critical, usual->critical ? usual->critical : "");
	if (usual->decimals)
		meaning->decimals = (int)strtol(usual->decimals, NULL, 10);
	if (tile->content == GRAPH)
		meaning->style = TRIPLANE_READING_GRAPH;
	else if (tile->index == GAUGE_UPTIME)
		meaning->style = TRIPLANE_READING_DURATION;
	else if (tile->index == GAUGE_HOSTNAME)
		meaning->style = TRIPLANE_READING_TEXT;
	if (tile->index == GAUGE_TEMPERATURE) {
		meaning->min = machine->fahrenheit ? 32 : 0;
		meaning->max = machine->fahrenheit ? 212 : 100;
	}
}

/* From zero to `least`, or higher if the values go higher. */
static void set_scale(struct reading *reading, double least)
{
	reading->value.meaning.min = 0;
	reading->value.meaning.max = least;
	for (size_t i = 0; i < reading->history_count; i++)
		if (reading->history[i] > least)
			reading->value.meaning.max = NAN;
}

static void put_gauge(struct reading *reading, const struct status_tile *tile,
		      const struct probe_value *value, struct alarm *alarm)
{
	double number = tile->content == FREE_SPACE ? value->free_bytes : value->number;
	char exact[FORMAT_SIZE];
	struct shown shown;

	COPY(reading->value.text, value->text[0] ? value->text : format_exact(exact, number));
	COPY(reading->value.history_unit, reading->value.meaning.unit);
	shown_make(&shown, &reading->value, 0, 0);
	reading->alarm = shown.value_level == TRIPLANE_LEVEL_CRITICAL;
	reading->has_new_alarm = alarm_review(alarm, &shown, true, clock_now_ms()) ||
				 (reading->has_new_alarm && reading->alarm);
	if (tile->content != GRAPH)
		return;
	if (reading->history_count || !isnan(number))
		reading_append(reading, number);
	if (tile->index >= GAUGE_LOAD)
		set_scale(reading, tile->index == GAUGE_LOAD ? 1 : LEAST_FULL_SPEED);
}

static void put_address(struct reading *reading, const struct status_tile *tile,
			const struct addresses *addresses)
{
	if (!tile->label)
		COPY(reading->label,
		     addresses->count ? addresses->list[tile->index].interface : "IP");
	COPY(reading->value.text,
	     addresses->count ? addresses->list[tile->index].text : ADDRESSES_NONE);
	COPY(reading->value.meaning.warn, ADDRESSES_NONE);
}

static void put_time(struct reading *reading, const struct status_tile *tile, bool twelve_hour)
{
	/* Not time(), which lags by a tick and would miss the minute that we were woken for. */
	time_t seconds = (time_t)(clock_wall_ms() / 1000);
	char *text = reading->value.text;
	struct tm now;

	/* The time zone may be changed while we run. */
	tzset();
	localtime_r(&seconds, &now);
	if (tile->content == DATE)
		strftime(text, VALUE_SIZE, "%a %-d %b", &now);
	else
		strftime(text, VALUE_SIZE, twelve_hour ? "%-I:%M" : "%H:%M", &now);
}

static void put(struct status_screens *screens, const struct machine *machine, size_t index,
		bool is_first)
{
	const struct status_tile *tile = &tiles[index];
	struct reading *reading = screens->readings[index];

	if (tile->content == ADDRESS)
		put_address(reading, tile, &machine->addresses);
	else if (tile->content == TIME || tile->content == DATE)
		put_time(reading, tile, screens->twelve_hour);
	else if (is_first || machine->gauges[tile->index].is_new)
		put_gauge(reading, tile, &machine->gauges[tile->index].value,
			  &screens->alarms[index]);
	/* A screen is drawn when its turn has begun. A slow panel would keep the picture before. */
	if (is_first || reading->has_new_alarm ||
	    screens->display.features & TRIPLANE_FEATURE_SLOW ||
	    strcmp(reading->screen, screens->display.shown_screen) == 0)
		reading_put(reading, clock_now_ms());
}

static int add(struct status_screens *screens, const struct machine *machine, size_t index,
	       struct error *error)
{
	const struct status_tile *tile = &tiles[index];
	char name[NAME_SIZE], screen[NAME_SIZE];
	struct reading *reading;

	snprintf(name, sizeof(name), "tile %zu", index);
	snprintf(screen, sizeof(screen), SCREEN_PREFIX "%s", status_screen_names[tile->screen]);
	reading = readings_add(&screens->display.readings, name, screen, error);
	if (!reading)
		return -1;
	screens->readings[index] = reading;
	COPY(reading->label, tile->label ? tile->label : "");
	reading->no_label = tile->label && !tile->label[0];
	if (tile->content == ADDRESS || tile->content == TIME || tile->content == DATE)
		reading->value.meaning.style = TRIPLANE_READING_TEXT;
	else
		describe_gauge(reading, tile, machine);
	return 0;
}

static void write_section(const struct status_screens *screens, enum screen_id screen, FILE *file)
{
	bool has_own_clock = screen == OVERVIEW && screens->panel_size & LARGE;

	fprintf(file, "\n[" SCREEN_PREFIX "%s]\npages = 1", status_screen_names[screen]);
	if (screens->panel_size != STRIP)
		fprintf(file, "\ntitle = %s", titles[screen]);
	if (screens->panel_size != STRIP && screens->display.box.width >= NARROWEST_WITH_CLOCK &&
	    !has_own_clock)
		fprintf(file, "\nclock = %s", screens->twelve_hour ? "12-hour" : "yes");
	for (size_t i = 0; i < ARRAY_SIZE(tiles); i++) {
		const char *row = row_of(screens, &tiles[i]);

		if (tiles[i].screen != screen || !screens->readings[i] || !row)
			continue;
		if (row[0] == ',')
			fprintf(file, ", %s", screens->readings[i]->name);
		else
			fprintf(file, "\n%s = %s", row, screens->readings[i]->name);
	}
}

static int lay_out(struct status_screens *screens, struct error *error)
{
	struct layout *layout = &screens->display.layout;
	char text[2048] = "";
	FILE *file = fmemopen(text, sizeof(text) - 1, "w");

	if (!file)
		return error_set(error, "out of memory");
	for (size_t i = 0; i < screens->chosen_count; i++)
		write_section(screens, screens->chosen[i], file);
	fclose(file);
	if (layout_parse(layout, text, strlen(text), error) < 0)
		return -1;
	/* A host's name could have characters that mean something in a layout. */
	for (size_t i = 0; i < screens->chosen_count; i++)
		if (screens->chosen[i] == OVERVIEW && screens->panel_size != STRIP)
			layout->screens[i].title = screens->host;
	screens->display.must_lay_out = true;
	return 0;
}

int status_screens_update(struct status_screens *screens, struct machine *machine,
			  struct error *error)
{
	struct display *display = &screens->display;
	const char *host = machine->gauges[GAUGE_HOSTNAME].value.text;
	bool has_changed = strcmp(host, screens->host) != 0;
	int reordered = -1;

	if (display->triplane && display->must_lay_out) {
		screens->panel_size = size_of(display->box);
		has_changed = true;
	}
	COPY(screens->host, host);
	COPY(screens->shown_screen, display->shown_screen);
	for (size_t i = 0; i < ARRAY_SIZE(tiles); i++) {
		bool wanted = is_wanted(screens, machine, &tiles[i]), is_new;

		/* Tiles with no row stand in the order in which their readings were made. */
		if (screens->readings[i] && (!wanted || (int)tiles[i].screen == reordered)) {
			readings_remove(&display->readings, screens->readings[i]);
			screens->readings[i] = NULL;
			has_changed = true;
		}
		is_new = wanted && !screens->readings[i];
		if (is_new && add(screens, machine, i, error) < 0)
			return -1;
		if (is_new && !row_of(screens, &tiles[i]))
			reordered = (int)tiles[i].screen;
		has_changed |= is_new;
		if (wanted)
			put(screens, machine, i, is_new);
	}
	for (size_t id = 0; id < GAUGE_COUNT; id++)
		machine->gauges[id].is_new = false;
	return has_changed ? lay_out(screens, error) : 0;
}
