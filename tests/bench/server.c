/*
 * server PID [LCDD-PID]: the speed and memory of the daemon that $TRIPLANE_SERVER names, beside a
 * bare socket's and, if its process is given, an idle LCDd's.
 */
#include <stdio.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/clock.h"
#include "tests/bench/measure.h"

enum {
	LINES = 2000,
	/* A line's clear, text and commit, and one rectangle, on the wire. */
	LINE_BYTES = 65,
	RECT_BYTES = 16,
	RECTS = 4000000,
	CHUNK_BYTES = 32 * 1024,
	IDLE_S = 5,
	MANY_CLIENTS = 100,
	REPEATS = 7,
};

/* The other end is a process that reads everything, and sends it back if `echo`. */
static int open_bare_socket(bool echo)
{
	char chunk[CHUNK_BYTES];
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) < 0)
		exit(EXIT_FAILURE);
	if (fork() == 0) {
		close(ends[0]);
		for (ssize_t size; (size = read(ends[1], chunk, sizeof(chunk))) > 0;)
			if (echo && write(ends[1], chunk, size) != size)
				break;
		_exit(EXIT_SUCCESS);
	}
	close(ends[1]);
	return ends[0];
}

static void close_bare_socket(int fd)
{
	close(fd);
	wait(NULL);
}

static void latency(struct triplane *triplane)
{
	struct triplane_surface *surface = triplane_surface_create(triplane, 0, 16);
	static double ours[LINES], bare[LINES];
	char message[LINE_BYTES] = "";
	int fd = open_bare_socket(true);

	for (int i = 0; i < LINES; i++) {
		uint64_t start_ns = clock_now_ns();

		if (write(fd, message, LINE_BYTES) < 0 ||
		    recv(fd, message, LINE_BYTES, MSG_WAITALL) < 0)
			exit(EXIT_FAILURE);
		bare[i] = (double)(clock_now_ns() - start_ns) / 1000;
	}
	close_bare_socket(fd);
	for (int i = 0; i < LINES; i++)
		ours[i] = measure_line(triplane, surface, i);

	double median_us = measure_percentile(ours, LINES, 50);

	printf("| A line of text, commit to presented | %.0f us median, %.0f us p99 | bare echo: %.0f us "
	       "| under 2 ms: %s |\n",
	       median_us, measure_percentile(ours, LINES, 99), measure_percentile(bare, LINES, 50),
	       measure_verdict(median_us < 2000));
}

static double millions_a_second(uint64_t start_ns)
{
	return RECTS * 1000.0 / (double)(clock_now_ns() - start_ns);
}

static void throughput(struct triplane *triplane)
{
	struct triplane_surface *surface = triplane_surface_create(triplane, 0, 0);
	static const char chunk[CHUNK_BYTES];
	int fd = open_bare_socket(false);
	uint64_t start_ns = clock_now_ns();

	for (int i = 0; i < RECTS; i += CHUNK_BYTES / RECT_BYTES)
		if (write(fd, chunk, sizeof(chunk)) < 0)
			exit(EXIT_FAILURE);
	close_bare_socket(fd);

	double bare = millions_a_second(start_ns);

	start_ns = clock_now_ns();
	for (int i = 0; i < RECTS; i++)
		triplane_fill_rect(surface, i % 313, i % 233, 8, 8, TRIPLANE_INK_INVERT);
	measure_commit(triplane, TRIPLANE_WAIT_PRESENTED);

	double ours = millions_a_second(start_ns);

	printf("| 8x8 fills a second, from one client | %.1f million | the same bytes, only read: %.0f "
	       "million | a million: %s |\n",
	       ours, bare, measure_verdict(ours >= 1));
	triplane_surface_close(surface);
	measure_commit(triplane, TRIPLANE_WAIT_PRESENTED);
}

static void at_rest(pid_t pid, pid_t lcdd)
{
	char lcdd_wakes[32] = "LCDd: not installed", lcdd_memory[32] = "LCDd: not installed";

	sleep(1);

	long before = measure_sleeps(pid), lcdd_before = lcdd ? measure_sleeps(lcdd) : 0;

	sleep(IDLE_S);
	if (lcdd) {
		snprintf(lcdd_wakes, sizeof(lcdd_wakes), "LCDd: %.0f",
			 (double)(measure_sleeps(lcdd) - lcdd_before) / IDLE_S);
		snprintf(lcdd_memory, sizeof(lcdd_memory), "LCDd: %.1f MiB",
			 (double)measure_resident_kib(lcdd) / 1024);
	}

	double wakes = (double)(measure_sleeps(pid) - before) / IDLE_S;
	double resident_mib = (double)measure_resident_kib(pid) / 1024;

	printf("| Idle wake-ups a second | %g | %s | one, for repair: %s |\n", wakes, lcdd_wakes,
	       measure_verdict(wakes <= 1 + 1.0 / IDLE_S));
	printf("| Resident memory, text on screen | %.1f MiB | %s | under 8 MiB: %s |\n",
	       resident_mib, lcdd_memory, measure_verdict(resident_mib < 8));
}

/* Each has a tile of its own. In a round all commit at once, and then all wait for the panel. */
static double round_cost_us(pid_t pid, int count)
{
	struct triplane *clients[MANY_CLIENTS];
	struct triplane_surface *tiles[MANY_CLIENTS];
	int rounds = 10 * LINES / count;

	for (int i = 0; i < count; i++) {
		clients[i] = measure_connect();
		tiles[i] = triplane_surface_create(clients[i], 32, 16);
		triplane_surface_move(tiles[i], i % 10 * 32, 16 + i / 10 * 16);
	}

	double start_us = measure_cpu_us(pid);

	for (int round = 0; round < rounds; round++) {
		for (int i = 0; i < count; i++) {
			char digits[16];

			snprintf(digits, sizeof(digits), "%04d", (round * 1237 + i * 71) % 10000);
			triplane_draw_text(tiles[i], 0, 0, 0, 0, digits, NULL, 0,
					   TRIPLANE_INK_COPY);
			measure_commit(clients[i], TRIPLANE_WAIT_NONE);
		}
		for (int i = 0; i < count; i++)
			measure_commit(clients[i], TRIPLANE_WAIT_PRESENTED);
	}

	double cost_us = (measure_cpu_us(pid) - start_us) / rounds;

	for (int i = 0; i < count; i++)
		triplane_destroy(clients[i]);
	return cost_us;
}

static void scaling(pid_t pid)
{
	double few[REPEATS], many[REPEATS];

	for (int i = 0; i < REPEATS; i++) {
		few[i] = round_cost_us(pid, MANY_CLIENTS / 10);
		many[i] = round_cost_us(pid, MANY_CLIENTS);
	}

	double few_us = measure_percentile(few, REPEATS, 50);
	double many_us = measure_percentile(many, REPEATS, 50);

	printf("| CPU time for an update from each of %d clients | %.0f us | of %d: %.0f us | at most "
	       "10 times: %.1f, %s |\n",
	       MANY_CLIENTS, many_us, MANY_CLIENTS / 10, few_us, many_us / few_us,
	       measure_verdict(many_us <= 10 * few_us));
}

int main(int argc, char *argv[])
{
	if (argc < 2)
		return EXIT_FAILURE;

	pid_t pid = (pid_t)strtol(argv[1], NULL, 10);
	struct triplane *triplane = measure_connect();

	setvbuf(stdout, NULL, _IOLBF, 0);
	puts("| Measure | Triplane | Baseline | Target |\n|---|---|---|---|");
	latency(triplane);
	at_rest(pid, argc > 2 ? (pid_t)strtol(argv[2], NULL, 10) : 0);
	throughput(triplane);
	scaling(pid);
	triplane_destroy(triplane);
	return EXIT_SUCCESS;
}
