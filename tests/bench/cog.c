/* cog [luma_bytes.py]: the bytes that updates of a 128x64 OLED take on I2C, beside luma.oled's. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/panel/updater.h"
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
		struct error error;
		bool met;

		panel_config_init(&config);
		if (!frames || model_parse(&config.model, chip, &error) < 0 ||
		    panel_config_resolve(&config, &error) < 0)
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
	return all_met ? EXIT_SUCCESS : EXIT_FAILURE;
}
