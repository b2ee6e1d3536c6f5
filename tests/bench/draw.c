/* Times the drawing code alone: common requests, far-off ones, and the costliest texts. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <unistr.h>

#include "common/clock.h"
#include "daemon/text/text.h"

#define RUN_NS 200000000
#define LONG_TEXT_BYTES 4096
#define TURN_LIMIT_MS 20
#define LARGE_BDF_GLYPHS 57000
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

static void shaped_line(struct bench *bench)
{
	typeset(bench, NULL, "درجة الحرارة 21.5، الرطوبة 48 بالمئة");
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
	{ "line of Arabic", shaped_line },
};

#define URDU "پاکستان جنوبی ایشیا کے شمال مغرب میں واقع ایک خودمختار مملکت ہے "

/* `count` characters, or 4 KiB: any first code, and then `repeated` or the codes that follow. */
static const struct cold_text {
	const char *name, *font;
	uint32_t first_code, step;
	int count;
	const char *repeated;
} cold_texts[] = {
	{ "first line in a bitmap font", "terminus:20", 'A', 1, 40, NULL },
	{ "first line in an outline font", "sans:20", 'A', 1, 40, NULL },
	{ "first Chinese at 16 pixels", "chinese:16", 0x4e00, 1, 20, NULL },
	{ "first Chinese at 24 pixels", "chinese:24", 0x4e00, 1, 13, NULL },
	{ "first Arabic", "", .count = 40, .repeated = URDU },
	{ "the largest gzipped font", "18x18ko", 0xac00, 1, 0, NULL },
	{ "a 7 MB BDF font", "large", 0x5000, 1, 0, NULL },
	{ "the same, to be repaired", "large-cut", 0x5000, 1, 0, NULL },
	{ "an unknown font", "Noto Sans Devanagary Extra Condensed", 'A', 1, 1, NULL },
	{ "4 KiB of Chinese", "unifont", 0x5000, 1, 0, NULL },
	{ "4 KiB of squeezed Chinese", "tiny", 0x5000, 1, 0, NULL },
	{ "4 KiB of small outlines", "sans:6", 0xa0, 1, 0, NULL },
	{ "4 KiB of large outlines", "sans-bold:90", 0xa0, 1, 0, NULL },
	{ "4 KiB of icons", ":64", 0xf000, 1, 0, NULL },
	{ "4 KiB of every script", ":24", 0x590, 61, 0, NULL },
	{ "4 KiB of Hindi", ":64", .repeated = "क्षत्रिय श्री द्वार स्त्रियाँ " },
	{ "4 KiB of Nastaliq", "NotoNastaliqUrdu:64", .repeated = URDU },
	{ "4 KiB in one Nastaliq word", "NotoNastaliqUrdu:64", .repeated = "بپچسع" },
	{ "4 KiB of marks on no letter", ":64", .repeated = "\u0651\u064e\u0650" },
	{ "4 KiB of brackets after Hebrew", "", 0x5d0, .repeated = "()" },
	{ "4 KiB of nested isolates", "", .repeated = "\u2067\u2068(a" },
	{ "4 KiB of one-letter lines", "sans:64", .repeated = "א\nJ\n" },
	{ "overprinted marks at 512 pixels", "sans:512", 0x300, 1, 64, NULL },
	{ "ideographs at 512 pixels", ":512", 0x9f00, 1, 64, NULL },
	{ "Tibetan stacks at 512 pixels", ":512", .count = 64, .repeated = "སྒྲྐྱྭྷུ" },
	{ "Nastaliq at 512 pixels", "NotoNastaliqUrdu:512", .count = 64, .repeated = URDU },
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

static size_t write_cold_text(const struct cold_text *cold, uint8_t utf8[LONG_TEXT_BYTES])
{
	const uint8_t *repeated = (const uint8_t *)cold->repeated, *next = repeated;
	size_t size = 0;

	for (int i = 0; !cold->count || i < cold->count; i++) {
		ucs4_t code = cold->first_code + (uint32_t)i * cold->step;

		if (repeated && (i || !code))
			next = u8_next(&code, *next ? next : repeated);

		int length = u8_uctomb(utf8 + size, code, (int)(LONG_TEXT_BYTES - size));
		if (length == -2)
			break;
		size += (size_t)MAX(length, 0);
	}
	return size;
}

struct turns {
	uint64_t total_ns, longest_ns, longest_cpu_ns;
};

static uint64_t thread_cpu_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

/* As the daemon does it, with nothing cached. No canvas means `measure`. */
static int take_turns(const char *folder, const struct canvas *canvas, struct text text,
		      struct turns *turns, struct error *error)
{
	struct fonts *fonts = fonts_create(&(struct fonts_config){ .folders = folder }, error);
	struct text_job *job = NULL;
	struct text_metrics metrics;
	int result = fonts ? TEXT_UNFINISHED : -1;

	text.job = &job;
	turns->total_ns = 0;
	while (result == TEXT_UNFINISHED) {
		uint64_t start_ns = clock_now_ns(), cpu_ns = thread_cpu_ns();

		result = canvas ? text_draw(fonts, canvas, &text, INK_INVERT, error)
				: text_measure(fonts, &text, &metrics, error);
		cpu_ns = thread_cpu_ns() - cpu_ns;

		uint64_t turn_ns = clock_now_ns() - start_ns;
		turns->total_ns += turn_ns;
		turns->longest_ns = MAX(turns->longest_ns, turn_ns);
		turns->longest_cpu_ns = MAX(turns->longest_cpu_ns, cpu_ns);
	}
	fonts_destroy(fonts);
	return result;
}

/* Measured, drawn in a line too low for borrowed glyphs, and drawn where all of it shows. */
static void time_cold_text(const struct cold_text *cold, const char *folder, struct bitmap *large)
{
	uint8_t utf8[LONG_TEXT_BYTES];
	struct canvas canvas = canvas_whole(large);
	struct text text = { .utf8 = (char *)utf8,
			     .size = write_cold_text(cold, utf8),
			     .font = cold->font,
			     .box = canvas.clip,
			     .wrap = true };
	struct text low = text;
	struct turns turns = { 0 };
	struct error error;

	low.box.height = 6;
	take_turns(folder, NULL, text, &turns, &error);
	take_turns(folder, &canvas, low, &turns, &error);

	int result = take_turns(folder, &canvas, text, &turns, &error);
	printf("%-34s %8.1f %8.1f %8.1f%s%s%.40s\n", cold->name, (double)turns.total_ns / 1e6,
	       (double)turns.longest_ns / 1e6, (double)turns.longest_cpu_ns / 1e6,
	       turns.longest_ns > TURN_LIMIT_MS * UINT64_C(1000000) ? "  MISSED" : "",
	       result < 0 ? "  " : "", result < 0 ? error.text : "");
}

static void write_large_bdf(const char *path, const char *ending)
{
	FILE *file = fopen(path, "we");

	if (!file)
		return;
	fprintf(file,
		"STARTFONT 2.1\nFONT large\nSIZE 16 72 72\nFONTBOUNDINGBOX 16 16 0 -2\nCHARS %d\n",
		LARGE_BDF_GLYPHS);
	for (int code = 0; code < LARGE_BDF_GLYPHS; code++) {
		fprintf(file, "STARTCHAR c\nENCODING %d\nBBX 16 16 0 -2\nBITMAP\n", code);
		for (int row = 0; row < 16; row++)
			fprintf(file, "%04x\n", (unsigned int)code);
		fputs("ENDCHAR\n", file);
	}
	fputs(ending, file);
	fclose(file);
}

static int time_cold_texts(void)
{
	char folder[] = "/tmp/triplane-bench-XXXXXX", whole[64], cut[64];
	struct bitmap *large = bitmap_create(4096, 4096);

	if (!large || !mkdtemp(folder)) {
		perror("cannot prepare the costly texts");
		bitmap_destroy(large);
		return EXIT_FAILURE;
	}
	snprintf(whole, sizeof(whole), "%s/large.bdf", folder);
	snprintf(cut, sizeof(cut), "%s/large-cut.bdf", folder);
	write_large_bdf(whole, "ENDFONT\n");
	write_large_bdf(cut, "");
	printf("\nWith nothing cached, in ms. No turn may hold the loop for %d.\n%34s %8s %8s %8s\n",
	       TURN_LIMIT_MS, "", "drawing", "longest", "its CPU");
	for (size_t i = 0; i < ARRAY_SIZE(cold_texts); i++)
		time_cold_text(&cold_texts[i], folder, large);
	unlink(whole);
	unlink(cut);
	rmdir(folder);
	bitmap_destroy(large);
	return EXIT_SUCCESS;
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
	fonts_destroy(bench.fonts);
	bitmap_destroy(bench.other);
	bitmap_destroy(bench.turned);
	bitmap_destroy(panel);
	return time_cold_texts();
}
