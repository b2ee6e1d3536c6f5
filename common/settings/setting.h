/* A row of a table of settings, and the kinds of value that any table may use. */
#ifndef TRIPLANE_COMMON_SETTINGS_SETTING_H
#define TRIPLANE_COMMON_SETTINGS_SETTING_H

#include <stdbool.h>
#include <stdint.h>

#include "common/error.h"

struct setting {
	/* SECTION.KEY */
	const char *name;
	const struct value_type *type;
	/* Of its field, in the struct that the table describes. */
	size_t offset, size;
	/* The default, as a user would write it. NULL leaves it to the field's own module. */
	const char *initial;
	/* The range of a number, in the field's unit. */
	int64_t min, max;
	/* The choices, in the order of their enum and ending in NULL. */
	const char *const *words;
	/* A reload applies it. */
	bool reloads;
};

#define SETTING_FIELD(type, member) \
	.offset = offsetof(type, member), .size = sizeof(((type *)0)->member)
#define SETTING_RANGE(low, high) .min = (low), .max = (high)

/* One value, or one item of a list, on its way into a field. */
struct setting_value {
	/* Only the types in daemon/config look inside it. */
	struct config *config;
	const struct setting *setting;
	void *field;
	/* Lives as long as the config, and may be cut up. */
	char *text;
	bool in_file;
};

struct value_type {
	int (*parse)(const struct setting_value *value, struct error *error);
	/* NULL where comparing the fields' bytes will do. */
	bool (*equal)(const void *a, const void *b);
	/* Makes it a list: parse() adds each item to a field that starts as zeros. */
	const char *separators;
	/* It may be empty, and hold any character. */
	bool is_text;
};

/* Into a bool. */
extern const struct value_type value_switch;
/* Into 32 bits: an int, a uint32_t or an enum. */
extern const struct value_type value_integer, value_word, value_ms, value_seconds, value_hertz;
/* Into a size_t. */
extern const struct value_type value_bytes;
/* Into an array of char. */
extern const struct value_type value_array;

/* For writing a type. Each that takes `error` returns -1 when it sets it. */

/* Says that the text is not what was `expected`. */
int value_refuse(const struct setting_value *value, const char *expected, struct error *error);
/* Fills a field of 32 bits, and returns 0. */
int value_put_int(const struct setting_value *value, int64_t number);
/* Against the setting's range, which is shown divided by `scale`, in `unit`. */
int value_check_range(const struct setting_value *value, double number, double scale,
		      const char *unit, struct error *error);
/* The text's index among `words`, which end in NULL. */
int value_find_word(const struct setting_value *value, const char *const *words,
		    struct error *error);

#endif
