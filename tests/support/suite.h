/* What a Check suite defines; tests/support/main.c runs it. */
#ifndef TRIPLANE_TESTS_SUITE_H
#define TRIPLANE_TESTS_SUITE_H

#include <check.h>
#include <limits.h>
#include <stdbool.h>

/* On 32-bit ARM its tests share one process, so each must leave that as it found it. */
Suite *test_suite(void);

/* The rounds of a seeded loop: `usual`, scaled by $TRIPLANE_ROUNDS_PERCENT, and at least 1. */
int test_rounds(int usual);

/* For a test that cannot run, and returns next. Check has no such result, so ./run counts these. */
void test_skip(const char *reason);

/*
 * Finds another driver's trace or its picture: the `index`th of the files that match `pattern` in
 * the folder of peer traces. Where that folder is absent, calls test_skip() and returns false.
 */
bool test_find_peer_file(const char *pattern, int index, char path[PATH_MAX]);

#endif
