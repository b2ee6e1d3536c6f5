/* The panel's thread, and the mailbox and the snapshot that it shares with the server. */
#include "daemon/panel/panel.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "common/clock.h"
#include "daemon/panel/snapshot.h"
#include "daemon/sim/sim.h"

/* Of native text on a panel that has no ROM. */
#define DRAWN_CELL_SIZE 8

/* What the server asks of the thread. */
struct mailbox {
	const char *state_folder;
	struct frame *frame;
	bool has_repair;
	struct repair_config repair;
	bool stop;
};

struct panel {
	const struct panel_config *config;
	struct panel_info info;
	void (*notify)(void *data);
	void *data;
	pthread_t thread;

	/* The thread's own. */
	struct updater updater;
	struct snapshot draft;

	/* Guards all below, and is never held while the bus is used. */
	pthread_mutex_t mutex;
	pthread_cond_t wake;
	struct mailbox mailbox;
	struct snapshot published;
	uint64_t dropped, wakeups;
	/* 0 while the thread is idle. */
	uint64_t busy_since_ms;
};

static bool has_mail(const struct mailbox *mailbox)
{
	return mailbox->state_folder || mailbox->frame || mailbox->has_repair || mailbox->stop;
}

/* Sleeps until there is mail or the updater has something to do. */
static struct mailbox await_work(struct panel *panel)
{
	uint64_t due_ms = updater_due_ms(&panel->updater);
	struct timespec due = { (time_t)(due_ms / 1000), (long)(due_ms % 1000) * 1000000 };
	struct mailbox mail;

	pthread_mutex_lock(&panel->mutex);
	while (!has_mail(&panel->mailbox) && clock_now_ms() < due_ms) {
		if (due_ms == UPDATER_NEVER)
			pthread_cond_wait(&panel->wake, &panel->mutex);
		else
			pthread_cond_timedwait(&panel->wake, &panel->mutex, &due);
		panel->wakeups++;
	}
	mail = panel->mailbox;
	panel->mailbox = (struct mailbox){ 0 };
	panel->busy_since_ms = clock_now_ms();
	pthread_mutex_unlock(&panel->mutex);
	return mail;
}

/* Returns whether there is news for the server. */
static bool publish(struct panel *panel)
{
	struct snapshot old = panel->published;
	const struct panel_report *report = &panel->published.report;

	snapshot_take(&panel->draft, &panel->updater);
	pthread_mutex_lock(&panel->mutex);
	panel->published = panel->draft;
	panel->busy_since_ms = 0;
	pthread_mutex_unlock(&panel->mutex);
	panel->draft = old;

	if (report->violations && !old.report.violations)
		log_warning(panel->updater.log, "the simulator objects: %s",
			    sim_stats(bus_get_sim(panel->updater.bus))->first_violation);
	return report->presented != old.report.presented || report->failed != old.report.failed ||
	       report->postponed != old.report.postponed || report->failing != old.report.failing;
}

static void *run(void *data)
{
	struct panel *panel = data;
	struct mailbox mail;

	do {
		mail = await_work(panel);
		if (mail.state_folder)
			updater_set_state_folder(&panel->updater, mail.state_folder,
						 clock_now_ms());
		if (mail.has_repair)
			updater_set_repair(&panel->updater, &mail.repair, clock_now_ms());
		if (mail.frame)
			updater_show(&panel->updater, mail.frame, clock_now_ms());
		updater_tick(&panel->updater, clock_now_ms());
		if (publish(panel))
			panel->notify(panel->data);
	} while (!mail.stop);
	updater_stop(&panel->updater, clock_now_ms());
	return NULL;
}

static int start_thread(struct panel *panel, struct error *error)
{
	sigset_t all, old;
	int failure;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	failure = pthread_create(&panel->thread, NULL, run, panel);
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	if (failure)
		return error_set(error, "cannot start the panel's thread: %s", strerror(failure));
	return 0;
}

static struct panel_info describe(const struct updater *updater)
{
	const struct controller *controller = updater->controller;
	const struct controller_type *type = controller->type;
	bool on_its_side = updater->config->rotation % 180;

	return (struct panel_info){
		.width = on_its_side ? controller->height : controller->width,
		.height = on_its_side ? controller->width : controller->height,
		.cell_width = type->cell_width ? type->cell_width : DRAWN_CELL_SIZE,
		.cell_height = type->cell_height ? type->cell_height : DRAWN_CELL_SIZE,
		.layers = controller->layers,
		.ink_is_light = controller->ink_is_light != updater->config->invert,
		.sets_contrast = type->family->has_contrast,
		.own_contrast = controller->own_contrast,
		.interval_ms = controller->interval_ms,
		.slow = controller->interval_ms >= CONTROLLER_SLOW_MS,
		.keeps_picture = controller->keeps_picture,
		.longest_ms = type->longest_ms,
		.simulated = bus_get_sim(updater->bus) != NULL,
		.model = updater->config->model.name,
		.controller = controller->name,
		.bus = bus_kind_names[updater->config->bus.kind],
	};
}

static int set_up(struct panel *panel, struct log *log, struct error *error)
{
	if (updater_init(&panel->updater, panel->config, log, clock_now_ms(), error) < 0)
		return -1;
	if (!snapshot_init(&panel->draft, &panel->updater) ||
	    !snapshot_init(&panel->published, &panel->updater))
		return error_set(error, "out of memory for the panel's pictures");
	panel->info = describe(&panel->updater);
	publish(panel);
	return start_thread(panel, error);
}

static void release(struct panel *panel)
{
	snapshot_finish(&panel->draft);
	snapshot_finish(&panel->published);
	updater_finish(&panel->updater);
	pthread_cond_destroy(&panel->wake);
	pthread_mutex_destroy(&panel->mutex);
	free(panel);
}

struct panel *panel_create(const struct panel_config *config, struct log *log,
			   void (*notify)(void *data), void *data, struct error *error)
{
	struct panel *panel = malloc(sizeof(*panel));
	pthread_condattr_t monotonic;

	if (!panel) {
		error_format(error, 0, "out of memory for the panel");
		return NULL;
	}
	*panel = (struct panel){ .config = config, .notify = notify, .data = data };
	pthread_mutex_init(&panel->mutex, NULL);
	pthread_condattr_init(&monotonic);
	pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
	pthread_cond_init(&panel->wake, &monotonic);
	pthread_condattr_destroy(&monotonic);
	if (set_up(panel, log, error) < 0) {
		release(panel);
		return NULL;
	}
	return panel;
}

/* Unlocks first, so that the thread does not wake only to wait for the lock. */
static void unlock_and_wake(struct panel *panel)
{
	pthread_mutex_unlock(&panel->mutex);
	pthread_cond_signal(&panel->wake);
}

void panel_destroy(struct panel *panel)
{
	if (!panel)
		return;
	pthread_mutex_lock(&panel->mutex);
	panel->mailbox.stop = true;
	unlock_and_wake(panel);
	pthread_join(panel->thread, NULL);
	release(panel);
}

const struct panel_info *panel_get_info(const struct panel *panel)
{
	return &panel->info;
}

void panel_submit(struct panel *panel, struct frame *frame)
{
	struct frame *replaced;

	pthread_mutex_lock(&panel->mutex);
	replaced = panel->mailbox.frame;
	panel->mailbox.frame = frame;
	panel->dropped += replaced != NULL;
	unlock_and_wake(panel);
	frame_destroy(replaced);
}

void panel_set_repair(struct panel *panel, const struct repair_config *repair)
{
	pthread_mutex_lock(&panel->mutex);
	panel->mailbox.repair = *repair;
	panel->mailbox.has_repair = true;
	unlock_and_wake(panel);
}

void panel_set_state_folder(struct panel *panel, const char *folder)
{
	if (!panel->config->model.type->wears)
		return;
	pthread_mutex_lock(&panel->mutex);
	panel->mailbox.state_folder = folder;
	unlock_and_wake(panel);
}

void panel_get_report(struct panel *panel, struct panel_report *report)
{
	pthread_mutex_lock(&panel->mutex);
	*report = panel->published.report;
	report->dropped = panel->dropped;
	report->wakeups = panel->wakeups;
	/* The thread is in that refresh now, and tells of it only at its end. */
	if (report->frame_waits && panel->busy_since_ms >= report->next_refresh_ms)
		report->next_refresh_ms = panel->busy_since_ms + panel->info.interval_ms;
	pthread_mutex_unlock(&panel->mutex);
}

/* `source` points into the published snapshot, so it is only followed under the lock. */
static struct bitmap *copy_upright(struct panel *panel, struct bitmap *const *source)
{
	struct bitmap *copy = bitmap_create(panel->info.width, panel->info.height);

	if (!copy)
		return NULL;
	pthread_mutex_lock(&panel->mutex);
	bitmap_rotate(copy, *source, (4 - panel->config->rotation / 90) % 4);
	pthread_mutex_unlock(&panel->mutex);
	return copy;
}

struct bitmap *panel_copy_layer(struct panel *panel, int layer)
{
	if (layer < 0 || layer >= PANEL_LAYERS_MAX)
		return NULL;
	return copy_upright(panel, &panel->published.layers[layer]);
}

struct bitmap *panel_copy_glass(struct panel *panel, bool dark)
{
	return panel->info.simulated ? copy_upright(panel, &panel->published.glass[dark]) : NULL;
}

bool panel_is_hung(struct panel *panel, uint64_t limit_ms)
{
	uint64_t busy_since_ms;

	pthread_mutex_lock(&panel->mutex);
	busy_since_ms = panel->busy_since_ms;
	pthread_mutex_unlock(&panel->mutex);
	return busy_since_ms && clock_now_ms() - busy_since_ms > panel->info.longest_ms + limit_ms;
}
