/* Any bytes as a layout file, which is then laid out, and as the list of icon names. */
#include <stdlib.h>
#include <string.h>

#include "clients/tiles/arrange.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_screen(struct screen *screen, int width, int height)
{
	arrange_screen(screen, width, height, false);
	for (const struct tile *tile = screen->tiles; tile < screen->tiles + screen->tile_count;
	     tile++)
		if (tile->box.width <= 0 || tile->box.x + tile->box.width > width ||
		    tile->box.height <= 0 || tile->box.y + tile->box.height > height)
			abort();
}

static void lay_out(const struct layout *layout, int width, int height)
{
	struct readings readings = { 0 };
	struct screens screens;
	struct error error;

	readings_add(&readings, "a", "", &error);
	readings_add(&readings, "b", "x", &error);
	for (size_t i = 0; i < readings.count; i++)
		reading_refresh(readings.list[i], 0, 0);
	if (screens_init(&screens, &readings, layout, &error) == 0 && screens.count == 0)
		abort();
	for (size_t i = 0; i < screens.count; i++)
		check_screen(&screens.list[i], width, height);
	screens_log_near_names(&readings, layout, 0, NULL);
	screens_finish(&screens);
	readings_finish(&readings);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	FILE *file = size ? fmemopen((void *)data, size, "r") : NULL;
	struct layout layout = { 0 };
	struct icons icons = { 0 };
	char icon[ICON_SIZE];
	struct error error;

	if (layout_parse(&layout, data, size, &error) == 0) {
		lay_out(&layout, 320, 240);
		lay_out(&layout, 128, 32);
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
