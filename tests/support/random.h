/* Seeded random numbers that are the same on every machine. */
#ifndef TRIPLANE_TESTS_RANDOM_H
#define TRIPLANE_TESTS_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

/* Start one as { seed }; any seed will do. */
struct random {
	uint64_t state;
};

static inline uint32_t random_next(struct random *random)
{
	random->state = random->state * 6364136223846793005U + 1442695040888963407U;
	return (uint32_t)(((random->state ^ random->state >> 29) * 0x9e3779b97f4a7c15U) >> 32);
}

/* Both ends are included. */
static inline int random_between(struct random *random, int low, int high)
{
	return low + (int)(random_next(random) % (uint32_t)(high - low + 1));
}

static inline bool random_one_in(struct random *random, unsigned int n)
{
	return random_next(random) % n == 0;
}

#endif
