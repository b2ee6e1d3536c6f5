/* Draws the workloads. Each has its own surfaces and screen, so that they can also be mixed. */
#include "tests/panel/workloads.h"

#include <stdio.h>
#include <string.h>

#include "daemon/controllers/sed1335/picture.h"

enum {
	WIDTH = 320,
	HEIGHT = 240,
	LINE = 16,
	COLUMNS = WIDTH / 8,
};

/* From the bottom up. A surface that fills the panel is on the screen of its slot + 1. */
enum slot {
	SLOT_CLOCK_PAGE,
	SLOT_BARS,
	SLOT_LOG,
	SLOT_FIRST_SCREEN,
	SLOT_NOISE = SLOT_FIRST_SCREEN + 3,
	SLOT_PAGE,
	SLOT_CLOCK,
	SLOT_IMAGE,
	SLOT_ALERT,
	SLOT_NOTICE,
};

static const char *any_text_font(struct stage *stage)
{
	static const char *const fonts[] = { "terminus:16", "terminus-bold:16", "unifont:16",
					     "fixed:13",    "sans:16",		"sans-bold:16",
					     "mono:16" };

	return fonts[stage_between(stage, 0, ARRAY_SIZE(fonts) - 1)];
}

/* Adds words to `start` until there are about `columns` characters. */
static void write_line(struct stage *stage, struct bitmap *picture, int y, const char *font,
		       const char *start, int columns)
{
	static const char *const words[] = {
		"the",	  "pump",   "started", "valve", "3",	  "open",     "pressure", "is",
		"normal", "tank",   "level",   "42%",	"backup", "finished", "in",	  "17s",
		"door",	  "closed", "sensor",  "reads", "21.5",	  "link",     "up",	  "eth0",
		"job",	  "queued", "by",      "cron",	"fan",	  "off",
	};
	char line[2 * COLUMNS];
	int length = snprintf(line, sizeof(line), "%s", start);

	for (int end = stage_between(stage, columns / 2, columns); length < end;)
		length += snprintf(line + length, sizeof(line) - (size_t)length, "%s ",
				   words[stage_between(stage, 0, ARRAY_SIZE(words) - 1)]);
	stage_text(stage, picture, 0, y, font, line);
}

/* Shows the screen of a surface that fills the panel, and makes that surface the first time. */
static struct bitmap *turn_to(struct stage *stage, int slot, bool with_text)
{
	stage->screen = slot + 1;
	if (!stage->surfaces[slot].picture) {
		const char *font = any_text_font(stage);

		stage_add(stage, slot, (struct rect){ 0, 0, WIDTH, HEIGHT }, stage->screen);
		for (int y = 0; with_text && y < HEIGHT; y += LINE)
			write_line(stage, stage->surfaces[slot].picture, y, font, "", COLUMNS);
	}
	return stage->surfaces[slot].picture;
}

static void step_clock(struct play *play, int step)
{
	struct stage *stage = &play->stage;
	int seconds = play->clock.seconds++;
	char time[16];

	turn_to(stage, SLOT_CLOCK_PAGE, true);
	if (step == 0) {
		int x = stage_between(stage, 0, 24), y = stage_between(stage, 16, 160);

		stage_add(stage, SLOT_CLOCK, (struct rect){ x, y, 296, 64 }, stage->screen);
	}
	snprintf(time, sizeof(time), "%02d:%02d:%02d", seconds / 3600 % 24, seconds / 60 % 60,
		 seconds % 60);
	bitmap_clear(stage->surfaces[SLOT_CLOCK].picture);
	stage_text(stage, stage->surfaces[SLOT_CLOCK].picture, 0, 0, play->clock.font, time);
}

static void step_bars(struct play *play, int step)
{
	struct stage *stage = &play->stage;
	struct bitmap *picture = turn_to(stage, SLOT_BARS, false);
	struct canvas canvas = canvas_whole(picture);

	bitmap_clear(picture);
	for (int i = 0; i < PLAY_BARS; i++) {
		struct rect bar = play->bars.first;
		int *value = &play->bars.values[i];
		int move = stage_between(stage, 1, play->bars.largest_move) *
			   (random_one_in(&stage->random, 2) ? 1 : -1);
		char label[16];

		if (step == 0)
			*value = stage_between(stage, 0, 100);
		*value += *value + move < 0 || *value + move > 100 ? -move : move;
		bar.y += i * HEIGHT / PLAY_BARS;
		snprintf(label, sizeof(label), "cpu%d", i);
		stage_text(stage, picture, 2, bar.y, play->bars.font, label);
		snprintf(label, sizeof(label), "%3d%%", *value);
		stage_text(stage, picture, play->bars.percent_x, bar.y, play->bars.font, label);
		draw_rect(&canvas, bar, INK_SET);
		bar.width = *value * bar.width / 100;
		draw_fill(&canvas, bar, INK_SET);
	}
}

static void step_log(struct play *play, int step)
{
	struct stage *stage = &play->stage;
	struct bitmap *picture = turn_to(stage, SLOT_LOG, false);
	struct canvas canvas = canvas_whole(picture);
	int top = play->log.title_height, lines = (HEIGHT - top) / LINE;
	char stamp[24];

	if (step == 0) {
		stage_text(stage, picture, 4, (top - LINE) / 2, "terminus-bold:16",
			   "Boiler room: events since boot");
		draw_fill(&canvas, (struct rect){ 0, 0, WIDTH, top }, INK_INVERT);
	}
	if (step >= lines)
		draw_scroll(&canvas, (struct rect){ 0, top, WIDTH, lines * LINE }, 0, -LINE);
	snprintf(stamp, sizeof(stamp), "%02d:%02d ", step * 7 / 60 % 60, step * 7 % 60);
	write_line(stage, picture, top + MIN(step, lines - 1) * LINE, play->log.font, stamp,
		   play->log.longest_line);
}

static struct stage_surface *add_box(struct stage *stage, int slot, const char *words)
{
	int width = stage_between(stage, 140, 300), height = stage_between(stage, 24, 140);
	int x = stage_between(stage, 0, WIDTH - width),
	    y = stage_between(stage, 0, HEIGHT - height);
	struct stage_surface *box = stage_add(stage, slot, (struct rect){ x, y, width, height }, 0);
	struct canvas canvas = canvas_whole(box->picture);

	draw_rect(&canvas, (struct rect){ 0, 0, width, height }, INK_SET);
	stage_text(stage, box->picture, 8, (height - LINE) / 2, "terminus-bold:16", words);
	return box;
}

static void step_notice(struct play *play, int step)
{
	struct stage *stage = &play->stage;

	if (step == 0)
		add_box(stage, SLOT_NOTICE, "Backup finished");
	if (!stage->screen)
		turn_to(stage, SLOT_PAGE, true);
	stage->surfaces[SLOT_NOTICE].visible = !stage->surfaces[SLOT_NOTICE].visible;
}

static void step_screens(struct play *play, int step)
{
	turn_to(&play->stage, SLOT_FIRST_SCREEN + step % 3, true);
}

/* After the alert has come, a step is one more blink of it. */
static void step_blink(struct play *play, int step)
{
	struct stage *stage = &play->stage;

	if (!stage->screen)
		turn_to(stage, SLOT_PAGE, true);
	if (step == 0)
		add_box(stage, SLOT_ALERT, "Tank overflow")->blink = true;
	stage->surfaces[SLOT_ALERT].visible = step > 0;
}

static void step_noise(struct play *play, int step)
{
	(void)step;
	stage_noise(&play->stage, turn_to(&play->stage, SLOT_NOISE, false),
		    (struct rect){ 0, 0, WIDTH, HEIGHT });
}

/* The notice and the alert come over whatever is playing, and stay for a while. */
static void play_any(struct play *play, int longest_burst)
{
	struct stage *stage = &play->stage;

	if (play->steps_left-- == 0) {
		play->playing = (enum workload_kind)stage_between(stage, 0, WORKLOAD_MIXED - 1);
		play->steps_left = stage_between(stage, 0, longest_burst - 1);
		if (random_one_in(&stage->random, 2))
			stage->surfaces[SLOT_ALERT].visible = false;
	}
	play_step(play, play->playing);
}

static void step_mixed(struct play *play, int step)
{
	(void)step;
	play_any(play, 1);
}

static void step_mixed_bursts(struct play *play, int step)
{
	(void)step;
	play_any(play, 8);
}

/* One surface shows a copy of each screen in turn, so the planner is not told of screens. */
static void step_mixed_images(struct play *play, int step)
{
	struct stage *stage = &play->stage;
	struct bitmap *image;

	if (step == 0)
		stage_add(stage, SLOT_IMAGE, (struct rect){ 0, 0, WIDTH, HEIGHT }, SLOT_IMAGE + 1);
	image = stage->surfaces[SLOT_IMAGE].picture;
	play_any(play, 3);
	for (int slot = 0; slot < SLOT_IMAGE; slot++) {
		const struct stage_surface *surface = &stage->surfaces[slot];

		if (surface->picture && surface->screen == stage->screen)
			draw_blend(image, surface->x, surface->y, surface->picture, BLEND_OPAQUE);
	}
	stage->screen = SLOT_IMAGE + 1;
}

const struct workload workloads[WORKLOADS] = {
	[WORKLOAD_CLOCK] = { "clock over text", step_clock, 2, 120, .ratio = 1.75 },
	[WORKLOAD_BARS] = { "eight bars", step_bars, 2, 100, .ratio = 2.5 },
	[WORKLOAD_LOG] = { "log under a title", step_log, 14, 120, .ratio = 4.2 },
	[WORKLOAD_NOTICE] = { "notice hidden and shown", step_notice, 2, 20, .cycles = 8 },
	[WORKLOAD_SCREENS] = { "three screens", step_screens, 3, 30, .cycles = 12 },
	[WORKLOAD_BLINK] = { "blinking alert", step_blink, 2, 2, .cycles = 0 },
	[WORKLOAD_NOISE] = { "full-frame noise", step_noise, 1, 20, .cycles = 9610 },
	[WORKLOAD_MIXED] = { "mixed at every update", step_mixed, 20, 200, .ratio = 1.001 },
	[WORKLOAD_MIXED_BURSTS] = { "mixed in bursts", step_mixed_bursts, 20, 200, .ratio = 1.001 },
	[WORKLOAD_MIXED_IMAGES] = { "mixed on one surface", step_mixed_images, 20, 200,
				    .ratio = 1.001 },
};

void play_init(struct play *play, uint64_t seed)
{
	static const char *const clock_fonts[] = {
		"digits:64", "terminus:64", "sans:64", "terminus-bold:64", "mono:64", "sans-bold:64"
	};
	struct stage *stage = &play->stage;
	struct rect *bar = &play->bars.first;

	*play = (struct play){ .clock.font = clock_fonts[seed % ARRAY_SIZE(clock_fonts)] };
	stage_init(stage, WIDTH, HEIGHT, seed);
	play->clock.seconds = stage_between(stage, 0, 86399);

	play->bars.font = any_text_font(stage);
	bar->x = stage_between(stage, 42, 56);
	bar->y = stage_between(stage, 0, 6);
	bar->width = stage_between(stage, 150, 210);
	bar->height = stage_between(stage, 14, 24);
	play->bars.percent_x = bar->x + bar->width + stage_between(stage, 2, 9);
	play->bars.largest_move = stage_between(stage, 1, 6);

	play->log.font = any_text_font(stage);
	play->log.title_height = stage_between(stage, LINE, 40);
	play->log.longest_line = stage_between(stage, 16, COLUMNS);
}

void play_step(struct play *play, enum workload_kind kind)
{
	workloads[kind].step(play, play->steps[kind]++);
}

double workload_target(const struct workload *workload, double run_diff)
{
	return workload->ratio > 0 ? run_diff / workload->ratio : workload->cycles;
}

int baseline_full_frame(const struct bitmap *picture)
{
	return 4 + (int)bitmap_packed_size(picture);
}

int baseline_run_diff(const struct bitmap *old, const struct bitmap *picture)
{
	int pitch = DIV_ROUND_UP(picture->width, 8), cycles = 0, gap = 4;

	for (int y = 0; y < picture->height; y++) {
		for (int column = 0; column < pitch; column++) {
			if (picture_byte(old, column, y) == picture_byte(picture, column, y)) {
				gap++;
				continue;
			}
			cycles += MIN(gap, 4) + 1;
			gap = 0;
		}
	}
	return cycles;
}

int baseline_blink(const struct frame *frame)
{
	return frame->dark ? 2 * baseline_run_diff(frame->lit, frame->dark) : 0;
}

int baseline_changed_bytes(const struct bitmap *old, const struct bitmap *picture)
{
	int bytes = 0;

	for (size_t i = 0; i < picture_words(picture); i++)
		bytes += bytes_sum(bytes_set(old->words[i] ^ picture->words[i]));
	return bytes;
}
