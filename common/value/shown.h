/* From a value and its meaning to the text, the bar and the level that are shown. */
#ifndef TRIPLANE_COMMON_VALUE_SHOWN_H
#define TRIPLANE_COMMON_VALUE_SHOWN_H

#include "common/value/format.h"
#include "common/value/meaning.h"

#define SHOWN_NUMBER_SIZE (2 * NUMBER_TEXT_SIZE)
#define SHOWN_LINE_SIZE (VALUE_SIZE + MEANING_UNIT_SIZE + 1)

struct value {
	/* As it was put. It has passed printable_check_lines(). */
	char text[VALUE_SIZE];
	/* The unit of the last number, or "". A missing value keeps its bar by this. */
	char history_unit[MEANING_UNIT_SIZE];
	/* The unit of the first number that came with these limits and this range, or "". */
	char limit_unit[MEANING_UNIT_SIZE];
	struct meaning meaning;
};

enum shown_kind {
	/* The text is FORMAT_NO_VALUE. */
	SHOWN_NONE,
	/* Also a duration, a time or an age. It is short, and is never wrapped. */
	SHOWN_NUMBER,
	/* It may have line feeds. */
	SHOWN_TEXT,
	/* It may also have tabs between columns. */
	SHOWN_LIST,
};

enum shown_meter {
	SHOWN_NO_METER,
	SHOWN_BAR,
	SHOWN_GRAPH,
};

struct shown {
	enum shown_kind kind;
	/* Such as "18.92" and "%", "19/58" and "GB", or "3d 4h" and "". */
	char text[VALUE_SIZE], unit[MEANING_UNIT_SIZE];
	/* How many of the text's decimals shown_with_decimals() can leave out. */
	int decimals;

	/*
	 * After multiplying, or NAN. `total` is the 58 of "19/58 GB", and `step` is one in the last
	 * digit that is shown. These, the range and the history are in `number_unit`. A duration
	 * is in seconds, and so is a time or an age, since 1970.
	 */
	double number, total, step;
	char number_unit[MEANING_UNIT_SIZE];

	/* How many of `number_unit` make one `limit_unit`. It is 1 if the meaning has a unit. */
	double limit_scale;

	/* It stays while the value is missing. */
	enum shown_meter meter;
	/* A bar has both. For a graph, NAN is an end that follows the values. */
	double min, max;
	/* They are only the 0 and 100 of a percentage, and a graph may go past them. */
	bool soft_range;
	/* A bar is filled between these two, from 0 to 1. `share` is NAN with no number. */
	double share, zero_share;
	uint32_t span_ms;

	bool stale;
	/* Such as "12m" if it is stale, and else "". */
	char age[FORMAT_SIZE];
	/* `level` is `value_level`, but at least a warning if the value is missing or stale. */
	enum triplane_level level, value_level;
	/* The value is known, and is far enough from critical that it does not hover there. */
	bool recovered;

	/* Until any of this changes with no new value, or UINT64_MAX. */
	uint64_t changes_in_ms;

	/* How many of `number_unit` make one `unit`, and the decimal mark. */
	double scale;
	char mark;
};

/* `age_ms` is that of the value, and `wall_ms` the time now. */
void shown_make(struct shown *shown, const struct value *value, uint64_t age_ms, uint64_t wall_ms);

/*
 * The text with fewer decimals, rounded from the number itself. NULL if that is not fewer, or if a
 * number that is not zero would then read as zero.
 */
const char *shown_with_decimals(const struct shown *shown, int decimals,
				char out[SHOWN_NUMBER_SIZE]);

/* The text and its unit. Returns `out`. */
const char *shown_line(const struct shown *shown, char out[SHOWN_LINE_SIZE]);

#endif
