/* The invariant: whatever came before, the glass equals the composite after every update. */
#include "tests/panel/history.h"
#include "tests/panel/rig.h"
#include "tests/support/suite.h"

static const struct module {
	const char *model;
	bool dual;
	int memory_kib;
} modules[] = {
	{ "ocm320240", false, 32 },
	{ "zx320240", false, 32 },
	{ "hs320240a", false, 32 },
	{ "edm1628", false, 32 },
	{ "hs320240a", false, 64 },
	{ "sed1335:320x240", true, 32 },
	{ "sed1335:640x200", true, 64 },
	/* Room for one page only, and as many lines as there can be. */
	{ "sed1335:640x256", false, 32 },
	{ "sed1335:101x37", false, 32 },
	{ "sed1335:8x2", false, 32 },
};

START_TEST(glass_equals_composite)
{
	const struct module *module = &modules[_i / 3];
	struct rig rig;

	rig_configure(&rig, module->model);
	sed1335_settings(&rig.config)->dual = module->dual;
	sed1335_settings(&rig.config)->memory_kib = module->memory_kib;
	rig.config.layers = 1 + _i % 3;
	/* Half are upright, because only those can use the ROM. */
	rig.config.rotation = _i % 2 ? 90 * (_i / 2 % 4) : 0;
	rig.config.invert = _i % 7 == 4;
	rig_open(&rig, (uint64_t)_i);
	for (int step = test_rounds(150); step > 0; step--) {
		history_step(&rig.stage, 8);
		rig_show(&rig);
		if (rig.updater.controller->needs_blink_timer) {
			rig.now_ms = updater_due_ms(&rig.updater);
			ck_assert_int_eq(rig_wait(&rig, 0), 1);
			rig_check(&rig);
		}
	}
	rig_close(&rig);
}

/* A hint may change the cost, never the picture. */
START_TEST(wrong_hints_do_no_harm)
{
	struct rig rig;

	rig_configure(&rig, "sed1335:128x64");
	rig_open(&rig, 99);
	for (int step = test_rounds(600); step > 0; step--) {
		struct frame *frame;

		history_step(&rig.stage, 8);
		frame = stage_frame(&rig.stage);
		frame->screen = (uint64_t)stage_between(&rig.stage, 0, 1);
		frame->top_surface = (uint64_t)stage_between(&rig.stage, 0, 2);
		if (frame->under)
			stage_noise(&rig.stage, frame->under, (struct rect){ step % 100, 9, 9, 9 });
		if (!frame->grid && step % 5 == 0)
			frame->grid = grid_clone(rig.stage.grid);
		rig_show_frame(&rig, frame);
	}
	rig_close(&rig);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("histories");
	TCase *tests = tcase_create("histories");

	tcase_add_loop_test(tests, glass_equals_composite, 0, 3 * ARRAY_SIZE(modules));
	tcase_add_test(tests, wrong_hints_do_no_harm);
	suite_add_tcase(suite, tests);
	return suite;
}
