/* Keeps the panel up to date with the scene. */
#include "daemon/server/display.h"

#include "common/clock.h"
#include "daemon/panel/stopped.h"
#include "daemon/scene/compose.h"

#define RETRY_MS 1000
/* How long before a slow panel's next refresh its next picture is made. */
#define LEAD_MS 500

static bool same_picture(const struct bitmap *a, const struct bitmap *b)
{
	return a && b ? bitmap_equal(a, b) : a == b;
}

static void forget_pictures(struct frame *frame)
{
	bitmap_destroy(frame->lit);
	bitmap_destroy(frame->dark);
	frame->lit = frame->dark = NULL;
}

/* Takes the frame over. False when out of memory. */
static bool submit(struct display *display, struct frame *frame)
{
	struct frame copy = {
		.number = display->last.number + 1,
		.lit = bitmap_clone(frame->lit),
		.dark = frame->dark ? bitmap_clone(frame->dark) : NULL,
		.backlight = frame->backlight,
		.has_contrast = frame->has_contrast,
		.contrast = frame->contrast,
		.power = frame->power,
		.reinits = frame->reinits,
		.alarms = frame->alarms,
	};

	if (!copy.lit || (frame->dark && !copy.dark)) {
		forget_pictures(&copy);
		frame_destroy(frame);
		return false;
	}
	forget_pictures(&display->last);
	display->last = copy;
	frame->number = copy.number;
	panel_submit(display->panel, frame);
	return true;
}

/*
 * Sends the panel a frame unless it would look like the last. False when out of memory. `next_ms`
 * becomes earlier if the panel is to go dark then.
 */
static bool show_scene(struct display *display, unsigned int news, uint64_t now_ms,
		       uint64_t *next_ms)
{
	const struct frame *last = &display->last;
	struct frame *frame = compose_frame(display->scene, last);

	if (!frame)
		return false;

	bool same = same_picture(frame->lit, last->lit) && same_picture(frame->dark, last->dark);

	blanking_note(&display->blanking, news, !same, now_ms);
	*next_ms = time_earlier(*next_ms, blanking_apply(&display->blanking, display->scene,
							 display->night.now, now_ms, frame));
	if (!same || frame->backlight != last->backlight || frame->power != last->power ||
	    frame->has_contrast != last->has_contrast || frame->contrast != last->contrast ||
	    frame->reinits != last->reinits || frame->alarms != last->alarms)
		return submit(display, frame);
	frame_destroy(frame);
	return true;
}

static void on_timer(uv_timer_t *timer)
{
	CONTAINER_OF(timer, struct display, timer)->needs_refresh = true;
}

/* A slow panel shows every screen and every notice, one for each refresh. */
static void pace_turns(struct display *display)
{
	const struct panel_report *report = &display->report;
	uint64_t *still_ms = &display->scene->screens.still_until_ms;

	if (!display->awaited_frame)
		return;
	*still_ms = UINT64_MAX;
	if (report->presented >= display->awaited_frame || report->failing) {
		*still_ms = MAX(report->next_refresh_ms, LEAD_MS + 1) - LEAD_MS;
		display->awaited_frame = 0;
		display->needs_refresh = true;
	}
}

/* Returns the scene's news. */
static unsigned int refresh(struct display *display)
{
	const struct scene *scene = display->scene;
	uint64_t now_ms = clock_now_ms(), screen_id = scene->screen_id,
		 notice_id = scene->notice_id;
	uint32_t alarms = display->last.alarms;
	uint64_t next_ms = scene_settle(display->scene, now_ms);
	unsigned int news = display->scene->news;

	display->scene->news = 0;
	display->needs_refresh = false;
	display->behind = !show_scene(display, news, now_ms, &next_ms);
	if (display->behind) {
		log_error(display->log, "out of memory for a frame; trying again");
		next_ms = time_earlier(next_ms, now_ms + RETRY_MS);
	} else {
		display->scene->damage = (struct rect){ 0 };
	}
	if (panel_get_info(display->panel)->slow &&
	    (screen_id != scene->screen_id || notice_id != scene->notice_id ||
	     alarms != scene->alarms)) {
		display->awaited_frame = display->last.number;
		pace_turns(display);
		/* The scene is then asked again how long to wait. */
		next_ms = time_earlier(next_ms, now_ms + 1);
	}

	uv_timer_stop(&display->timer);
	if (next_ms && next_ms != UINT64_MAX) {
		uv_update_time(display->timer.loop);
		uv_timer_start(&display->timer, on_timer, MAX(next_ms, now_ms + 1) - now_ms, 0);
	}
	return news;
}

void display_update(struct display *display)
{
	unsigned int news = display->scene->news;

	/* Readings alone change no picture. */
	if (display->needs_refresh || (news & ~(SCENE_READING_CHANGED | SCENE_READING_CONFIGURED)))
		news = refresh(display);
	else if (news)
		display->scene->news = 0;
	else
		return;
	display->handler->news(display, news);
}

static void on_prepare(uv_prepare_t *prepare)
{
	display_update(CONTAINER_OF(prepare, struct display, prepare));
}

static void on_async(uv_async_t *async)
{
	struct display *display = CONTAINER_OF(async, struct display, async);
	uint64_t presented = display->report.presented;

	panel_get_report(display->panel, &display->report);
	pace_turns(display);
	display->handler->report(display, display->report.presented != presented);
}

/* On the panel's thread. */
static void notify(void *data)
{
	uv_async_send(data);
}

int display_init(struct display *display, uv_loop_t *loop, const struct panel_config *config,
		 struct scene *scene, const struct display_handler *handler, struct log *log,
		 struct error *error)
{
	*display = (struct display){
		.panel_config = config,
		.handler = handler,
		.log = log,
	};

	int status = uv_async_init(loop, &display->async, on_async);

	if (status < 0)
		return error_set(error, "cannot set up the event loop: %s", uv_strerror(status));
	uv_prepare_init(loop, &display->prepare);
	uv_timer_init(loop, &display->timer);
	display->scene = scene;
	display->panel = panel_create(config, log, notify, &display->async, error);
	if (!display->panel)
		return -1;
	uv_prepare_start(&display->prepare, on_prepare);
	return 0;
}

void display_show_last(struct display *display, struct fonts *fonts)
{
	display_update(display);
	if (!panel_get_info(display->panel)->keeps_picture || !display->last.lit)
		return;

	struct frame *frame = stopped_frame(&display->last, display->scene->power, fonts);

	display->ended = frame && submit(display, frame);
}

void display_stop(struct display *display)
{
	if (!display->scene)
		return;
	if (display->panel && !display->ended)
		display_update(display);
	panel_destroy(display->panel);
	display->panel = NULL;
	forget_pictures(&display->last);
	night_stop(&display->night);
	uv_close((uv_handle_t *)&display->prepare, NULL);
	uv_close((uv_handle_t *)&display->timer, NULL);
	uv_close((uv_handle_t *)&display->async, NULL);
}

static void on_night_changed(struct night *night)
{
	CONTAINER_OF(night, struct display, night)->needs_refresh = true;
}

void display_configure(struct display *display, const struct config *config)
{
	const struct panel_info *panel = panel_get_info(display->panel);
	struct error error;

	blanking_configure(&display->blanking, &config->blanking, panel, clock_now_ms());
	if (night_configure(&display->night, display->timer.loop, config->night, on_night_changed,
			    &error) < 0)
		log_error(display->log, "%s", error.text);
	if (config->blanking.night_contrast != NIGHT_CONTRAST_OFF && !panel->sets_contrast)
		log_warning(display->log,
			    "panel.night_contrast: software cannot dim %s, so at night its picture "
			    "stays and only a backlight goes off",
			    panel->model);
	display->needs_refresh = true;
	panel_set_repair(display->panel, &config->panel.repair);
}

bool display_wake(struct display *display)
{
	bool was_blank = display->blanking.off_reason || !display->scene->power;

	blanking_wake(&display->blanking, clock_now_ms());
	if (!display->scene->power)
		display->scene->news |= SCENE_KEPT_CHANGED;
	display->scene->power = true;
	display->needs_refresh |= was_blank || display->night.now;
	return was_blank;
}
