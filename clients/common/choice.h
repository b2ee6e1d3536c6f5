/* Values that have names, which are the same on a command line and in an MQTT message. */
#ifndef TRIPLANE_CLIENTS_CHOICE_H
#define TRIPLANE_CLIENTS_CHOICE_H

#include "common/error.h"

/* A NULL name ends a list. */
struct choice {
	const char *name;
	int value;
};

extern const struct choice choices_align[], choices_blend[], choices_direction[], choices_dither[],
	choices_font_size[], choices_graph_style[], choices_priority[], choices_reading_style[],
	choices_scale[], choices_valign[];

/*
 * One of the names, in any case, or a whole number in the range if `min` is below `max`. `choices`
 * may then be NULL.
 */
int choice_parse(const struct choice *choices, int min, int max, const char *text, int *value,
		 struct error *error);

/* Such as "N|fit", where `first` is "N". It and `choices` may be NULL. Returns `out`. */
const char *choice_describe(char *out, size_t size, const char *first,
			    const struct choice *choices);

#endif
