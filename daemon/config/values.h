/* The kinds of value that a setting can have, and how each is written. */
#ifndef TRIPLANE_CONFIG_VALUES_H
#define TRIPLANE_CONFIG_VALUES_H

#include "daemon/config/settings.h"

/* One value, or one item of a list, on its way into a field. */
struct value {
	struct config *config;
	const struct setting *setting;
	void *field;
	/* Lives as long as the config, and may be cut up. */
	char *text;
	bool in_file;
};

struct value_type {
	int (*parse)(const struct value *value, struct error *error);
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
extern const struct value_type value_integer, value_word, value_ms, value_seconds, value_hertz,
	value_crystal, value_rotation, value_memory, value_mode, value_pin, value_log_level;
/* Into a size_t. */
extern const struct value_type value_bytes;
/* Into the data pins of a struct bus_config, a struct model and a struct calibration. */
extern const struct value_type value_data_pins, value_model, value_calibration;

/* Into an array of char. */
extern const struct value_type value_array;
/* Into a string. Folders are joined with colons. */
extern const struct value_type value_text, value_path, value_folders;
/* Into a struct config_list. */
extern const struct value_type value_names, value_addresses;

/* Cuts the space off both ends, the no-break space of pasted text included. */
char *value_trim(char *text);

#endif
