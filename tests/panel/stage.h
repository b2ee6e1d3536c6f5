/* A small model of the scene, from which tests and benchmarks make frames. */
#ifndef TRIPLANE_TESTS_STAGE_H
#define TRIPLANE_TESTS_STAGE_H

#include "daemon/draw/draw.h"
#include "daemon/fonts/fonts.h"
#include "daemon/panel/frame.h"
#include "daemon/text/grid.h"
#include "tests/support/random.h"

#define STAGE_SURFACES 12

struct stage_surface {
	/* NULL where there is no surface. */
	struct bitmap *picture;
	uint64_t id;
	int x, y;
	enum blend blend;
	bool visible, blink;
	/* 0 is every screen. */
	int screen;
};

/* Any of these ends the program when memory or a font is missing. */
struct stage {
	int width, height;
	/* From the bottom up. */
	struct stage_surface surfaces[STAGE_SURFACES];
	int screen;
	/* Native text under the surfaces, or NULL, and the screen that it is on. */
	struct grid *grid;
	int grid_screen;

	struct random random;
	uint64_t last_id, last_frame;
	/* Made when it is first needed. */
	struct fonts *fonts;
};

void stage_init(struct stage *stage, int width, int height, uint64_t seed);
void stage_finish(struct stage *stage);

/* A blank, opaque and visible surface, in place of the one in that slot. */
struct stage_surface *stage_add(struct stage *stage, int slot, struct rect rect, int screen);
void stage_remove(struct stage *stage, int slot);

/* With power and backlight on. */
struct frame *stage_frame(struct stage *stage);

struct fonts *stage_fonts(struct stage *stage);
void stage_text(struct stage *stage, struct bitmap *picture, int x, int y, const char *font,
		const char *utf8);
void stage_noise(struct stage *stage, struct bitmap *picture, struct rect rect);

static inline int stage_between(struct stage *stage, int low, int high)
{
	return random_between(&stage->random, low, high);
}

#endif
