/* What can be configured for a kernel display. */
#include <stdlib.h>
#include <string.h>

#include "common/value/number.h"
#include "daemon/bus/signalling.h"
#include "daemon/bus/wiring.h"
#include "daemon/controllers/kernel/kernel.h"
#include "protocol/triplane-protocol.h"

#define PREFIX "kernel:"
#define WHITE 0xffffff

static int parse_zoom(const struct setting_value *value, struct error *error)
{
	int64_t zoom = 0;

	if (strcasecmp(value->text, "auto") != 0 &&
	    number_parse_integer(value->text, 1, 64, &zoom, error) < 0)
		return value_refuse(value, "auto, or a whole number from 1 to 64", error);
	return value_put_int(value, zoom);
}

static int parse_size(const struct setting_value *value, struct error *error)
{
	struct model model = { 0 };
	char name[32];

	snprintf(name, sizeof(name), ":%s", value->text);
	if (strcasecmp(value->text, "auto") != 0 &&
	    (model_parse_size(&model, name, "", error) < 0 || MIN(model.width, model.height) < 8 ||
	     MAX(model.width, model.height) > TRIPLANE_MAX_SIDE))
		return value_refuse(value, "auto, or a size such as 320x240", error);
	*(struct kernel_size *)value->field = (struct kernel_size){ model.width, model.height };
	return 0;
}

static int parse_colour(const struct setting_value *value, struct error *error)
{
	static const struct {
		const char *name;
		uint32_t colour;
	} named[] = {
		{ "black", 0 },	       { "white", WHITE },   { "red", 0xff0000 },
		{ "green", 0x00ff00 }, { "blue", 0x0000ff }, { "yellow", 0xffff00 },
		{ "amber", 0xffb000 },
	};
	const char *digits = value->text + (value->text[0] == '#');

	for (size_t i = 0; i < ARRAY_SIZE(named); i++)
		if (strcasecmp(value->text, named[i].name) == 0)
			return value_put_int(value, named[i].colour);
	if (strspn(digits, "0123456789abcdefABCDEF") != 6 || digits[6])
		return value_refuse(value,
				    "black, white, red, green, blue, yellow, amber, or six "
				    "hexadecimal digits such as ff8000",
				    error);
	return value_put_int(value, strtol(digits, NULL, 16));
}

static const struct value_type value_zoom = { .parse = parse_zoom };
static const struct value_type value_size = { .parse = parse_size };
static const struct value_type value_colour = { .parse = parse_colour };

#define FIELD(member) SETTING_FIELD(struct kernel_settings, member)

static const struct setting settings[] = {
	{ "kernel.zoom", &value_zoom, FIELD(zoom) },
	{ "kernel.size", &value_size, FIELD(size) },
	{ "kernel.ink", &value_colour, FIELD(ink) },
	{ "kernel.paper", &value_colour, FIELD(paper) },
	{ "kernel.min_interval", &value_ms, FIELD(min_interval_ms), SETTING_RANGE(0, 86400000) },
	{ 0 },
};

const char *kernel_model_path(const struct model *model)
{
	return model->name + strlen(PREFIX);
}

static int parse_model(struct model *model, const char *name, struct error *error)
{
	if (strncasecmp(name, "kernel", strlen("kernel")) != 0)
		return 0;
	if (strncasecmp(name, PREFIX "/", strlen(PREFIX "/")) != 0)
		return error_set(error, "kernel needs a device's full path, as in kernel:/dev/fb0 "
					"or kernel:/dev/dri/card0");
	if ((size_t)snprintf(model->name, sizeof(model->name), PREFIX "%s",
			     name + strlen(PREFIX)) >= sizeof(model->name))
		return error_set(error, "the device's path may have at most %zu characters",
				 sizeof(model->name) - sizeof(PREFIX));
	return 1;
}

/* No line and no cycle: the bus only keeps the trace and the first failure. */
static const struct signalling no_signalling;
static const struct bus_interface interfaces[] = {
	{ .name = "kernel", .kind = BUS_KIND_KERNEL, .signalling = &no_signalling },
	{ 0 },
};

static int resolve(struct panel_config *config, struct error *error)
{
	const struct kernel_settings *own = panel_config_settings(config, &kernel_family);

	if (own->ink == own->paper)
		return error_set_keys(error, "kernel.ink", "kernel.paper",
				      "kernel.ink and kernel.paper are the same colour; set both");
	/* The simulator is the default bus, and it has no such display. */
	if (config->bus.kind == BUS_KIND_SIM)
		config->bus.kind = BUS_KIND_KERNEL;
	return bus_config_choose_interface(&config->bus, interfaces, "kernel", error);
}

static void print_wiring(const struct panel_config *config, FILE *out)
{
	fputs(WIRING_SWITCH_OFF, out);
	fprintf(out,
		"%s belongs to a kernel driver, and triplaned uses no pin for it.\n"
		"Wire the display as its overlay expects: run 'dtoverlay -h NAME' to see how.\n",
		kernel_model_path(&config->model));
}

const struct controller_family kernel_family = {
	.name = "kernel",
	.other_models = PREFIX "DEVICE",
	.parse_model = parse_model,
	.settings = settings,
	.default_settings = &(const struct kernel_settings){ .ink = WHITE },
	.settings_size = sizeof(struct kernel_settings),
	.resolve = resolve,
	.print_wiring = print_wiring,
};
