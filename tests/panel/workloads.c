/* Draws the workloads. Each has its own surfaces and screen, so that they can also be mixed. */
#include "tests/panel/workloads.h"

#include <stdio.h>
#include <string.h>

#include "daemon/panel/sed1335/picture.h"

enum {
	WIDTH = 320,
	HEIGHT = 240,
	LINE = 16,
	COLUMNS = WIDTH / 8,
	BARS = 8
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
	SLOT_ALERT,
	SLOT_NOTICE,
};

static void write_line(struct stage *stage, struct bitmap *picture, int y, const char *start)
{
	static const char *const words[] = {
		"the",	  "pump",   "started", "valve", "3",	  "open",     "pressure", "is",
		"normal", "tank",   "level",   "42%",	"backup", "finished", "in",	  "17s",
		"door",	  "closed", "sensor",  "reads", "21.5",	  "link",     "up",	  "eth0",
		"job",	  "queued", "by",      "cron",	"fan",	  "off",
	};
	char line[2 * COLUMNS];
	int length = snprintf(line, sizeof(line), "%s", start);

	for (int end = stage_between(stage, COLUMNS / 2, COLUMNS); length < end;)
		length += snprintf(line + length, sizeof(line) - (size_t)length, "%s ",
				   words[stage_between(stage, 0, ARRAY_SIZE(words) - 1)]);
	stage_text(stage, picture, 0, y, "terminus:16", line);
}

/* Shows the screen of a surface that fills the panel, and makes that surface the first time. */
static struct bitmap *turn_to(struct stage *stage, int slot, bool with_text)
{
	stage->screen = slot + 1;
	if (!stage->surfaces[slot].picture) {
		stage_add(stage, slot, (struct rect){ 0, 0, WIDTH, HEIGHT }, stage->screen);
		for (int y = 0; with_text && y < HEIGHT; y += LINE)
			write_line(stage, stage->surfaces[slot].picture, y, "");
	}
	return stage->surfaces[slot].picture;
}

static void step_clock(struct play *play, int step)
{
	struct stage *stage = &play->stage;
	int seconds = play->clock_seconds++;
	char time[16];

	turn_to(stage, SLOT_CLOCK_PAGE, true);
	if (step == 0) {
		int x = stage_between(stage, 0, 24), y = stage_between(stage, 16, 160);

		stage_add(stage, SLOT_CLOCK, (struct rect){ x, y, 296, 64 }, stage->screen);
	}
	snprintf(time, sizeof(time), "%02d:%02d:%02d", seconds / 3600 % 24, seconds / 60 % 60,
		 seconds % 60);
	bitmap_clear(stage->surfaces[SLOT_CLOCK].picture);
	stage_text(stage, stage->surfaces[SLOT_CLOCK].picture, 0, 0, play->clock_font, time);
}

static void step_bars(struct play *play, int step)
{
	struct stage *stage = &play->stage;
	struct bitmap *picture = turn_to(stage, SLOT_BARS, false);
	struct canvas canvas = canvas_whole(picture);

	bitmap_clear(picture);
	for (int i = 0; i < BARS; i++) {
		int *value = &play->bar_values[i], y = 4 + i * HEIGHT / BARS;
		int move = stage_between(stage, 1, 4) * (random_one_in(&stage->random, 2) ? 1 : -1);
		char label[16];

		if (step == 0)
			*value = stage_between(stage, 0, 100);
		*value += *value + move < 0 || *value + move > 100 ? -move : move;
		snprintf(label, sizeof(label), "cpu%d", i);
		stage_text(stage, picture, 2, y, "terminus:16", label);
		draw_rect(&canvas, (struct rect){ 42, y, 224, play->bar_height }, INK_SET);
		draw_fill(&canvas,
			  (struct rect){ 44, y + 2, *value * 220 / 100, play->bar_height - 4 },
			  INK_SET);
		snprintf(label, sizeof(label), "%3d%%", *value);
		stage_text(stage, picture, play->percent_x, y, "terminus:16", label);
	}
}

static void step_log(struct play *play, int step)
{
	struct stage *stage = &play->stage;
	struct bitmap *picture = turn_to(stage, SLOT_LOG, false);
	struct canvas canvas = canvas_whole(picture);
	char stamp[24];

	if (step == 0) {
		stage_text(stage, picture, 4, 0, "terminus-bold:16",
			   "Boiler room: events since boot");
		draw_fill(&canvas, (struct rect){ 0, 0, WIDTH, LINE }, INK_INVERT);
	}
	if (LINE * (step + 1) >= HEIGHT)
		draw_scroll(&canvas, (struct rect){ 0, LINE, WIDTH, HEIGHT - LINE }, 0, -LINE);
	snprintf(stamp, sizeof(stamp), "%02d:%02d ", step * 7 / 60 % 60, step * 7 % 60);
	write_line(stage, picture, MIN(LINE * (step + 1), HEIGHT - LINE), stamp);
}

static struct stage_surface *add_box(struct stage *stage, int slot, const char *words)
{
	int width = stage_between(stage, 140, 240), height = stage_between(stage, 32, 80);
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
static void step_mixed(struct play *play, int step)
{
	struct stage *stage = &play->stage;

	(void)step;
	if (play->steps_left-- == 0) {
		play->playing = (enum workload_kind)stage_between(stage, 0, WORKLOAD_MIXED - 1);
		play->steps_left = stage_between(stage, 0, 7);
		if (random_one_in(&stage->random, 2))
			stage->surfaces[SLOT_ALERT].visible = false;
	}
	play_step(play, play->playing);
}

const struct workload workloads[WORKLOADS] = {
	[WORKLOAD_CLOCK] = { "clock over text", step_clock, 2, 120, .ratio = 1.75 },
	[WORKLOAD_BARS] = { "eight bars", step_bars, 2, 100, .ratio = 2.5 },
	[WORKLOAD_LOG] = { "log under a title", step_log, 14, 120, .ratio = 4.2 },
	[WORKLOAD_NOTICE] = { "notice hidden and shown", step_notice, 2, 20, .cycles = 8 },
	[WORKLOAD_SCREENS] = { "three screens", step_screens, 3, 30, .cycles = 12 },
	[WORKLOAD_BLINK] = { "blinking alert", step_blink, 2, 3, .cycles = 0 },
	[WORKLOAD_NOISE] = { "full-frame noise", step_noise, 1, 20, .cycles = 9610 },
	[WORKLOAD_MIXED] = { "all mixed", step_mixed, 20, 300, .ratio = 1.001 },
};

void play_init(struct play *play, uint64_t seed)
{
	static const char *const clock_fonts[] = { "digits:64", "terminus-bold:64", "terminus:64",
						   "sans:64" };

	*play = (struct play){ .percent_x = 280,
			       .clock_font = clock_fonts[seed % ARRAY_SIZE(clock_fonts)] };
	stage_init(&play->stage, WIDTH, HEIGHT, seed);
	play->clock_seconds = stage_between(&play->stage, 0, 86399);
	play->bar_height = stage_between(&play->stage, 14, 22);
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
