#include "clients/mqtt/members.h"

#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "clients/mqtt/base64.h"
#include "common/number.h"
#include "common/printable.h"

#define TEXT (1u << COMMAND_TEXT)
#define BAR (1u << COMMAND_BAR)
#define NOTIFY (1u << COMMAND_NOTIFY)
#define IMAGE (1u << COMMAND_IMAGE)
#define REMOVE (1u << COMMAND_REMOVE)
#define SCREEN (1u << COMMAND_SCREEN)
#define BACKLIGHT (1u << COMMAND_BACKLIGHT)
#define WIDGETS (TEXT | BAR | NOTIFY)
#define SURFACES (WIDGETS | IMAGE)

/* Each reads `text` into the field that its row names. */
typedef int reader(void *field, const char *text, struct error *error);

/* The position of a word in a list such as "a, b, c". */
static int choose(const char *words, const char *text, struct error *error)
{
	const char *word = words;

	for (int index = 0; *word; index++) {
		size_t length = strcspn(word, ",");

		if (strlen(text) == length && strncasecmp(word, text, length) == 0)
			return index;
		word += length + strspn(word + length, ", ");
	}
	return error_set(error, "'%.40s' is not one of %s", text, words);
}

static int read_string(void *field, const char *text, struct error *error)
{
	(void)error;
	*(const char **)field = text;
	return 0;
}

static int read_name(void *field, const char *text, struct error *error)
{
	if (!*text || strlen(text) > COMMAND_MAX_NAME || !printable_check(text, strlen(text)))
		return error_set(error, "a name has 1 to %d bytes and no control characters",
				 COMMAND_MAX_NAME);
	return read_string(field, text, error);
}

static int read_screen(void *field, const char *text, struct error *error)
{
	return *text ? read_name(field, text, error) : 0;
}

static int read_flag(void *field, const char *text, struct error *error)
{
	int index = choose("on, off, true, false, 1, 0", text, error);

	*(bool *)field = index % 2 == 0;
	return MIN(index, 0);
}

static int read_negated(void *field, const char *text, struct error *error)
{
	int result = read_flag(field, text, error);

	*(bool *)field = !*(bool *)field;
	return result;
}

static int read_integer(int *field, const char *text, int min, int max, struct error *error)
{
	int64_t number;

	if (number_parse_integer(text, min, max, &number, error) < 0)
		return -1;
	*field = (int)number;
	return 0;
}

static int read_z(void *field, const char *text, struct error *error)
{
	return read_integer(field, text, INT32_MIN, INT32_MAX, error);
}

static int read_threshold(void *field, const char *text, struct error *error)
{
	return read_integer(field, text, 1, 255, error);
}

static int read_font_size(void *field, const char *text, struct error *error)
{
	*(int *)field = WIDGET_FONT_FIT;
	if (strcasecmp(text, "fit") == 0)
		return 0;
	return read_integer(field, text, 1, WIDGET_MAX_FONT_SIZE, error);
}

static int read_priority(void *field, const char *text, struct error *error)
{
	static const int levels[] = { TRIPLANE_PRIORITY_HIDDEN, TRIPLANE_PRIORITY_BACKGROUND,
				      TRIPLANE_PRIORITY_NORMAL, TRIPLANE_PRIORITY_FOREGROUND,
				      TRIPLANE_PRIORITY_ALERT };
	int index;

	if (*text >= '0' && *text <= '9')
		return read_integer(field, text, 0, 255, error);
	index = choose("hidden, background, normal, foreground, alert", text, error);
	*(int *)field = levels[MAX(index, 0)];
	return MIN(index, 0);
}

static int read_duration(void *field, const char *text, struct error *error)
{
	return number_parse_duration(text, field, error);
}

static int read_number(double *value, const char *text, bool *percent, struct error *error)
{
	if (number_parse_real(text, value, percent, error) < 0)
		return -1;
	return fabs(*value) > FLT_MAX ? error_set(error, "%g is too large to show", *value) : 0;
}

static int read_limit(void *field, const char *text, struct error *error)
{
	return read_number(field, text, NULL, error);
}

/* A percentage is a share of the range, unless that is itself in percent. */
static int read_value(void *field, const char *text, struct error *error)
{
	struct widget *bar = field;
	double span = bar->range.max - bar->range.min;
	bool percent;

	if (span <= 0)
		return error_set(error, "its range from %g to %g is empty; put min below max",
				 bar->range.min, bar->range.max);
	if (read_number(&bar->value, text, &percent, error) < 0)
		return -1;
	if (percent && !(bar->unit && strcmp(bar->unit, "%") == 0))
		bar->value = bar->range.min + bar->value * (span / 100);
	return 0;
}

static int read_position(void *field, const char *text, struct error *error)
{
	return geometry_parse_position(field, text, error);
}

static int read_size(void *field, const char *text, struct error *error)
{
	return geometry_parse_size(field, text, error);
}

static int read_blend(void *field, const char *text, struct error *error)
{
	*(int *)field = choose("opaque, or, xor", text, error);
	return MIN(*(int *)field, 0);
}

static int read_direction(void *field, const char *text, struct error *error)
{
	int index = choose("right, left, up, down", text, error);

	*(enum bar_direction *)field = BAR_RIGHT + index;
	return MIN(index, 0);
}

/* `unit` is the flag for the middle one of the three words. */
static int read_alignment(unsigned int *flags, const char *words, unsigned int unit,
			  const char *text, struct error *error)
{
	int index = choose(words, text, error);

	*flags = (*flags & ~(3 * unit)) | MAX(index, 0) * unit;
	return MIN(index, 0);
}

static int read_align(void *field, const char *text, struct error *error)
{
	return read_alignment(field, "left, center, right", TRIPLANE_TEXT_CENTER, text, error);
}

static int read_valign(void *field, const char *text, struct error *error)
{
	return read_alignment(field, "top, middle, bottom", TRIPLANE_TEXT_MIDDLE, text, error);
}

static int read_scale(void *field, const char *text, struct error *error)
{
	return image_parse_scale(text, field, error);
}

static int read_dither(void *field, const char *text, struct error *error)
{
	return image_parse_dither(text, field, error);
}

static int read_image(void *field, const char *text, struct error *error)
{
	return base64_decode(text, field, error);
}

#define FIELD(name) offsetof(struct command, name)

/* They are read in this order, whatever the payload's: a bar's value needs its range. */
static const struct member {
	const char *name;
	unsigned int kinds;
	reader *read;
	size_t field;
	/* Of a bool to set when the member is given, or 0. */
	size_t given;
} members[] = {
	{ "text", TEXT | NOTIFY, read_string, FIELD(widget.text), 0 },
	{ "image", IMAGE, read_image, FIELD(image), 0 },
	{ "state", BACKLIGHT, read_flag, FIELD(on), 0 },
	{ "name", SURFACES | REMOVE, read_name, FIELD(name), FIELD(named) },
	{ "all", REMOVE, read_flag, FIELD(all), 0 },
	{ "title", NOTIFY, read_string, FIELD(widget.label), 0 },
	{ "urgent", NOTIFY, read_flag, FIELD(widget.urgent), 0 },
	{ "label", BAR, read_string, FIELD(widget.label), 0 },
	{ "min", BAR, read_limit, FIELD(widget.range.min), FIELD(widget.range.has_min) },
	{ "max", BAR, read_limit, FIELD(widget.range.max), FIELD(widget.range.has_max) },
	{ "unit", BAR, read_string, FIELD(widget.unit), 0 },
	{ "value", BAR, read_value, FIELD(widget), 0 },
	{ "reading", BAR, read_string, FIELD(widget.reading), 0 },
	{ "direction", BAR, read_direction, FIELD(widget.direction), 0 },
	{ "scale", IMAGE, read_scale, FIELD(image_options.scale), 0 },
	{ "dither", IMAGE, read_dither, FIELD(image_options.dither), 0 },
	{ "threshold", IMAGE, read_threshold, FIELD(image_options.threshold), 0 },
	{ "at", SURFACES, read_position, FIELD(geometry), 0 },
	{ "size", SURFACES, read_size, FIELD(geometry), 0 },
	{ "z", SURFACES, read_z, FIELD(z), FIELD(has_z) },
	{ "blend", SURFACES, read_blend, FIELD(blend), 0 },
	{ "blink", SURFACES, read_flag, FIELD(blink), 0 },
	{ "ttl", SURFACES, read_duration, FIELD(ttl_ms), FIELD(has_ttl) },
	{ "screen", SURFACES | SCREEN, read_screen, FIELD(screen), 0 },
	{ "priority", SURFACES, read_priority, FIELD(priority), FIELD(configures_screen) },
	{ "dwell", SURFACES, read_duration, FIELD(dwell_ms), FIELD(configures_screen) },
	{ "inverse", SURFACES, read_flag, FIELD(widget.inverse), 0 },
	{ "border", TEXT | BAR, read_flag, FIELD(widget.border), 0 },
	{ "font", WIDGETS, read_name, FIELD(widget.font), 0 },
	{ "font_size", WIDGETS, read_font_size, FIELD(widget.font_size), 0 },
	{ "bold", WIDGETS, read_flag, FIELD(widget.bold), 0 },
	{ "align", TEXT, read_align, FIELD(widget.align), 0 },
	{ "valign", TEXT, read_valign, FIELD(widget.align), 0 },
	{ "wrap", TEXT, read_negated, FIELD(widget.no_wrap), 0 },
};

#define for_each_member(member, command)                                                    \
	for (const struct member *member = members; member < members + ARRAY_SIZE(members); \
	     member++)                                                                      \
		if (member->kinds >> (command)->kind & 1)

static const struct member *find_member(const struct command *command, const char *name,
					struct error *error)
{
	char known[256] = "";

	for_each_member(member, command)
	{
		size_t used = strlen(known);

		if (strcmp(member->name, name) == 0)
			return member;
		snprintf(known + used, sizeof(known) - used, "%s%s", used ? ", " : "",
			 member->name);
	}
	error_format(error, 0, "there is no member '%.40s' here; there are %s", name, known);
	return NULL;
}

static int read_member(struct command *command, const struct member *member, const char *text,
		       struct error *error)
{
	if (member->given)
		*(bool *)((char *)command + member->given) = true;
	return member->read((char *)command + member->field, text, error);
}

int members_read_one(struct command *command, const char *name, const char *value,
		     struct error *error)
{
	const struct member *member = find_member(command, name, error);

	return member ? read_member(command, member, value, error) : -1;
}

/* Templates quote numbers as often as not, so every value is read from text. NULL if none fits. */
static json_t *as_string(const struct member *member, json_t *value)
{
	bool is_pair = member->field == FIELD(geometry);
	double first, second;

	if (json_is_string(value))
		return json_incref(value);
	if (json_is_boolean(value))
		return json_string(json_is_true(value) ? "true" : "false");
	if (json_is_integer(value))
		return json_sprintf("%" JSON_INTEGER_FORMAT, json_integer_value(value));
	if (json_is_real(value))
		return json_sprintf("%.15g", json_real_value(value));
	if (is_pair && json_unpack(value, "[FF!]", &first, &second) == 0)
		return json_sprintf(member->read == read_size ? "%.0fx%.0f" : "%.0f,%.0f", first,
				    second);
	return NULL;
}

int members_read(struct command *command, struct error *error)
{
	const char *name;
	json_t *value;

	json_object_foreach(command->json, name,
			    value) if (!find_member(command, name, error)) return -1;
	for_each_member(member, command)
	{
		value = json_object_get(command->json, member->name);
		if (!value || json_is_null(value))
			continue;
		value = as_string(member, value);
		if (json_object_set_new(command->json, member->name, value) < 0)
			return error_set(error, "%s: expected a string or a number", member->name);
		if (read_member(command, member, json_string_value(value), error) < 0)
			return error_context(error, "%s", member->name);
	}
	return 0;
}
