/* Any bytes as a layout file, which is then laid out, and as the list of icon names. */
#include <stdlib.h>
#include <string.h>

#include "clients/tiles/pages.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void lay_out(const struct layout *layout, struct box box)
{
	struct reading list[] = { { .name = "a", .screen = "tiles" },
				  { .name = "b", .screen = "x" } };
	struct readings readings = { list, ARRAY_SIZE(list) };
	bool shown[ARRAY_SIZE(list)] = { false };
	struct error error;
	struct pages pages;

	if (pages_init(&pages, &readings, layout, box, &error) < 0)
		return;
	for (const struct cell *cell = pages.cells; cell < pages.cells + pages.cell_count; cell++) {
		if (cell->box.width <= 0 || cell->box.x + cell->box.width > box.width ||
		    cell->box.height <= 0 || cell->box.y + cell->box.height > box.height)
			abort();
		for (int i = 0; i < 2; i++)
			if (cell->readings[i])
				shown[cell->readings[i] - list] = true;
	}
	if (!shown[0] || !shown[1])
		abort();
	pages_finish(&pages);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	FILE *file = size ? fmemopen((void *)data, size, "r") : NULL;
	struct layout layout = { 0 };
	struct icons icons = { 0 };
	char icon[ICON_SIZE];
	struct error error;

	if (layout_parse(&layout, data, size, &error) == 0) {
		lay_out(&layout, (struct box){ 0, 0, 320, 240 });
		lay_out(&layout, (struct box){ 0, 0, 128, 32 });
	} else if (!strstr(error.text, "line ")) {
		abort();
	}
	layout_finish(&layout);
	if (file) {
		icons_read(&icons, file, &error);
		icons_find(&icons, "music", icon);
		icons_finish(&icons);
		fclose(file);
	}
	return 0;
}
