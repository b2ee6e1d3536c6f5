/* The options that say what a reading's value means, and the words and limits among them. */
#ifndef TRIPLANE_COMMON_VALUE_MEANING_H
#define TRIPLANE_COMMON_VALUE_MEANING_H

#include <math.h>

#include "common/value/number.h"
#include "protocol/triplane-protocol.h"

#define MEANING_UNIT_SIZE (TRIPLANE_MAX_NAME + 1)
#define MEANING_WORDS_SIZE (TRIPLANE_MAX_WORDS + 1)
#define VALUE_SIZE (TRIPLANE_MAX_VALUE + 1)

/* What is not set is as in MEANING_NONE. */
struct meaning {
	enum triplane_reading_style style;
	char unit[MEANING_UNIT_SIZE];
	double min, max, multiply;
	int decimals;
	char words[MEANING_WORDS_SIZE], warn[MEANING_WORDS_SIZE], critical[MEANING_WORDS_SIZE];
	enum triplane_level level;
	uint32_t stale_ms, span_ms;
};

#define MEANING_NONE                                                                        \
	{                                                                                   \
		.min = NAN, .max = NAN, .multiply = NAN, .decimals = TRIPLANE_DECIMALS_AUTO \
	}

/* Of enum triplane_put_field: every option that a reading remembers. */
#define PUT_ALL_OPTIONS \
	((2 * TRIPLANE_PUT_SPAN - 1) & ~(TRIPLANE_PUT_VALUE | TRIPLANE_PUT_REPEATED))

/* "ok", "warning" or "critical". */
const char *level_name(enum triplane_level level);

/* "FROM=TO, FROM=TO", or "". */
int meaning_check_words(const char *words, struct error *error);

/*
 * Copies a text with the words replaced, and says whether any was. A word matches in any case, and
 * between spaces: OB is in "OB DISCHRG". A number matches only a text that is that number.
 */
bool meaning_replace_words(const char *words, const char *text, char out[VALUE_SIZE]);

/* "above N", "below N" and words, with commas between, or "". A bare number is "above N". */
int meaning_check_when(const char *when, struct error *error);

struct limit {
	enum {
		LIMIT_ABOVE,
		LIMIT_BELOW,
		LIMIT_WORD,
	} kind;
	struct number_reading number;
	char word[MEANING_WORDS_SIZE];
};

/* Takes the next limit from a `when` that has passed its check. False at the end. */
bool limit_next(const char **when, struct limit *limit);

/* For LIMIT_WORD. It matches as in meaning_replace_words(). */
bool limit_word_is_in(const struct limit *limit, const char *text);

#endif
