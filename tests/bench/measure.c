/* What the benchmarks of a running daemon share. */
#include "tests/bench/measure.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/clock.h"

static void require(bool ok, const struct triplane *triplane)
{
	if (ok)
		return;
	fprintf(stderr, "bench: %s\n", triplane_error_text(triplane));
	exit(EXIT_FAILURE);
}

struct triplane *measure_connect(void)
{
	struct triplane *triplane = triplane_create();

	require(triplane_connect(triplane, NULL, "bench") == 0, triplane);
	return triplane;
}

void measure_commit(struct triplane *triplane, enum triplane_wait wait)
{
	require(triplane_commit(triplane, wait) == 0, triplane);
}

double measure_line(struct triplane *triplane, struct triplane_surface *surface, int number)
{
	uint64_t start_ns = clock_now_ns();
	char line[64];

	snprintf(line, sizeof(line), "%05d: the pump has run for %d s", number * 7919 % 100000,
		 number);
	triplane_clear(surface);
	triplane_draw_text(surface, 0, 0, 0, 0, line, NULL, 0, TRIPLANE_INK_SET);
	measure_commit(triplane, TRIPLANE_WAIT_PRESENTED);
	return (double)(clock_now_ns() - start_ns) / 1000;
}

static int by_value(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

double measure_percentile(double *samples, size_t count, int percent)
{
	qsort(samples, count, sizeof(*samples), by_value);
	return samples[(count - 1) * percent / 100];
}

static glob_t find_in_proc(pid_t pid, const char *pattern)
{
	glob_t found = { 0 };
	char path[64];

	snprintf(path, sizeof(path), "/proc/%d/%s", pid, pattern);
	if (glob(path, 0, NULL, &found) != 0) {
		fprintf(stderr, "bench: there is no %s\n", path);
		exit(EXIT_FAILURE);
	}
	return found;
}

static long sum_status(pid_t pid, const char *pattern, const char *key)
{
	glob_t found = find_in_proc(pid, pattern);
	char line[256];
	long sum = 0;

	for (size_t i = 0; i < found.gl_pathc; i++) {
		FILE *file = fopen(found.gl_pathv[i], "re");

		while (file && fgets(line, sizeof(line), file))
			if (!strncmp(line, key, strlen(key)))
				sum += strtol(line + strlen(key), NULL, 10);
		if (file)
			fclose(file);
	}
	globfree(&found);
	return sum;
}

long measure_resident_kib(pid_t pid)
{
	return sum_status(pid, "status", "VmRSS:");
}

long measure_sleeps(pid_t pid)
{
	return sum_status(pid, "task/*/status", "voluntary_ctxt_switches:");
}

int measure_descriptors(pid_t pid)
{
	glob_t found = find_in_proc(pid, "fd/*");
	int count = (int)found.gl_pathc;

	globfree(&found);
	return count;
}

double measure_cpu_us(pid_t pid)
{
	struct timespec used = { 0 };
	clockid_t clock;

	if (clock_getcpuclockid(pid, &clock) == 0)
		clock_gettime(clock, &used);
	return (double)used.tv_sec * 1e6 + (double)used.tv_nsec / 1e3;
}
