/* What is done to the surface of one page, apart from its tiles. */
#include <string.h>

#include "clients/tiles/pages.h"

void page_draw_rules(const struct page *page)
{
	static const uint8_t dots[8] = { 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55, 0xaa, 0x55 };
	struct box marker = page->marker;
	int step = MIN(marker.width / page->count, 12 * marker.height);

	for (size_t i = 1; i < page->cell_count; i++) {
		struct box box = page->cells[i].box, before = page->cells[i - 1].box;

		if (!page->cells[i].starts_row)
			triplane_fill_pattern(page->surface,
					      (before.x + before.width + box.x - 1) / 2, box.y, 1,
					      box.height, dots, TRIPLANE_INK_SET);
		else if (page->row_gutter > 2)
			triplane_fill_pattern(page->surface, page->room.x,
					      box.y - 1 - page->row_gutter / 2, page->room.width, 1,
					      dots, TRIPLANE_INK_SET);
	}
	if (step < 4)
		triplane_fill_rect(page->surface, marker.width * page->number / page->count,
				   marker.y, MAX(step, 2), marker.height, TRIPLANE_INK_SET);
	for (int i = 0; step >= 4 && i < page->count; i++) {
		int width = i == page->number ? step * 3 / 4 : marker.height * 2;
		int middle = (marker.width + step * (2 * i + 1 - page->count)) / 2;

		triplane_fill_rect(page->surface, middle - width / 2, marker.y, width,
				   marker.height, TRIPLANE_INK_SET);
	}
}

void page_invert_cross(const struct page *page, struct box box)
{
	int reach = 1 + MIN(box.width, box.height) / 128;

	/* The lines lie side by side. Any that overlapped would invert each other. */
	for (int i = -reach; i <= reach; i++) {
		int x = box.width < box.height ? i : 0, y = i - x;

		triplane_draw_line(page->surface, x, y, box.width - 1 + x, box.height - 1 + y,
				   TRIPLANE_INK_INVERT);
		triplane_draw_line(page->surface, x, box.height - 1 + y, box.width - 1 + x, y,
				   TRIPLANE_INK_INVERT);
	}
}

struct page *page_turn(struct page *page)
{
	struct page *next = page - page->number + (page->number + 1) % page->count;
	char screen[NAME_SIZE];

	memcpy(screen, page->screen, NAME_SIZE);
	memcpy(page->screen, next->screen, NAME_SIZE);
	memcpy(next->screen, screen, NAME_SIZE);
	triplane_surface_assign(page->surface, page->screen);
	triplane_surface_assign(next->surface, next->screen);
	return next;
}
