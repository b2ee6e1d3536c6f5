/* Digits, logs and noise. No frame carries a hint of how it came about. */
#include "tests/cog/workloads.h"

static struct bitmap *whole(struct stage *stage, int step)
{
	if (step == 0)
		stage_add(stage, 0, (struct rect){ 0, 0, stage->width, stage->height }, 0);
	return stage->surfaces[0].picture;
}

static void noise(struct stage *stage, int step, int size)
{
	(void)size;
	stage_noise(stage, whole(stage, step), (struct rect){ 0, 0, stage->width, stage->height });
}

static void still(struct stage *stage, int step, int size)
{
	if (step == 0)
		noise(stage, step, size);
}

static void digit(struct stage *stage, int step, int size)
{
	const char text[] = { (char)('0' + step % 10), 0 };
	struct bitmap *picture = whole(stage, step);
	struct canvas canvas = canvas_whole(picture);

	(void)size;
	if (step == 0)
		stage_text(stage, picture, 32, 16, "terminus:16", "12:34:5");
	draw_fill(&canvas, (struct rect){ 88, 16, 8, 16 }, INK_CLEAR);
	stage_text(stage, picture, 88, 16, "terminus:16", text);
}

/* A digit at its worst: every byte of it changes, at any aligned place. */
static void cell(struct stage *stage, int step, int size)
{
	struct canvas canvas;
	int x = stage_between(stage, 0, stage->width - 8);
	int y = 8 * stage_between(stage, 0, stage->height / 8 - 2);

	still(stage, step, size);
	canvas = canvas_whole(stage->surfaces[0].picture);
	draw_fill(&canvas, (struct rect){ x, y, 8, 16 }, INK_INVERT);
}

/* A log at its worst: each new line is noise, as wide as the glass. */
static void scroll(struct stage *stage, int step, int lines)
{
	struct canvas canvas;

	still(stage, step, lines);
	canvas = canvas_whole(stage->surfaces[0].picture);
	draw_scroll(&canvas, (struct rect){ 0, 0, stage->width, stage->height }, 0, -lines);
	stage_noise(stage, stage->surfaces[0].picture,
		    (struct rect){ 0, stage->height - lines, stage->width, lines });
}

static void text_log(struct stage *stage, int step, int lines)
{
	struct bitmap *picture = whole(stage, step);
	struct canvas canvas = canvas_whole(picture);
	char text[17] = "";

	for (int i = stage_between(stage, 3, 15); i >= 0; i--)
		text[i] = (char)stage_between(stage, 'a', 'z');
	draw_scroll(&canvas, (struct rect){ 0, 0, stage->width, stage->height }, 0, -lines);
	stage_text(stage, picture, 0, stage->height - lines, "terminus:16", text);
}

const struct cog_workload cog_workloads[COG_WORKLOADS] = {
	{ "no change", still, 0, 0 },
	{ "8x16 digit", digit, 0, 24 },
	{ "8x16 cell, inverted", cell, 0, 24 },
	{ "scroll by 8", scroll, 8, 140 },
	{ "scroll by 16", scroll, 16, 280 },
	{ "scroll by 1", scroll, 1, 140 },
	{ "log of 16-pixel text", text_log, 16, 280 },
	{ "noise", noise, 0, 1050 },
};
