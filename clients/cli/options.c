/* The table of options, which drives their parsing and their help. */
#include "clients/cli/options.h"

#include <string.h>

#include "clients/common/choice.h"
#include "clients/image/image.h"
#include "common/decode.h"
#include "common/number.h"
#include "common/printable.h"

#define HELP_COLUMN 24

enum value_type {
	VALUE_NONE,
	VALUE_TEXT,
	VALUE_NAME,
	VALUE_ENCODING,
	/* One of the choices or, where the option has a range, a whole number. */
	VALUE_NUMBER,
	VALUE_REAL,
	VALUE_TIME,
	VALUE_POSITION,
	VALUE_SIZE,
};

struct option {
	const char *name, *help;
	enum value_type type;
	/* Stands for the value in help, beside any choices. */
	const char *placeholder;
	const struct choice *choices;
	int32_t min, max;
};

static const struct choice styles[] = {
	{ "area", GRAPH_AREA },
	{ "line", GRAPH_LINE },
	{ "bars", GRAPH_BARS },
	{ 0 },
};

static const struct choice cursors[] = {
	{ "none", TRIPLANE_CURSOR_NONE },
	{ "line", TRIPLANE_CURSOR_LINE },
	{ "block", TRIPLANE_CURSOR_BLOCK },
	{ "blinking-line", TRIPLANE_CURSOR_LINE | TRIPLANE_CURSOR_BLINK },
	{ "blinking-block", TRIPLANE_CURSOR_BLOCK | TRIPLANE_CURSOR_BLINK },
	{ 0 },
};

static const struct choice inks[] = {
	{ "set", TRIPLANE_INK_SET },
	{ "clear", TRIPLANE_INK_CLEAR },
	{ "invert", TRIPLANE_INK_INVERT },
	{ "copy", TRIPLANE_INK_COPY },
	{ 0 },
};

static const struct choice formats[] = {
	{ "png", IMAGE_FORMAT_PNG },
	{ "pbm", IMAGE_FORMAT_PBM },
	{ 0 },
};

#define ONE_OF(choices) VALUE_NUMBER, NULL, choices
#define BETWEEN(min, max) VALUE_NUMBER, "N", NULL, min, max
#define FLAG .type = VALUE_NONE

/* clang-format off */
static const struct option table[OPTION_COUNT] = {
	[OPTION_LABEL] = { "label", "a name to show with it", .type = VALUE_TEXT, "TEXT" },
	[OPTION_TITLE] = { "title", "a heading for the notice", .type = VALUE_TEXT, "TEXT" },
	[OPTION_URGENT] = { "urgent", "go before other notices, and blink", FLAG },
	[OPTION_UNIT] = { "unit", "shown after the value", .type = VALUE_TEXT, "TEXT" },
	[OPTION_MIN] = { "min", "the low end of the range", .type = VALUE_REAL, "NUMBER" },
	[OPTION_MAX] = { "max", "the high end of the range", .type = VALUE_REAL, "NUMBER" },
	[OPTION_READING] = { "reading", "shown in place of the value; '' shows nothing",
		.type = VALUE_TEXT, "TEXT" },
	[OPTION_DIRECTION] = { "direction", "the way the bar grows (default: along its longer side)",
		.type = ONE_OF(choices_direction) },
	[OPTION_STYLE] = { "style", "how the values are drawn (default: area)",
		.type = ONE_OF(styles) },
	[OPTION_POINTS] = { "points", "how many values span the width",
		.type = BETWEEN(2, WIDGET_MAX_POINTS) },
	[OPTION_RESET] = { "reset", "forget what was kept, and start afresh", FLAG },
	[OPTION_FONT] = { "font", "one of those that 'triplane fonts' lists",
		.type = VALUE_NAME, "NAME[:SIZE]" },
	[OPTION_FONT_SIZE] = { "font-size", "a line's height in pixels, or the largest that fits",
		.type = VALUE_NUMBER, "N", choices_font_size, 1, WIDGET_MAX_FONT_SIZE },
	[OPTION_BOLD] = { "bold", "use the bold form of the built-in font", FLAG },
	[OPTION_ALIGN] = { "align", "where lines lie across the box",
		.type = ONE_OF(choices_align) },
	[OPTION_VALIGN] = { "valign", "where the text lies down the box",
		.type = ONE_OF(choices_valign) },
	[OPTION_NO_WRAP] = { "no-wrap", "cut long lines short", FLAG },
	[OPTION_MARQUEE] = { "marquee", "keep running, and scroll a line that is too long", FLAG },
	[OPTION_SPEED] = { "speed", "of the marquee, in pixels a second", .type = BETWEEN(1, 1000) },
	[OPTION_NATIVE] = { "native", "use the controller's own characters, on a whole screen", FLAG },
	[OPTION_CURSOR] = { "cursor", "the hardware cursor of native text",
		.type = ONE_OF(cursors) },
	[OPTION_SCALE] = { "scale", "how it meets its box (auto: shrink only if too large)",
		.type = ONE_OF(choices_scale) },
	[OPTION_DITHER] = { "dither", "how greys become dots",
		.type = ONE_OF(choices_dither) },
	[OPTION_THRESHOLD] = { "threshold", "greys below this, of 255, are ink; no dither",
		.type = BETWEEN(1, 255) },
	[OPTION_FPS] = { "fps", "play at so many frames a second", .type = BETWEEN(1, 1000) },
	[OPTION_ONCE] = { "once", "do not repeat", FLAG },
	[OPTION_INVERSE] = { "inverse", "swap ink and blank", FLAG },
	[OPTION_BORDER] = { "border", "draw a frame round it", FLAG },
	[OPTION_ENCODING] = { "encoding", "of the text, such as gbk, big5 or latin-1 (default: UTF-8)",
		.type = VALUE_ENCODING, "NAME" },
	[OPTION_INK] = { "ink", "what drawing does to a pixel (default: set)",
		.type = ONE_OF(inks) },
	[OPTION_FILL] = { "fill", "fill the shape", FLAG },
	[OPTION_ALL] = { "all", "every kept surface, or every one on --screen", FLAG },
	[OPTION_AUTO] = { "auto", "let the screens take turns again", FLAG },
	[OPTION_NEXT] = { "next", "go to the next screen", FLAG },
	[OPTION_PREVIOUS] = { "previous", "go to the previous screen", FLAG },
	[OPTION_FORMAT] = { "format", "the kind of file (default: by its name)",
		.type = ONE_OF(formats) },
	[OPTION_GLASS] = { "glass", "read the simulated glass rather than the scene", FLAG },
	[OPTION_DARK] = { "dark", "take the dark phase of the blink", FLAG },
	[OPTION_CAPTION] = { "caption", "lines to show under the picture", .type = VALUE_TEXT, "TEXT" },
	[OPTION_CLAIM] = { "claim", "keep keys from switching screens, or from leaving --screen", FLAG },
	[OPTION_JSON] = { "json", "print JSON", FLAG },
	[OPTION_NAME] = { "name", "the surface to make or replace (default: the command)",
		.type = VALUE_NAME, "NAME" },
	[OPTION_AT] = { "at", "such as 8,16 or 50%,-4 or center or bottom-right",
		.type = VALUE_POSITION, "X,Y|ANCHOR" },
	[OPTION_SIZE] = { "size", "such as 64x16 or 50%xauto or 100%x100%-20",
		.type = VALUE_SIZE, "WxH" },
	[OPTION_Z] = { "z", "higher is on top (default: 0)", .type = BETWEEN(INT32_MIN, INT32_MAX) },
	[OPTION_BLEND] = { "blend", "how it mixes with what is under it (default: opaque)",
		.type = ONE_OF(choices_blend) },
	[OPTION_BLINK] = { "blink", "make it blink", FLAG },
	[OPTION_NO_BLINK] = { "no-blink", "stop it blinking", FLAG },
	[OPTION_HIDDEN] = { "hidden", "leave it unseen until 'triplane show'", FLAG },
	[OPTION_TTL] = { "ttl", "remove it after this long, such as 5, 500ms or 2m; 0 is never",
		.type = VALUE_TIME, "SECONDS" },
	[OPTION_SCREEN] = { "screen", "the screen (default: every screen)",
		.type = VALUE_NAME, "NAME" },
	[OPTION_PRIORITY] = { "priority", "of the screen; the highest in use take turns",
		.type = VALUE_NUMBER, "N", choices_priority, 0, 255 },
	[OPTION_DWELL] = { "dwell", "how long the screen's turn lasts", .type = VALUE_TIME, "SECONDS" },
	[OPTION_SERVER] = { "server", "the daemon (default: $TRIPLANE_SERVER, or its usual socket)",
		.type = VALUE_TEXT, "PATH|HOST:PORT" },
	[OPTION_HELP] = { "help", "show this help", FLAG },
	[OPTION_VERSION] = { "version", "show the version", FLAG },
};
/* clang-format on */

_Static_assert(OPTION_COUNT <= 64, "a set of options is a 64-bit mask");

int option_find(const char *name, size_t size)
{
	for (int id = 0; id < OPTION_COUNT; id++)
		if (strncmp(table[id].name, name, size) == 0 && table[id].name[size] == '\0')
			return id;
	return -1;
}

const char *option_name(enum option_id id)
{
	return table[id].name;
}

bool option_takes_value(enum option_id id)
{
	return table[id].type != VALUE_NONE;
}

void option_print_help(FILE *out, enum option_id id)
{
	char value[128];
	int width = fprintf(
		out, "  --%s%s%s", table[id].name, option_takes_value(id) ? " " : "",
		choice_describe(value, sizeof(value), table[id].placeholder, table[id].choices));

	if (width > HELP_COLUMN - 2) {
		fputc('\n', out);
		width = 0;
	}
	fprintf(out, "%*s%s\n", HELP_COLUMN - width, "", table[id].help);
}

int options_check_name(const char *name, struct error *error)
{
	size_t size = strlen(name);

	if (size == 0 || size > TRIPLANE_MAX_NAME || !printable_check(name, size))
		return usage_error(error,
				   "'%.40s' is not a name; use 1 to %d bytes of printable UTF-8",
				   name, TRIPLANE_MAX_NAME);
	return 0;
}

static int parse_range_end(struct widget_range *range, enum option_id id, const char *text,
			   struct error *error)
{
	bool percent;

	if (number_parse_real(text, id == OPTION_MIN ? &range->min : &range->max, &percent, error) <
	    0)
		return -1;
	*(id == OPTION_MIN ? &range->has_min : &range->has_max) = true;
	return 0;
}

static int check_encoding(const char *name, struct error *error)
{
	struct decoder *decoder =
		decoder_create(&(struct decode_options){ .encoding = name }, error);

	if (!decoder)
		return -1;
	decoder_destroy(decoder);
	return 0;
}

static int parse_value(struct options *options, enum option_id id, const char *text,
		       struct error *error)
{
	uint32_t ms;
	int number;

	switch (table[id].type) {
	case VALUE_NAME:
		/* The empty screen is every screen. */
		return id == OPTION_SCREEN && !text[0] ? 0 : options_check_name(text, error);
	case VALUE_ENCODING:
		return check_encoding(text, error);
	case VALUE_NUMBER:
		if (choice_parse(table[id].choices, table[id].min, table[id].max, text, &number,
				 error) < 0)
			return -1;
		options->number[id] = number;
		return 0;
	case VALUE_REAL:
		return parse_range_end(&options->range, id, text, error);
	case VALUE_TIME:
		if (number_parse_duration(text, &ms, error) < 0)
			return -1;
		options->number[id] = ms;
		return 0;
	case VALUE_POSITION:
		return geometry_parse_position(&options->geometry, text, error);
	case VALUE_SIZE:
		return geometry_parse_size(&options->geometry, text, error);
	default:
		return 0;
	}
}

int options_set(struct options *options, enum option_id id, const char *text, struct error *error)
{
	if (parse_value(options, id, text, error) < 0) {
		error->code = ERROR_USAGE;
		return error_context(error, "--%s", table[id].name);
	}
	options->text[id] = text;
	return 0;
}

int options_exclude(const struct options *options, enum option_id id, uint64_t others,
		    struct error *error)
{
	if (!options_has(options, id))
		return 0;
	for (int other = 0; other < OPTION_COUNT; other++)
		if ((others >> other & 1) && options_has(options, other))
			return usage_error(error, "--%s does not go with --%s; leave one out",
					   table[other].name, table[id].name);
	return 0;
}
