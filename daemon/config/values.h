/* The kinds of value that only the daemon's own table of settings has. */
#ifndef TRIPLANE_CONFIG_VALUES_H
#define TRIPLANE_CONFIG_VALUES_H

#include "daemon/config/settings.h"

/* Into 32 bits. */
extern const struct value_type value_rotation, value_mode, value_log_level, value_repair_interval;
extern const struct value_type value_night_contrast;
/* Into a struct model, a struct calibration and a struct night_hours. */
extern const struct value_type value_model, value_calibration, value_night;
/* Into a string. Folders are joined with colons. */
extern const struct value_type value_text, value_path, value_folders;
/* Into a struct config_list. */
extern const struct value_type value_names, value_addresses;

#endif
