/* The daemon's settings, from its defaults, its config file and its command line, in that order. */
#ifndef TRIPLANE_CONFIG_CONFIG_H
#define TRIPLANE_CONFIG_CONFIG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/error.h"
#include "common/log.h"
#include "daemon/config/options.h"
#include "daemon/fonts/fonts.h"
#include "daemon/panel/config.h"

enum {
	CONFIG_LIST_MAX = 16
};

struct config_list {
	const char *items[CONFIG_LIST_MAX];
	size_t count;
};

struct listen_config {
	const char *socket;
	uint32_t socket_mode;
	/* address_parse() takes each. */
	struct config_list tcp, tls;
	const char *token_file, *cert_file, *key_file;
};

/* limits.glyph_cache is in struct fonts_config. */
struct limits_config {
	uint32_t clients, surfaces, client_surfaces, screens, readings;
	size_t owner_output_bytes, pending_bytes;
	size_t memory_bytes, client_memory_bytes, message_bytes, text_bytes, output_bytes;
	uint32_t hello_timeout_ms, tcp_timeout_ms;
};

/*
 * For a touch at (x, y), each from 0 to 1 across the device's range, the place on the unrotated
 * glass, from 0 to 1 too, is (m[0] x + m[1] y + m[2], m[3] x + m[4] y + m[5]).
 */
struct calibration {
	double matrix[6];
};

struct input_config {
	/* Each a path, if it starts with a slash, or else a device's name. */
	struct config_list devices;
	/* The identity unless it is set. */
	struct calibration calibration;
};

/* In minutes after local midnight. There is no night if they are equal. */
struct night_hours {
	int from_minute, until_minute;
};

enum {
	NIGHT_CONTRAST_OFF = -1
};

struct blanking_config {
	/* 0 is never. */
	uint32_t after_ms;
	bool wake_on_draw;
	/* In percent, or NIGHT_CONTRAST_OFF. */
	int night_contrast;
	uint32_t night_wake_ms;
};

/* A string is NULL where its setting is empty, and lives as long as the config. */
struct config {
	/* The file that was read, if any. */
	const char *path;

	/* Resolved, and with --trace in it. */
	struct panel_config panel;
	struct blanking_config blanking;
	struct night_hours night;
	uint32_t dwell_ms, alarm_dwell_ms;
	struct fonts_config fonts;
	struct listen_config listen;
	/* As they were written. daemon/server/access.c finds whom they name. */
	struct config_list draw_only;
	const char *state_dir;
	struct limits_config limits;
	struct input_config input;
	enum log_level log_level;

	struct config_private *private;
};

/*
 * Reads the file that `options` names, or else the default one if it exists, and applies the
 * command line over it. Opens nothing else. NULL on the first mistake, whose file, line and key
 * the error names. To reload, call it again with the same options.
 */
struct config *config_load(const struct options *options, struct error *error);

/* The same for a file that is in memory; options->config_path only names it. */
struct config *config_parse(const void *data, size_t size, const struct options *options,
			    struct error *error);

void config_destroy(struct config *config);

/* Names each setting that was given, and that belongs to another controller than the panel's. */
void config_log_warnings(const struct config *config, struct log *log);

/* Whether any setting whose name starts with `prefix`, such as "fonts.", differs. */
bool config_differs(const struct config *a, const struct config *b, const char *prefix);

/*
 * Whether `next` differs from the config that the daemon started with in settings that a reload
 * cannot apply. If so, `keys` lists them: "panel.model, pins.a0".
 */
bool config_needs_restart(const struct config *started, const struct config *next, char *keys,
			  size_t keys_size);

#endif
