#include "clients/widgets/font.h"

#include <stddef.h>

#include "common/macros.h"

#define ALL (FONTS_WIDGET | FONTS_READABLE | FONTS_TILE)
#define FIXED(height, ...)                                              \
	{                                                               \
		height, __VA_ARGS__, "fixed:" #height, "fixed:" #height \
	}
#define TERMINUS(height, ...)                                                      \
	{                                                                          \
		height, __VA_ARGS__, "terminus:" #height, "terminus-bold:" #height \
	}

static const struct {
	unsigned int sets;
	struct crisp_font font;
} fonts[] = {
	{ FONTS_WIDGET | FONTS_TILE, FIXED(6, 4, 5, 5) },
	{ FONTS_WIDGET | FONTS_TILE, FIXED(7, 5, 6, 6) },
	{ FONTS_WIDGET, FIXED(8, 5, 7, 6) },
	{ FONTS_READABLE | FONTS_TILE, FIXED(9, 6, 7, 6) },
	{ FONTS_WIDGET | FONTS_TILE, FIXED(10, 6, 8, 7) },
	{ ALL, TERMINUS(12, 6, 10, 8) },
	{ ALL, TERMINUS(14, 8, 12, 10) },
	{ FONTS_WIDGET | FONTS_READABLE, TERMINUS(16, 8, 12, 10) },
	{ ALL, TERMINUS(20, 10, 16, 13) },
	{ ALL, TERMINUS(24, 12, 19, 15) },
	{ ALL, TERMINUS(28, 14, 22, 18) },
	{ ALL, TERMINUS(32, 16, 26, 20) },
	/* Its digits lie in twice as many byte columns as those of 32, so they cost more to send.
	 */
	{ FONTS_WIDGET, TERMINUS(40, 20, 32, 26) },
	{ ALL, TERMINUS(48, 24, 38, 30) },
	{ ALL, TERMINUS(56, 28, 44, 36) },
	{ ALL, TERMINUS(64, 32, 52, 40) },
	{ ALL, TERMINUS(96, 48, 78, 60) },
	{ ALL, TERMINUS(128, 64, 104, 80) },
	{ FONTS_WIDGET, TERMINUS(192, 96, 156, 120) },
};

const struct crisp_font *crisp_font(enum font_set set, int height)
{
	const struct crisp_font *found = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(fonts) && (!found || fonts[i].font.height <= height); i++)
		if (fonts[i].sets & set)
			found = &fonts[i].font;
	return found ? found : &fonts[0].font;
}
