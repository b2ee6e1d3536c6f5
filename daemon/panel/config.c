/* Finds a model by its name, and resolves a panel's settings through its controller. */
#include "daemon/panel/config.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/printable.h"
#include "daemon/panel/controller.h"

static int parse_or_auto(const struct setting_value *value, struct error *error)
{
	if (strcasecmp(value->text, "auto") == 0)
		return value_put_int(value, PANEL_AUTO);
	return value_integer.parse(value, error);
}

static int parse_percent(const struct setting_value *value, struct error *error)
{
	size_t size = strlen(value->text);

	if (size > 1 && value->text[size - 1] == '%')
		value->text[size - 1] = '\0';
	return parse_or_auto(value, error);
}

const struct value_type value_integer_or_auto = { .parse = parse_or_auto };
const struct value_type value_percent_or_auto = { .parse = parse_percent };

/* Returns what follows the number, or NULL where there is none. */
static const char *parse_pixels(const char *text, int *pixels)
{
	size_t digits = strspn(text, "0123456789");

	if (digits < 1 || digits > 6)
		return NULL;
	*pixels = (int)strtol(text, NULL, 10);
	return text + digits;
}

int model_parse_size(struct model *model, const char *name, const char *chip, struct error *error)
{
	size_t length = strlen(chip);
	const char *rest;

	if (strncasecmp(name, chip, length) != 0)
		return 0;
	rest = name[length] == ':' ? parse_pixels(name + length + 1, &model->width) : NULL;
	rest = rest && tolower((unsigned char)*rest) == 'x' ? parse_pixels(rest + 1, &model->height)
							    : NULL;
	if (!rest || *rest)
		return error_set(error, "%s needs a size in pixels, as in %s:128x64", chip, chip);
	snprintf(model->name, sizeof(model->name), "%s:%dx%d", chip, model->width, model->height);
	return 1;
}

static void append(char *text, size_t size, const char *separator, const char *name)
{
	size_t used = strlen(text);

	snprintf(text + used, size - used, "%s%s", used ? separator : "", name);
}

const char *model_list(char *text, size_t size, const char *separator)
{
	text[0] = '\0';
	for (size_t i = 0; controller_types[i]; i++) {
		const struct controller_family *family = controller_types[i]->family;

		for (const struct preset *preset = family->presets; preset && preset->name;
		     preset++)
			append(text, size, separator, preset->name);
		if (family->other_models)
			append(text, size, separator, family->other_models);
	}
	return text;
}

static struct model model_of(const struct controller_type *type, const struct preset *preset)
{
	struct model model = {
		.type = type,
		.width = preset->width,
		.height = preset->height,
		.details = preset->details,
	};

	snprintf(model.name, sizeof(model.name), "%s", preset->name);
	return model;
}

/* As a family's parse_model(), with its presets first. */
static int parse_for(const struct controller_type *type, struct model *model, const char *name,
		     struct error *error)
{
	for (const struct preset *preset = type->family->presets; preset && preset->name;
	     preset++) {
		if (strcasecmp(name, preset->name) == 0) {
			*model = model_of(type, preset);
			return 1;
		}
	}
	*model = (struct model){ .type = type };
	return type->family->parse_model(model, name, error);
}

int model_parse(struct model *model, const char *name, struct error *error)
{
	char known[400], shown[48];

	for (size_t i = 0; controller_types[i]; i++) {
		struct model parsed;
		int found = parse_for(controller_types[i], &parsed, name, error);

		if (found < 0)
			return -1;
		if (found) {
			*model = parsed;
			return 0;
		}
	}
	return error_set(error, "there is no panel \"%s\": use one of %s",
			 printable_copy(shown, sizeof(shown), name),
			 model_list(known, sizeof(known), ", "));
}

void panel_config_init(struct panel_config *config)
{
	*config = (struct panel_config){
		.model = model_of(controller_types[0], controller_types[0]->family->presets),
		.layers = 3,
		.contrast = PANEL_AUTO,
		.repair.interval_s = REPAIR_AUTO,
	};
	bus_config_init(&config->bus);
	for (size_t i = 0; controller_types[i]; i++) {
		const struct controller_family *family = controller_types[i]->family;

		if (family->settings_size > sizeof(config->own[i]))
			abort();
		if (family->default_settings)
			memcpy(&config->own[i], family->default_settings, family->settings_size);
	}
}

void *panel_config_settings(const struct panel_config *config,
			    const struct controller_family *family)
{
	size_t i = 0;

	while (controller_types[i]->family != family)
		i++;
	return (void *)&config->own[i];
}

int panel_config_resolve(struct panel_config *config, struct error *error)
{
	const struct model *model = &config->model;
	struct bus_module *module = &config->bus.module;

	*module = (struct bus_module){ .sim = { .width = model->width, .height = model->height } };
	memcpy(module->name, model->name, sizeof(module->name));
	if (model->type->family->resolve(config, error) < 0)
		return -1;
	return bus_config_resolve(&config->bus, error);
}
