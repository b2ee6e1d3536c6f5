/* Changes a stage at random, in the ways that a planner treats differently. */
#include "tests/panel/history.h"

#include <stdlib.h>
#include <string.h>

enum {
	SCREENS = 4,
	SLOTS = 8
};

static bool one_in(struct stage *stage, unsigned int n)
{
	return random_one_in(&stage->random, n);
}

/* It may hang off any edge. */
static struct rect random_rect(struct stage *stage, int width, int height)
{
	struct rect rect;

	rect.width = stage_between(stage, 1, width / 2 + 1);
	rect.height = stage_between(stage, 1, height / 2 + 1);
	rect.x = stage_between(stage, -rect.width / 2, width - 1);
	rect.y = stage_between(stage, -rect.height / 2, height - 1);
	return rect;
}

static void scribble(struct stage *stage, struct bitmap *picture)
{
	struct canvas canvas = canvas_whole(picture);
	struct rect rect = random_rect(stage, picture->width, picture->height);

	if (one_in(stage, 2))
		stage_noise(stage, picture, rect);
	else if (one_in(stage, 2))
		draw_rect(&canvas, rect, INK_INVERT);
	else
		draw_fill(&canvas, rect, (enum ink)stage_between(stage, INK_SET, INK_INVERT));
}

/* The lowest slots are the screens' backgrounds. */
static void add(struct stage *stage, int slot)
{
	struct rect rect = { 0, 0, stage->width, stage->height };
	struct stage_surface *surface;

	if (slot < SCREENS) {
		surface = stage_add(stage, slot, rect, slot + 1);
		rect.width /= stage_between(stage, 1, 4);
	} else {
		rect = random_rect(stage, stage->width, stage->height);
		surface = stage_add(stage, slot, rect, one_in(stage, 3) ? stage->screen : 0);
		surface->blend = (enum blend)stage_between(stage, BLEND_OPAQUE, BLEND_XOR);
		surface->blink = one_in(stage, 5);
		rect.x = rect.y = 0;
	}
	stage_noise(stage, surface->picture, rect);
}

/* Each surface scrolls in a way of its own, so that it does so many times running. */
static void scroll(struct stage *stage, struct stage_surface *surface)
{
	struct bitmap *picture = surface->picture;
	struct canvas canvas = canvas_whole(picture);
	struct random habit = { surface->id };
	int title = random_one_in(&habit, 2) ? picture->height / 8 : 0;
	int footer = random_one_in(&habit, 3) ? picture->height / 10 : 0;
	int lines = random_between(&habit, 1, picture->height / 4 + 1);
	bool down = random_one_in(&habit, 4) != one_in(stage, 16);
	struct rect area = { 0, title, picture->width, picture->height - title - footer };

	if (random_one_in(&habit, 4)) {
		int pixels = 8 * random_between(&habit, 1, 3);

		draw_scroll(&canvas, area, down ? pixels : -pixels, 0);
		stage_noise(stage, picture,
			    (struct rect){ down ? 0 : area.width - pixels, title, pixels,
					   area.height });
		return;
	}
	draw_scroll(&canvas, area, 0, down ? lines : -lines);
	stage_noise(stage, picture,
		    (struct rect){ 0, down ? title : title + area.height - lines,
				   stage_between(stage, 1, picture->width), lines });
}

static void change_grid(struct stage *stage)
{
	static const char *const texts[] = {
		"Plain text, as the ROM has it",
		"back\\slash ~ ¥ ← →",
		"Grüße, Ελληνικά, русский",
		"温度 湿度",
		"\ue000\ue001\ue002",
		"                ",
		"àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿąćęłńśźż",
	};
	const char *text = texts[stage_between(stage, 0, ARRAY_SIZE(texts) - 1)];
	struct grid *grid = stage->grid;
	int column = stage_between(stage, 0, grid->columns - 1);
	int row = stage_between(stage, 0, grid->rows - 1);
	uint8_t glyph[2 * GRID_CELL_HEIGHT_MAX];
	struct error error;

	switch (stage_between(stage, 0, 5)) {
	case 0:
		grid->cursor = (struct grid_cursor){ column, row, .blink = one_in(stage, 2) };
		grid->cursor.shape = (enum grid_cursor_shape)stage_between(stage, 0, 2);
		break;
	case 1:
		grid_scroll(grid, 0, grid->rows, -1);
		break;
	case 2:
		for (size_t i = 0; i < sizeof(glyph); i++)
			glyph[i] = (uint8_t)random_next(&stage->random);
		grid_define(grid, column % 3, 1, glyph);
		break;
	default:
		if (grid_write(grid, stage_fonts(stage), column, row, text, strlen(text),
			       GRID_WRAP | (one_in(stage, 8) ? GRID_INVERSE : 0), &error) < 0)
			abort();
	}
}

static void change_upper(struct stage *stage, int slot)
{
	struct stage_surface *surface = &stage->surfaces[slot];
	int choice = stage_between(stage, 0, 9);

	if (!surface->picture || choice == 0) {
		add(stage, slot);
	} else if (choice <= 2) {
		stage_remove(stage, slot);
	} else if (choice == 3) {
		surface->x += stage_between(stage, -9, 9);
		surface->y += stage_between(stage, -9, 9);
	} else if (choice == 4) {
		surface->blink = !surface->blink;
	} else if (choice == 5) {
		scribble(stage, surface->picture);
	} else {
		surface->visible = !surface->visible;
	}
}

static void change_background(struct stage *stage)
{
	struct stage_surface *surface = &stage->surfaces[stage->screen - 1];

	if (stage->grid && stage->screen == stage->grid_screen)
		change_grid(stage);
	else if (!surface->picture || one_in(stage, 16))
		add(stage, stage->screen - 1);
	else if (one_in(stage, 4))
		scribble(stage, surface->picture);
	else
		scroll(stage, surface);
}

void history_step(struct stage *stage, int cell_height)
{
	if (cell_height && !stage->grid && stage->height >= cell_height && stage->width >= 8) {
		stage->grid =
			grid_create(stage->width / 8, stage->height / cell_height, cell_height);
		stage->grid_screen = SCREENS;
	}
	do {
		if (!stage->screen || one_in(stage, 12))
			stage->screen = stage_between(stage, 1, SCREENS);
		else if (one_in(stage, 2))
			change_background(stage);
		else
			change_upper(stage, one_in(stage, 2)
						    ? SLOTS - 1
						    : stage_between(stage, SCREENS, SLOTS - 1));
	} while (one_in(stage, 6));
}
