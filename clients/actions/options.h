/*
 * The one table of options. A flag, a member of a JSON payload or of a query, and a line of a
 * sources file are spellings of its rows.
 */
#ifndef TRIPLANE_ACTIONS_OPTIONS_H
#define TRIPLANE_ACTIONS_OPTIONS_H

#include <stdint.h>

#include "clients/common/program.h"
#include "clients/widgets/widget.h"
#include "common/buffer.h"

/* The code of an error that is the fault of what was asked for. */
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
	OPTION_MULTIPLY,
	OPTION_DECIMALS,
	OPTION_WORDS,
	OPTION_WARN,
	OPTION_CRITICAL,
	OPTION_LEVEL,
	OPTION_SPAN,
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

/* Some options, as a const uint8_t *. NULL is none. */
#define OPTION_LIST(...) ((const uint8_t[]){ __VA_ARGS__, OPTION_COUNT })

bool option_listed(const uint8_t *list, enum option_id id);

/* What each action takes, by any way in. The command line adds some. */
#define OPTIONS_OF_SCREEN OPTION_SCREEN, OPTION_PRIORITY, OPTION_DWELL
#define OPTIONS_OF_SURFACE \
	OPTION_AT, OPTION_Z, OPTION_BLEND, OPTION_BLINK, OPTION_TTL, OPTIONS_OF_SCREEN
#define OPTIONS_OF_DRAWING OPTION_NAME, OPTION_SIZE, OPTION_INVERSE, OPTIONS_OF_SURFACE
#define OPTIONS_OF_FONT OPTION_FONT, OPTION_FONT_SIZE, OPTION_BOLD
#define OPTIONS_OF_VALUE OPTION_LABEL, OPTION_UNIT, OPTION_MIN, OPTION_MAX, OPTION_STALE
#define OPTIONS_OF_WIDGET OPTIONS_OF_DRAWING, OPTIONS_OF_FONT, OPTION_BORDER
#define OPTIONS_OF_METER OPTIONS_OF_WIDGET, OPTIONS_OF_VALUE, OPTION_READING
#define OPTIONS_OF_TEXT OPTIONS_OF_WIDGET, OPTION_ALIGN, OPTION_VALIGN, OPTION_NO_WRAP
#define OPTIONS_OF_BAR OPTIONS_OF_METER, OPTION_DIRECTION
#define OPTIONS_OF_GRAPH OPTIONS_OF_METER, OPTION_STYLE, OPTION_POINTS, OPTION_RESET
#define OPTIONS_OF_NOTIFY OPTIONS_OF_DRAWING, OPTIONS_OF_FONT, OPTION_TITLE, OPTION_URGENT
#define OPTIONS_OF_IMAGE OPTIONS_OF_DRAWING, OPTION_SCALE, OPTION_DITHER, OPTION_THRESHOLD
#define OPTIONS_OF_PUT                                                                             \
	OPTIONS_OF_VALUE, OPTION_ICON, OPTION_AS, OPTION_SCREEN, OPTION_MULTIPLY, OPTION_DECIMALS, \
		OPTION_WORDS, OPTION_WARN, OPTION_CRITICAL, OPTION_LEVEL, OPTION_SPAN, OPTION_TTL

/* Where messages and the command line differ. All zeros is the command line. */
struct dialect {
	/* An error says font_size, not --font-size. */
	bool no_dashes;
	/* A reading's value that is too long is cut with no ellipsis. */
	bool no_ellipsis;
	/* What is gone already is no error: of a group's panels, only some may have had it. */
	bool removes_if_present;
	/* Any drawing, not only a notice, removes the later pages of a notice of its name. */
	bool replaces_pages;
	/* Of a screen's priority and dwell, the one that is not given goes back to its default. */
	bool resets_screen;
	/* A graph remembers its place with its looks, and is made again for each value. */
	bool remakes_graph;
	/* A value in a unit that is not the one that a graph remembers leaves no gap. */
	bool skips_wrong_unit;
};

/* All zeros is no options. The strings belong to the caller. */
struct options {
	/* Each option as it was written, "" for a flag, or NULL where it was not given. */
	const char *text[OPTION_COUNT];
	/* Given as null or false: it has its default, whatever is remembered. */
	bool cleared[OPTION_COUNT];
	/* What the text means, where it is a choice or a whole number; otherwise 0. */
	int number[OPTION_COUNT];
	uint32_t ttl_ms, dwell_ms, stale_ms, span_ms;
	double multiply;
	struct widget_range range;
	struct geometry geometry;
	struct dialect dialect;

	/* The command's name, and its words that are not options. */
	const char *command;
	char *const *arguments;
	int argument_count;
};

static inline bool options_has(const struct options *options, enum option_id id)
{
	return options->text[id] != NULL;
}

/* By enum option_id. */
extern const struct program_option option_table[OPTION_COUNT + 1];

/* Of the surface or the reading. */
static inline const char *options_name(const struct options *options)
{
	return options_has(options, OPTION_NAME) ? options->text[OPTION_NAME] : options->command;
}

/* The id for a member's name, such as "font_size" or "wrap", or -1. */
int option_find(const char *member);

struct spelling {
	char text[24];
};

/* An option's name as the user writes it. */
struct spelling options_spell(const struct options *options, enum option_id id);

/* Checks and stores one option. "" clears a reading's multiply, decimals, level or span. */
int options_read(struct options *options, enum option_id id, const char *text, struct error *error);

/* The same, with a usage error that names the option. Those below fail in this way too. */
int options_set(struct options *options, enum option_id id, const char *text, struct error *error);

/*
 * The same for a member that option_find() knows. A flag takes on or off, and NULL clears an option
 * that has not been set.
 */
int options_set_member(struct options *options, const char *member, const char *text,
		       struct error *error);

/* Takes the words of ini_switch(). */
int options_parse_switch(const char *text, int *on, struct error *error);

/* Fails if `id` was given together with any of `others`. */
int options_exclude(const struct options *options, enum option_id id, const uint8_t *others,
		    struct error *error);

/* For what depends on several options. */
int options_check(const struct options *options, struct error *error);
int options_check_range(const struct options *options, double min, double max, struct error *error);

/* Checks the name of a surface, a screen or a font. */
int options_check_name(const char *name, struct error *error);

/* Where the option is given, points `text` at it in `out`, as UTF-8 with no terminal escapes. */
int options_decode(const struct options *options, enum option_id id, struct buffer *out,
		   const char **text, struct error *error);

/* Adds what to do about it to a failure of common/text/decode.h, and is worth -1. */
int options_decode_failure(int result, struct error *error);

#endif
