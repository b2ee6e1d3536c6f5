/*
 * tiles DAEMON TILES: what a changed digit costs on the bus, and the memory of those two processes
 * under 1,000 puts a second. $TRIPLANE_SERVER names a daemon with a panel of 320x240 or 128x64.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "clients/tiles/arrange.h"
#include "common/clock.h"
#include "common/macros.h"
#include "tests/bench/measure.h"

enum {
	TILES = 12,
	MOST_CYCLES = 60,
	MOST_MEAN_BYTES = 24,
	MANY = 256,
	MOST_LAYOUT_MS = 50,
	PUTS_A_SECOND = 1000,
	STRETCHES = 4,
	STRETCH_SECONDS = 5,
	/* The longest wait for a frame. After it, nothing more is coming. */
	QUIET_MS = 500,
	PATIENCE_MS = 10000,
};

static void put(struct triplane *triplane, int tile, const char *value, int style)
{
	struct triplane_put_fields fields = {
		.given = TRIPLANE_PUT_VALUE | TRIPLANE_PUT_ICON | TRIPLANE_PUT_STYLE,
		.value = value,
		.icon = "thermometer",
		.style = style,
	};
	char name[32];

	snprintf(name, sizeof(name), "Room %d", tile + 1);
	triplane_put(triplane, name, &fields);
}

/* Without those of repair, which goes on whether or not a digit changes. */
static uint64_t cycles_so_far(struct triplane *triplane)
{
	uint64_t cycles = 0;

	for (const struct triplane_stat *const *stat = triplane_get_stats(triplane); stat && *stat;
	     stat++) {
		if (strcmp((*stat)->key, "cycles") == 0)
			cycles += (*stat)->number;
		else if (strcmp((*stat)->key, "repair_cycles") == 0)
			cycles -= (*stat)->number;
	}
	return cycles;
}

/* Commits, and returns the cycles of the frame that follows. */
static int commit_and_count(struct triplane *triplane)
{
	uint64_t before = cycles_so_far(triplane), after = before;
	const struct triplane_event *event;

	measure_commit(triplane, TRIPLANE_WAIT_APPLIED);
	while (after == before && triplane_next_event(triplane, PATIENCE_MS, &event) > 0)
		after = cycles_so_far(triplane);
	if (after == before) {
		fprintf(stderr, "nothing was drawn; is triplane-tiles running?\n");
		exit(EXIT_FAILURE);
	}
	return (int)(after - before);
}

/* In each tile in turn, the digit goes through all ten, in an order that differs from the last. */
static bool measure_digit(struct triplane *triplane, const char *what, const char *before,
			  const char *after)
{
	static const int steps[] = { 1, 3, 7, 9 };
	const struct triplane_event *event;
	int total = 0, most = 0;
	char value[16];

	snprintf(value, sizeof(value), "%s0%s", before, after);
	for (int tile = 0; tile < TILES; tile++)
		put(triplane, tile, value, TRIPLANE_READING_AUTO);
	commit_and_count(triplane);
	while (triplane_next_event(triplane, QUIET_MS, &event) > 0)
		;
	for (int i = 0; i < TILES * 10; i++) {
		int cycles;

		snprintf(value, sizeof(value), "%s%d%s", before,
			 (i + 1) * steps[i / 10 % ARRAY_SIZE(steps)] % 10, after);
		put(triplane, i / 10, value, TRIPLANE_READING_AUTO);
		cycles = commit_and_count(triplane);
		total += cycles;
		most = MAX(most, cycles);
	}
	printf("| %s | %d | %d | %s |\n", what, total / (TILES * 10), most,
	       measure_verdict(most <= MOST_CYCLES));
	return most <= MOST_CYCLES;
}

static const struct {
	const char *name, *before, *after;
} six[] = {
	{ "CPU", "3", "%" },  { "Temp", "48.", "°C" }, { "Memory", "4", "%" },
	{ "Disk", "7", "%" }, { "Load", "0.4", "" },   { "Fan", "120", " rpm" },
};

static void put_of_six(struct triplane *triplane, size_t index, int digit)
{
	char value[16];

	snprintf(value, sizeof(value), "%s%d%s", six[index].before, digit, six[index].after);
	triplane_put(triplane, six[index].name,
		     &(struct triplane_put_fields){ .given = TRIPLANE_PUT_VALUE, .value = value });
}

static bool measure_page_of_six(struct triplane *triplane)
{
	const struct triplane_event *event;
	int total = 0, most = 0, count = 10 * ARRAY_SIZE(six);

	for (size_t i = 0; i < ARRAY_SIZE(six); i++)
		put_of_six(triplane, i, 0);
	commit_and_count(triplane);
	while (triplane_next_event(triplane, QUIET_MS, &event) > 0)
		;
	for (int i = 0; i < count; i++) {
		int bytes;

		put_of_six(triplane, (size_t)i / 10, (i + 1) * 3 % 10);
		total += bytes = commit_and_count(triplane);
		most = MAX(most, bytes);
	}
	printf("\n| At 128x64 | Mean bytes | Most | At most 24 in the mean |\n|---|---:|---:|---|\n");
	printf("| One digit on the page of six, and its bar | %.1f | %d | %s |\n",
	       (double)total / count, most, measure_verdict(total <= MOST_MEAN_BYTES * count));
	return total <= MOST_MEAN_BYTES * count;
}

/* Numbers, bars, graphs and texts, all with icons, which give the most plans to try. */
static void add_many(struct readings *readings, int screens)
{
	static const char *const values[] = { "21.5°C", "73%", "1200", "Clair de lune" };
	struct error error;

	for (int i = 0; i < MANY; i++) {
		char name[32], screen[32];
		struct reading *reading;

		snprintf(name, sizeof(name), "Room %d", i + 1);
		snprintf(screen, sizeof(screen), "s%d", i * screens / MANY);
		reading = readings_add(readings, name, screen, &error);
		if (!reading)
			exit(EXIT_FAILURE);
		snprintf(reading->value.text, sizeof(reading->value.text), "%s", values[i % 4]);
		snprintf(reading->icon, sizeof(reading->icon), "*");
		reading->value.meaning.style = i % 4 == 2 ? TRIPLANE_READING_GRAPH : 0;
	}
}

static double cpu_ms(void)
{
	return (double)clock() * 1000 / CLOCKS_PER_SEC;
}

static void measure_layout(int width, int height, int screen_count)
{
	struct readings readings = { 0 };
	struct screens screens;
	struct error error;
	double ms;

	add_many(&readings, screen_count);
	ms = -cpu_ms();
	for (size_t i = 0; i < readings.count; i++)
		reading_refresh(readings.list[i], 0, 0);
	if (screens_init(&screens, &readings, &(struct layout){ 0 }, &error) < 0)
		exit(EXIT_FAILURE);
	for (size_t i = 0; i < screens.count; i++)
		arrange_screen(&screens.list[i], width, height, false);
	ms += cpu_ms();
	printf("| %dx%d | %d | %.1f | %s |\n", width, height, screen_count, ms,
	       measure_verdict(ms < MOST_LAYOUT_MS));
	screens_finish(&screens);
	readings_finish(&readings);
}

static void measure_layouts(void)
{
	printf("\n| Laying out 256 readings | Screens | CPU, ms | Under 50 |\n|---|---:|---:|---|\n");
	for (int screens = 1; screens <= MANY; screens *= 4) {
		measure_layout(320, 240, screens);
		measure_layout(128, 64, screens);
	}
}

static void flood(struct triplane *triplane, pid_t daemon, pid_t tiles)
{
	uint64_t due_ns = clock_now_ns();
	char value[16];

	triplane_subscribe(triplane, 0);
	printf("\n| Puts, at 1,000 a second | Daemon, KiB | triplane-tiles, KiB | Its CPU |\n");
	printf("|---:|---:|---:|---:|\n");
	for (int stretch = 1, count = 0; stretch <= STRETCHES; stretch++) {
		double cpu_us = measure_cpu_us(tiles);

		for (; count < stretch * STRETCH_SECONDS * PUTS_A_SECOND; count++) {
			due_ns += 1000000000 / PUTS_A_SECOND;
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME,
					&(struct timespec){ (time_t)(due_ns / 1000000000),
							    (long)(due_ns % 1000000000) },
					NULL);
			snprintf(value, sizeof(value), "%d.%d%%", count % 97, count % 10);
			put(triplane, count % TILES, value, TRIPLANE_READING_TEXT + count % 3);
			measure_commit(triplane, TRIPLANE_WAIT_APPLIED);
		}
		printf("| %d | %ld | %ld | %.1f%% |\n", count, measure_resident_kib(daemon),
		       measure_resident_kib(tiles),
		       (measure_cpu_us(tiles) - cpu_us) / STRETCH_SECONDS / 1e4);
	}
}

int main(int argc, char **argv)
{
	struct triplane *triplane;
	bool met;

	if (argc != 3) {
		fprintf(stderr, "usage: %s DAEMON_PID TILES_PID\n", argv[0]);
		return EXIT_FAILURE;
	}
	triplane = measure_connect();
	triplane_subscribe(triplane, TRIPLANE_EVENT_FRAME);
	if (triplane_get_info(triplane)->height == 64) {
		met = measure_page_of_six(triplane);
	} else {
		printf("| One digit among 12 tiles | Mean cycles | Most | At most 60 |\n|---|---:|---:|---|\n");
		met = measure_digit(triplane, "The last of 21.5°C", "21.", "°C");
		met &= measure_digit(triplane, "The last of 73%, and its bar", "7", "%");
		measure_layouts();
		flood(triplane, (pid_t)strtol(argv[1], NULL, 10), (pid_t)strtol(argv[2], NULL, 10));
	}
	triplane_destroy(triplane);
	return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
