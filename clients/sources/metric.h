/* Prometheus's text format: name{label="value",...} number */
#ifndef TRIPLANE_SOURCES_METRIC_H
#define TRIPLANE_SOURCES_METRIC_H

#include "common/error.h"

/* A selector is a name, and perhaps some of the labels. Returns 0, or -1. */
int metric_check_selector(const char *selector, struct error *error);

/*
 * Finds the number of the one series that a checked selector means, as a part of `text`. Returns 1,
 * 0 with an error if there is none, or -1 if there are several.
 */
int metric_find(const char *text, const char *selector, const char **number, size_t *size,
		struct error *error);

#endif
