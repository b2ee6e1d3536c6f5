/* What every client's session shares. */
#include "daemon/server/server.h"

#include "common/clock.h"
#include "daemon/server/events.h"
#include "daemon/server/session.h"

static void on_news(struct display *display, unsigned int news)
{
	struct server *server = CONTAINER_OF(display, struct server, display);

	if (news & SCENE_CHANGED)
		events_scene_changed(server);
	if ((news & SCENE_KEPT_CHANGED) && server->kept_changed)
		server->kept_changed(server->kept_data);
	events_answer_commits(server);
}

static void on_report(struct display *display, bool presented)
{
	struct server *server = CONTAINER_OF(display, struct server, display);

	events_answer_commits(server);
	if (presented)
		events_frame_presented(server);
}

static void apply_config(struct server *server)
{
	const struct config *config = server->config;

	server->scene.limits = (struct scene_limits){
		.surfaces = config->limits.surfaces,
		.client_surfaces = config->limits.client_surfaces,
		.screens = config->limits.screens,
		.memory_bytes = config->limits.memory_bytes,
		.client_memory_bytes = config->limits.client_memory_bytes,
	};
	server->scene.dwell_ms = config->dwell_ms;
	server->scene.news |= SCENE_CHANGED;
	display_configure(&server->display, config);
}

int server_init(struct server *server, uv_loop_t *loop, const struct config *config,
		struct fonts *fonts, struct tokens *tokens, struct log *log, struct error *error)
{
	static const struct display_handler handler = { on_news, on_report };

	*server = (struct server){
		.log = log,
		.config = config,
		.fonts = fonts,
		.tokens = tokens,
		.started_ms = clock_now_ms(),
	};
	list_init(&server->sessions);
	list_init(&server->waiting);
	scene_init(&server->scene, 0, 0, 0);
	if (display_init(&server->display, loop, &config->panel, &server->scene, &handler, log,
			 error) < 0)
		return -1;

	const struct panel_info *panel = panel_get_info(server->display.panel);

	scene_init(&server->scene, panel->width, panel->height, panel->cell_height);
	apply_config(server);
	return 0;
}

void server_stop(struct server *server)
{
	display_stop(&server->display);
}

void server_finish(struct server *server)
{
	if (!server->config)
		return;
	scene_finish(&server->scene);
	fonts_destroy(server->fonts);
	tokens_destroy(server->tokens);
}

void server_configure(struct server *server, const struct config *config, struct fonts *fonts,
		      struct tokens *tokens)
{
	list_for_each(struct session, session, &server->sessions, link)
		session_review_token(session, tokens);
	fonts_destroy(server->fonts);
	tokens_destroy(server->tokens);
	server->config = config;
	server->fonts = fonts;
	server->tokens = tokens;
	apply_config(server);
}
