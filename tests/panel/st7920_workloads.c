/* Digits and whole pages, drawn and native. */
#include "tests/panel/st7920_workloads.h"

#include <stdlib.h>
#include <string.h>

void st7920_write(struct stage *stage, int column, int row, const char *utf8, unsigned int flags)
{
	struct error error;

	if (!stage->grid)
		stage->grid = grid_create(stage->width / 8, stage->height / 16, 16);
	if (!stage->grid || grid_write(stage->grid, stage_fonts(stage), column, row, utf8,
				       strlen(utf8), flags | GRID_WRAP, &error) < 0)
		abort();
}

/* Every ten updates it moves, to any byte and any line: across the fold too. */
static void drawn_digit(struct stage *stage, int step)
{
	const char digit[] = { (char)('0' + step % 10), 0 };
	struct stage_surface *surface = &stage->surfaces[step / 10];

	if (step % 10 == 0)
		stage_add(stage, step / 10,
			  (struct rect){ 8 * stage_between(stage, 0, 15),
					 stage_between(stage, 0, 48), 8, 16 },
			  0);
	bitmap_clear(surface->picture);
	stage_text(stage, surface->picture, 0, 0, "terminus:16", digit);
}

/* As a digit might be at its worst, with every line of it changed. */
static void drawn_cell(struct stage *stage, int step)
{
	if (step == 0)
		stage_add(stage, 0, (struct rect){ 72, 24, 8, 16 }, 0);
	bitmap_invert(stage->surfaces[0].picture);
}

static void drawn_frame(struct stage *stage, int step)
{
	struct rect all = { 0, 0, stage->width, stage->height };

	(void)step;
	stage_noise(stage, stage_add(stage, 0, all, 0)->picture, all);
}

static void native_digit(struct stage *stage, int step)
{
	const char digit[] = { (char)('0' + step % 10), 0 };

	st7920_write(stage, step / 10, step / 10 % 4, digit, 0);
}

static void native_page(struct stage *stage, int step)
{
	char page[16 * 4 + 1] = "";

	(void)step;
	for (size_t i = 0; i < sizeof(page) - 1; i++)
		page[i] = (char)stage_between(stage, '!', '~');
	st7920_write(stage, 0, 0, page, 0);
}

const struct st7920_workload st7920_workloads[ST7920_WORKLOADS] = {
	{ "8x16 digit", drawn_digit, 70 },
	{ "8x16 cell, inverted", drawn_cell, 70 },
	{ "full frame of noise", drawn_frame, 1100 },
	{ "native digit", native_digit, 4 },
	{ "native 16x4 page", native_page, 70 },
};
