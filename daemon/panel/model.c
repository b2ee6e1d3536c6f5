/* The table of presets, and the sizes that each controller can drive. */
#include "daemon/panel/model.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/printable.h"

#define SED1335_320X240 \
	.controller = MODEL_SED1335, .width = 320, .height = 240, .slowest_crystal_khz = 6000

static const struct model presets[] = {
	{ .name = "hs320240a", SED1335_320X240, .line_period = 0x44, .has_6800 = true },
	/* Its manual gives no TC/R; this is the one that drivers for it use. */
	{ .name = "ocm320240", SED1335_320X240, .line_period = 0x39, .has_6800 = true },
	{ .name = "zx320240", SED1335_320X240, .line_period = 0x42 },
	{ .name = "edm1628",
	  .controller = MODEL_SED1335,
	  .width = 160,
	  .height = 160,
	  .line_period = 0x28,
	  .slowest_crystal_khz = 4000,
	  .has_6800 = true,
	  .ships_6800 = true },
	{ .name = "ocmj4x4c", .controller = MODEL_ST7920, .width = 64, .height = 64 },
};

static int check_sed1335(struct model *model, struct error *error)
{
	if (model->width < 8 || model->width > 640 || model->height < 2 || model->height > 256)
		return error_set(error, "an SED1335 drives from 8x2 to 640x256 pixels, not %dx%d",
				 model->width, model->height);
	model->slowest_crystal_khz = 6000;
	model->has_6800 = true;
	return 0;
}

static int check_st7920(struct model *model, struct error *error)
{
	/* The chip drives 32 lines of 256 pixels; a taller glass is those lines folded in two. */
	int widest = model->height == 64 ? 128 : 256;

	if ((model->height != 32 && model->height != 64) || model->width < 16 ||
	    model->width > widest || model->width % 16)
		return error_set(
			error,
			"an ST7920 drives up to 256x32 or 128x64 pixels, 32 or 64 high and in steps of 16 across, not %dx%d",
			model->width, model->height);
	return 0;
}

static const struct {
	const char *name;
	int (*check)(struct model *model, struct error *error);
} controllers[] = {
	[MODEL_SED1335] = { "sed1335", check_sed1335 },
	[MODEL_ST7920] = { "st7920", check_st7920 },
};

const struct model *model_default(void)
{
	return &presets[0];
}

const struct model *model_preset(size_t index)
{
	return index < ARRAY_SIZE(presets) ? &presets[index] : NULL;
}

const char *model_controller_name(enum model_controller controller)
{
	return controllers[controller].name;
}

/* Returns what follows the number, or NULL where there is none. */
static const char *parse_pixels(const char *text, int *pixels)
{
	size_t digits = strspn(text, "0123456789");

	if (digits < 1 || digits > 6)
		return NULL;
	*pixels = (int)strtol(text, NULL, 10);
	return text + digits;
}

static int parse_sized(struct model *model, enum model_controller controller, const char *size,
		       struct error *error)
{
	const char *name = controllers[controller].name;
	struct model parsed = { .controller = controller };
	const char *rest = *size == ':' ? parse_pixels(size + 1, &parsed.width) : NULL;

	rest = rest && tolower((unsigned char)*rest) == 'x' ? parse_pixels(rest + 1, &parsed.height)
							    : NULL;
	if (!rest || *rest)
		return error_set(error, "%s needs a size in pixels, as in %s:128x64", name, name);
	if (controllers[controller].check(&parsed, error) < 0)
		return -1;
	snprintf(parsed.name, sizeof(parsed.name), "%s:%dx%d", name, parsed.width, parsed.height);
	*model = parsed;
	return 0;
}

static int refuse_name(const char *name, struct error *error)
{
	char known[128] = "", shown[64];

	for (size_t i = 0, used = 0; i < ARRAY_SIZE(presets); i++, used = strlen(known))
		snprintf(known + used, sizeof(known) - used, "%.23s, ", presets[i].name);
	return error_set(error, "there is no panel \"%s\": use %ssed1335:WxH or st7920:WxH",
			 printable_copy(shown, sizeof(shown), name), known);
}

int model_parse(struct model *model, const char *name, struct error *error)
{
	for (size_t i = 0; i < ARRAY_SIZE(presets); i++) {
		if (strcasecmp(name, presets[i].name) == 0) {
			*model = presets[i];
			return 0;
		}
	}
	for (size_t i = 0; i < ARRAY_SIZE(controllers); i++) {
		size_t length = strlen(controllers[i].name);

		if (strncasecmp(name, controllers[i].name, length) == 0)
			return parse_sized(model, (enum model_controller)i, name + length, error);
	}
	return refuse_name(name, error);
}
