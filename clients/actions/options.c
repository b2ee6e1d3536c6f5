#include "clients/actions/options.h"

#include <string.h>
#include <unistr.h>

#include "clients/image/image.h"
#include "common/settings/ini.h"
#include "common/text/decode.h"
#include "common/text/printable.h"
#include "common/value/meaning.h"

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

static const struct choice levels[] = {
	{ "ok", TRIPLANE_LEVEL_OK },
	{ "warning", TRIPLANE_LEVEL_WARNING },
	{ "critical", TRIPLANE_LEVEL_CRITICAL },
	{ 0 },
};

static const struct choice decimals[] = { { "auto", TRIPLANE_DECIMALS_AUTO }, { 0 } };

static int read_range_end(double *end, bool *has_end, const char *text, struct error *error)
{
	bool given = strcmp(text, "auto") != 0, percent;

	*end = 0;
	if (given && number_parse_real(text, end, &percent, error) < 0)
		return -1;
	*has_end = given;
	return 0;
}

static int read_min(void *field, const char *text, struct error *error)
{
	struct widget_range *range = field;

	return read_range_end(&range->min, &range->has_min, text, error);
}

static int read_max(void *field, const char *text, struct error *error)
{
	struct widget_range *range = field;

	return read_range_end(&range->max, &range->has_max, text, error);
}

static int read_name_or_none(void *field, const char *text, struct error *error)
{
	return text[0] ? field_name(field, text, error) : 0;
}

static int read_multiply(void *field, const char *text, struct error *error)
{
	return number_parse_real(text, field, NULL, error);
}

static int read_span(void *field, const char *text, struct error *error)
{
	uint32_t *span_ms = field;

	if (number_parse_duration(text, span_ms, error) < 0)
		return -1;
	return *span_ms && *span_ms < 1000 ? error_set(error, "a span is at least 1 second") : 0;
}

/* Text in an --encoding is left for the daemon to check, once it is decoded. */
static bool is_utf8(const char *text)
{
	return !u8_check((const uint8_t *)text, strlen(text));
}

static int check_words(void *field, const char *text, struct error *error)
{
	(void)field;
	return is_utf8(text) ? meaning_check_words(text, error) : 0;
}

static int check_when(void *field, const char *text, struct error *error)
{
	(void)field;
	return is_utf8(text) ? meaning_check_when(text, error) : 0;
}

static int check_encoding(void *field, const char *name, struct error *error)
{
	struct decoder *decoder =
		decoder_create(&(struct decode_options){ .encoding = name }, error);

	(void)field;
	if (!decoder)
		return -1;
	decoder_destroy(decoder);
	return 0;
}

#define FIELD(member) offsetof(struct options, member)
#define ONE_OF(id, list) .field = FIELD(number[OPTION_##id]), .choices = list
#define BETWEEN(id, low, high) "N", .field = FIELD(number[OPTION_##id]), .min = low, .max = high

/* clang-format off */
const struct program_option option_table[OPTION_COUNT + 1] = {
	[OPTION_LABEL] = { "label", "TEXT", .help = "a name to show with it; '' shows none" },
	[OPTION_TITLE] = { "title", "TEXT", .help = "a heading for the notice" },
	[OPTION_URGENT] = { "urgent", .help = "go before other notices, and blink" },
	[OPTION_UNIT] = { "unit", "TEXT", .help = "shown after the value" },
	[OPTION_ICON] = { "icon", "NAME", read_name_or_none, FIELD(text[OPTION_ICON]),
		.help = "one of those that 'triplane-tiles --icons' lists" },
	[OPTION_AS] = { "as", ONE_OF(AS, choices_reading_style),
		.help = "how to show it (auto: a bar for a percentage or with --max)" },
	[OPTION_MIN] = { "min", "NUMBER|auto", read_min, FIELD(range),
		.help = "the low end of the range" },
	[OPTION_MAX] = { "max", "NUMBER|auto", read_max, FIELD(range),
		.help = "the high end of the range" },
	[OPTION_STALE] = { "stale", "SECONDS", field_duration, FIELD(stale_ms),
		.help = "mark the value as old if no other comes for this long; 0 is never" },
	[OPTION_MULTIPLY] = { "multiply", "NUMBER", read_multiply, FIELD(multiply),
		.help = "multiply the number by this, such as 0.001" },
	[OPTION_DECIMALS] = { "decimals", BETWEEN(DECIMALS, 0, TRIPLANE_MAX_DECIMALS), .choices = decimals,
		.help = "how many digits to show after the point" },
	[OPTION_WORDS] = { "words", "FROM=TO,...", check_words,
		.help = "show other words, such as 'OL=Mains, OB=Battery'" },
	[OPTION_WARN] = { "warn", "WHEN", check_when,
		.help = "when it is a warning, such as 'above 70' or 'below 5, OPEN'" },
	[OPTION_CRITICAL] = { "critical", "WHEN", check_when,
		.help = "when it is critical, which wakes the panel" },
	[OPTION_LEVEL] = { "level", ONE_OF(LEVEL, levels),
		.help = "its level, whatever the value is" },
	[OPTION_SPAN] = { "span", "DURATION", read_span, FIELD(span_ms),
		.help = "show a graph that covers this time, such as 24h" },
	[OPTION_COLUMN] = { "column", "N|NAME",
		.help = "read this column of a CSV table, by its number or its heading" },
	[OPTION_READING] = { "reading", "TEXT",
		.help = "shown in place of the value; '' shows nothing" },
	[OPTION_DIRECTION] = { "direction", ONE_OF(DIRECTION, choices_direction),
		.help = "the way the bar grows (default: along its longer side)" },
	[OPTION_STYLE] = { "style", ONE_OF(STYLE, choices_graph_style),
		.help = "how the values are drawn (default: area)" },
	[OPTION_POINTS] = { "points", BETWEEN(POINTS, 2, WIDGET_MAX_POINTS),
		.help = "how many values span the width" },
	[OPTION_RESET] = { "reset", .help = "forget what was kept, and start afresh" },
	[OPTION_FONT] = { "font", "NAME[:SIZE]", field_name, FIELD(text[OPTION_FONT]),
		.help = "one of those that 'triplane fonts' lists" },
	[OPTION_FONT_SIZE] = { "font-size", BETWEEN(FONT_SIZE, 1, WIDGET_MAX_FONT_SIZE), .choices = choices_font_size,
		.help = "a line's height in pixels, or the largest that fits" },
	[OPTION_BOLD] = { "bold", .help = "use the bold form of the built-in font" },
	[OPTION_ALIGN] = { "align", ONE_OF(ALIGN, choices_align),
		.help = "where lines lie across the box" },
	[OPTION_VALIGN] = { "valign", ONE_OF(VALIGN, choices_valign),
		.help = "where the text lies down the box" },
	[OPTION_NO_WRAP] = { "no-wrap", .help = "cut long lines short" },
	[OPTION_MARQUEE] = { "marquee",
		.help = "keep running, and scroll a line that is too long" },
	[OPTION_SPEED] = { "speed", BETWEEN(SPEED, 1, 1000),
		.help = "of the marquee, in pixels a second" },
	[OPTION_NATIVE] = { "native",
		.help = "use the controller's own characters, on a whole screen" },
	[OPTION_CURSOR] = { "cursor", ONE_OF(CURSOR, cursors),
		.help = "the hardware cursor of native text" },
	[OPTION_SCALE] = { "scale", ONE_OF(SCALE, choices_scale),
		.help = "how it meets its box (auto: shrink only if too large)" },
	[OPTION_DITHER] = { "dither", ONE_OF(DITHER, choices_dither),
		.help = "how greys become dots" },
	[OPTION_THRESHOLD] = { "threshold", BETWEEN(THRESHOLD, 1, 255),
		.help = "greys below this, of 255, are ink; no dither" },
	[OPTION_FPS] = { "fps", BETWEEN(FPS, 1, 1000), .help = "play at so many frames a second" },
	[OPTION_ONCE] = { "once", .help = "do not repeat" },
	[OPTION_INVERSE] = { "inverse", .help = "swap ink and blank" },
	[OPTION_BORDER] = { "border", .help = "draw a frame round it" },
	[OPTION_ENCODING] = { "encoding", "NAME", check_encoding,
		.help = "of the text, such as gbk, big5 or latin-1 (default: UTF-8)" },
	[OPTION_INK] = { "ink", ONE_OF(INK, inks),
		.help = "what drawing does to a pixel (default: set)" },
	[OPTION_FILL] = { "fill", .help = "fill the shape" },
	[OPTION_ALL] = { "all", .help = "all that are yours" },
	[OPTION_AUTO] = { "auto", .help = "let the screens take turns again" },
	[OPTION_NEXT] = { "next", .help = "go to the next screen" },
	[OPTION_PREVIOUS] = { "previous", .help = "go to the previous screen" },
	[OPTION_FORMAT] = { "format", ONE_OF(FORMAT, formats),
		.help = "the kind of file (default: by its name)" },
	[OPTION_GLASS] = { "glass", .help = "read the simulated glass rather than the scene" },
	[OPTION_DARK] = { "dark", .help = "take the dark phase of the blink" },
	[OPTION_CAPTION] = { "caption", "TEXT", .help = "lines to show under the picture" },
	[OPTION_CLAIM] = { "claim",
		.help = "keep keys from switching screens, or from leaving --screen" },
	[OPTION_JSON] = { "json", .help = "print JSON" },
	[OPTION_NAME] = { "name", "NAME", field_name, FIELD(text[OPTION_NAME]),
		.help = "the surface to make or replace (default: the command)" },
	[OPTION_AT] = { "at", "X,Y|ANCHOR", field_position, FIELD(geometry),
		.help = "such as 8,16 or 50%,-4 or center or bottom-right" },
	[OPTION_SIZE] = { "size", "WxH", field_size, FIELD(geometry),
		.help = "such as 64x16 or 50%xauto or 100%x100%-20" },
	[OPTION_Z] = { "z", BETWEEN(Z, INT32_MIN, INT32_MAX),
		.help = "higher is on top (default: 0)" },
	[OPTION_BLEND] = { "blend", ONE_OF(BLEND, choices_blend),
		.help = "how it mixes with what is under it (default: opaque)" },
	[OPTION_BLINK] = { "blink", .help = "make it blink" },
	[OPTION_NO_BLINK] = { "no-blink", .help = "stop it blinking" },
	[OPTION_HIDDEN] = { "hidden", .help = "leave it unseen until 'triplane show'" },
	[OPTION_TTL] = { "ttl", "SECONDS", field_duration, FIELD(ttl_ms),
		.help = "remove it after this long, such as 5, 500ms or 2m; 0 is never" },
	[OPTION_SCREEN] = { "screen", "NAME", read_name_or_none, FIELD(text[OPTION_SCREEN]),
		.help = "the screen that it is on" },
	[OPTION_PRIORITY] = { "priority", BETWEEN(PRIORITY, 0, 255), .choices = choices_priority,
		.help = "of the screen; the highest in use take turns" },
	[OPTION_DWELL] = { "dwell", "SECONDS", field_duration, FIELD(dwell_ms),
		.help = "how long the screen's turn lasts" },
	[OPTION_SERVER] = { "server", "PATH|[tls://]HOST:PORT",
		.help = "the daemon (default: $TRIPLANE_SERVER, or its usual socket)" },
	[OPTION_HELP] = PROGRAM_HELP_OPTION,
	[OPTION_VERSION] = PROGRAM_VERSION_OPTION,
};
/* clang-format on */

bool option_listed(const uint8_t *list, enum option_id id)
{
	for (; list && *list != OPTION_COUNT; list++)
		if (*list == id)
			return true;
	return false;
}

int option_find(const char *member)
{
	const struct program_option *option;
	struct spelling name;

	snprintf(name.text, sizeof(name.text), "%s", strcmp(member, "wrap") ? member : "no-wrap");
	for (char *at = name.text; (at = strchr(at, '_'));)
		*at = '-';
	option = program_option_find(option_table, name.text, strlen(name.text));
	return option ? (int)(option - option_table) : -1;
}

struct spelling options_spell(const struct options *options, enum option_id id)
{
	bool is_member = options->dialect.no_dashes;
	struct spelling name;

	snprintf(name.text, sizeof(name.text), "%s%s", is_member ? "" : "--",
		 is_member && id == OPTION_NO_WRAP ? "wrap" : option_table[id].name);
	for (char *at = name.text; is_member && (at = strchr(at, '-'));)
		*at = '_';
	return name;
}

static int blame(const struct options *options, enum option_id id, struct error *error)
{
	error_format_context(error, "%s", options_spell(options, id).text);
	return as_usage_error(error);
}

int options_read(struct options *options, enum option_id id, const char *text, struct error *error)
{
	options->cleared[id] =
		!text[0] && option_listed(OPTION_LIST(OPTION_MULTIPLY, OPTION_DECIMALS,
						      OPTION_LEVEL, OPTION_SPAN),
					  id);
	if (!options->cleared[id] &&
	    program_option_read(&option_table[id], options, text, error) < 0)
		return -1;
	options->text[id] = options->cleared[id] ? NULL : text;
	return 0;
}

int options_set(struct options *options, enum option_id id, const char *text, struct error *error)
{
	return options_read(options, id, text, error) < 0 ? blame(options, id, error) : 0;
}

int options_parse_switch(const char *text, int *on, struct error *error)
{
	*on = ini_switch(text);
	return *on < 0 ? usage_error(error, "'%.40s' is neither on nor off", text) : 0;
}

int options_set_member(struct options *options, const char *member, const char *text,
		       struct error *error)
{
	enum option_id id = option_find(member);
	int on;

	if (text && !program_option_has_value(&option_table[id])) {
		if (options_parse_switch(text, &on, error) < 0)
			return blame(options, id, error);
		text = on != (strcmp(member, "wrap") == 0) ? "" : NULL;
	}
	options->cleared[id] = !text;
	return text ? options_set(options, id, text, error) : 0;
}

int options_exclude(const struct options *options, enum option_id id, const uint8_t *others,
		    struct error *error)
{
	for (; options_has(options, id) && *others != OPTION_COUNT; others++)
		if (options_has(options, *others))
			return usage_error(error, "%s does not go with %s; leave one out",
					   options_spell(options, *others).text,
					   options_spell(options, id).text);
	return 0;
}

int options_check_range(const struct options *options, double min, double max, struct error *error)
{
	if (min >= max)
		return usage_error(error, "the range from %g to %g is empty; put %s below %s", min,
				   max, options_spell(options, OPTION_MIN).text,
				   options_spell(options, OPTION_MAX).text);
	return 0;
}

int options_check(const struct options *options, struct error *error)
{
	const struct widget_range *range = &options->range;
	const char *screen = options->text[OPTION_SCREEN];

	if ((!screen || !screen[0]) &&
	    (options_has(options, OPTION_PRIORITY) || options_has(options, OPTION_DWELL)))
		return usage_error(error, "only a screen has a priority or a dwell; add %s",
				   options_spell(options, OPTION_SCREEN).text);
	if (options->number[OPTION_DITHER] > IMAGE_DITHER_THRESHOLD &&
	    options_exclude(options, OPTION_DITHER, OPTION_LIST(OPTION_THRESHOLD), error) < 0)
		return -1;
	if (range->has_min && range->has_max)
		return options_check_range(options, range->min, range->max, error);
	return 0;
}

int options_check_name(const char *name, struct error *error)
{
	return field_name(&name, name, error) < 0 ? as_usage_error(error) : 0;
}

int options_decode_failure(int result, struct error *error)
{
	struct error cause = *error;

	if (result != DECODE_INVALID)
		return -1;
	return error_set(error,
			 "%.400s; name its encoding with --encoding, such as gbk, big5 or latin-1",
			 cause.text);
}

int options_decode(const struct options *options, enum option_id id, struct buffer *out,
		   const char **text, struct error *error)
{
	const char *given = options->text[id];
	int result;

	if (!given)
		return 0;
	result = decode_text(given, strlen(given), options->text[OPTION_ENCODING], out, error);
	if (result < 0) {
		options_decode_failure(result, error);
		return error_context(error, "%s", options_spell(options, id).text);
	}
	out->size = printable_strip((char *)out->data);
	*text = (const char *)out->data;
	return 0;
}
