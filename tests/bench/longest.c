/*
 * longest PID: how long one client's requests, at the default limits, can keep another waiting for
 * the daemon that $TRIPLANE_SERVER names.
 */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"
#include "common/macros.h"
#include "tests/bench/measure.h"

enum {
	SIDE = TRIPLANE_MAX_SIDE,
	SURFACES = 1024,
	GRIDS = 768,
	READINGS = 256,
	/* So many clients reach the owner's limit on surfaces. */
	CLIENTS = 4,
	/* The least of these counts, since the machine's other work only ever adds to a wait. */
	REPEATS = 5,
	/* Until the state file has been written. */
	SAVE_US = 400000,
};

struct load {
	struct triplane *clients[CLIENTS];
	struct triplane_surface *surfaces[CLIENTS];
	int round;
};

struct observer {
	pid_t pid;
	atomic_uint longest_us;
	atomic_bool stop;
};

static void *observe(void *data)
{
	struct observer *observer = data;
	struct triplane *triplane = measure_connect();

	while (!observer->stop) {
		double start_cpu_us = measure_cpu_us(observer->pid);
		uint64_t start_ns = clock_now_ns();

		triplane_sync(triplane);

		/* Time in which the daemon did not run is the machine's doing. */
		double waited_us = (double)(clock_now_ns() - start_ns) / 1000;
		double cpu_us = measure_cpu_us(observer->pid) - start_cpu_us;
		unsigned int us = (unsigned int)MIN(waited_us, cpu_us);

		observer->longest_us = MAX(observer->longest_us, us);
		usleep(100);
	}
	triplane_destroy(triplane);
	return NULL;
}

static void make_largest(struct load *load)
{
	load->surfaces[0] = triplane_surface_create(load->clients[0], SIDE, SIDE);
	triplane_fill_rect(load->surfaces[0], 0, 0, SIDE, SIDE, TRIPLANE_INK_SET);
}

static void draw_polylines(struct load *load)
{
	/* From corner to corner, and to and fro within the first rows and the first columns. */
	static const struct triplane_point ends[] = { { SIDE - 1, SIDE - 1 },
						      { SIDE - 1, 500 },
						      { 500, SIDE - 1 } };
	struct triplane_point points[TRIPLANE_MAX_POINTS] = { 0 };

	for (size_t end = 0; end < ARRAY_SIZE(ends); end++) {
		for (size_t i = 1; i < ARRAY_SIZE(points); i += 2)
			points[i] = ends[end];
		triplane_draw_polyline(load->surfaces[0], points, ARRAY_SIZE(points),
				       TRIPLANE_INK_INVERT);
	}
}

static void draw_areas(struct load *load)
{
	struct triplane *client = load->clients[0];
	struct triplane_surface *surface = load->surfaces[0];

	triplane_scroll(surface, 0, 0, SIDE, SIDE, 3, 1);
	measure_commit(client, TRIPLANE_WAIT_PRESENTED);
	triplane_fill_circle(surface, SIDE / 2, SIDE / 2, SIDE, TRIPLANE_INK_INVERT);
	measure_commit(client, TRIPLANE_WAIT_PRESENTED);
	triplane_fill_rect(surface, 1, 1, SIDE, SIDE, TRIPLANE_INK_INVERT);
}

/* Each round takes a size whose glyphs are not cached. */
static void draw_long_text(struct load *load)
{
	char text[4096], font[32];

	for (size_t i = 0; i < sizeof(text); i++)
		text[i] = (char)(' ' + i % 95);
	text[sizeof(text) - 1] = '\0';
	snprintf(font, sizeof(font), "sans:%d", 63 - load->round);
	triplane_draw_text(load->surfaces[0], 0, 0, SIDE, SIDE, text, font,
			   TRIPLANE_TEXT_WRAP | TRIPLANE_TEXT_MIDDLE, TRIPLANE_INK_INVERT);
}

static void keep_and_save(struct load *load)
{
	triplane_surface_keep(load->surfaces[0], "largest", 1000, 0);
	measure_commit(load->clients[0], TRIPLANE_WAIT_PRESENTED);
	usleep(SAVE_US);
	if (load->round == REPEATS - 1)
		triplane_surface_remove(load->surfaces[0]);
}

static void make_grid(struct load *load)
{
	load->surfaces[0] = triplane_grid_create(load->clients[0]);
}

/* Each round takes other characters. After a carriage return they go over the same cells again. */
static void write_native_text(struct load *load)
{
	char text[4096] = "";

	for (size_t size = 0, i = 0; size + 4 < sizeof(text); i++) {
		size_t code = 0x4e00 + 1500 * (size_t)load->round + i;

		text[size++] = (char)(0xe0 | code >> 12);
		text[size++] = (char)(0x80 | (code >> 6 & 0x3f));
		text[size++] = (char)(0x80 | (code & 0x3f));
		if (i % 16 == 15)
			text[size++] = '\r';
	}
	triplane_grid_write(load->surfaces[0], 0, 0, text, 0);
}

/* As many grids as one owner can keep, and all of its readings with full histories. */
static void keep_grids_and_readings(struct load *load)
{
	struct triplane *client = load->clients[0];
	const struct triplane_put_fields fields = { .given = TRIPLANE_PUT_VALUE, .value = "1" };
	char name[32];

	for (int i = 0; i < GRIDS; i++) {
		struct triplane_surface *grid = triplane_grid_create(client);

		snprintf(name, sizeof(name), "grid %d", i);
		triplane_surface_keep(grid, name, 0, 0);
	}
	for (int i = 0; i < READINGS; i++) {
		snprintf(name, sizeof(name), "reading %d", i);
		for (int j = 0; j < TRIPLANE_MAX_HISTORY; j++)
			triplane_put(client, name, &fields);
	}
}

static void save_again(struct load *load)
{
	triplane_control(load->clients[0], TRIPLANE_CONTROL_BACKLIGHT, load->round % 2 == 0);
	measure_commit(load->clients[0], TRIPLANE_WAIT_PRESENTED);
	usleep(SAVE_US);
}

/* None covers another, and each is in only one phase of the blink or in both. */
static void make_stack(struct load *load)
{
	for (int i = 0; i < CLIENTS; i++) {
		for (int j = 0; j < SURFACES - 16; j++) {
			struct triplane_surface *surface =
				triplane_surface_create(load->clients[i], 0, 0);

			triplane_fill_rect(surface, j % 300, 0, 1, SIDE, TRIPLANE_INK_SET);
			triplane_surface_move(surface, 1, 0);
			triplane_surface_set(surface, TRIPLANE_PROPERTY_BLEND, TRIPLANE_BLEND_XOR);
			triplane_surface_set(surface, TRIPLANE_PROPERTY_BLINK, j == 0);
			load->surfaces[i] = surface;
		}
		measure_commit(load->clients[i], TRIPLANE_WAIT_PRESENTED);
	}
}

static void change_stack(struct load *load)
{
	triplane_surface_move(load->surfaces[0], load->round % 2, 0);
	triplane_list(load->clients[0]);
}

static void make_many(struct load *load)
{
	for (int i = 1; i < CLIENTS - 1; i++) {
		for (int j = 0; j < SURFACES - 16; j++)
			triplane_surface_create(load->clients[i], 1, 1);
		measure_commit(load->clients[i], TRIPLANE_WAIT_PRESENTED);
	}
}

/* Names that differ only at their ends, and surfaces that go below all others. */
static void replace_many(struct load *load)
{
	char name[TRIPLANE_MAX_NAME + 1];

	for (int i = 0; i < SURFACES; i++) {
		struct triplane_surface *surface = triplane_surface_create(load->clients[0], 1, 1);

		snprintf(name, sizeof(name), "%0128d", i);
		triplane_surface_keep(surface, name, load->round == REPEATS - 1 ? 1 : 10000, 0);
		snprintf(name, sizeof(name), "%0128d", i % 256);
		triplane_surface_assign(surface, name);
		triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, -i);
		triplane_surface_close(surface);
	}
}

static const struct workload {
	const char *name;
	void (*prepare)(struct load *load), (*run)(struct load *load);
} workloads[] = {
	{ "Inverted polylines of 1,024 points on 8192x8192", make_largest, draw_polylines },
	{ "Scrolling and filling 8192x8192", make_largest, draw_areas },
	{ "4 KiB of large inverted text, not cached", make_largest, draw_long_text },
	{ "4 KiB of native Chinese text, not cached", make_grid, write_native_text },
	{ "Saving 8192x8192", make_largest, keep_and_save },
	{ "A frame and a list of 4,032 blended, panel-sized surfaces", make_stack, change_stack },
	{ "A commit that replaces 1,024 surfaces on 256 screens", make_many, replace_many },
	/* The last, since these stay. */
	{ "Saving 768 grids and 256 readings", keep_grids_and_readings, save_again },
};

static double longest_wait_ms(struct observer *observer, const struct workload *workload)
{
	struct load load = { .round = 0 };
	unsigned int least_us = UINT32_MAX;

	for (int i = 0; i < CLIENTS; i++)
		load.clients[i] = measure_connect();
	workload->prepare(&load);
	measure_commit(load.clients[0], TRIPLANE_WAIT_PRESENTED);
	for (; load.round < REPEATS; load.round++) {
		observer->longest_us = 0;
		workload->run(&load);
		measure_commit(load.clients[0], TRIPLANE_WAIT_PRESENTED);
		usleep(10000);
		least_us = MIN(least_us, observer->longest_us);
	}
	for (int i = 0; i < CLIENTS; i++)
		triplane_destroy(load.clients[i]);
	usleep(100000);
	return least_us / 1000.0;
}

int main(int argc, char *argv[])
{
	struct observer observer = { .pid = argc == 2 ? (pid_t)strtol(argv[1], NULL, 10) : 0 };
	pthread_t thread;

	if (!observer.pid || pthread_create(&thread, NULL, observe, &observer) != 0)
		return EXIT_FAILURE;
	puts("| While one client asks for this | Another waits | Target |\n|---|--:|---|");
	for (size_t i = 0; i < ARRAY_SIZE(workloads); i++) {
		double ms = longest_wait_ms(&observer, &workloads[i]);

		printf("| %s | %.1f ms | under 20 ms: %s |\n", workloads[i].name, ms,
		       measure_verdict(ms < 20));
	}
	observer.stop = true;
	pthread_join(thread, NULL);
	return EXIT_SUCCESS;
}
