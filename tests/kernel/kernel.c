/* Kernel displays, from the config file to the pixels that a stand-in for the kernel receives. */
#include <errno.h>
#include <stdlib.h>

#include "daemon/panel/updater.h"
#include "tests/config/parse.h"
#include "tests/kernel/display.h"
#include "tests/support/random.h"

#define WHITE 0xffffff
#define assert_contains(text, part) ck_assert_msg(strstr(text, part), "got: %s", text)

static struct rig {
	struct config *config;
	struct updater updater;
	struct error error;
	struct bitmap *picture;
	uint64_t now_ms, frames;
} rig;

static void set_up(void)
{
	rig = (struct rig){ 0 };
	display_create();
}

static void tear_down(void)
{
	updater_finish(&rig.updater);
	config_destroy(rig.config);
	bitmap_destroy(rig.picture);
	display_destroy();
}

static bool try_start(const char *settings)
{
	char text[512];

	snprintf(text, sizeof(text), "panel.model = kernel:%s\n%s", display.path, settings);
	rig.config = try_parse(strstr(settings, "panel.model") ? settings : text, &rig.error);
	if (!rig.config || updater_init(&rig.updater, &rig.config->panel, NULL, 0, &rig.error) < 0)
		return false;
	rig.picture = bitmap_create(rig.updater.controller->width, rig.updater.controller->height);
	rig.error = rig.updater.report.failure;
	return !rig.updater.report.failing;
}

static void start(const char *settings)
{
	ck_assert_msg(try_start(settings), "%s", rig.error.text);
}

static void flip(int x, int y)
{
	rig.picture->words[y * rig.picture->stride + x / 64] ^= UINT64_C(1) << (63 - x % 64);
}

static struct frame *make_frame(bool power)
{
	struct frame *frame = malloc(sizeof(*frame));

	*frame = (struct frame){ .number = ++rig.frames,
				 .lit = bitmap_clone(rig.picture),
				 .power = power };
	return frame;
}

static void show(void)
{
	updater_show(&rig.updater, make_frame(true), rig.now_ms);
}

static void wait_ms(uint64_t duration_ms)
{
	uint64_t end_ms = rig.now_ms + duration_ms;

	while (updater_due_ms(&rig.updater) <= end_ms) {
		rig.now_ms = MAX(rig.now_ms, updater_due_ms(&rig.updater));
		updater_tick(&rig.updater, rig.now_ms);
	}
	rig.now_ms = end_ms;
}

static bool glass_shows(int zoom, uint32_t ink, uint32_t paper)
{
	int width = (int)display.mode.xres, height = (int)display.mode.yres;
	int left = (width - rig.picture->width * zoom) / 2;
	int top = (height - rig.picture->height * zoom) / 2;

	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			bool set = x >= left && y >= top &&
				   bitmap_get(rig.picture, (x - left) / zoom, (y - top) / zoom);

			if (display_get_pixel(x, y) != (set ? ink : paper))
				return false;
		}
	}
	return true;
}

static const struct format {
	bool is_drm;
	int bits;
	/* What ffb000 and 000040 become. */
	uint32_t ink, paper;
	bool inverse, grey, blue_first;
} formats[] = {
	{ true, 32, .ink = 0xffb000, .paper = 0x000040 },
	{ false, 32, .ink = 0xffb000, .paper = 0x000040 },
	{ false, 32, .ink = 0xff00b0ff, .paper = 0xff400000, .blue_first = true },
	{ false, 24, .ink = 0xffb000, .paper = 0x000040 },
	{ false, 16, .ink = 0xfd60, .paper = 0x0008 },
	{ false, 8, .ink = 179, .paper = 7, .grey = true },
	{ false, 1, .ink = 1, .paper = 0 },
	{ false, 1, .ink = 0, .paper = 1, .inverse = true },
};

START_TEST(follows_any_changes_in_every_format)
{
	const struct format *format = &formats[_i / 3];
	struct random random = { _i };
	int zoom = 1 + _i % 3;
	char settings[128];

	display.is_drm = format->is_drm;
	display_set_mode(205, 43, format->bits);
	display.mode.grayscale = format->grey;
	if (format->inverse)
		display.fixed.visual = FB_VISUAL_MONO01;
	if (format->blue_first) {
		display.mode.red.offset = 0;
		display.mode.blue.offset = 16;
		display.mode.transp = (struct fb_bitfield){ 24, 8, 0 };
		display.mode.yoffset = 7;
		display.fixed.smem_start = 0x10000 + 96;
	}
	snprintf(settings, sizeof(settings), "[kernel]\nzoom=%d\nink=amber\npaper=000040", zoom);
	start(settings);
	ck_assert(rig.picture->width == 205 / zoom && rig.picture->height == 43 / zoom);
	for (int round = test_rounds(20); round >= 0; round--) {
		ck_assert(display.on && glass_shows(zoom, format->ink, format->paper));
		for (int count = 1 << random_between(&random, 0, 10); count > 0; count--)
			flip(random_between(&random, 0, rig.picture->width - 1),
			     random_between(&random, 0, rig.picture->height - 1));
		show();
	}
}
END_TEST

START_TEST(sends_only_the_damaged_rectangle)
{
	display.is_drm = true;
	start("kernel.zoom = 2\nkernel.size = 60x30");
	display.updates = 0;
	flip(10, 3);
	flip(14, 9);
	show();
	ck_assert_mem_eq(&display.damage, (&(struct rect){ 4 + 20, 2 + 6, 10, 14 }),
			 sizeof(struct rect));
	show();
	wait_ms(600000);
	ck_assert_int_eq(display.updates, 1);
}
END_TEST

START_TEST(writes_only_changed_pixels_of_a_framebuffer)
{
	start("");
	memset(display.memory, 0x11, DISPLAY_MEMORY_SIZE);
	flip(0, 0);
	flip(127, 63);
	show();
	for (int i = 0; i < 128 * 64; i++)
		if (display_get_pixel(i % 128, i / 128) != 0x11111111)
			ck_assert(i == 0 || i == 128 * 64 - 1);

	wait_ms(3600000);
	ck_assert_msg(glass_shows(1, WHITE, 0), "the repair left what another program wrote");
}
END_TEST

START_TEST(chooses_a_zoom)
{
	static const int cases[][4] = {
		{ 128, 64, 128, 64 },	  { 480, 320, 480, 320 },  { 640, 480, 320, 240 },
		{ 1920, 1080, 480, 270 }, { 720, 1280, 240, 426 },
	};

	display_set_mode(cases[_i][0], cases[_i][1], 1);
	start("");
	ck_assert(rig.picture->width == cases[_i][2] && rig.picture->height == cases[_i][3]);
}
END_TEST

START_TEST(keeps_the_least_time_between_updates)
{
	struct frame *blinking;

	display.is_drm = true;
	start("[kernel]\nmin_interval = 30s\nink = black\npaper = white");
	ck_assert(!rig.updater.controller->ink_is_light);
	show();
	flip(0, 9);
	show();
	ck_assert_msg(glass_shows(1, 0, WHITE), "the first picture had to wait");
	display.updates = 0;
	for (int x = 0; x < 29; x++) {
		flip(x, 0);
		show();
		wait_ms(1000);
	}
	blinking = make_frame(true);
	blinking->dark = bitmap_create(128, 64);
	updater_show(&rig.updater, blinking, rig.now_ms);
	ck_assert_int_eq(display.updates, 0);
	wait_ms(1000);
	ck_assert(glass_shows(1, 0, WHITE));
	wait_ms(600000);
	updater_stop(&rig.updater, rig.now_ms);
	ck_assert_int_eq(display.updates, 1);
}
END_TEST

static void start_e_paper(const char *settings)
{
	char text[256];

	display.is_drm = true;
	display.driver = "repaper";
	snprintf(text, sizeof(text), "%s\n[kernel]\nmin_interval = 30s\nink = black\npaper = white",
		 settings);
	start(text);
	flip(7, 9);
	show();
	ck_assert(glass_shows(1, 0, WHITE));
	display.updates = 0;
}

/* Ten minutes have room for 20 updates, and no two may be closer than the interval. */
static void assert_slow_updates(void (*each_second)(void))
{
	uint64_t last_ms = 0;

	for (int second = 0; second < 600; second++) {
		int updates = display.updates;

		each_second();
		wait_ms(1000);
		if (display.updates == updates)
			continue;
		ck_assert_int_eq(display.updates, updates + 1);
		ck_assert_uint_ge(rig.now_ms - last_ms, 30000);
		last_ms = rig.now_ms;
	}
	ck_assert_int_ge(display.updates, 15);
}

static void do_nothing(void)
{
}

static void scribble(void)
{
	memset(display.memory, 0x5a, (size_t)64 * display.fixed.line_length);
}

START_TEST(reinit_keeps_the_interval)
{
	start_e_paper("repair.reinit = 2");
	assert_slow_updates(do_nothing);
	ck_assert(glass_shows(1, 0, WHITE));
}
END_TEST

START_TEST(repair_keeps_the_interval)
{
	start_e_paper("");
	assert_slow_updates(scribble);
	wait_ms(3600000);
	ck_assert(glass_shows(1, 0, WHITE));
}
END_TEST

START_TEST(a_retry_keeps_the_interval)
{
	start_e_paper("");
	display.update_failure = EIO;
	flip(1, 1);
	show();
	wait_ms(30000);
	ck_assert(rig.updater.report.failing);
	display.update_failure = 0;
	wait_ms(29000);
	ck_assert_int_eq(display.updates, 0);
	wait_ms(1000);
	ck_assert(!rig.updater.report.failing && glass_shows(1, 0, WHITE));
}
END_TEST

START_TEST(a_driver_that_draws_before_it_enables_gets_the_picture_again)
{
	display.is_drm = true;
	display.driver = _i ? "sharp_memory_display" : "repaper";
	start("");
	ck_assert(glass_shows(1, WHITE, 0));
	updater_show(&rig.updater, make_frame(false), 0);
	flip(9, 9);
	show();
	ck_assert(glass_shows(1, WHITE, 0));
}
END_TEST

START_TEST(a_sharp_memory_display_is_sent_whole)
{
	display.is_drm = true;
	display.driver = "sharp_memory_display";
	start("");
	for (int y = 63; y > 0; y -= 20) {
		flip(y, y);
		show();
		ck_assert(glass_shows(1, WHITE, 0));
	}
}
END_TEST

START_TEST(drives_composite_video)
{
	display.is_drm = display.state_is_unknown = true;
	start("");
	flip(3, 4);
	show();
	ck_assert(glass_shows(1, WHITE, 0));
}
END_TEST

START_TEST(follows_another_monitor)
{
	int probes;

	display.is_drm = true;
	start("");
	flip(3, 4);
	show();
	probes = display.probes;
	wait_ms(60000);
	ck_assert_msg(display.probes == probes, "a probe is slow, and can wake a monitor");

	/* A monitor in standby may look unplugged, and needs the signal to wake. */
	display.disconnected = true;
	wait_ms(_i ? 60000 : 0);
	ck_assert(!rig.updater.report.failing && display.on);

	display.disconnected = false;
	display.edid++;
	display_set_mode(300, 200, 32);
	wait_ms(20000);
	ck_assert(!rig.updater.report.failing && glass_shows(2, WHITE, 0));
}
END_TEST

START_TEST(blanks_and_switches_off)
{
	display.is_drm = _i;
	start("");
	ck_assert(rig.updater.controller->ink_is_light);
	flip(5, 5);
	show();
	updater_show(&rig.updater, make_frame(false), 0);
	ck_assert(!display.on && glass_shows(1, 0, 0));
	flip(9, 9);
	show();
	ck_assert(display.on && glass_shows(1, WHITE, 0));
	updater_stop(&rig.updater, 0);
	ck_assert(!display.on && glass_shows(1, 0, 0));
}
END_TEST

START_TEST(returns_with_its_picture_in_another_mode)
{
	display.is_drm = _i;
	start("");
	display.failure = ENODEV;
	flip(3, 4);
	show();
	assert_contains(rig.updater.report.failure.text, "was removed");

	display.failure = 0;
	display_set_mode(100, 100, 32);
	wait_ms(20000);
	assert_contains(rig.updater.report.failure.text, "too few for 128x64");

	display_set_mode(300, 200, 32);
	wait_ms(20000);
	ck_assert(!rig.updater.report.failing && glass_shows(2, WHITE, 0));
}
END_TEST

START_TEST(tells_a_failed_update_from_an_unneeded_one)
{
	display.is_drm = _i;
	start("");
	display.update_failure = _i ? ENOSYS : EINVAL;
	flip(1, 1);
	show();
	ck_assert(!rig.updater.report.failing);
	display.update_failure = EIO;
	flip(2, 2);
	show();
	assert_contains(rig.updater.report.failure.text, "cannot update");
	display.update_failure = 0;
	wait_ms(1000);
	ck_assert(glass_shows(1, WHITE, 0));
}
END_TEST

START_TEST(waits_for_a_monitor_when_it_has_a_size)
{
	display.is_drm = display.disconnected = true;
	ck_assert(!try_start("kernel.size = 64x32"));
	assert_contains(rig.error.text, "no display is connected");
	flip(0, 31);
	show();
	display.disconnected = false;
	display.has_other_master = true;
	wait_ms(20000);
	assert_contains(rig.updater.report.failure.text, "such as a desktop");
	display.has_other_master = false;
	wait_ms(20000);
	ck_assert(glass_shows(2, WHITE, 0));
}
END_TEST

static const struct {
	const char *settings, *message;
	int bits, failure;
} refusals[] = {
	{ "panel.model = kernel:fb0", .message = "full path" },
	{ "panel.model = kernel:/nowhere/fb9", .message = "/nowhere/fb9 does not exist" },
	{ "panel.bus = gpio", .message = "panel.bus" },
	{ "kernel.zoom = 0", .message = "from 1 to 64" },
	{ "kernel.zoom = 1.5", .message = "whole number" },
	{ "kernel.zoom = 9", .message = "lower kernel.zoom" },
	{ "kernel.size = 128", .message = "such as 320x240" },
	{ "kernel.size = 129x64", .message = "too few for 129x64" },
	{ "kernel.ink = 12345", .message = "six hexadecimal digits" },
	{ "kernel.ink = black", .message = "the same colour" },
	{ "kernel.ink = blue", "look the same", .bits = 1 },
	{ "", "pixel format", .bits = 4 },
	{ "", "is not a display", .failure = ENOTTY },
};

START_TEST(names_the_cause_of_a_refusal)
{
	if (refusals[_i].bits)
		display_set_mode(128, 64, refusals[_i].bits);
	display.failure = refusals[_i].failure;
	ck_assert(!try_start(refusals[_i].settings));
	assert_contains(rig.error.text, refusals[_i].message);
}
END_TEST

START_TEST(refuses_a_mode_that_is_larger_than_the_memory)
{
	display.fixed.smem_len = 64 * display.fixed.line_length - 1;
	ck_assert(!try_start(""));
	assert_contains(rig.error.text, "less memory");
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("kernel displays");
	TCase *tests = tcase_create("all");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_loop_test(tests, follows_any_changes_in_every_format, 0, 3 * ARRAY_SIZE(formats));
	tcase_add_test(tests, sends_only_the_damaged_rectangle);
	tcase_add_test(tests, writes_only_changed_pixels_of_a_framebuffer);
	tcase_add_loop_test(tests, chooses_a_zoom, 0, 5);
	tcase_add_test(tests, keeps_the_least_time_between_updates);
	tcase_add_test(tests, reinit_keeps_the_interval);
	tcase_add_test(tests, repair_keeps_the_interval);
	tcase_add_test(tests, a_retry_keeps_the_interval);
	tcase_add_loop_test(tests, a_driver_that_draws_before_it_enables_gets_the_picture_again, 0,
			    2);
	tcase_add_test(tests, a_sharp_memory_display_is_sent_whole);
	tcase_add_test(tests, drives_composite_video);
	tcase_add_loop_test(tests, follows_another_monitor, 0, 2);
	tcase_add_loop_test(tests, blanks_and_switches_off, 0, 2);
	tcase_add_loop_test(tests, returns_with_its_picture_in_another_mode, 0, 2);
	tcase_add_loop_test(tests, tells_a_failed_update_from_an_unneeded_one, 0, 2);
	tcase_add_test(tests, waits_for_a_monitor_when_it_has_a_size);
	tcase_add_loop_test(tests, names_the_cause_of_a_refusal, 0, ARRAY_SIZE(refusals));
	tcase_add_test(tests, refuses_a_mode_that_is_larger_than_the_memory);
	suite_add_tcase(suite, tests);
	return suite;
}
