#include "daemon/config/assign.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/printable.h"
#include "daemon/config/values.h"

struct stored_string {
	struct stored_string *next;
	char text[];
};

struct config_private {
	struct stored_string *strings;
	/* One for each setting. */
	int origins[];
};

static int assign_defaults(struct config *config, struct error *error)
{
	panel_config_init(&config->panel);
	for (size_t i = 0; i < settings_count(); i++) {
		struct assignment initial = { .setting = i, .text = settings_get(i).initial };

		if (initial.text && config_assign(config, &initial, error) < 0)
			return -1;
	}
	return 0;
}

struct config *config_create(struct error *error)
{
	struct config *config = calloc(1, sizeof(*config));

	if (config)
		config->private =
			calloc(1, sizeof(*config->private) + settings_count() * sizeof(int));
	if (!config || !config->private) {
		free(config);
		error_format(error, 0, "out of memory");
		return NULL;
	}
	if (assign_defaults(config, error) < 0) {
		config_destroy(config);
		return NULL;
	}
	return config;
}

void config_destroy(struct config *config)
{
	if (!config)
		return;
	for (struct stored_string *string = config->private->strings, *next; string;
	     string = next) {
		next = string->next;
		free(string);
	}
	free(config->private);
	free(config);
}

char *config_format(struct config *config, struct error *error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	size_t size = (size_t)vsnprintf(NULL, 0, format, args) + 1;
	va_end(args);

	struct stored_string *string = malloc(sizeof(*string) + size);

	if (!string) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	va_start(args, format);
	vsnprintf(string->text, size, format, args);
	va_end(args);
	string->next = config->private->strings;
	config->private->strings = string;
	return string->text;
}

int config_origin(const struct config *config, size_t setting)
{
	return config->private->origins[setting];
}

static int parse_items(struct setting_value *value, struct error *error)
{
	const struct value_type *type = value->setting->type;
	char *rest = value->text;

	for (char *item; (item = strsep(&rest, type->separators));) {
		value->text = printable_trim(item);
		if (*value->text && type->parse(value, error) < 0)
			return -1;
	}
	return 0;
}

static int parse(struct config *config, const struct setting *setting,
		 const struct assignment *assignment, struct error *error)
{
	const struct value_type *type = setting->type;
	int earlier = config_origin(config, assignment->setting);
	bool in_file = assignment->origin > 0, repeated = in_file ? earlier > 0 : earlier < 0;
	char *text = config_format(config, error, "%s", assignment->text);
	struct setting_value value = {
		.config = config,
		.setting = setting,
		.field = (char *)config + setting->offset,
		.text = text,
		.in_file = in_file,
	};

	if (!text)
		return -1;
	if (type->separators) {
		if (!repeated || !*text)
			memset(value.field, 0, setting->size);
		return parse_items(&value, error);
	}
	if (repeated && in_file)
		return error_set(error, "already set on line %d; keep one of the two", earlier);
	if (!type->is_text && !*(value.text = printable_trim(text)))
		return error_set(error, "no value; give one, or leave the setting out");
	return type->parse(&value, error);
}

int config_assign(struct config *config, const struct assignment *assignment, struct error *error)
{
	const struct setting setting = settings_get(assignment->setting);

	if (parse(config, &setting, assignment, error) < 0)
		return error_context(error, "%s", setting.name);
	config->private->origins[assignment->setting] = assignment->origin;
	return 0;
}

int config_override(struct config *config, const struct options *options, struct error *error)
{
	for (size_t i = 0; i < options->override_count; i++) {
		struct assignment assignment = {
			.setting = options->overrides[i].setting,
			.text = options->overrides[i].value,
			.origin = ORIGIN_COMMAND_LINE,
		};

		if (config_assign(config, &assignment, error) < 0)
			return -1;
	}
	return 0;
}
