#include "clients/mqtt/command.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "clients/mqtt/members.h"
#include "clients/widgets/rules.h"
#include "common/text/decode.h"
#include "common/text/printable.h"

#define SPACE " \t\n"

static const struct kind {
	const char *name;
	/* The member that a plain payload stands for, and that a JSON one needs. */
	const char *subject;
	enum widget_kind widget;
} kinds[] = {
	[COMMAND_TEXT] = { "text", "text", WIDGET_TEXT },
	[COMMAND_BAR] = { "bar", "value", WIDGET_BAR },
	[COMMAND_GRAPH] = { "graph", "value", WIDGET_GRAPH },
	[COMMAND_NOTIFY] = { "notify", "text", WIDGET_NOTICE },
	[COMMAND_IMAGE] = { "image", "image", 0 },
	[COMMAND_PUT] = { "put", "value", 0 },
	[COMMAND_REMOVE] = { "remove", "name", 0 },
	[COMMAND_SCREEN] = { "screen", "screen", 0 },
	[COMMAND_BACKLIGHT] = { "backlight", "state", 0 },
	[COMMAND_POWER] = { "power", "state", 0 },
	[COMMAND_CONTRAST] = { "contrast", "percent", 0 },
};

static void set_kind(struct command *command, enum command_kind kind)
{
	*command = (struct command){
		.kind = kind,
		.name = kinds[kind].name,
		.widget = { .kind = kinds[kind].widget, .range.max = 100 },
		.priority = TRIPLANE_PRIORITY_NORMAL,
		.put = { .min = NAN, .max = NAN },
	};
	if (kind == COMMAND_NOTIFY)
		command->geometry.horizontal.anchor = command->geometry.vertical.anchor =
			ANCHOR_CENTER;
}

static int parse_path(struct command *command, const char *path, struct error *error)
{
	size_t length = strcspn(path, "/");

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		if (strlen(kinds[i].name) != length || strncmp(kinds[i].name, path, length) != 0)
			continue;
		set_kind(command, i);
		if (!path[length])
			return 0;
		if (command->kind > COMMAND_LAST_NAMED)
			return error_set(error, "the topic must end at '%s'", kinds[i].name);
		return members_read_one(command, "name", path + length + 1, error);
	}
	return error_set(
		error,
		"there is no topic '%.40s'; there are text, bar, graph, notify, image, put, "
		"remove, screen, backlight, power and contrast",
		path);
}

static bool has_member(const struct command *command, const char *name)
{
	json_t *value = json_object_get(command->json, name);

	return value && !json_is_null(value);
}

static void align_by_default(struct command *command)
{
	struct widget *widget = &command->widget;

	if (!has_member(command, "align"))
		widget->align |= rules_align(&command->geometry);
	if (!has_member(command, "valign"))
		widget->align |= rules_valign(&command->geometry, widget);
}

/* A put may change only the options of its reading. A null value is the lack of one. */
static bool has_subject(const struct command *command)
{
	const char *subject = kinds[command->kind].subject;

	if (command->all || command->kind == COMMAND_PUT)
		return true;
	return strcmp(subject, "value") == 0 ? json_object_get(command->json, subject) != NULL
					     : has_member(command, subject);
}

static int read_members(struct command *command, struct error *error)
{
	if (members_read(command, error) < 0)
		return -1;
	if (command->all && command->named)
		return error_set(error, "give either 'name' or 'all'");
	if (!has_subject(command))
		return error_set(error, "the member '%s' is missing", kinds[command->kind].subject);
	if (command->configures_screen && !command->screen)
		return error_set(error, "only a screen has a priority or a dwell; add 'screen'");
	if (has_member(command, "threshold")) {
		if (command->image_options.dither > IMAGE_DITHER_THRESHOLD)
			return error_set(error, "give either 'dither' or 'threshold'");
		command->image_options.dither = IMAGE_DITHER_THRESHOLD;
	}
	if (command->kind == COMMAND_TEXT)
		align_by_default(command);
	return 0;
}

static int parse_json(struct command *command, char *text, struct error *error)
{
	command->json = members_load(text, JSON_REJECT_DUPLICATES, error);
	if (!command->json)
		return error_context(error, "it starts with {");
	if (command->named && has_member(command, "name"))
		return error_set(error, "name: the topic has one already");
	return read_members(command, error);
}

/* A screen that has one of these names can be pinned through JSON. */
static bool parse_turn(struct command *command, const char *word)
{
	static const char *const words[] = {
		[TRIPLANE_SWITCH_AUTO] = "auto",
		[TRIPLANE_SWITCH_NEXT] = "next",
		[TRIPLANE_SWITCH_PREVIOUS] = "previous",
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		if (words[i] && strcasecmp(words[i], word) == 0) {
			command->turn = i;
			return true;
		}
	}
	return false;
}

static int parse_plain(struct command *command, char *text, struct error *error)
{
	const char *subject = kinds[command->kind].subject;
	size_t length = command->kind == COMMAND_IMAGE ? strlen(text) : printable_strip(text);

	while (length && strchr(SPACE, text[length - 1]))
		text[--length] = '\0';
	command->empty = length == 0;
	if (command->kind != COMMAND_TEXT)
		text += strspn(text, SPACE);
	if (command->empty || (command->kind == COMMAND_SCREEN && parse_turn(command, text)))
		return 0;
	if (command->kind == COMMAND_GRAPH)
		command->json = json_pack("{s:s}", subject, text);
	return members_read_one(command, subject, text, error);
}

static int parse_payload(struct command *command, const void *payload, size_t size,
			 struct error *error)
{
	bool is_image = command->kind == COMMAND_IMAGE;
	bool is_text = !(is_image && image_is_text(payload, size)) &&
		       decode_text(payload, size, NULL, &command->text, error) == 0;
	char *text = (char *)command->text.data;

	if (!is_text && !is_image)
		return error_context(error, "send text as UTF-8");
	if (is_text && text[strspn(text, SPACE)] == '{')
		return parse_json(command, text, error);
	if (is_text)
		return parse_plain(command, text, error);
	return buffer_append(&command->image, payload, size) ? 0
							     : error_set(error, "out of memory");
}

int command_parse(struct command *command, const char *path, const void *payload, size_t size,
		  struct error *error)
{
	*command = (struct command){ 0 };
	if (parse_path(command, path, error) < 0)
		return -1;
	if (size > COMMAND_MAX_PAYLOAD)
		return error_set(error, "the payload has %zu bytes, and the most is %d", size,
				 COMMAND_MAX_PAYLOAD);
	if (parse_payload(command, size ? payload : "", size, error) < 0)
		return -1;
	if (command->kind == COMMAND_PUT && !command->named)
		return error_set(error, "a reading needs a name; publish to put/NAME");
	if (command->widget.text && !*command->widget.text)
		command->empty = true;
	if (command->kind == COMMAND_SCREEN && command->screen)
		command->turn = TRIPLANE_SWITCH_PIN;
	return 0;
}

bool command_drop_value(struct command *command, const char *path)
{
	json_t *members;
	struct error ignored;
	char *payload;

	if (!command->has_bad_value)
		return false;
	members = command->json ? json_copy(command->json) : json_object();
	json_object_set_new(members, "value", json_null());
	payload = json_dumps(members, 0);
	json_decref(members);
	if (!payload)
		return false;
	command_finish(command);
	command->replaces_bad_value =
		command_parse(command, path, payload, strlen(payload), &ignored) == 0;
	free(payload);
	return command->replaces_bad_value;
}

int command_from_members(struct command *command, enum command_kind kind, json_t *members,
			 struct error *error)
{
	set_kind(command, kind);
	command->json = members;
	return members ? read_members(command, error) : error_set(error, "out of memory");
}

bool command_is_momentary(const struct command *command)
{
	return command->kind == COMMAND_NOTIFY || command->kind == COMMAND_REMOVE ||
	       command->turn == TRIPLANE_SWITCH_NEXT || command->turn == TRIPLANE_SWITCH_PREVIOUS;
}

void command_finish(struct command *command)
{
	buffer_finish(&command->image);
	buffer_finish(&command->text);
	json_decref(command->json);
}
