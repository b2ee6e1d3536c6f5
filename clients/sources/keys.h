/* The keys of a section of the sources file, and which of them go together. */
#ifndef TRIPLANE_SOURCES_KEYS_H
#define TRIPLANE_SOURCES_KEYS_H

#include "clients/sources/source.h"
#include "common/settings/ini.h"

#define KEYS_MAX 24

/* Where each key of a section was, or 0. It starts as zeros. */
struct key_lines {
	int keys[KEYS_MAX], options[OPTION_COUNT];
};

/* Reads one KEY = VALUE into the source. Returns 0, or -1. */
int keys_read(struct source *source, struct key_lines *lines, struct ini_line *line,
	      struct error *error);

/* After the section's last line. Returns 0, or -1 with the number of the line at fault. */
int keys_complete(struct source *source, const struct key_lines *lines, int *line,
		  struct error *error);

#endif
