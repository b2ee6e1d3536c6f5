/* Text layout and the grid. The input is eight bytes of options, a font name, a newline, and text.
 */
#include <stdlib.h>
#include <string.h>

#include "daemon/text/grid.h"
#include "daemon/text/text.h"

#define OPTION_BYTES 8

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_text(struct fonts *fonts, const struct text *text, enum ink ink)
{
	struct bitmap *picture = bitmap_create(130, 70), *blank = bitmap_create(130, 70);
	struct canvas canvas = canvas_whole(picture);
	struct text_metrics metrics;
	struct error error;
	int measured = text_measure(fonts, text, &metrics, &error);

	if (text_draw(fonts, &canvas, text, ink, &error) == 0 &&
	    (measured < 0 || metrics.lines < 1))
		abort();
	/* Nothing may land outside a box. */
	draw_fill(&canvas, text->box, INK_CLEAR);
	if (text->box.width && text->box.height && !bitmap_equal(picture, blank))
		abort();
	bitmap_destroy(picture);
	bitmap_destroy(blank);
}

static void check_grid(struct fonts *fonts, const struct text *text, unsigned int flags)
{
	struct grid *grid = grid_create(9, 4, flags & 4 ? 16 : 8);
	struct error error;

	for (int shift = 0; shift < 2; shift++)
		if (grid_write(grid, fonts, text->box.x + shift, text->box.y, text->utf8,
			       text->size, flags, &error) < 0)
			abort();
	/* A wide character is always whole. */
	for (int i = 0; i < 9 * 4; i++)
		if ((grid->cells[i].span == 0) != (i % 9 && grid->cells[i - 1].span == 2))
			abort();
	grid_destroy(grid);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct fonts *fonts;
	struct error error;

	if (!fonts)
		fonts = fonts_create(&(struct fonts_config){ .glyph_cache_bytes = 16384 }, &error);
	if (!fonts)
		abort();

	const char *name = (const char *)data + OPTION_BYTES;
	const char *end = size > OPTION_BYTES ? memchr(name, '\n', size - OPTION_BYTES) : NULL;
	if (!end)
		return 0;

	char *font = strndup(name, (size_t)(end - name));
	int zoom = data[7] == 0xff ? 256 : 1;
	struct text text = {
		.utf8 = end + 1,
		.size = (size_t)((const char *)data + size - end - 1),
		.font = font,
		.box = { (int8_t)data[0] * zoom, (int8_t)data[1] * zoom, data[2] * zoom,
			 data[3] * zoom },
		.horizontal = data[4] % 3,
		.vertical = data[4] / 3 % 3,
		.wrap = data[5] & 1,
		.ellipsis = data[5] & 2,
	};

	check_text(fonts, &text, data[6] % 4);
	check_grid(fonts, &text, data[7] % 8);
	free(font);
	return 0;
}
