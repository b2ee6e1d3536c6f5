/* Times the drawing code alone: common requests, far-off ones, and the costliest texts. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "common/clock.h"
#include "daemon/draw/text.h"

#define RUN_NS 200000000
#define LONG_TEXT_BYTES 4096
#define LINE "Living room 21.5 C, humidity 48 percent"

struct bench {
	struct fonts *fonts;
	struct canvas canvas;
	struct bitmap *other, *turned;
};

static void typeset(struct bench *bench, const char *font, const char *utf8)
{
	struct text text = { .utf8 = utf8,
			     .size = strlen(utf8),
			     .font = font,
			     .box = bench->canvas.clip,
			     .wrap = true };
	struct error error;

	if (text_draw(bench->fonts, &bench->canvas, &text, INK_SET, &error) < 0) {
		fprintf(stderr, "%s\n", error.text);
		exit(EXIT_FAILURE);
	}
}

static void small_fill(struct bench *bench)
{
	draw_fill(&bench->canvas, (struct rect){ 60, 60, 8, 8 }, INK_INVERT);
}

static void near_line(struct bench *bench)
{
	draw_line(&bench->canvas, 0, 0, 319, 239, INK_INVERT);
}

static void far_line(struct bench *bench)
{
	draw_line(&bench->canvas, -32000, -24000, 32000, 24000, INK_INVERT);
}

static void near_circle(struct bench *bench)
{
	draw_circle(&bench->canvas, 160, 120, 119, INK_INVERT);
}

static void far_circle(struct bench *bench)
{
	draw_circle(&bench->canvas, -32000, 120, 32160, INK_INVERT);
}

static void blend(struct bench *bench)
{
	draw_blend(bench->canvas.bitmap, 3, 0, bench->other, BLEND_XOR);
}

static void rotate(struct bench *bench)
{
	bitmap_rotate(bench->turned, bench->other, 1);
}

static void text_line(struct bench *bench)
{
	typeset(bench, NULL, LINE);
}

static const struct {
	const char *name;
	void (*run)(struct bench *bench);
} requests[] = {
	{ "8x8 fill", small_fill },
	{ "diagonal line", near_line },
	{ "the same from far off", far_line },
	{ "circle", near_circle },
	{ "circle from far off", far_circle },
	{ "full-panel blend", blend },
	{ "full-panel rotation", rotate },
	{ "line of text", text_line },
};

/* No character repeats and none is cached. */
static const struct {
	const char *name, *font;
	uint32_t first_code;
	int count;
} cold_texts[] = {
	{ "first line in a bitmap font", "terminus:20", 'A', 40 },
	{ "first line in an outline font", "sans:20", 'A', 40 },
	{ "first Chinese at 16 pixels", "chinese:16", 0x4e00, 20 },
	{ "first Chinese at 24 pixels", "chinese:24", 0x4e00, 13 },
	{ "4 KiB of Chinese", "unifont", 0x5000, LONG_TEXT_BYTES / 3 },
	{ "4 KiB of small outlines", "sans:6", 0xa0, LONG_TEXT_BYTES / 2 - 64 },
	{ "4 KiB of large outlines", "sans-bold:90", 0xa0, LONG_TEXT_BYTES / 2 - 64 },
	{ "overprinted marks at 512 pixels", "sans:512", 0x300, 64 },
};

static void time_request(struct bench *bench, size_t index)
{
	uint64_t start_ns = clock_now_ns(), runs = 0;

	for (; clock_now_ns() - start_ns < RUN_NS; runs += 100)
		for (int i = 0; i < 100; i++)
			requests[index].run(bench);
	printf("%-34s %10.3f us\n", requests[index].name,
	       (double)(clock_now_ns() - start_ns) / 1e3 / (double)runs);
}

static void time_cold_text(struct bench *bench, size_t index)
{
	uint8_t utf8[LONG_TEXT_BYTES + 4] = "", *end = utf8;

	for (int i = 0; i < cold_texts[index].count; i++)
		end += u8_uctomb(end, cold_texts[index].first_code + (uint32_t)i, 4);

	uint64_t start_ns = clock_now_ns();
	typeset(bench, cold_texts[index].font, (char *)utf8);
	printf("%-34s %10.3f ms\n", cold_texts[index].name,
	       (double)(clock_now_ns() - start_ns) / 1e6);
}

int main(void)
{
	struct error error = { .text = "out of memory" };
	struct bitmap *panel = bitmap_create(320, 240);
	struct bench bench = {
		.fonts = fonts_create(&(struct fonts_config){ 0 }, &error),
		.other = bitmap_create(320, 240),
		.turned = bitmap_create(240, 320),
	};

	if (!panel || !bench.fonts || !bench.other || !bench.turned) {
		fprintf(stderr, "%s\n", error.text);
		return EXIT_FAILURE;
	}
	bench.canvas = canvas_whole(panel);
	for (size_t i = 0; i < ARRAY_SIZE(requests); i++)
		time_request(&bench, i);
	for (size_t i = 0; i < ARRAY_SIZE(cold_texts); i++)
		time_cold_text(&bench, i);
	fonts_destroy(bench.fonts);
	bitmap_destroy(bench.other);
	bitmap_destroy(bench.turned);
	bitmap_destroy(panel);
	return EXIT_SUCCESS;
}
