#include "daemon/config/config.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/settings/ini.h"
#include "daemon/config/assign.h"
#include "daemon/config/values.h"
#include "daemon/panel/controller.h"

static int take_line(void *data, struct ini_line *line, struct error *error)
{
	struct assignment assignment = { .origin = line->number };
	const struct value_type *type;
	bool first = true;
	char name[256];
	int setting;

	if (!line->key)
		return 0;
	/* A full name means the same in any section, so lines can be pasted from the manual. */
	if (strchr(line->key, '.') || !*line->section)
		snprintf(name, sizeof(name), "%s", line->key);
	else
		snprintf(name, sizeof(name), "%s.%s", line->section, line->key);
	setting = settings_find(name, error);
	if (setting < 0)
		return -1;
	assignment.setting = (size_t)setting;
	type = settings_get(assignment.setting).type;
	for (; first || line->separator; first = false) {
		assignment.text = ini_item(line, type->is_text ? INI_NAME : INI_WORD,
					   type->separators ? "," : "", error);
		if (!assignment.text)
			return error_context(error, "%s", settings_get(assignment.setting).name);
		/* An empty value empties a list, but an empty item does not. */
		if ((*assignment.text || (first && !line->separator)) &&
		    config_assign(data, &assignment, error) < 0)
			return -1;
	}
	return 0;
}

static int apply_options(struct config *config, const struct options *options, struct error *error)
{
	struct bus_config *bus = &config->panel.bus;

	if (config_override(config, options, error) < 0)
		return -1;
	if (options->trace_path && (size_t)snprintf(bus->trace, sizeof(bus->trace), "%s",
						    options->trace_path) >= sizeof(bus->trace))
		return error_set(error, "--trace: the path is too long");
	return 0;
}

/* Settings that do not go together are refused by name; this adds the last line that set one. */
static int resolve(struct config *config, struct error *error)
{
	struct error unknown;
	int line = 0;

	if (panel_config_resolve(&config->panel, error) == 0)
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(error->keys); i++) {
		int setting = error->keys[i] ? settings_find(error->keys[i], &unknown) : -1;

		if (setting >= 0)
			line = MAX(line, config_origin(config, (size_t)setting));
	}
	if (line)
		return error_context(error, "%s:%d", config->path, line);
	return config->path ? error_context(error, "%s", config->path) : -1;
}

/* A file that raises only limits.output must still give a client all of it. */
static void derive_owner_output(struct config *config)
{
	struct limits_config *limits = &config->limits;
	struct error unknown;
	int setting = settings_find("limits.owner_output", &unknown);

	if (config_origin(config, (size_t)setting) == ORIGIN_DEFAULT)
		limits->owner_output_bytes =
			MAX(limits->owner_output_bytes, 2 * limits->output_bytes);
}

/* The file is `data`, or if that is NULL it is at `path`, or if that is NULL too there is none. */
static struct config *build(const char *path, const void *data, size_t size,
			    const struct options *options, struct error *error)
{
	struct config *config = config_create(error);
	struct ini_file file = { .path = path, .terse = true, .take = take_line, .data = config };
	struct buffer text = { 0 };
	int result = 0;

	if (!config)
		return NULL;
	config->path = path;
	if (data)
		result = ini_parse(&file, data, size, &text, error);
	else if (path)
		result = ini_load(&file, &text, error);
	buffer_finish(&text);
	if (result < 0 || apply_options(config, options, error) < 0 || resolve(config, error) < 0) {
		config_destroy(config);
		return NULL;
	}
	derive_owner_output(config);
	return config;
}

struct config *config_parse(const void *data, size_t size, const struct options *options,
			    struct error *error)
{
	return build(options->config_path, size ? data : "", size, options, error);
}

struct config *config_load(const struct options *options, struct error *error)
{
	const char *path = options->config_path;

	if (!path && (access(OPTIONS_DEFAULT_CONFIG, F_OK) == 0 || errno != ENOENT))
		path = OPTIONS_DEFAULT_CONFIG;
	return build(path, NULL, 0, options, error);
}

/* The panels that a setting is for, or NULL if `type` is among them. */
static const char *other_panels(size_t setting, const struct controller_type *type)
{
	const struct controller_type *owner = settings_owner(setting);
	const char *name = settings_get(setting).name;

	if (strncmp(name, "i2c.", strlen("i2c.")) == 0)
		return type->family->has_i2c ? NULL : "I2C";
	if (strcmp(name, "panel.contrast") == 0)
		return type->family->has_contrast ? NULL : "OLED and small LCD";
	return owner && owner != type ? owner->family->name : NULL;
}

void config_log_warnings(const struct config *config, struct log *log)
{
	const struct model *model = &config->panel.model;

	for (size_t i = 0; i < settings_count(); i++) {
		const char *panels = other_panels(i, model->type);
		int origin = config_origin(config, i);
		char place[320] = "";

		if (!panels || origin == ORIGIN_DEFAULT)
			continue;
		if (origin > 0)
			snprintf(place, sizeof(place), "%s:%d: ", config->path, origin);
		log_warning(log, "%s%s is for %s panels, and has no effect on %s; remove it", place,
			    settings_get(i).name, panels, model->name);
	}
}

static bool setting_differs(const struct config *a, const struct config *b, size_t index)
{
	const struct setting setting = settings_get(index);
	const char *first = (const char *)a + setting.offset;
	const char *second = (const char *)b + setting.offset;

	/* What only follows from another setting, as the timing does, is that one's change. */
	if (config_origin(a, index) == ORIGIN_DEFAULT && config_origin(b, index) == ORIGIN_DEFAULT)
		return false;
	if (setting.type->equal)
		return !setting.type->equal(first, second);
	return memcmp(first, second, setting.size) != 0;
}

bool config_differs(const struct config *a, const struct config *b, const char *prefix)
{
	for (size_t i = 0; i < settings_count(); i++)
		if (strncmp(settings_get(i).name, prefix, strlen(prefix)) == 0 &&
		    setting_differs(a, b, i))
			return true;
	return false;
}

bool config_needs_restart(const struct config *started, const struct config *next, char *keys,
			  size_t keys_size)
{
	keys[0] = '\0';
	for (size_t i = 0; i < settings_count(); i++) {
		const struct setting setting = settings_get(i);
		size_t used = strlen(keys);

		if (!setting.reloads && setting_differs(started, next, i))
			snprintf(keys + used, keys_size - used, "%s%s", used ? ", " : "",
				 setting.name);
	}
	return keys[0];
}
