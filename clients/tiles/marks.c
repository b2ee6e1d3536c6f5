#include "clients/tiles/marks.h"

#include <stdio.h>
#include <stdlib.h>

#include "clients/tiles/icons.h"
#include "common/macros.h"

/* A smaller triangle has no room for its exclamation mark. */
#define LEAST_WARNING_HEIGHT 8

struct box mark_warning_size(const struct crisp_font *font)
{
	int height = MAX(font->digit_height + 1, LEAST_WARNING_HEIGHT);

	return (struct box){ 0, 0, (height + 1) | 1, height };
}

struct box mark_stale_size(const struct crisp_font *font)
{
	int height = font->digit_height | 1;

	return (struct box){ 0, 0, (height * 2 / 3) | 1, height };
}

void mark_draw_warning(struct triplane_surface *surface, struct box box, enum triplane_ink ink)
{
	int middle = box.x + box.width / 2, stroke = box.height >= 14;
	int dot_end = box.height - 1 - box.height / 11, dot = dot_end - 1 - stroke;

	for (int y = 0; y < box.height; y++) {
		int half = MIN(((y + 1) * box.width + box.height / 2) / (2 * box.height),
			       box.width / 2);
		bool is_cut = (y >= box.height / 4 + (box.height > 8) + stroke && y < dot - 1) ||
			      (y >= dot && y < dot_end);
		int side = half - stroke;

		if (!is_cut) {
			triplane_fill_rect(surface, middle - half, box.y + y, 2 * half + 1, 1, ink);
		} else if (side > 0) {
			triplane_fill_rect(surface, middle - half, box.y + y, side, 1, ink);
			triplane_fill_rect(surface, middle + 1 + stroke, box.y + y, side, 1, ink);
		}
	}
}

/* Its upper half is empty: the sand has run through. */
void mark_draw_stale(struct triplane_surface *surface, struct box box)
{
	int middle = box.x + box.width / 2, waist = box.height / 2;

	for (int y = 0; y < box.height; y++) {
		int half = MIN(abs(y - waist), box.width / 2);

		triplane_fill_rect(surface, middle - half, box.y + y, 2 * half + 1, 1,
				   TRIPLANE_INK_SET);
		if (y > 0 && y < waist && half > 0)
			triplane_fill_rect(surface, middle - half + 1, box.y + y, 2 * half - 1, 1,
					   TRIPLANE_INK_CLEAR);
	}
}

void mark_draw_icon(struct triplane_surface *surface, struct box box, const char *icon)
{
	/* Private use characters, which start at EE in UTF-8, are the icon font's. */
	bool is_own = (uint8_t)icon[0] == 0xee || (uint8_t)icon[0] == 0xef;
	char font[32];

	snprintf(font, sizeof(font), "%s:%d", is_own ? ICON_FONT : "terminus-bold", box.height);
	triplane_draw_text(surface, box.x, box.y, box.width, box.height, icon, font,
			   TRIPLANE_TEXT_CENTER, TRIPLANE_INK_SET);
}
