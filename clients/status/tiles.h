/* How each measure is labelled, scaled and put into words. */
#ifndef TRIPLANE_STATUS_TILES_H
#define TRIPLANE_STATUS_TILES_H

#include "clients/status/machine.h"
#include "clients/widgets/sheet.h"

#define TILES_MAX 4

/* A bar or a graph, with its words in full and in brief. An empty brief reading is the full one. */
struct tile {
	struct widget widget;
	const char *label, *brief_label;
	char reading[SHEET_TEXT_SIZE], brief_reading[SHEET_TEXT_SIZE];
};

/* All zeros is none. */
struct tiles {
	struct tile list[TILES_MAX];
	int count;
};

/* Adds a WIDGET_BAR or a WIDGET_GRAPH, unless the machine lacks that measure. */
void tiles_add(struct tiles *tiles, const struct machine *machine, enum widget_kind kind,
	       enum measure measure);

/* A bar for the file system that holds `path`. With no label, it has the path and free space. */
void tiles_add_disk(struct tiles *tiles, const char *path, const char *label);

/* As many of the first tiles as fit at `least_height`, in the rows and columns that suit. */
void tiles_draw(struct tiles *tiles, struct sheet *sheet, struct box box, int least_height);

/* Such as "1.5 MB", or in brief "1.5M", followed by `per`. */
void format_bytes(char out[SHEET_TEXT_SIZE], double bytes, bool brief, const char *per);

/* Such as "up 3d 4h", or "" for NAN. */
void format_uptime(char out[SHEET_TEXT_SIZE], double seconds);

#endif
