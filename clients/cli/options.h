/* Every option of every command, and what a command line or a line of a batch asks for. */
#ifndef TRIPLANE_CLI_OPTIONS_H
#define TRIPLANE_CLI_OPTIONS_H

#include <stdint.h>

#include "clients/common/program.h"
#include "clients/widgets/widget.h"

/* The code of an error that is the command line's fault. */
#define ERROR_USAGE (-1)
#define usage_error(error, ...) error_set_code(error, ERROR_USAGE, __VA_ARGS__)

/* Makes one of an error that is already set, and is worth -1. */
static inline int as_usage_error(struct error *error)
{
	error->code = ERROR_USAGE;
	return -1;
}

/* In the order of --help. */
enum option_id {
	OPTION_LABEL,
	OPTION_TITLE,
	OPTION_URGENT,
	OPTION_UNIT,
	OPTION_ICON,
	OPTION_AS,
	OPTION_MIN,
	OPTION_MAX,
	OPTION_STALE,
	OPTION_COLUMN,
	OPTION_READING,
	OPTION_DIRECTION,
	OPTION_STYLE,
	OPTION_POINTS,
	OPTION_RESET,
	OPTION_FONT,
	OPTION_FONT_SIZE,
	OPTION_BOLD,
	OPTION_ALIGN,
	OPTION_VALIGN,
	OPTION_NO_WRAP,
	OPTION_MARQUEE,
	OPTION_SPEED,
	OPTION_NATIVE,
	OPTION_CURSOR,
	OPTION_SCALE,
	OPTION_DITHER,
	OPTION_THRESHOLD,
	OPTION_FPS,
	OPTION_ONCE,
	OPTION_INVERSE,
	OPTION_BORDER,
	OPTION_ENCODING,
	OPTION_INK,
	OPTION_FILL,
	OPTION_ALL,
	OPTION_AUTO,
	OPTION_NEXT,
	OPTION_PREVIOUS,
	OPTION_FORMAT,
	OPTION_GLASS,
	OPTION_DARK,
	OPTION_CAPTION,
	OPTION_CLAIM,
	OPTION_JSON,
	OPTION_NAME,
	OPTION_AT,
	OPTION_SIZE,
	OPTION_Z,
	OPTION_BLEND,
	OPTION_BLINK,
	OPTION_NO_BLINK,
	OPTION_HIDDEN,
	OPTION_TTL,
	OPTION_SCREEN,
	OPTION_PRIORITY,
	OPTION_DWELL,
	OPTION_SERVER,
	OPTION_HELP,
	OPTION_VERSION,
	OPTION_COUNT,
};

/* A set of options is a mask of these. */
#define OPTION(name) (UINT64_C(1) << OPTION_##name)

/* All zeros is no options. The strings belong to the caller. */
struct options {
	/* Each option as it was written, "" for a flag, or NULL where it was not given. */
	const char *text[OPTION_COUNT];
	/* What that means, where it is a choice or a whole number; otherwise 0. */
	int number[OPTION_COUNT];
	uint32_t ttl_ms, dwell_ms, stale_ms;
	struct widget_range range;
	struct geometry geometry;

	/* The command's name, and its words that are not options. */
	const char *command;
	char *const *arguments;
	int argument_count;
};

static inline bool options_has(const struct options *options, enum option_id id)
{
	return options->text[id] != NULL;
}

/* For --as. */

/* By enum option_id. */
extern const struct program_option option_table[OPTION_COUNT + 1];

static inline const char *option_name(enum option_id id)
{
	return option_table[id].name;
}

/* Checks and stores one option. Returns 0, or -1 with a usage error. */
int options_set(struct options *options, enum option_id id, const char *text, struct error *error);

/* A usage error if `id` was given together with any of `others`. */
int options_exclude(const struct options *options, enum option_id id, uint64_t others,
		    struct error *error);

/* Checks the name of a surface, a screen or a font. */
int options_check_name(const char *name, struct error *error);

/* A usage error unless `min` is below `max`, or either is NAN. */
int options_check_range(double min, double max, struct error *error);

#endif
