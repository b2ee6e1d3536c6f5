/* A copy of the daemon's readings, and what a tile says of each. */
#ifndef TRIPLANE_TILES_READINGS_H
#define TRIPLANE_TILES_READINGS_H

#include "clients/tiles/tile.h"
#include "common/value/number.h"

/* The screen of the readings that name none. */
#define READINGS_SCREEN "tiles"
#define NAME_SIZE (TRIPLANE_MAX_NAME + 1)

struct reading {
	uint64_t id;
	char name[NAME_SIZE], owner[NAME_SIZE], screen[NAME_SIZE];
	char label[NAME_SIZE], unit[NAME_SIZE], icon_name[NAME_SIZE];
	char value[TRIPLANE_MAX_VALUE + 1];
	enum triplane_reading_style style;
	double min, max;
	uint32_t stale_ms;
	/* When the value came, on clock_now_ms(). That may be before the clock started. */
	int64_t put_ms;
	float history[TRIPLANE_MAX_HISTORY];
	size_t history_count;

	/* The label, with the owner where another reading of the screen has the same one. */
	char shown_label[LABEL_SIZE];
	/* The unit that the last number came with, which is that of the history. */
	char value_unit[NUMBER_MAX_UNIT + 1];
	/* Set when it is put, and left for whoever draws it to clear. */
	bool changed;
	/* The icon's character, and whether that has been looked up since its name changed. */
	char icon[ICON_SIZE];
	bool icon_found;
	/* How far the value has scrolled. A new text sets it to 0. */
	int scrolled_pixels;
};

/* All zeros is none. */
struct readings {
	/* By id. */
	struct reading *list;
	size_t count;
};

/*
 * Takes in the daemon's answer. Returns 1 if the readings must be laid out again, which also ends
 * all pointers into the list, 0 if only their values have changed, or -1.
 */
int readings_update(struct readings *readings, const struct triplane_readings *answer,
		    uint64_t now_ms, struct error *error);

/* Takes only the ages, which the daemon corrects when its clock is set. */
void readings_update_ages(struct readings *readings, const struct triplane_readings *answer,
			  uint64_t now_ms);

void readings_finish(struct readings *readings);

/* Such as "45s", "12m" or "3d", or "" unless it is stale. Returns when that changes, or UINT64_MAX.
 */
uint64_t reading_age(const struct reading *reading, uint64_t now_ms, char out[TILE_AGE_SIZE]);

/* With no `reading`, a face that has `name` and no value. */
void reading_face(struct tile_face *face, const struct reading *reading, const char *name,
		  uint64_t now_ms);

/* Its bar or graph, or a widget of another kind if it has none. */
struct widget reading_meter(const struct reading *reading);

/* A graph of two readings, either of which may be NULL. `scaled` is for the second's values. */
struct widget reading_shared_graph(const struct reading *first, const struct reading *second,
				   float scaled[TRIPLANE_MAX_HISTORY]);

#endif
