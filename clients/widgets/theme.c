/* The tables of sizes behind every widget's defaults. */
#include "clients/widgets/theme.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/macros.h"

#define FIXED(height)                                      \
	{                                                  \
		height, "fixed:" #height, "fixed:" #height \
	}
#define TERMINUS(height)                                              \
	{                                                             \
		height, "terminus:" #height, "terminus-bold:" #height \
	}

static const struct theme_font fonts[] = {
	FIXED(6),     FIXED(7),	    FIXED(8),	  FIXED(10),	TERMINUS(12),  TERMINUS(14),
	TERMINUS(16), TERMINUS(20), TERMINUS(24), TERMINUS(28), TERMINUS(32),  TERMINUS(40),
	TERMINUS(48), TERMINUS(56), TERMINUS(64), TERMINUS(96), TERMINUS(128), TERMINUS(192),
};

struct theme theme_for_panel(int width, int height)
{
	int side = MIN(width, height);

	if (side >= 200)
		return (struct theme){ .text_height = 16, .small_height = 12, .gap = 4 };
	if (side >= 100)
		return (struct theme){ .text_height = 12, .small_height = 8, .gap = 2 };
	return (struct theme){ .text_height = 8, .small_height = 6, .gap = 1 };
}

const struct theme_font *theme_font(int height)
{
	size_t i = ARRAY_SIZE(fonts) - 1;

	while (i > 0 && fonts[i].height > height)
		i--;
	return &fonts[i];
}

const char *theme_format_value(char *out, size_t size, double value, const char *unit)
{
	const char *prefixes = "kMGT";
	char number[32], prefix[2] = "";
	bool attached;

	if (fabs(value) >= 1e5 && fabs(value) < 1e15) {
		while (fabs(value) >= 1000) {
			value /= 1000;
			prefix[0] = *prefixes++;
		}
	}
	if (fabs(value) >= 100 && fabs(value) < 1e5)
		snprintf(number, sizeof(number), "%.0f", value);
	else
		snprintf(number, sizeof(number), "%.3g", value == 0 ? 0 : value);
	if (!unit)
		unit = "";
	attached = !unit[0] || unit[0] == '%' || strncmp(unit, "°", strlen("°")) == 0;
	snprintf(out, size, "%s%s%s%s", number, prefix, attached ? "" : " ", unit);
	return out;
}
