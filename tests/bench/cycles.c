/*
 * Plays the workloads through a real daemon, and prints their bus cycles beside two baselines on
 * the same frames. Fails where the mean over the seeds misses a target, or the glass is wrong.
 */
#include <ftw.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <triplane.h>
#include <unistd.h>

#include "common/macros.h"
#include "tests/panel/workloads.h"

enum {
	BLINK_US = 457000,
	CONNECT_TRIES = 3000,
	CONNECT_PAUSE_US = 10000,
	/* 9,604 cycles of 650 ns, the fastest that any crystal allows, over ten. */
	PLAN_TARGET_US = 624,
	SEEDS = 12,
	SEEDS_MAX = 999,
};

/* A daemon, and what it has been sent of a stage. */
struct bench {
	char folder[32], socket[64];
	pid_t daemon;
	struct triplane *triplane;
	struct triplane_surface *handles[STAGE_SURFACES];
	struct bitmap *sent[STAGE_SURFACES];
};

/* Sums over the updates that count. */
struct tally {
	double cycles, full_frame, run_diff, changed_bytes, plan_us;
	/* What the run diff would add for the steps of a mix that are blinks. */
	double blinks;
};

static int fail(const char *what, const char *why)
{
	fprintf(stderr, "cycles: %s: %s\n", what, why);
	return -1;
}

static int start_daemon(struct bench *bench, const char *path)
{
	const char *arguments[] = {
		path,
		"--config",
		"/dev/null",
		"--socket",
		bench->socket,
		"--state-dir",
		bench->folder,
		"--set",
		"repair.interval=0",
		"--set",
		"log.level=warning",
		NULL,
	};
	int failure;

	strcpy(bench->folder, "/tmp/triplane-bench-XXXXXX");
	bench->triplane = triplane_create();
	if (!bench->triplane || !mkdtemp(bench->folder))
		return fail(bench->folder, "cannot be made");
	snprintf(bench->socket, sizeof(bench->socket), "%s/socket", bench->folder);
	failure = posix_spawn(&bench->daemon, path, NULL, NULL, (char **)arguments, environ);
	if (failure)
		return fail(path, strerror(failure));
	for (int i = 0; i < CONNECT_TRIES; i++) {
		if (triplane_connect(bench->triplane, bench->socket, "cycles") == 0)
			return 0;
		if (waitpid(bench->daemon, NULL, WNOHANG) != 0) {
			bench->daemon = 0;
			break;
		}
		usleep(CONNECT_PAUSE_US);
	}
	return fail(path, triplane_error_text(bench->triplane));
}

static int remove_file(const char *path, const struct stat *status, int type, struct FTW *walk)
{
	(void)status, (void)type, (void)walk;
	return remove(path);
}

static void stop_daemon(struct bench *bench)
{
	triplane_destroy(bench->triplane);
	if (bench->daemon > 0) {
		kill(bench->daemon, SIGTERM);
		waitpid(bench->daemon, NULL, 0);
	}
	nftw(bench->folder, remove_file, 4, FTW_DEPTH | FTW_PHYS);
	for (int i = 0; i < STAGE_SURFACES; i++)
		bitmap_destroy(bench->sent[i]);
}

static const char *screen_name(int screen, char name[16])
{
	snprintf(name, 16, "screen%d", screen);
	return screen ? name : NULL;
}

/* A picture that has changed is sent whole. No workload removes, moves or resizes a surface. */
static void send_surface(struct bench *bench, int slot, const struct stage_surface *surface)
{
	const struct bitmap *picture = surface->picture;
	struct triplane_surface **handle = &bench->handles[slot];
	uint8_t packed[320 / 8 * 240];
	char name[16];

	if (!*handle) {
		*handle = triplane_surface_create(bench->triplane, picture->width, picture->height);
		triplane_surface_move(*handle, surface->x, surface->y);
		triplane_surface_assign(*handle, screen_name(surface->screen, name));
		triplane_surface_set(*handle, TRIPLANE_PROPERTY_Z, slot);
		triplane_surface_set(*handle, TRIPLANE_PROPERTY_BLINK, surface->blink);
	}
	triplane_surface_set(*handle, TRIPLANE_PROPERTY_VISIBLE, surface->visible);
	if (bench->sent[slot] && bitmap_equal(bench->sent[slot], picture))
		return;
	bitmap_destroy(bench->sent[slot]);
	bench->sent[slot] = bitmap_clone(picture);
	bitmap_pack(picture, packed);
	triplane_draw_bitmap(*handle, 0, 0, picture->width, picture->height, packed,
			     TRIPLANE_INK_COPY);
}

static int send_stage(struct bench *bench, const struct stage *stage)
{
	char name[16];

	for (int i = 0; i < STAGE_SURFACES; i++) {
		if (stage->surfaces[i].picture)
			send_surface(bench, i, &stage->surfaces[i]);
	}
	triplane_screen_switch(bench->triplane, TRIPLANE_SWITCH_PIN,
			       screen_name(stage->screen, name));
	if (triplane_commit(bench->triplane, TRIPLANE_WAIT_PRESENTED) < 0)
		return fail("commit", triplane_error_text(bench->triplane));
	return 0;
}

static int check_glass(struct bench *bench, const struct bitmap *expected, unsigned int phase)
{
	const struct triplane_picture *glass =
		triplane_screenshot(bench->triplane, TRIPLANE_SCREENSHOT_GLASS | phase);
	uint8_t packed[320 / 8 * 240];

	bitmap_pack(expected, packed);
	if (!glass || memcmp(glass->bits, packed, sizeof(packed)) != 0)
		return fail("the glass", "differs from the composite");
	return 0;
}

/* The daemon's counts so far. */
static int read_stats(struct bench *bench, struct tally *counts)
{
	const struct triplane_stat *const *stat = triplane_get_stats(bench->triplane);

	if (!stat)
		return fail("stats", triplane_error_text(bench->triplane));
	for (; *stat; stat++) {
		if (strcmp((*stat)->key, "cycles") == 0)
			counts->cycles = (double)(*stat)->number;
		if (strcmp((*stat)->key, "plan_ns") == 0)
			counts->plan_us = (double)(*stat)->number / 1000;
		if (strcmp((*stat)->key, "violations") == 0 && (*stat)->number)
			return fail("the simulator", "saw a rule broken");
	}
	return 0;
}

static void add_baselines(struct tally *tally, const struct bitmap *old,
			  const struct bitmap *picture)
{
	tally->full_frame += baseline_full_frame(picture);
	tally->run_diff += baseline_run_diff(old, picture);
	tally->changed_bytes += baseline_changed_bytes(old, picture);
}

static int play_update(struct bench *bench, struct play *play, enum workload_kind kind,
		       struct frame **last, struct tally *tally)
{
	struct frame *frame;

	play_step(play, kind);
	frame = stage_frame(&play->stage);
	if (kind == WORKLOAD_BLINK && frame->dark) {
		add_baselines(tally, frame->lit, frame->dark);
		add_baselines(tally, frame->dark, frame->lit);
	} else if (*last) {
		add_baselines(tally, (*last)->lit, frame->lit);
	}
	if (play->playing == WORKLOAD_BLINK)
		tally->blinks += baseline_blink(frame);
	frame_destroy(*last);
	*last = frame;
	if (send_stage(bench, &play->stage) < 0 || check_glass(bench, frame->lit, 0) < 0)
		return -1;
	if (kind == WORKLOAD_BLINK && frame->dark)
		usleep(BLINK_US);
	return check_glass(bench, frame->dark ? frame->dark : frame->lit, TRIPLANE_SCREENSHOT_DARK);
}

static int measure(const char *daemon, struct play *play, enum workload_kind kind,
		   struct tally *tally)
{
	struct bench bench = { 0 };
	struct tally before = { 0 };
	struct frame *last = NULL;
	int result = start_daemon(&bench, daemon);

	for (int i = 0; result == 0 && i < workloads[kind].warm_up; i++)
		result = play_update(&bench, play, kind, &last, &before);
	if (result == 0)
		result = read_stats(&bench, &before);
	for (int i = 0; result == 0 && i < workloads[kind].updates; i++)
		result = play_update(&bench, play, kind, &last, tally);
	if (result == 0)
		result = read_stats(&bench, tally);
	tally->cycles -= before.cycles;
	tally->plan_us -= before.plan_us;
	frame_destroy(last);
	stop_daemon(&bench);
	return result;
}

static void add_share(struct tally *mean, const struct tally *tally, double updates)
{
	mean->cycles += tally->cycles / updates;
	mean->full_frame += tally->full_frame / updates;
	mean->run_diff += tally->run_diff / updates;
	mean->changed_bytes += tally->changed_bytes / updates;
	mean->blinks += tally->blinks / updates;
	mean->plan_us += tally->plan_us / updates;
}

/* In the terms of the workload's target: a gain over the run diff, or cycles. */
static double score_of(const struct workload *workload, const struct tally *tally)
{
	return workload->ratio > 0 ? tally->run_diff / tally->cycles : tally->cycles;
}

static bool is_worse(const struct workload *workload, double score, double other)
{
	return workload->ratio > 0 ? score < other : score > other;
}

static void print_score(const struct workload *workload, double score)
{
	printf(workload->ratio > 0 ? " %5.2fx |" : " %6.0f |", score);
}

static struct tally play_seed(const char *daemon, enum workload_kind kind, uint64_t seed)
{
	struct tally sum = { 0 }, mean = { 0 };
	struct play play;

	play_init(&play, seed);
	if (measure(daemon, &play, kind, &sum) < 0)
		exit(EXIT_FAILURE);
	stage_finish(&play.stage);
	add_share(&mean, &sum, workloads[kind].updates);
	return mean;
}

/* Returns whether the mean meets the target. */
static bool print_row(const char *name, const struct workload *workload,
		      const struct tally *tallies, int seeds)
{
	double target = workload->ratio > 0 ? workload->ratio : workload->cycles;
	double worst = score_of(workload, &tallies[0]);
	struct tally mean = { 0 };
	int met = 0;

	for (int i = 0; i < seeds; i++) {
		double score = score_of(workload, &tallies[i]);

		if (is_worse(workload, score, worst))
			worst = score;
		met += !is_worse(workload, score, target);
		add_share(&mean, &tallies[i], seeds);
	}
	printf("| %-24s | %10.0f | %8.0f | %7.0f | %8.0f |", name, mean.full_frame, mean.run_diff,
	       mean.changed_bytes, mean.cycles);
	print_score(workload, target);
	print_score(workload, score_of(workload, &mean));
	print_score(workload, worst);
	printf(" %3d of %-3d | %7.0f |\n", met, seeds, mean.plan_us);
	fflush(stdout);
	return !is_worse(workload, score_of(workload, &mean), target);
}

/* A mix is judged against a run diff that never blinks, and then shown beside one that does. */
static bool run(const char *daemon, enum workload_kind kind, int seeds)
{
	const struct workload *workload = &workloads[kind];
	struct tally tallies[SEEDS_MAX] = { 0 };
	bool met;

	for (int i = 0; i < seeds; i++)
		tallies[i] = play_seed(daemon, kind, (uint64_t)i + 1);
	met = print_row(workload->name, workload, tallies, seeds);
	if (!met)
		fail(workload->name, "the mean misses its target");
	if (kind >= WORKLOAD_MIXED) {
		for (int i = 0; i < seeds; i++)
			tallies[i].run_diff += tallies[i].blinks;
		print_row("  if the run diff blinks", workload, tallies, seeds);
	}
	return met;
}

int main(int argc, char **argv)
{
	char *rest = NULL;
	long seeds = argc > 2 ? strtol(argv[2], &rest, 10) : SEEDS;
	bool met = true;

	if (argc < 2 || argc > 3 || (rest && *rest) || seeds < 1 || seeds > SEEDS_MAX) {
		fprintf(stderr, "usage: cycles PATH-OF-TRIPLANED [SEEDS, from 1 to %d]\n",
			SEEDS_MAX);
		return 2;
	}
	puts("Mean bus cycles an update at 320x240, after warm-up, with repair off.\n\n"
	     "| Workload                 | Full frame | Run diff | Changed | Triplane | Target |   Mean |  Worst | Seeds met  | Plan us |\n"
	     "|--------------------------|-----------:|---------:|--------:|---------:|-------:|-------:|-------:|------------|--------:|");
	for (enum workload_kind kind = 0; kind < WORKLOADS; kind++)
		met &= run(argv[1], kind, (int)seeds);
	printf("\nChanged is the bytes that differ from the frame before. An x marks the run diff's cycles\n"
	       "over Triplane's. The target for planning is %d us, a tenth of the fastest full frame.\n",
	       PLAN_TARGET_US);
	return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
