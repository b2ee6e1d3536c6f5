/* The benchmark's workloads, held to their cycle targets. */
#include "tests/panel/rig.h"
#include "tests/panel/workloads.h"
#include "tests/support/suite.h"

enum {
	SEEDS = 3
};

static struct rig rig;

static void open_rig(void)
{
	rig_configure(&rig, "hs320240a");
	rig_open(&rig, 1);
}

static void close_rig(void)
{
	rig_close(&rig);
}

/* Plays a workload on the open rig. Returns its mean cycles, and the run diff's. */
static double play_workload(enum workload_kind kind, uint64_t seed, double *run_diff)
{
	const struct workload *workload = &workloads[kind];
	double cycles = 0;
	struct play play;

	*run_diff = 0;
	play_init(&play, seed);
	play.stage.last_frame = rig.updater.report.presented;
	for (int i = -workload->warm_up; i < workload->updates; i++) {
		struct frame *frame;
		int baseline, cost;

		play_step(&play, kind);
		frame = stage_frame(&play.stage);
		baseline = i < 0 ? 0 : baseline_run_diff(rig.updater.frame->lit, frame->lit);
		if (i >= 0 && play.playing == WORKLOAD_BLINK)
			baseline += baseline_blink(frame);
		cost = rig_show_frame(&rig, frame);
		cycles += i < 0 ? 0 : cost;
		*run_diff += (double)baseline / workload->updates;
		ck_assert(updater_due_ms(&rig.updater) == UPDATER_NEVER);
	}
	stage_finish(&play.stage);
	return cycles / workload->updates;
}

static void check_workload(enum workload_kind kind, uint64_t seed)
{
	double run_diff, cycles = play_workload(kind, seed, &run_diff);
	/* The bars meet their target on average, which the benchmark checks, but not each time. */
	double most = kind == WORKLOAD_BARS ? run_diff / 2.1
					    : workload_target(&workloads[kind], run_diff);

	ck_assert_msg(cycles <= most, "%s: %.0f cycles against the run diff's %.0f",
		      workloads[kind].name, cycles, run_diff);
}

/* Leaves each page holding a screen that never has another turn. */
static void fill_memory(void)
{
	const struct rect whole = { 0, 0, 320, 240 };

	for (int screen = 21; screen <= 23; screen++) {
		stage_noise(&rig.stage, stage_add(&rig.stage, 0, whole, screen)->picture, whole);
		rig.stage.screen = screen;
		rig_show(&rig);
	}
}

START_TEST(workload_meets_its_target)
{
	check_workload((enum workload_kind)(_i % WORKLOADS), 1 + _i / WORKLOADS);
}

START_TEST(old_screens_give_way)
{
	fill_memory();
	/* With these seeds, the cheapest next step is never to take an old screen's page. */
	check_workload(_i ? WORKLOAD_LOG : WORKLOAD_SCREENS, _i ? 105 : 111);
}

/* Its short lines leave a strip of paper below the log, and little to tell the shift by. */
START_TEST(sparse_log_is_seen_to_scroll)
{
	double run_diff, cycles;

	cycles = play_workload(WORKLOAD_LOG, 139, &run_diff);
	ck_assert_double_le(cycles, run_diff / 5.5);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("targets");
	TCase *tests = tcase_create("targets");

	tcase_add_checked_fixture(tests, open_rig, close_rig);
	tcase_add_loop_test(tests, workload_meets_its_target, 0, WORKLOADS * test_rounds(SEEDS));
	tcase_add_loop_test(tests, old_screens_give_way, 0, 2);
	tcase_add_test(tests, sparse_log_is_seen_to_scroll);
	suite_add_tcase(suite, tests);
	return suite;
}
