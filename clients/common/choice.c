#include "clients/common/choice.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "clients/image/image.h"
#include "clients/widgets/widget.h"
#include "common/value/number.h"

const struct choice choices_align[] = {
	{ "left", TRIPLANE_TEXT_LEFT },
	{ "center", TRIPLANE_TEXT_CENTER },
	{ "right", TRIPLANE_TEXT_RIGHT },
	{ 0 },
};

const struct choice choices_blend[] = {
	{ "opaque", TRIPLANE_BLEND_OPAQUE },
	{ "or", TRIPLANE_BLEND_OR },
	{ "xor", TRIPLANE_BLEND_XOR },
	{ 0 },
};

const struct choice choices_direction[] = {
	{ "right", BAR_RIGHT }, { "left", BAR_LEFT }, { "up", BAR_UP }, { "down", BAR_DOWN }, { 0 },
};

const struct choice choices_dither[] = {
	{ "auto", IMAGE_DITHER_AUTO },
	{ "threshold", IMAGE_DITHER_THRESHOLD },
	{ "ordered", IMAGE_DITHER_ORDERED },
	{ "diffusion", IMAGE_DITHER_DIFFUSION },
	{ 0 },
};

const struct choice choices_font_size[] = { { "fit", WIDGET_FONT_FIT }, { 0 } };

const struct choice choices_graph_style[] = {
	{ "area", GRAPH_AREA },
	{ "line", GRAPH_LINE },
	{ "bars", GRAPH_BARS },
	{ 0 },
};

const struct choice choices_priority[] = {
	{ "hidden", TRIPLANE_PRIORITY_HIDDEN }, { "background", TRIPLANE_PRIORITY_BACKGROUND },
	{ "normal", TRIPLANE_PRIORITY_NORMAL }, { "foreground", TRIPLANE_PRIORITY_FOREGROUND },
	{ "alert", TRIPLANE_PRIORITY_ALERT },	{ 0 },
};

const struct choice choices_reading_style[] = {
	{ "auto", TRIPLANE_READING_AUTO },
	{ "text", TRIPLANE_READING_TEXT },
	{ "bar", TRIPLANE_READING_BAR },
	{ "graph", TRIPLANE_READING_GRAPH },
	{ "list", TRIPLANE_READING_LIST },
	{ "duration", TRIPLANE_READING_DURATION },
	{ "time", TRIPLANE_READING_TIME },
	{ "age", TRIPLANE_READING_AGE },
	{ 0 },
};

const struct choice choices_scale[] = {
	{ "auto", IMAGE_SCALE_AUTO },
	{ "fit", IMAGE_SCALE_FIT },
	{ "fill", IMAGE_SCALE_FILL },
	{ "crop", IMAGE_SCALE_CROP },
	{ 0 },
};

const struct choice choices_valign[] = {
	{ "top", TRIPLANE_TEXT_TOP },
	{ "middle", TRIPLANE_TEXT_MIDDLE },
	{ "bottom", TRIPLANE_TEXT_BOTTOM },
	{ 0 },
};

const char *choice_describe(char *out, size_t size, const char *first, const struct choice *choices)
{
	snprintf(out, size, "%s", first ? first : "");
	for (const struct choice *choice = choices; choice && choice->name; choice++) {
		size_t used = strlen(out);

		snprintf(out + used, size - used, "%s%s", used ? "|" : "", choice->name);
	}
	return out;
}

int choice_parse(const struct choice *choices, int min, int max, const char *text, int *value,
		 struct error *error)
{
	bool ranged = min < max;
	char expected[128];
	int64_t number;

	for (const struct choice *choice = choices; choice && choice->name; choice++) {
		if (strcasecmp(choice->name, text) == 0) {
			*value = choice->value;
			return 0;
		}
	}
	if (ranged && number_parse_integer(text, min, max, &number, error) == 0) {
		*value = (int)number;
		return 0;
	}
	if (!choices)
		return -1;
	choice_describe(expected, sizeof(expected), ranged ? "N" : NULL, choices);
	if (ranged)
		return error_set(error, "'%.40s' is not one of %s, with N from %d to %d", text,
				 expected, min, max);
	return error_set(error, "'%.40s' is not one of %s", text, expected);
}
