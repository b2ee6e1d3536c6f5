/* Fits text to a box: the search for a size, and widths that seldom need the daemon. */
#ifndef TRIPLANE_WIDGETS_FIT_H
#define TRIPLANE_WIDGETS_FIT_H

#include <triplane.h>

#include "clients/widgets/font.h"

/* Whether what the caller has in `data` fits with lines of that height. */
typedef bool fit_test(void *data, int height);

/*
 * Tries `tallest`, then the height of each lower font of the set, down to `smallest`. Returns the
 * first height that fits, or else the last. Either way it was the last one tried, so a test may
 * leave its work in `data`.
 */
int fit_height(enum font_set set, int tallest, int smallest, fit_test *fits, void *data);

/* The same for a font that may have any size: the largest height that fits, or else 1. */
int fit_any_height(int tallest, fit_test *fits, void *data);

#define RULER_ANSWERS 256

/* Remembers what the daemon has measured. Set `triplane` and zero the rest, for each connection. */
struct ruler {
	struct triplane *triplane;
	struct ruler_answer {
		uint64_t question;
		struct triplane_extents extents;
	} answers[RULER_ANSWERS];
	size_t next;
};

/*
 * As triplane_measure_text(), with wrapping if there is a `width`. One line of Latin-1 is counted.
 * Anything else is asked once, and not again when only its digits have changed. After a failure,
 * which will fail the commit too, the extents are zero.
 */
struct triplane_extents ruler_measure(struct ruler *ruler, const char *text,
				      const struct crisp_font *font, int width, int height);

/* As the daemon decides it: by the first letter that has a direction, outside any isolate. */
bool text_is_right_to_left(const char *text);

#endif
