/* What the benchmarks of a running daemon share: what it uses, and the time to draw a line. */
#ifndef TRIPLANE_TESTS_MEASURE_H
#define TRIPLANE_TESTS_MEASURE_H

#include <stddef.h>
#include <sys/types.h>
#include <triplane.h>

/* Each ends the program if it fails. */
struct triplane *measure_connect(void);
void measure_commit(struct triplane *triplane, enum triplane_wait wait);

/* Draws a line that differs with `number`, and returns the microseconds until it was presented. */
double measure_line(struct triplane *triplane, struct triplane_surface *surface, int number);

/* Sorts the samples. */
double measure_percentile(double *samples, size_t count, int percent);

long measure_resident_kib(pid_t pid);
int measure_descriptors(pid_t pid);
/* How often its threads have gone to sleep, and the CPU time that they have used. */
long measure_sleeps(pid_t pid);
double measure_cpu_us(pid_t pid);

static inline const char *measure_verdict(bool met)
{
	return met ? "met" : "MISSED";
}

#endif
