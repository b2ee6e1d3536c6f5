#include "clients/mqtt/members.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "clients/common/choice.h"
#include "clients/common/field.h"
#include "clients/mqtt/base64.h"
#include "clients/widgets/rules.h"
#include "common/text/printable.h"

/* Each costs another pass over the payload. */
#define MAX_BARE_WORDS 16

#define TEXT (1u << COMMAND_TEXT)
#define BAR (1u << COMMAND_BAR)
#define GRAPH (1u << COMMAND_GRAPH)
#define NOTIFY (1u << COMMAND_NOTIFY)
#define IMAGE (1u << COMMAND_IMAGE)
#define PUT (1u << COMMAND_PUT)
#define REMOVE (1u << COMMAND_REMOVE)
#define SCREEN (1u << COMMAND_SCREEN)
#define SWITCHES (1u << COMMAND_BACKLIGHT | 1u << COMMAND_POWER)
#define CONTRAST (1u << COMMAND_CONTRAST)
#define METERS (BAR | GRAPH)
#define WIDGETS (TEXT | METERS | NOTIFY)
#define SURFACES (WIDGETS | IMAGE)

/* Like a string, but members_read() takes its colours and other escapes out first. */
static int read_text(void *field, const char *text, struct error *error)
{
	return field_string(field, text, error);
}

static int read_name(void *field, const char *text, struct error *error)
{
	if (!*text || strlen(text) > COMMAND_MAX_NAME || !printable_check(text, strlen(text)))
		return error_set(error, "a name has 1 to %d bytes and no control characters",
				 COMMAND_MAX_NAME);
	return field_string(field, text, error);
}

static int read_optional_name(void *field, const char *text, struct error *error)
{
	return *text ? field_name(field, text, error) : 0;
}

static int read_flag(void *field, const char *text, struct error *error)
{
	static const struct choice words[] = {
		{ "on", 1 }, { "off", 0 }, { "true", 1 }, { "false", 0 },
		{ "1", 1 },  { "0", 0 },   { 0 },
	};
	int value;

	if (choice_parse(words, 0, 0, text, &value, error) < 0)
		return -1;
	*(bool *)field = value;
	return 0;
}

static int read_negated(void *field, const char *text, struct error *error)
{
	int result = read_flag(field, text, error);

	*(bool *)field = !*(bool *)field;
	return result;
}

static int read_value(void *field, const char *text, struct error *error)
{
	struct command *command = field;
	struct widget *meter = &command->widget;
	const struct widget_range *range = &meter->range;
	bool is_bar = meter->kind == WIDGET_BAR;

	if ((is_bar || (range->has_min && range->has_max)) && range->min >= range->max)
		return error_set(error, "its range from %g to %g is empty; put min below max",
				 range->min, range->max);
	command->has_bad_value =
		number_parse_measurement(text, meter->unit, &command->number, error) < 0;
	if (command->has_bad_value)
		return -1;
	meter->value = command->number.value;
	if (is_bar && rules_set_bar(meter, text, error) < 0)
		return -1;
	if (!meter->unit && command->number.unit[0] && strcmp(command->number.unit, "%") != 0)
		meter->unit = command->number.unit;
	return 0;
}

/* The daemon takes one printable line. */
static int read_put_value(void *field, const char *text, struct error *error)
{
	char *copy = strdup(text);
	size_t size;

	if (!copy)
		return error_set(error, "out of memory");
	size = MIN(printable_flatten(copy), TRIPLANE_MAX_VALUE);
	while (size > 0 && (copy[size] & 0xc0) == 0x80)
		size--;
	snprintf(field, size + 1, "%s", copy);
	free(copy);
	return 0;
}

/* Home Assistant sends 40.0 for 40. */
static int read_contrast(void *field, const char *text, struct error *error)
{
	double percent;

	if (strcasecmp(text, "default") == 0)
		percent = TRIPLANE_CONTRAST_DEFAULT;
	else if (number_parse_real(text, &percent, &(bool){ false }, error) < 0 || percent < 0 ||
		 percent > 100)
		return error_set(error, "'%.40s' is not a number from 0 to 100, or default", text);
	*(int *)field = (int)lround(percent);
	return 0;
}

static int read_image(void *field, const char *text, struct error *error)
{
	return base64_decode(text, field, error);
}

#define FIELD(name) offsetof(struct command, name)
#define GIVEN(name) .given = FIELD(name)

/* They are read in this order, whatever the payload's: a bar's value needs its range. */
static const struct member {
	const char *name;
	unsigned int kinds;
	size_t field;
	/* Without a reader, the choice or the number is added to a field the size of an int. */
	field_reader *read;
	const struct choice *choices;
	int min, max;
	/* Of a bool to set when the member is given, or 0. */
	size_t given;
	/* For put.given. Such a member is given even as null, which unsets it. */
	unsigned int put_field;
} members[] = {
	{ "text", TEXT | NOTIFY, FIELD(widget.text), .read = read_text },
	{ "image", IMAGE, FIELD(image), .read = read_image },
	{ "state", SWITCHES, FIELD(on), .read = read_flag },
	{ "percent", CONTRAST, FIELD(contrast), .read = read_contrast },
	{ "name", SURFACES | PUT | REMOVE, FIELD(name), .read = read_name, GIVEN(named) },
	{ "all", REMOVE, FIELD(all), .read = read_flag },
	{ "title", NOTIFY, FIELD(widget.label), .read = read_text },
	{ "urgent", NOTIFY, FIELD(widget.urgent), .read = read_flag },
	{ "label", METERS, FIELD(widget.label), .read = read_text },
	{ "min", METERS, FIELD(widget.range.min), field_limit, GIVEN(widget.range.has_min) },
	{ "max", METERS, FIELD(widget.range.max), field_limit, GIVEN(widget.range.has_max) },
	{ "unit", METERS, FIELD(widget.unit), .read = read_text },
	{ "value", METERS, 0, .read = read_value },
	{ "reading", METERS, FIELD(widget.reading), .read = read_text },
	{ "stale", METERS, FIELD(stale_ms), .read = field_duration },
	{ "direction", BAR, FIELD(widget.direction), .choices = choices_direction },
	{ "style", GRAPH, FIELD(widget.style), .choices = choices_graph_style },
	{ "points", GRAPH, FIELD(widget.points), .min = 2, .max = WIDGET_MAX_POINTS },
	{ "reset", GRAPH, FIELD(reset), .read = read_flag },
	{ "scale", IMAGE, FIELD(image_options.scale), .choices = choices_scale },
	{ "dither", IMAGE, FIELD(image_options.dither), .choices = choices_dither },
	{ "threshold", IMAGE, FIELD(image_options.threshold), .min = 1, .max = UINT8_MAX },
	{ "at", SURFACES, FIELD(geometry), .read = field_position },
	{ "size", SURFACES, FIELD(geometry), .read = field_size },
	{ "z", SURFACES, FIELD(z), .read = field_z, GIVEN(has_z) },
	{ "blend", SURFACES, FIELD(blend), .choices = choices_blend },
	{ "blink", SURFACES, FIELD(blink), .read = read_flag },
	{ "ttl", SURFACES, FIELD(ttl_ms), .read = field_duration, GIVEN(has_ttl) },
	{ "screen", SURFACES | SCREEN, FIELD(screen), .read = read_optional_name },
	{ "priority", SURFACES, FIELD(priority), .read = field_priority, GIVEN(configures_screen) },
	{ "dwell", SURFACES, FIELD(dwell_ms), .read = field_duration, GIVEN(configures_screen) },
	{ "inverse", SURFACES, FIELD(widget.inverse), .read = read_flag },
	{ "border", TEXT | METERS, FIELD(widget.border), .read = read_flag },
	{ "font", WIDGETS, FIELD(widget.font), .read = read_name },
	{ "font_size", WIDGETS, FIELD(widget.font_size), .choices = choices_font_size, 1,
	  WIDGET_MAX_FONT_SIZE },
	{ "bold", WIDGETS, FIELD(widget.bold), .read = read_flag },
	{ "align", TEXT, FIELD(widget.align), .choices = choices_align },
	{ "valign", TEXT, FIELD(widget.align), .choices = choices_valign },
	{ "wrap", TEXT, FIELD(widget.no_wrap), .read = read_negated },
	{ "value", PUT, FIELD(value), read_put_value, .put_field = TRIPLANE_PUT_VALUE },
	{ "label", PUT, FIELD(put.label), read_text, .put_field = TRIPLANE_PUT_LABEL },
	{ "unit", PUT, FIELD(put.unit), read_text, .put_field = TRIPLANE_PUT_UNIT },
	{ "icon", PUT, FIELD(put.icon), read_optional_name, .put_field = TRIPLANE_PUT_ICON },
	{ "as", PUT, FIELD(put.style), NULL, choices_reading_style,
	  .put_field = TRIPLANE_PUT_STYLE },
	{ "min", PUT, FIELD(put.min), field_limit, .put_field = TRIPLANE_PUT_MIN },
	{ "max", PUT, FIELD(put.max), field_limit, .put_field = TRIPLANE_PUT_MAX },
	{ "screen", PUT, FIELD(put.screen), read_optional_name, .put_field = TRIPLANE_PUT_SCREEN },
	{ "stale", PUT, FIELD(put.stale_ms), field_duration, .put_field = TRIPLANE_PUT_STALE },
};

static bool belongs(const struct member *member, const struct command *command)
{
	return member->kinds >> command->kind & 1;
}

static const struct member *find_member(const struct command *command, const char *name,
					struct error *error)
{
	char known[320] = "";

	for (const struct member *member = members; member < members + ARRAY_SIZE(members);
	     member++) {
		size_t used = strlen(known);

		if (!belongs(member, command))
			continue;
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
	void *field = (char *)command + member->field;
	int value;

	command->put.given |= member->put_field;
	if (member->given)
		*(bool *)((char *)command + member->given) = true;
	if (member->read)
		return member->read(field, text, error);
	if (choice_parse(member->choices, member->min, member->max, text, &value, error) < 0)
		return -1;
	*(int *)field |= value;
	return 0;
}

int members_read_one(struct command *command, const char *name, const char *value,
		     struct error *error)
{
	const struct member *member = find_member(command, name, error);

	return member ? read_member(command, member, value, error) : -1;
}

/* Puts "" in place of a bare word for no value that ends at `end`, and says whether there was one.
 */
static bool blank_word(char *text, size_t end)
{
	size_t start = end;
	char word[16];

	while (start > 0 && isalpha((unsigned char)text[start - 1]))
		start--;
	snprintf(word, sizeof(word), "%.*s", (int)(end - start), text + start);
	if (end - start < 2 || number_parse_reading(word).kind != NUMBER_NO_VALUE)
		return false;
	memset(text + start, ' ', end - start);
	text[start] = text[start + 1] = '"';
	return true;
}

json_t *members_load(char *text, size_t flags, struct error *error)
{
	json_error_t failure;
	json_t *json;

	for (int words = 0; !(json = json_loads(text, flags, &failure)); words++) {
		if (words == MAX_BARE_WORDS || !blank_word(text, failure.position)) {
			error_format(error, 0, "not JSON: line %d, column %d: %s", failure.line,
				     failure.column, failure.text);
			break;
		}
	}
	return json;
}

json_t *members_to_string(json_t *value)
{
	if (json_is_string(value))
		return json_incref(value);
	if (json_is_boolean(value))
		return json_string(json_is_true(value) ? "true" : "false");
	if (json_is_integer(value))
		return json_sprintf("%" JSON_INTEGER_FORMAT, json_integer_value(value));
	if (json_is_real(value))
		return json_sprintf("%.15g", json_real_value(value));
	return NULL;
}

static json_t *strip(json_t *string)
{
	char *text = strdup(json_string_value(string));
	json_t *plain = text ? json_stringn(text, printable_strip(text)) : NULL;

	free(text);
	return plain;
}

/* Templates quote numbers as often as not, so every value is read from text. NULL if none fits. */
static json_t *as_string(const struct member *member, json_t *value)
{
	double first, second;

	if (member->read == read_text && json_is_string(value))
		return strip(value);
	if (member->read == read_value && json_is_null(value))
		return json_string("");
	if (member->field == FIELD(geometry) && json_unpack(value, "[FF!]", &first, &second) == 0)
		return json_sprintf(member->read == field_size ? "%.0fx%.0f" : "%.0f,%.0f", first,
				    second);
	return members_to_string(value);
}

int members_read(struct command *command, struct error *error)
{
	const char *name;
	json_t *value;

	json_object_foreach(command->json, name, value)
		if (!find_member(command, name, error))
			return -1;
	for (const struct member *member = members; member < members + ARRAY_SIZE(members);
	     member++) {
		value = json_object_get(command->json, member->name);
		if (!value || !belongs(member, command))
			continue;
		if (json_is_null(value) && member->read != read_value) {
			command->put.given |= member->put_field;
			continue;
		}
		value = as_string(member, value);
		if (json_object_set_new(command->json, member->name, value) < 0)
			return error_set(error, "%s: expected a string or a number", member->name);
		if (read_member(command, member, json_string_value(value), error) < 0)
			return error_context(error, "%s", member->name);
	}
	return 0;
}
