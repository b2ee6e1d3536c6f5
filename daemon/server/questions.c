/* The requests that ask about the scene and the panel. */
#include <stdio.h>
#include <stdlib.h>

#include "common/clock.h"
#include "daemon/server/handlers.h"

void reply_surface(struct session *session, const struct surface *surface, bool with_annotation)
{
	const union properties *properties = &surface->properties;
	struct rect rect = surface_rect(surface);
	uint8_t flags = (properties->visible ? WIRE_SURFACE_VISIBLE : 0) |
			(properties->blink ? WIRE_SURFACE_BLINK : 0) |
			(properties->input ? WIRE_SURFACE_INPUT : 0) |
			(surface->content.grid ? WIRE_SURFACE_GRID : 0) |
			(surface->shown ? WIRE_SURFACE_SHOWN : 0);

	session_reply(session,
		      WIRE(surface_info, .serial = session->serial, .x = rect.x, .y = rect.y,
			   .width = rect.width, .height = rect.height, .z = properties->z,
			   .blend = properties->blend, .flags = flags, .queue = properties->queue,
			   .ttl_ms = surface_ttl_ms(surface, clock_now_ms()),
			   .name = wire_string(surface->name),
			   .screen = wire_string(surface_screen_name(surface)),
			   .owner = wire_string(surface->owner->name),
			   .client = wire_string(surface->client),
			   .annotation = { (const char *)surface->annotation.data,
					   with_annotation ? surface->annotation.size : 0 }));
}

/*
 * To set only the priority or the dwell, a client copies the other from the list. If it is joining
 * the screen, it must not copy what another owner has set, or that owner could hide its surfaces.
 */
static void reply_screen(struct session *session, const struct screen *screen,
			 const struct screen *pinned)
{
	const struct scene *scene = &session->server->scene;
	struct screen_settings settings =
		stage_assigns_to(&session->stage, screen->name)
			? screen_own_settings(screen, session->stage.owner)
			: screen->settings;
	uint8_t flags = (screen == scene->screens.shown ? WIRE_SCREEN_SHOWN : 0) |
			(screen == pinned ? WIRE_SCREEN_PINNED : 0);

	session_reply(session,
		      WIRE(screen_info, .serial = session->serial, .priority = settings.priority,
			   .dwell_ms = screens_dwell_ms(&scene->screens, settings), .flags = flags,
			   .name = wire_string(screen->name)));
}

int request_list(struct session *session, const union wire_message *request, struct error *error)
{
	const struct scene *scene = &session->server->scene;

	(void)request, (void)error;
	display_update(&session->server->display);

	const struct screen *pinned = screens_find_page(&scene->screens, scene->screens.pin);

	list_for_each(struct surface, surface, &scene->surfaces, link)
		reply_surface(session, surface, false);
	list_for_each(struct screen, screen, &scene->screens.list, link)
		reply_screen(session, screen, pinned);
	return 0;
}

struct stat_row {
	const char *key, *text;
	uint64_t number;
};

static void reply_stat(struct session *session, const struct stat_row *row)
{
	session_reply(session, WIRE(stat, .serial = session->serial, .key = wire_string(row->key),
				    .is_text = row->text != NULL, .number = row->number,
				    .text = wire_string(row->text)));
}

static void reply_stats(struct session *session, const struct panel_report *report)
{
	const struct server *server = session->server;
	const struct display *display = &server->display;
	const struct panel_info *panel = panel_get_info(display->panel);
	const struct scene *scene = &server->scene;
	const uint64_t *used = scene->owners.used;
	const struct stat_row rows[] = {
		{ "panel", .text = panel->model },
		{ "controller", .text = panel->controller },
		{ "bus", .text = panel->bus },
		{ "width", .number = panel->width },
		{ "height", .number = panel->height },
		{ "rotation", .number = display->panel_config->rotation },
		{ "invert", .text = display->panel_config->invert ? "on" : "off" },
		{ "power", .text = display->last.power ? "on" : "off" },
		{ "off_reason", .text = off_reason_name(display->blanking.off_reason) },
		{ "night", .text = display->night.now ? "yes" : "no" },
		{ "backlight", .text = display->last.backlight ? "on" : "off" },
		{ "failure", .text = report->failing ? report->failure.text : "" },
		{ "uptime_s", .number = (clock_now_ms() - server->started_ms) / 1000 },
		{ "clients", .number = used[RESOURCE_CLIENTS] },
		{ "surfaces", .number = used[RESOURCE_SURFACES] },
		{ "screens", .number = scene->screens.count },
		{ "screen", .text = scene->screens.shown ? scene->screens.shown->name : "" },
		{ "memory_bytes", .number = used[RESOURCE_MEMORY] },
		{ "output_bytes", .number = used[RESOURCE_OUTPUT] },
		{ "pending_bytes", .number = used[RESOURCE_PENDING] },
		{ "readings", .number = used[RESOURCE_READINGS] },
		{ "reading_viewers", .number = sessions_showing_readings(server) },
		{ "glyph_cache_bytes", .number = fonts_cached_bytes(server->fonts) },
		{ "requests", .number = server->requests },
		{ "commits", .number = server->commits },
		{ "frames", .number = display->last.number },
		{ "updates", .number = report->updates },
		{ "dropped", .number = report->dropped },
		{ "cycles", .number = report->cycles },
		{ "last_cycles", .number = report->update_cycles },
		{ "repair_cycles", .number = report->repair_cycles },
		{ "plan_ns", .number = report->plan_ns },
		{ "last_plan_ns", .number = report->update_plan_ns },
		{ "wakeups", .number = report->wakeups },
		{ "inits", .number = report->inits },
		{ "violations", .number = report->violations },
		{ "scan_accesses", .number = report->scan_accesses },
		{ "layers", .number = panel->layers },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		reply_stat(session, &rows[i]);
	if (panel->sets_contrast && scene->contrast != TRIPLANE_CONTRAST_DEFAULT)
		reply_stat(session, &(struct stat_row){ "contrast", .number = scene->contrast });
	for (int i = 0; i < panel->layers; i++) {
		char key[24];

		snprintf(key, sizeof(key), "layer%d", i + 1);
		reply_stat(session, &(struct stat_row){ key, .text = report->layers[i] });
	}
}

int request_stats(struct session *session, const union wire_message *request, struct error *error)
{
	struct panel_report report;

	(void)request, (void)error;
	display_update(&session->server->display);
	panel_get_report(session->server->display.panel, &report);
	reply_stats(session, &report);
	return 0;
}

int request_pace(struct session *session, const union wire_message *request, struct error *error)
{
	struct display *display = &session->server->display;
	uint64_t now_ms = clock_now_ms();
	struct panel_report report;

	(void)request, (void)error;
	display_update(display);
	panel_get_report(display->panel, &report);
	session_reply(session, WIRE(pace_info, .serial = session->serial,
				    .interval_ms = panel_get_info(display->panel)->interval_ms,
				    .next_ms = MAX(report.next_refresh_ms, now_ms) - now_ms,
				    .waiting = report.presented < display->last.number));
	return 0;
}

int request_fonts(struct session *session, const union wire_message *request, struct error *error)
{
	struct font_info font;

	(void)request, (void)error;
	for (size_t index = 0; fonts_list(session->server->fonts, index, &font); index++) {
		char sizes[2 * ARRAY_SIZE(font.sizes)];

		for (size_t i = 0; i < (size_t)font.size_count; i++)
			wire_store(sizes + 2 * i, 2, font.sizes[i]);
		session_reply(session,
			      WIRE(font, .serial = session->serial, .name = wire_string(font.name),
				   .sizes = { sizes, 2 * font.size_count }));
	}
	return 0;
}

/* As a layer if it has a `role`. A NULL picture is one that could not be copied. */
static int reply_picture(struct session *session, const struct bitmap *picture, int layer,
			 const char *role, struct error *error)
{
	uint8_t *packed = picture ? malloc(bitmap_packed_size(picture)) : NULL;

	if (!packed)
		return error_out_of_memory(error, "a picture");

	struct wire_bytes bits = { (const char *)packed, bitmap_packed_size(picture) };

	bitmap_pack(picture, packed);
	if (role)
		session_reply(session, WIRE(layer, .serial = session->serial, .number = layer + 1,
					    .role = wire_string(role), .width = picture->width,
					    .height = picture->height, .bits = bits));
	else
		session_reply(session,
			      WIRE(picture, .serial = session->serial, .width = picture->width,
				   .height = picture->height, .bits = bits));
	free(packed);
	return 0;
}

int request_layers(struct session *session, const union wire_message *request, struct error *error)
{
	struct panel *panel = session->server->display.panel;
	struct panel_report report;
	int result = 0;

	(void)request;
	panel_get_report(panel, &report);
	for (int i = 0; result == 0 && i < panel_get_info(panel)->layers; i++) {
		struct bitmap *picture = panel_copy_layer(panel, i);

		result = reply_picture(session, picture, i, report.layers[i], error);
		bitmap_destroy(picture);
	}
	return result;
}

int request_screenshot(struct session *session, const union wire_message *request,
		       struct error *error)
{
	struct display *display = &session->server->display;
	unsigned int flags = request->screenshot.flags;
	bool dark = flags & TRIPLANE_SCREENSHOT_DARK;

	if (request_check_flags(flags, TRIPLANE_SCREENSHOT_GLASS | TRIPLANE_SCREENSHOT_DARK,
				error) < 0)
		return -1;
	if (!(flags & TRIPLANE_SCREENSHOT_GLASS)) {
		display_update(display);
		return reply_picture(session,
				     dark && display->last.dark ? display->last.dark
								: display->last.lit,
				     0, NULL, error);
	}
	if (!panel_get_info(display->panel)->simulated)
		return error_set_code(error, TRIPLANE_ERROR_UNSUPPORTED,
				      "only a simulated panel's glass can be read");

	struct bitmap *glass = panel_copy_glass(display->panel, dark);
	int result = reply_picture(session, glass, 0, NULL, error);

	bitmap_destroy(glass);
	return result;
}
