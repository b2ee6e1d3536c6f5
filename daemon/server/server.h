/* What every client's session shares. */
#ifndef TRIPLANE_SERVER_SERVER_H
#define TRIPLANE_SERVER_SERVER_H

#include <uv.h>

#include "daemon/config/config.h"
#include "daemon/scene/scene.h"
#include "daemon/server/access.h"
#include "daemon/server/display.h"
#include "daemon/server/tokens.h"

struct server {
	struct log *log;
	/* The newest that was loaded. Only the settings that a reload applies are read from it. */
	const struct config *config;
	struct fonts *fonts;
	struct tokens *tokens;
	struct access access;

	struct scene scene;
	struct display display;
	/* Called when scene.unsaved gains news. May be NULL. */
	void (*kept_changed)(void *data);
	void *kept_data;

	/* Those that have said hello, oldest first, and those of them that wait for a frame. */
	struct list sessions, waiting;
	/* How many connections the limit of open files allows. */
	size_t descriptor_room;
	uint64_t requests, commits, started_ms;
	/* The screen that subscribers were last told of. */
	uint64_t announced_screen;
	/* Counts key claims, so that the newest can win. */
	uint64_t last_claim;
	/* The config's, to tell when a reload has changed it. */
	struct calibration calibration;
	/* The surface that the finger came down on, or 0. */
	uint64_t touched_surface;
};

/*
 * Opens the panel. `config` must outlive the server. Takes over `fonts` and `tokens`. Whether or
 * not it fails: server_stop() after the last session, then run the loop dry, then server_finish().
 * Both take a server that is all zeros.
 */
int server_init(struct server *server, uv_loop_t *loop, const struct config *config,
		struct fonts *fonts, struct tokens *tokens, struct log *log, struct error *error);
void server_stop(struct server *server);
void server_finish(struct server *server);

/* Applies a reloaded config, which must last until the next. Takes over `fonts` and `tokens`. */
void server_configure(struct server *server, const struct config *config, struct fonts *fonts,
		      struct tokens *tokens);

#endif
