#include "tests/epaper/fixture.h"

#include <stdlib.h>
#include <unistd.h>

#include "tests/config/parse.h"

struct fixture fixture;

void fixture_set_up(void)
{
	fixture = (struct fixture){ .folder = "/tmp/triplane-epaper-XXXXXX", .rig.now_ms = DAY_MS };
	ck_assert_ptr_nonnull(mkdtemp(fixture.folder));
	snprintf(fixture.state, sizeof(fixture.state), "%s/state", fixture.folder);
	snprintf(fixture.record, sizeof(fixture.record), "%s/state/refreshes", fixture.folder);
	snprintf(fixture.trace, sizeof(fixture.trace), "%s/trace", fixture.folder);
}

void fixture_tear_down(void)
{
	if (fixture.open)
		crash();
	unlink(fixture.record);
	remove(fixture.state);
	unlink(fixture.trace);
	ck_assert_int_eq(rmdir(fixture.folder), 0);
}

void start(const char *model, const char *settings)
{
	struct rig *rig = &fixture.rig;
	struct config *config;
	char text[256];

	snprintf(text, sizeof(text), "panel.model = %s\n%s\n", model, settings);
	config = parse(text);
	*rig = (struct rig){ .config = config->panel, .now_ms = rig->now_ms };
	config_destroy(config);
	if (fixture.traced)
		memcpy(rig->config.bus.trace, fixture.trace, sizeof(fixture.trace));
	rig_open(rig, rig->now_ms);
	updater_set_state_folder(&rig->updater, fixture.state, rig->now_ms);
	fixture.alarms = 0;
	fixture.open = true;
}

void crash(void)
{
	fixture.earlier_refreshes = refreshes();
	fixture.open = false;
	rig_close(&fixture.rig);
}

void stop(void)
{
	struct frame *last = new_picture();

	last->is_last = true;
	submit(last);
	updater_stop(&fixture.rig.updater, fixture.rig.now_ms);
	ck_assert_msg(!sim_stats(fixture.rig.sim)->violations, "%s",
		      sim_stats(fixture.rig.sim)->first_violation);
	ck_assert(glass_stats().at_rest || refreshes() == fixture.earlier_refreshes);
	crash();
}

struct frame *new_picture(void)
{
	struct frame *frame = stage_frame(&fixture.rig.stage);

	stage_noise(&fixture.rig.stage, frame->lit, (struct rect){ 3, 5, 40, 30 });
	return frame;
}

void submit(struct frame *frame)
{
	frame->alarms = fixture.alarms;
	updater_show(&fixture.rig.updater, frame, fixture.rig.now_ms);
}

uint64_t await_refresh(void)
{
	struct rig *rig = &fixture.rig;
	const struct panel_report *report = &rig->updater.report;
	uint64_t wait_ms = report->frame_waits ? report->next_refresh_ms - rig->now_ms : 0;

	/* The time in the report is exact. */
	if (wait_ms) {
		rig_wait(rig, wait_ms - 1);
		ck_assert(report->frame_waits);
		rig_wait(rig, 1);
	}
	ck_assert_msg(report->presented == rig->updater.frame->number, "%s", report->failure.text);
	rig_check(rig);
	ck_assert(glass_stats().at_rest);
	return wait_ms;
}

uint64_t show_new(void)
{
	submit(new_picture());
	return await_refresh();
}

struct sim_epaper_module *glass_module(void)
{
	struct epaper_settings *own = panel_config_settings(&fixture.rig.config, &epaper_family);

	return &own->simulated;
}

struct sim_epaper_stats glass_stats(void)
{
	return sim_epaper_stats(fixture.rig.sim);
}

int refreshes(void)
{
	if (!fixture.open)
		return fixture.earlier_refreshes;
	return fixture.earlier_refreshes + glass_stats().full_refreshes +
	       glass_stats().partial_refreshes;
}
