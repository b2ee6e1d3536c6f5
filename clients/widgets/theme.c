/* The tables of sizes behind every widget's defaults. */
#include "clients/widgets/theme.h"

#include "common/macros.h"

struct theme theme_for_panel(int width, int height)
{
	int side = MIN(width, height);

	if (side >= 200)
		return (struct theme){ .text_height = 16, .small_height = 12, .gap = 4 };
	if (side >= 100)
		return (struct theme){ .text_height = 12, .small_height = 8, .gap = 2 };
	return (struct theme){ .text_height = 8, .small_height = 6, .gap = 1 };
}
