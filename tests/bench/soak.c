/*
 * soak PID: 500 clients of the daemon that $TRIPLANE_SERVER names. One floods it, one draws a line
 * now and then and is timed, and the rest connect, draw and die.
 */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/macros.h"
#include "tests/bench/measure.h"
#include "tests/support/random.h"

enum {
	CROWD = 498,
	CROWD_PAUSE_US = 500,
	STRETCHES = 4,
	LINES_EACH = 500,
	LINE_PAUSE_US = 10000,
};

struct soak {
	atomic_bool connected, over;
	atomic_long deaths, flooded;
};

struct member {
	struct triplane *triplane;
	struct triplane_surface *surface;
};

static void join(struct member *member, struct random *random)
{
	member->triplane = measure_connect();
	member->surface = triplane_surface_create(member->triplane, 64, 32);
	triplane_surface_move(member->surface, random_between(random, 0, 256),
			      random_between(random, 0, 208));
	triplane_surface_set(member->surface, TRIPLANE_PROPERTY_BLEND, TRIPLANE_BLEND_XOR);
}

static void *run_crowd(void *data)
{
	static struct member crowd[CROWD];
	struct random random = { 1 };
	struct soak *soak = data;

	for (int i = 0; i < CROWD; i++)
		join(&crowd[i], &random);
	soak->connected = true;
	while (!soak->over) {
		struct member *member = &crowd[random_between(&random, 0, CROWD - 1)];

		triplane_draw_text(member->surface, random_between(&random, 0, 40), 8, 0, 0, "soak",
				   NULL, 0, TRIPLANE_INK_INVERT);
		if (random_one_in(&random, 4)) {
			/* With its drawing staged and never committed. */
			triplane_sync(member->triplane);
			triplane_destroy(member->triplane);
			join(member, &random);
			soak->deaths++;
		} else {
			measure_commit(member->triplane, TRIPLANE_WAIT_NONE);
		}
		usleep(CROWD_PAUSE_US);
	}
	for (int i = 0; i < CROWD; i++)
		triplane_destroy(crowd[i].triplane);
	return NULL;
}

/* As fast as the socket takes them, each changing the whole panel. */
static void *run_flood(void *data)
{
	struct triplane *triplane = measure_connect();
	struct triplane_surface *surface = triplane_surface_create(triplane, 0, 0);
	struct soak *soak = data;

	triplane_surface_set(surface, TRIPLANE_PROPERTY_BLEND, TRIPLANE_BLEND_XOR);
	for (int i = 0; !soak->over; i++, soak->flooded++) {
		triplane_fill_circle(surface, i % 320, i % 233, 200, TRIPLANE_INK_INVERT);
		if (i % 8 == 0)
			measure_commit(triplane, TRIPLANE_WAIT_NONE);
	}
	/* A TCP socket holds megabytes that the daemon has yet to read. */
	triplane_sync(triplane);
	triplane_destroy(triplane);
	return NULL;
}

int main(int argc, char *argv[])
{
	static double samples[STRETCHES * LINES_EACH];
	static struct soak soak;
	pthread_t crowd, flood;

	if (argc < 2)
		return EXIT_FAILURE;

	pid_t pid = (pid_t)strtol(argv[1], NULL, 10);
	struct triplane *quiet = measure_connect();
	struct triplane_surface *line = triplane_surface_create(quiet, 0, 16);
	int descriptors = measure_descriptors(pid);

	triplane_surface_set(line, TRIPLANE_PROPERTY_Z, 1);
	pthread_create(&crowd, NULL, run_crowd, &soak);
	/* TLS handshakes take a while, and every figure is to be with all the clients. */
	while (!soak.connected)
		usleep(LINE_PAUSE_US);
	pthread_create(&flood, NULL, run_flood, &soak);
	puts("| Quarter | Clients that died | Requests of the flood | Resident KiB | Descriptors |\n"
	     "|---|--:|--:|--:|--:|");
	for (int i = 0; i < STRETCHES * LINES_EACH; i++) {
		usleep(LINE_PAUSE_US);
		samples[i] = measure_line(quiet, line, i) / 1000;
		if ((i + 1) % LINES_EACH == 0)
			printf("| %d | %ld | %ld | %ld | %d |\n", (i + 1) / LINES_EACH, soak.deaths,
			       soak.flooded, measure_resident_kib(pid), measure_descriptors(pid));
	}
	soak.over = true;
	pthread_join(crowd, NULL);
	pthread_join(flood, NULL);
	sleep(1);

	double worst_ms = measure_percentile(samples, ARRAY_SIZE(samples), 99);

	printf("\nThe quiet client: median %.1f ms, 99th percentile %.1f ms (under 20 ms: %s).\n"
	       "Descriptors: %d before, %d after.\n",
	       measure_percentile(samples, ARRAY_SIZE(samples), 50), worst_ms,
	       measure_verdict(worst_ms < 20), descriptors, measure_descriptors(pid));
	triplane_destroy(quiet);
	return EXIT_SUCCESS;
}
