/* The sources file, for triplane-collect and triplane-mqtt. docs/sources.md describes it. */
#ifndef TRIPLANE_SOURCES_SOURCES_H
#define TRIPLANE_SOURCES_SOURCES_H

#include "clients/sources/source.h"

#define SOURCES_MAX 1024

struct sources {
	/* In the file's order, and of every kind. */
	struct source *items;
	size_t count;
	/* Their strings. */
	struct buffer text;
	char *folder;
};

/* Each returns 0, or -1 with nothing to finish and an error that names the line. */
int sources_load(struct sources *sources, const char *path, struct error *error);
int sources_parse(struct sources *sources, const void *data, size_t size, struct error *error);

void sources_finish(struct sources *sources);

#endif
