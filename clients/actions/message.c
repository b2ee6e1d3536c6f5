#include "clients/actions/message.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "clients/actions/base64.h"
#include "clients/common/json.h"
#include "common/text/decode.h"
#include "common/text/printable.h"
#include "common/value/number.h"

#define SPACE " \t\n"

static const struct dialect of_messages = {
	.no_dashes = true,
	.no_ellipsis = true,
	.removes_if_present = true,
	.replaces_pages = true,
	.resets_screen = true,
	.remakes_graph = true,
	.skips_wrong_unit = true,
};

static json_t *strip(json_t *string)
{
	char *text = strdup(json_string_value(string));
	json_t *plain = text ? json_stringn(text, printable_strip(text)) : NULL;

	free(text);
	return plain;
}

static bool read_real(const json_t *value, double *number)
{
	struct error ignored;

	return json_is_string(value) &&
	       number_parse_real(json_string_value(value), number, NULL, &ignored) == 0;
}

/* Templates quote numbers as often as not, so every value is read from text. NULL if none fits. */
static json_t *as_string(const char *name, json_t *value)
{
	int id = option_find(name);
	double first, second;

	if (json_is_null(value) && strcmp(name, "value") != 0)
		return value;
	if (strcmp(name, "text") == 0 && json_is_string(value))
		return strip(value);
	if ((id == OPTION_AT || id == OPTION_SIZE) && json_array_size(value) == 2 &&
	    read_real(json_array_get(value, 0), &first) &&
	    read_real(json_array_get(value, 1), &second))
		return json_sprintf(id == OPTION_SIZE ? "%.0fx%.0f" : "%.0f,%.0f", first, second);
	/* They also write 16.0 for 16, and for a flag 1.0. */
	if (id >= 0 &&
	    (option_table[id].min < option_table[id].max ||
	     !program_option_has_value(&option_table[id])) &&
	    read_real(value, &first))
		return json_sprintf("%.15g", first);
	return json_string(json_text_of(value));
}

static int take_member(struct action *action, const char *name, json_t *value, struct error *error)
{
	const char *text;

	if (json_object_get(action->members, name)) {
		if (json_is_null(value))
			return 0;
		return error_set(error, "%.40s: %s", name,
				 strcmp(name, "name") == 0 ? "the topic or path has one"
							   : "it is given twice");
	}
	value = as_string(name, value);
	if (json_object_set_new(action->members, name, value) < 0)
		return error_set(error, "%.40s: expected a string or a number", name);
	text = json_string_value(value);
	if (text && strcmp(name, "name") == 0 &&
	    (!*text || strlen(text) > ACTION_MAX_NAME || !printable_check(text, strlen(text))))
		return error_set(error, "a name has 1 to %d bytes and no control characters",
				 ACTION_MAX_NAME);
	if (action_takes(action->kind, name) ||
	    strcmp(name, action_types[action->kind].subject) != 0)
		return action_set(action, name, text, error);
	if (text && action->kind == ACTION_IMAGE)
		return base64_decode(text, &action->file, error);
	return text ? action_set_subject(action, text, error) : 0;
}

static int take_text(struct action *action, const char *name, const char *text, struct error *error)
{
	json_t *string = json_string(text);
	int result = string ? take_member(action, name, string, error)
			    : error_set(error, "%.40s: send text as UTF-8", name);

	json_decref(string);
	return result;
}

static int take_pair(struct action *action, struct action_pair pair, struct error *error)
{
	int id = option_find(pair.name);

	if (!pair.text || !pair.text[0])
		pair.text = id >= 0 && !program_option_has_value(&option_table[id]) ? "on" : "";
	return take_text(action, pair.name, pair.text, error);
}

static int parse_path(struct action *action, const char *path, struct error *error)
{
	const char *slash = strchr(path, '/');
	int kind = action_find_kind(path);

	if (kind < 0)
		return error_set_code(
			error, TRIPLANE_ERROR_NOT_FOUND,
			"there is no topic '%.40s'; there are text, bar, graph, notify, image, put, "
			"remove, screen, backlight, power and contrast",
			path);
	action_init(action, kind, NULL);
	action->options.dialect = of_messages;
	action->members = json_object();
	if (slash && kind > ACTION_LAST_NAMED)
		return error_set(error, "the topic or path must end at '%s'",
				 action_types[kind].name);
	return slash ? take_text(action, "name", slash + 1, error) : 0;
}

static int parse_json(struct action *action, char *text, struct error *error)
{
	json_t *members = json_text_load(text, JSON_REJECT_DUPLICATES, error), *value;
	const char *name;
	int result = 0;

	if (!members)
		return error_context(error, "it starts with {");
	json_object_foreach(members, name, value)
		if (result == 0)
			result = take_member(action, name, value, error);
	json_decref(members);
	return result;
}

/* A screen that has one of these names can be pinned through JSON. */
static bool parse_turn(struct action *action, const char *word)
{
	for (int id = OPTION_AUTO; id <= OPTION_PREVIOUS; id++) {
		if (strcasecmp(option_table[id].name, word) == 0) {
			action->options.text[id] = action->subject = "";
			return true;
		}
	}
	return false;
}

static int parse_plain(struct action *action, char *text, struct error *error)
{
	size_t length = action->kind == ACTION_IMAGE ? strlen(text) : printable_strip(text);

	while (length && strchr(SPACE, text[length - 1]))
		text[--length] = '\0';
	action->empty = length == 0;
	if (action->kind != ACTION_TEXT)
		text += strspn(text, SPACE);
	if (action->empty || (action->kind == ACTION_SCREEN && parse_turn(action, text)))
		return 0;
	return take_text(action, action_types[action->kind].subject, text, error);
}

static int parse_payload(struct action *action, const void *payload, size_t size,
			 struct error *error)
{
	struct buffer decoded = { 0 };
	bool is_image = action->kind == ACTION_IMAGE;
	bool is_text =
		!(is_image && image_is_text(payload, size)) &&
		decode_text(payload, is_image ? size : decode_size_without_padding(payload, size),
			    NULL, &decoded, error) == 0;
	char *text = (char *)decoded.data;
	int result = 0;

	if (is_text)
		result = (text[strspn(text, SPACE)] == '{' ? parse_json : parse_plain)(action, text,
										       error);
	else if (!is_image)
		result = error_context(error, "send text as UTF-8");
	else if (!buffer_append(&action->file, payload, size))
		result = error_set(error, "out of memory");
	buffer_finish(&decoded);
	return result;
}

static int check_subject(struct action *action, struct error *error)
{
	const struct options *options = &action->options;
	const char *subject = action_types[action->kind].subject;
	bool all = options_has(options, OPTION_ALL), named = options_has(options, OPTION_NAME);

	/* A put may change only the options of its reading. */
	if (action->kind == ACTION_PUT)
		return named ? 0 : error_set(error, "a reading needs a name; send it to put/NAME");
	if (all && named)
		return error_set(error, "give either 'name' or 'all'");
	if (!action->empty && !all && !action->subject && !action->file.size &&
	    !json_is_string(json_object_get(action->members, subject)))
		return error_set(error, "the member '%s' is missing", subject);
	if (strcmp(subject, "text") == 0 && action->subject && !action->subject[0])
		action->empty = true;
	return 0;
}

int action_parse(struct action *action, const char *path, const void *payload, size_t size,
		 const struct action_pair *pairs, size_t pair_count, struct error *error)
{
	int result;

	*action = (struct action){ 0 };
	result = parse_path(action, path, error);
	if (result < 0 && error->code == TRIPLANE_ERROR_NOT_FOUND)
		return -1;
	if (result == 0 && size > ACTION_MAX_PAYLOAD)
		return error_set_code(error, ERROR_TOO_LARGE,
				      "the payload has %zu bytes, and the most is %d", size,
				      ACTION_MAX_PAYLOAD);
	if (result == 0)
		result = parse_payload(action, size ? payload : "", size, error);
	action->empty &= pair_count == 0;
	for (size_t i = 0; result == 0 && i < pair_count; i++)
		result = take_pair(action, pairs[i], error);
	if (result < 0 || check_subject(action, error) < 0)
		return as_usage_error(error);
	return action_check(action, error);
}

void action_finish(struct action *action)
{
	buffer_finish(&action->file);
	json_decref(action->members);
}
