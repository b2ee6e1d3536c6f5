#include "clients/mqtt/members.h"

#include <string.h>

#include "clients/common/choice.h"
#include "clients/common/field.h"
#include "clients/mqtt/base64.h"
#include "clients/widgets/rules.h"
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

static int read_name(void *field, const char *text, struct error *error)
{
	if (!*text || strlen(text) > COMMAND_MAX_NAME || !printable_check(text, strlen(text)))
		return error_set(error, "a name has 1 to %d bytes and no control characters",
				 COMMAND_MAX_NAME);
	return field_string(field, text, error);
}

static int read_screen(void *field, const char *text, struct error *error)
{
	return *text ? read_name(field, text, error) : 0;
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

static int read_threshold(void *field, const char *text, struct error *error)
{
	return choice_parse(NULL, 1, UINT8_MAX, text, field, error);
}

static int read_font_size(void *field, const char *text, struct error *error)
{
	return choice_parse(choices_font_size, 1, WIDGET_MAX_FONT_SIZE, text, field, error);
}

static int read_limit(void *field, const char *text, struct error *error)
{
	return rules_parse_value(text, field, NULL, error);
}

static int read_value(void *field, const char *text, struct error *error)
{
	struct widget *bar = field;

	if (bar->range.min >= bar->range.max)
		return error_set(error, "its range from %g to %g is empty; put min below max",
				 bar->range.min, bar->range.max);
	return rules_set_bar(bar, text, error);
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
	/* Without a reader, the value of the choice is added to a field the size of an int. */
	field_reader *read;
	const struct choice *choices;
	/* Of a bool to set when the member is given, or 0. */
	size_t given;
} members[] = {
	{ "text", TEXT | NOTIFY, FIELD(widget.text), .read = field_string },
	{ "image", IMAGE, FIELD(image), .read = read_image },
	{ "state", BACKLIGHT, FIELD(on), .read = read_flag },
	{ "name", SURFACES | REMOVE, FIELD(name), .read = read_name, GIVEN(named) },
	{ "all", REMOVE, FIELD(all), .read = read_flag },
	{ "title", NOTIFY, FIELD(widget.label), .read = field_string },
	{ "urgent", NOTIFY, FIELD(widget.urgent), .read = read_flag },
	{ "label", BAR, FIELD(widget.label), .read = field_string },
	{ "min", BAR, FIELD(widget.range.min), .read = read_limit, GIVEN(widget.range.has_min) },
	{ "max", BAR, FIELD(widget.range.max), .read = read_limit, GIVEN(widget.range.has_max) },
	{ "unit", BAR, FIELD(widget.unit), .read = field_string },
	{ "value", BAR, FIELD(widget), .read = read_value },
	{ "reading", BAR, FIELD(widget.reading), .read = field_string },
	{ "direction", BAR, FIELD(widget.direction), .choices = choices_direction },
	{ "scale", IMAGE, FIELD(image_options.scale), .choices = choices_scale },
	{ "dither", IMAGE, FIELD(image_options.dither), .choices = choices_dither },
	{ "threshold", IMAGE, FIELD(image_options.threshold), .read = read_threshold },
	{ "at", SURFACES, FIELD(geometry), .read = field_position },
	{ "size", SURFACES, FIELD(geometry), .read = field_size },
	{ "z", SURFACES, FIELD(z), .read = field_z, GIVEN(has_z) },
	{ "blend", SURFACES, FIELD(blend), .choices = choices_blend },
	{ "blink", SURFACES, FIELD(blink), .read = read_flag },
	{ "ttl", SURFACES, FIELD(ttl_ms), .read = field_duration, GIVEN(has_ttl) },
	{ "screen", SURFACES | SCREEN, FIELD(screen), .read = read_screen },
	{ "priority", SURFACES, FIELD(priority), .read = field_priority, GIVEN(configures_screen) },
	{ "dwell", SURFACES, FIELD(dwell_ms), .read = field_duration, GIVEN(configures_screen) },
	{ "inverse", SURFACES, FIELD(widget.inverse), .read = read_flag },
	{ "border", TEXT | BAR, FIELD(widget.border), .read = read_flag },
	{ "font", WIDGETS, FIELD(widget.font), .read = read_name },
	{ "font_size", WIDGETS, FIELD(widget.font_size), .read = read_font_size },
	{ "bold", WIDGETS, FIELD(widget.bold), .read = read_flag },
	{ "align", TEXT, FIELD(widget.align), .choices = choices_align },
	{ "valign", TEXT, FIELD(widget.align), .choices = choices_valign },
	{ "wrap", TEXT, FIELD(widget.no_wrap), .read = read_negated },
};

static const struct member *find_member(const struct command *command, const char *name,
					struct error *error)
{
	char known[256] = "";

	for (const struct member *member = members; member < members + ARRAY_SIZE(members);
	     member++) {
		size_t used = strlen(known);

		if (!(member->kinds >> command->kind & 1))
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

	if (member->given)
		*(bool *)((char *)command + member->given) = true;
	if (member->read)
		return member->read(field, text, error);
	if (choice_parse(member->choices, 0, 0, text, &value, error) < 0)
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
		return json_sprintf(member->read == field_size ? "%.0fx%.0f" : "%.0f,%.0f", first,
				    second);
	return NULL;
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
