#include "clients/widgets/font.h"

#include <stddef.h>

#include "common/macros.h"

#define BOTH (FONTS_WIDGET | FONTS_READABLE)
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
	{ FONTS_WIDGET, FIXED(6, 4, 5, 5) },
	{ FONTS_WIDGET, FIXED(7, 5, 6, 6) },
	{ FONTS_WIDGET, FIXED(8, 5, 7, 6) },
	{ FONTS_READABLE, FIXED(9, 6, 7, 6) },
	{ FONTS_WIDGET, FIXED(10, 6, 8, 7) },
	{ BOTH, TERMINUS(12, 6, 10, 8) },
	{ BOTH, TERMINUS(14, 8, 12, 10) },
	{ BOTH, TERMINUS(16, 8, 12, 10) },
	{ BOTH, TERMINUS(20, 10, 16, 13) },
	{ BOTH, TERMINUS(24, 12, 19, 15) },
	{ BOTH, TERMINUS(28, 14, 22, 18) },
	{ BOTH, TERMINUS(32, 16, 26, 20) },
	/* Its digits lie in twice as many byte columns as those of 32, so they cost more to send.
	 */
	{ FONTS_WIDGET, TERMINUS(40, 20, 32, 26) },
	{ BOTH, TERMINUS(48, 24, 38, 30) },
	{ BOTH, TERMINUS(56, 28, 44, 36) },
	{ BOTH, TERMINUS(64, 32, 52, 40) },
	{ BOTH, TERMINUS(96, 48, 78, 60) },
	{ BOTH, TERMINUS(128, 64, 104, 80) },
	{ FONTS_WIDGET, TERMINUS(192, 96, 156, 120) },
};

const struct crisp_font *crisp_font(enum font_set set, int height)
{
	const struct crisp_font *found = &fonts[0].font;
	bool any = false;

	for (size_t i = 0; i < ARRAY_SIZE(fonts); i++) {
		if (!(fonts[i].sets & set) || (any && fonts[i].font.height > height))
			continue;
		found = &fonts[i].font;
		any = true;
	}
	return found;
}
