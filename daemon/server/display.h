/* Keeps the panel up to date with the scene: at most one frame for each turn of the loop. */
#ifndef TRIPLANE_SERVER_DISPLAY_H
#define TRIPLANE_SERVER_DISPLAY_H

#include <uv.h>

#include "daemon/config/config.h"
#include "daemon/panel/panel.h"
#include "daemon/scene/scene.h"
#include "daemon/server/blanking.h"
#include "daemon/server/night.h"

struct display;

struct display_handler {
	/* The scene is settled and its frame is submitted. `news` is of enum scene_news. */
	void (*news)(struct display *display, unsigned int news);
	/* display->report is fresh; `presented` if it tells of a new frame. */
	void (*report)(struct display *display, bool presented);
};

struct display {
	struct scene *scene;
	struct panel *panel;
	const struct panel_config *panel_config;
	const struct display_handler *handler;
	struct log *log;

	/* The number, pictures and switches of the last frame that was submitted. */
	struct frame last;
	struct panel_report report;
	/* Whether the display must be looked at even if the scene has no news. */
	bool needs_refresh;
	/* There was no memory for the last frame. */
	bool behind;
	/* No frame may follow the one that marks the glass as stopped. */
	bool ended;

	/* On a slow panel: the frame with the newest screen, notice or alarm, until it is shown. */
	uint64_t awaited_frame;

	struct blanking blanking;
	struct night night;

	uv_prepare_t prepare;
	uv_timer_t timer;
	uv_async_t async;
};

/* Opens the panel. Call display_stop() whether or not it fails. */
int display_init(struct display *display, uv_loop_t *loop, const struct panel_config *config,
		 struct scene *scene, const struct display_handler *handler, struct log *log,
		 struct error *error);

/* As display_update(). A glass that keeps its picture then gets its last, marked as stopped. */
void display_show_last(struct display *display, struct fonts *fonts);

/* Shows the scene as it now is, closes the panel, and starts closing the loop's handles. */
void display_stop(struct display *display);

void display_configure(struct display *display, const struct config *config);

/* Does now what the end of the loop's turn would. */
void display_update(struct display *display);

/* Whether the last frame holds every commit so far. */
static inline bool display_is_current(const struct display *display)
{
	return !display->scene->news && !display->behind;
}

/* For a key or a touch. True if the panel was blank. */
bool display_wake(struct display *display);

#endif
