/* What every client's session shares. */
#include "daemon/server/server.h"

#include "common/clock.h"
#include "daemon/server/events.h"
#include "daemon/server/session.h"

static void on_news(struct display *display, unsigned int news)
{
	struct server *server = CONTAINER_OF(display, struct server, display);
	unsigned int unsaved =
		news & (SCENE_KEPT_CHANGED | SCENE_READING_CHANGED | SCENE_READING_CONFIGURED);

	if (news & SCENE_CHANGED)
		events_scene_changed(server);
	if (news & (SCENE_READING_CHANGED | SCENE_READING_AGED))
		events_readings_changed(server);
	server->scene.unsaved |= unsaved;
	if (unsaved && server->kept_changed)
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

/* Whoever has just edited the setting wants it, rather than what a client set before. */
static void apply_calibration(struct server *server, const struct calibration *calibration)
{
	for (size_t i = 0; i < ARRAY_SIZE(calibration->matrix); i++) {
		if (calibration->matrix[i] != server->calibration.matrix[i]) {
			memset(server->scene.calibration, 0, sizeof(server->scene.calibration));
			server->scene.news |= SCENE_KEPT_CHANGED;
		}
	}
	server->calibration = *calibration;
}

static void apply_config(struct server *server)
{
	const struct config *config = server->config;
	const struct limits_config *limits = &config->limits;
	struct scene *scene = &server->scene;
	const uint64_t owner_limits[RESOURCES] = {
		[RESOURCE_CLIENTS] = limits->clients,
		[RESOURCE_SURFACES] = limits->surfaces,
		[RESOURCE_SCREENS] = limits->screens,
		[RESOURCE_READINGS] = limits->readings,
		[RESOURCE_MEMORY] = limits->memory_bytes,
		[RESOURCE_OUTPUT] = limits->owner_output_bytes,
		[RESOURCE_PENDING] = limits->pending_bytes,
	};

	memcpy(scene->owners.limits, owner_limits, sizeof(owner_limits));
	scene->client_surfaces = limits->client_surfaces;
	scene->client_memory_bytes = limits->client_memory_bytes;
	scene->screens.dwell_ms = config->dwell_ms;
	scene->screens.alarm_dwell_ms = config->alarm_dwell_ms;
	scene->news |= SCENE_CHANGED;
	access_init(&server->access, &config->draw_only, server->tokens, server->log);
	scene_set_roles(scene, server->access.draw_only, server->access.count);
	apply_calibration(server, &config->input.calibration);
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
		.descriptor_room = SIZE_MAX,
		.calibration = config->input.calibration,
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
	list_for_each(struct session, session, &server->sessions, link) {
		session_forget_text_job(session);
		session_review_token(session, tokens);
	}
	fonts_destroy(server->fonts);
	tokens_destroy(server->tokens);
	server->config = config;
	server->fonts = fonts;
	server->tokens = tokens;
	apply_config(server);
}
