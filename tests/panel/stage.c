/* Stacks the stage's surfaces into frames, with the hints that the scene gives. */
#include "tests/panel/stage.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/text/text.h"

static void give_up(const char *why)
{
	fprintf(stderr, "stage: %s\n", why);
	exit(EXIT_FAILURE);
}

static void *allocated(void *memory)
{
	if (!memory)
		give_up("out of memory");
	return memory;
}

void stage_init(struct stage *stage, int width, int height, uint64_t seed)
{
	*stage = (struct stage){ .width = width, .height = height, .random = { seed } };
}

void stage_finish(struct stage *stage)
{
	for (int i = 0; i < STAGE_SURFACES; i++)
		stage_remove(stage, i);
	grid_destroy(stage->grid);
	if (stage->fonts)
		fonts_destroy(stage->fonts);
}

struct stage_surface *stage_add(struct stage *stage, int slot, struct rect rect, int screen)
{
	stage_remove(stage, slot);
	stage->surfaces[slot] = (struct stage_surface){
		.picture = allocated(bitmap_create(rect.width, rect.height)),
		.id = ++stage->last_id,
		.x = rect.x,
		.y = rect.y,
		.visible = true,
		.screen = screen,
	};
	return &stage->surfaces[slot];
}

void stage_remove(struct stage *stage, int slot)
{
	bitmap_destroy(stage->surfaces[slot].picture);
	stage->surfaces[slot] = (struct stage_surface){ 0 };
}

static bool is_seen(const struct stage *stage, const struct stage_surface *surface)
{
	return surface->visible && (!surface->screen || surface->screen == stage->screen);
}

/* Of the surfaces below slot `end`. */
static struct bitmap *composite(const struct stage *stage, const struct grid *grid, int end,
				bool lit)
{
	struct bitmap *picture = allocated(bitmap_create(stage->width, stage->height));

	if (grid)
		grid_render(grid, picture, lit);
	for (const struct stage_surface *surface = stage->surfaces; surface < stage->surfaces + end;
	     surface++) {
		if (is_seen(stage, surface) && (lit || !surface->blink))
			draw_blend(picture, surface->x, surface->y, surface->picture,
				   surface->blend);
	}
	return picture;
}

struct frame *stage_frame(struct stage *stage)
{
	struct frame *frame = allocated(malloc(sizeof(*frame)));
	const struct grid *grid = stage->grid_screen == stage->screen ? stage->grid : NULL;
	int top = STAGE_SURFACES - 1;

	while (top >= 0 && !is_seen(stage, &stage->surfaces[top]))
		top--;
	*frame = (struct frame){
		.number = ++stage->last_frame,
		.lit = composite(stage, grid, STAGE_SURFACES, true),
		.dark = composite(stage, grid, STAGE_SURFACES, false),
		.under = top < 0 ? NULL : composite(stage, grid, top, true),
		.top_surface = top < 0 ? 0 : stage->surfaces[top].id,
		.screen = (uint64_t)stage->screen,
		.grid = grid ? allocated(grid_clone(grid)) : NULL,
		.backlight = true,
		.power = true,
	};
	if (bitmap_equal(frame->lit, frame->dark)) {
		bitmap_destroy(frame->dark);
		frame->dark = NULL;
	}
	return frame;
}

struct fonts *stage_fonts(struct stage *stage)
{
	struct error error;

	if (!stage->fonts)
		stage->fonts = fonts_create(&(struct fonts_config){ 0 }, &error);
	if (!stage->fonts)
		give_up(error.text);
	return stage->fonts;
}

void stage_text(struct stage *stage, struct bitmap *picture, int x, int y, const char *font,
		const char *utf8)
{
	struct text text = {
		.utf8 = utf8, .size = strlen(utf8), .font = font, .box = { .x = x, .y = y }
	};
	struct canvas canvas = canvas_whole(picture);
	struct error error;

	if (text_draw(stage_fonts(stage), &canvas, &text, INK_SET, &error) < 0)
		give_up(error.text);
}

void stage_noise(struct stage *stage, struct bitmap *picture, struct rect rect)
{
	size_t size = (size_t)DIV_ROUND_UP(rect.width, 8) * (size_t)rect.height;
	uint8_t *packed = allocated(malloc(size));
	struct canvas canvas = canvas_whole(picture);

	for (size_t i = 0; i < size; i++)
		packed[i] = (uint8_t)random_next(&stage->random);
	draw_packed(&canvas, rect, packed, INK_COPY);
	free(packed);
}
