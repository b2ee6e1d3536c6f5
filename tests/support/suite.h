/* What a Check suite defines; tests/support/main.c runs it. */
#ifndef TRIPLANE_TESTS_SUITE_H
#define TRIPLANE_TESTS_SUITE_H

#include <check.h>

Suite *test_suite(void);

#endif
