/* What a Check suite defines; tests/support/main.c runs it. */
#ifndef TRIPLANE_TESTS_SUITE_H
#define TRIPLANE_TESTS_SUITE_H

#include <check.h>

/* On 32-bit ARM its tests share one process, so each must leave that as it found it. */
Suite *test_suite(void);

/* The rounds of a seeded loop: `usual`, scaled by $TRIPLANE_ROUNDS_PERCENT, and at least 1. */
int test_rounds(int usual);

#endif
