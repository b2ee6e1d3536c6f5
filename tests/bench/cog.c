/* cog [luma_bytes.py]: the bytes that a 128x64 OLED takes on I2C, beside luma.oled's. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/panel/updater.h"
#include "daemon/sim/cog/cog.h"
#include "tests/cog/workloads.h"

/* A byte and its acknowledgement are nine clocks, and the Pi's default clock is 100 kHz. */
#define MS_A_BYTE 0.09

struct figures {
	/* The means of an update. */
	double bytes, framed_bytes, plan_us;
	int most_bytes;
};

static bool measure(const struct panel_config *config, const struct cog_workload *workload,
		    FILE *frames, struct figures *figures)
{
	struct updater updater;
	struct error error;
	struct stage stage;
	bool works = updater_init(&updater, config, NULL, 0, &error) == 0;

	stage_init(&stage, 128, 64, 1);
	for (int step = 0; works && step <= COG_UPDATES; step++) {
		struct sim *sim = bus_get_sim(updater.bus);
		uint64_t before = sim_bus_bytes(sim);
		uint8_t packed[128 * 64 / 8];

		workload->step(&stage, step, workload->size);
		updater_show(&updater, stage_frame(&stage), 0);
		bitmap_pack(updater.frame->lit, packed);
		works = fwrite(packed, sizeof(packed), 1, frames) == 1 && !updater.report.failing;
		if (step == 0)
			continue;
		figures->bytes += (double)updater.report.update_cycles / COG_UPDATES;
		figures->framed_bytes += (double)(sim_bus_bytes(sim) - before) / COG_UPDATES;
		figures->plan_us += (double)updater.report.update_plan_ns / 1000 / COG_UPDATES;
		figures->most_bytes = MAX(figures->most_bytes, (int)updater.report.update_cycles);
	}
	stage_finish(&stage);
	updater_finish(&updater);
	return works && figures->most_bytes <= workload->target;
}

/* Prints luma's two cells of the row, and keeps its version. */
static void run_luma(const char *script, const char *chip, FILE *frames, char version[32])
{
	FILE *answer = tmpfile();
	char line[128] = "", *rest = line;
	double bytes, framed_bytes;
	pid_t child;

	fflush(NULL);
	rewind(frames);
	child = script && answer ? fork() : -1;
	if (child == 0) {
		dup2(fileno(frames), STDIN_FILENO);
		dup2(fileno(answer), STDOUT_FILENO);
		execl("/usr/bin/python3", "/usr/bin/python3", script, chip, NULL);
		_exit(EXIT_FAILURE);
	}
	if (child > 0 && waitpid(child, NULL, 0) == child &&
	    pread(fileno(answer), line, sizeof(line) - 1, 0) > 0) {
		bytes = strtod(rest, &rest);
		framed_bytes = strtod(rest, &rest);
		snprintf(version, 32, "%.*s", (int)strcspn(rest + 1, "\n"), rest + 1);
		printf(" %10.0f | %7.1f |", bytes, framed_bytes * MS_A_BYTE);
	} else {
		printf(" %10s | %7s |", "skipped", "");
	}
	if (answer)
		fclose(answer);
}

static void configure(struct panel_config *config, const char *chip)
{
	struct error error;

	panel_config_init(config);
	if (model_parse(&config->model, chip, &error) < 0 ||
	    panel_config_resolve(config, &error) < 0)
		abort();
}

struct repair_run {
	struct updater updater;
	struct stage stage;
	uint64_t now_ms, most_bytes;
};

/* A panel that is in use gets the same picture again each second, which sends nothing. */
static double run_for(struct repair_run *run, int seconds, bool in_use)
{
	struct sim *sim = bus_get_sim(run->updater.bus);
	uint64_t first = sim_bus_bytes(sim);

	for (int tenths = 0; tenths < seconds * 10; tenths++) {
		uint64_t before = sim_bus_bytes(sim);

		if (in_use && tenths % 10 == 0)
			updater_show(&run->updater, stage_frame(&run->stage), run->now_ms);
		run->now_ms += 100;
		updater_tick(&run->updater, run->now_ms);
		run->most_bytes = MAX(run->most_bytes, sim_bus_bytes(sim) - before);
	}
	return (double)(sim_bus_bytes(sim) - first) / seconds;
}

/* The longest of resets at 20 moments, in whole seconds; or 0 if it stays dark. */
static int time_resets(struct repair_run *run)
{
	struct sim *sim = bus_get_sim(run->updater.bus);
	int longest_s = 0;

	for (int round = 1; round <= 20; round++) {
		int dark_s = 0;

		run_for(run, round, true);
		for (sim_inject(sim, SIM_FAULT_BROWN_OUT, 0); !sim_display_on(sim); dark_s++) {
			if (dark_s == 600)
				return 0;
			run_for(run, 1, true);
		}
		longest_s = MAX(longest_s, dark_s);
	}
	return longest_s;
}

static void print_repair(const char *chip, bool answers)
{
	struct repair_run run = { 0 };
	struct panel_config config;
	struct error error;
	double in_use;
	int dark_s;

	configure(&config, chip);
	if (updater_init(&run.updater, &config, NULL, 0, &error) < 0)
		abort();
	stage_init(&run.stage, 128, 64, 1);
	sim_cog_set_answers(bus_get_sim(run.updater.bus),
			    answers ? SIM_COG_STATUS : SIM_COG_NO_ANSWER);
	run_for(&run, 60, true);
	in_use = run_for(&run, 1800, true);
	run_for(&run, 300, false);
	printf("| %-7s | %-8s | %14.1f | %10.1f |", chip, answers ? "answers" : "does not", in_use,
	       run_for(&run, 7200, false));
	printf(" %16.1f |", (double)run.most_bytes * MS_A_BYTE);
	dark_s = time_resets(&run);
	if (dark_s)
		printf(" %20d |\n", dark_s);
	else
		printf(" %20s |\n", "never");
	stage_finish(&run.stage);
	updater_finish(&run.updater);
}

int main(int argc, char *argv[])
{
	static const char *const chips[] = { "ssd1306", "sh1106" };
	char version[32] = "was not run";
	bool all_met = true;

	printf("Updates of a 128x64 OLED; %d of each. Bytes are commands and data. Times are those of\n"
	       "I2C at 100 kHz, with addresses and control bytes.\n\n",
	       COG_UPDATES);
	puts("| Chip    | Update               | Mean bytes | Most | Bus ms | Plan us | luma bytes | luma ms | Target       |\n"
	     "|---------|----------------------|-----------:|-----:|-------:|--------:|-----------:|--------:|--------------|");
	for (size_t i = 0; i < ARRAY_SIZE(chips) * COG_WORKLOADS; i++) {
		const struct cog_workload *workload = &cog_workloads[i % COG_WORKLOADS];
		const char *chip = chips[i / COG_WORKLOADS];
		struct figures figures = { 0 };
		struct panel_config config;
		FILE *frames = tmpfile();
		bool met;

		configure(&config, chip);
		if (!frames)
			abort();
		met = measure(&config, workload, frames, &figures);
		printf("| %-7s | %-20s | %10.1f | %4d | %6.1f | %7.0f |", chip, workload->name,
		       figures.bytes, figures.most_bytes, figures.framed_bytes * MS_A_BYTE,
		       figures.plan_us);
		run_luma(argc > 1 ? argv[1] : NULL, chip, frames, version);
		printf(" %4d, %-6s |\n", workload->target, met ? "met" : "MISSED");
		all_met &= met;
		fclose(frames);
	}
	printf("\nluma.oled %s.\n", version);

	puts("\nRepair at the default settings, in simulated time. Bytes are with addresses and control bytes.\n\n"
	     "| Chip    | Status   | Bytes a second | When still | Longest step, ms | Lit after a reset, s |\n"
	     "|---------|----------|---------------:|-----------:|-----------------:|---------------------:|");
	for (size_t i = 0; i < 2 * ARRAY_SIZE(chips); i++)
		print_repair(chips[i % ARRAY_SIZE(chips)], i < ARRAY_SIZE(chips));
	return all_met ? EXIT_SUCCESS : EXIT_FAILURE;
}
