/* The readings to show: a copy of the daemon's, or a program's own. */
#ifndef TRIPLANE_TILES_READINGS_H
#define TRIPLANE_TILES_READINGS_H

#include "clients/tiles/demand.h"
#include "clients/tiles/icons.h"

/* The screen of the readings that name none. */
#define READINGS_SCREEN "tiles"
#define NAME_SIZE (TRIPLANE_MAX_NAME + 1)

/* Hashes of all that can be seen of a reading, so that it is drawn only when that changes. */
struct look {
	uint64_t value, history, age;
};

struct reading {
	uint64_t id;
	/* The screen is "" if it names none. */
	char name[NAME_SIZE], owner[NAME_SIZE], screen[NAME_SIZE];

	/* A program with its own readings writes these, and then calls reading_put(). */
	char label[NAME_SIZE], icon_name[NAME_SIZE];
	bool no_label;
	struct value value;
	float history[TRIPLANE_MAX_HISTORY];
	size_t history_count;
	/* It is critical and may say so on every page, and its page has yet to come forward. */
	bool alarm, has_new_alarm;

	/* When the value came, on clock_now_ms(). That may be before the clock started. */
	int64_t put_ms;
	/* The daemon's count of its alarms. */
	uint32_t alarm_count;

	/* What reading_refresh() makes of the above, and when it must next be called. */
	struct shown shown;
	uint64_t refresh_ms;
	/* The room for its first value, which decides its place, and for the widest since. */
	struct demand first, widest;
	/* Of all else that decides its place, and when that last changed. */
	uint64_t place_hash, placed_ms;
	struct look look;

	/* The icon's character, and the name that it was looked up for. */
	char icon[ICON_SIZE], found_icon_name[NAME_SIZE];
};

/* All zeros is none. */
struct readings {
	/* By id. */
	struct reading **list;
	size_t count;
	/* Set when one comes or goes, and left for whoever lays them out to clear. */
	bool moved;
};

/* For a program with its own readings. The pointer is valid until the reading is removed. */
struct reading *readings_add(struct readings *readings, const char *name, const char *screen,
			     struct error *error);
void readings_remove(struct readings *readings, struct reading *reading);
void reading_put(struct reading *reading, uint64_t now_ms);
/* Adds a point to the history: NAN for a gap. */
void reading_append(struct reading *reading, double number);

/* Takes in the daemon's answer, which must have the details and the history. */
int readings_update(struct readings *readings, const struct triplane_readings *answer,
		    uint64_t now_ms, struct error *error);

/* Takes only the ages, which the daemon corrects when its clock is set. */
void readings_update_ages(struct readings *readings, const struct triplane_readings *answer,
			  uint64_t now_ms);

void readings_finish(struct readings *readings);

enum reading_change {
	/* It must be laid out again. */
	READING_MOVED = 1 << 0,
	READING_WIDER = 1 << 1,
	/* What it shows is new, and not just because time has passed. */
	READING_NEW_VALUE = 1 << 2,
};

/* Brings `shown` and all after it up to date. Returns a mask of enum reading_change. */
unsigned int reading_refresh(struct reading *reading, uint64_t now_ms, uint64_t wall_ms);

const char *reading_screen(const struct reading *reading);
/* As people know it: "nas" for "token:nas". */
const char *reading_owner(const struct reading *reading);

#endif
