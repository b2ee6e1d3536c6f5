/* The writes that updates of a 128x64 ST7920 take, and their time on the simulator's clock. */
#include <stdio.h>
#include <stdlib.h>

#include "daemon/panel/updater.h"
#include "tests/panel/st7920_workloads.h"

static bool measure(const struct st7920_workload *workload, struct updater *updater)
{
	uint64_t total = 0, most = 0, began_ns = 0;
	struct stage stage;
	bool met;

	stage_init(&stage, 128, 64, 1);
	for (int step = 0; step <= ST7920_UPDATES; step++) {
		workload->step(&stage, step);
		updater_show(updater, stage_frame(&stage), 0);
		if (step == 0) {
			began_ns = bus_now_ns(updater->bus);
			continue;
		}
		total += updater->report.update_cycles;
		most = MAX(most, updater->report.update_cycles);
	}
	stage_finish(&stage);
	met = !updater->report.failing && most <= (uint64_t)workload->target;
	printf("| %-19s | %11.1f | %4d | %6.2f | %4d, %-6s |\n", workload->name,
	       (double)total / ST7920_UPDATES, (int)most,
	       (double)(bus_now_ns(updater->bus) - began_ns) / 1e6 / ST7920_UPDATES,
	       workload->target, met ? "met" : "MISSED");
	return met;
}

int main(void)
{
	struct panel_config config;
	struct error error;
	bool met = true, opened;

	panel_config_init(&config);
	opened = model_parse(&config.model, "st7920:128x64", &error) == 0 &&
		 panel_config_resolve(&config, &error) == 0;
	printf("Updates of a 128x64 ST7920 on the 8-bit bus; %d of each.\n\n", ST7920_UPDATES);
	puts("| Update              | Mean writes | Most | Bus ms | Target       |\n"
	     "|---------------------|------------:|-----:|-------:|--------------|");
	for (int i = 0; opened && i < ST7920_WORKLOADS; i++) {
		struct updater updater;

		opened = updater_init(&updater, &config, NULL, 0, &error) == 0;
		if (opened)
			met &= measure(&st7920_workloads[i], &updater);
		updater_finish(&updater);
	}
	if (!opened)
		fprintf(stderr, "st7920: %s\n", error.text);
	return opened && met ? EXIT_SUCCESS : EXIT_FAILURE;
}
