/*
 * tiles DAEMON TILES: the bus cycles of a changed digit among 12 tiles, and the memory of those two
 * processes under 1,000 puts a second. $TRIPLANE_SERVER names a daemon with a 320x240 panel.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/clock.h"
#include "common/macros.h"
#include "tests/bench/measure.h"

enum {
	TILES = 12,
	MOST_CYCLES = 100,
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
	printf("| One digit among 12 tiles | Mean cycles | Most | At most 100 |\n|---|---:|---:|---|\n");
	met = measure_digit(triplane, "The last of 21.5°C", "21.", "°C");
	met &= measure_digit(triplane, "The last of 73%, and its bar", "7", "%");
	flood(triplane, (pid_t)strtol(argv[1], NULL, 10), (pid_t)strtol(argv[2], NULL, 10));
	triplane_destroy(triplane);
	return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
