/* Connects, keeps track of surface handles, and commits. */
#include "clients/cli/session.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/clock.h"

#define RECONNECT_PATIENCE_MS 30000

static void forget_surfaces(struct session *session)
{
	list_for_each(struct kept_surface, kept, &session->surfaces, link) {
		buffer_finish(&kept->annotation);
		free(kept);
	}
	list_init(&session->surfaces);
	session->staged = false;
}

static int on_connected(void *data, struct triplane *triplane, struct error *error)
{
	struct session *session = data;

	if (session->connected && session->connected(session->data, triplane, error) < 0)
		return -1;
	session->triplane = triplane;
	session->connection++;
	return 0;
}

static void on_event(void *data, const struct triplane_event *event)
{
	struct session *session = data;

	if (session->event)
		session->event(session->data, event);
}

static void on_disconnected(void *data)
{
	struct session *session = data;

	forget_surfaces(session);
	session->triplane = NULL;
}

void session_init(struct session *session, const char *server, const char *command)
{
	*session = (struct session){ .server = server };
	snprintf(session->client_name, sizeof(session->client_name), "triplane %s", command);
	list_init(&session->surfaces);
}

void session_finish(struct session *session)
{
	forget_surfaces(session);
	link_destroy(session->link);
	log_destroy(session->log);
}

static int start(struct session *session, struct error *error)
{
	static const struct link_handler handler = { on_connected, on_event, on_disconnected };

	session->log = log_create("triplane");
	if (!session->log)
		return error_set(error, "out of memory");
	/* Cron mails whatever a job prints. */
	log_set_level(session->log, LOG_LEVEL_WARNING);
	session->link = link_create(session->server, session->client_name, &handler, session,
				    session->log, error);
	return session->link ? link_connect(session->link, error) : -1;
}

struct triplane *session_connect(struct session *session, struct error *error)
{
	if (!session->log && start(session, error) < 0)
		return NULL;
	if (!session->triplane)
		error_format(error, TRIPLANE_ERROR_DISCONNECTED, "the daemon has gone away");
	return session->triplane;
}

enum link_wake session_wait(struct session *session, int fd, uint64_t deadline_ms)
{
	uint64_t now_ms = clock_now_ms(), left_ms = MAX(deadline_ms, now_ms) - now_ms;

	return link_wait(session->link, fd,
			 deadline_ms == UINT64_MAX ? -1 : (int)MIN(left_ms, INT_MAX));
}

int session_reconnect(struct session *session, struct error *error)
{
	uint64_t deadline_ms = clock_now_ms() + RECONNECT_PATIENCE_MS;

	link_dispatch(session->link);
	while (!session->triplane || !triplane_is_connected(session->triplane)) {
		if (clock_now_ms() >= deadline_ms ||
		    session_wait(session, -1, deadline_ms) == LINK_WAKE_STOP)
			return error_set(error,
					 "the daemon went away before the last change was shown");
	}
	return 0;
}

bool session_lost(const struct session *session, const struct error *error)
{
	return session->connection > 0 && (error->code == TRIPLANE_ERROR_DISCONNECTED ||
					   error->code == TRIPLANE_ERROR_TIMEOUT);
}

struct box session_panel(const struct session *session)
{
	const struct triplane_info *info = triplane_get_info(session->triplane);

	return (struct box){ .width = info->width, .height = info->height };
}

struct kept_surface *session_find(struct session *session, const char *name)
{
	list_for_each(struct kept_surface, kept, &session->surfaces, link)
		if (strcmp(kept->name, name) == 0)
			return kept;
	return NULL;
}

struct kept_surface *session_hold(struct session *session, const char *name,
				  struct triplane_surface *surface, struct error *error)
{
	const struct triplane_surface_info *info;
	struct kept_surface *kept = session_find(session, name);

	if (!surface) {
		link_failure(session->triplane, error);
		return NULL;
	}
	if (!kept) {
		kept = calloc(1, sizeof(*kept));
		if (!kept) {
			triplane_surface_close(surface);
			error_format(error, 0, "out of memory");
			return NULL;
		}
		snprintf(kept->name, sizeof(kept->name), "%s", name);
		list_append(&session->surfaces, &kept->link);
	}
	/* Removing one that was never committed frees it at once, where closing it would not. */
	if (kept->surface && kept->created)
		triplane_surface_remove(kept->surface);
	else if (kept->surface)
		triplane_surface_close(kept->surface);
	info = triplane_surface_get_info(surface);
	kept->surface = surface;
	kept->box = (struct box){ info->x, info->y, info->width, info->height };
	kept->grid = info->grid;
	kept->created = !info->name[0];
	kept->drawn = false;
	kept->draw_later = NULL;
	if (!kept->created)
		snprintf(kept->screen, sizeof(kept->screen), "%s", info->screen);
	kept->annotation.size = 0;
	session->staged = true;
	if (info->annotation_size &&
	    !buffer_append(&kept->annotation, info->annotation, info->annotation_size)) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	return kept;
}

struct kept_surface *session_open(struct session *session, const char *name, unsigned int flags,
				  struct error *error)
{
	struct kept_surface *kept = session_find(session, name);

	if (kept && kept->surface)
		return kept;
	if (!kept) {
		kept = session_hold(session, name,
				    triplane_surface_open(session->triplane, name, flags), error);
		if (kept || error->code != TRIPLANE_ERROR_NOT_FOUND)
			return kept;
	}
	error_format(error, TRIPLANE_ERROR_NOT_FOUND,
		     "no surface is named '%s'; 'triplane list' shows those that there are", name);
	return NULL;
}

int session_draw_now(struct session *session, struct kept_surface *kept, struct error *error)
{
	int result = kept->surface && kept->draw_later ? kept->draw_later(session, kept, error) : 0;

	kept->draw_later = NULL;
	return result;
}

int kept_annotate(struct kept_surface *kept, const void *data, size_t size, struct error *error)
{
	kept->annotation.size = 0;
	if (!buffer_append(&kept->annotation, data, size))
		return error_set(error, "out of memory");
	triplane_surface_annotate(kept->surface, data, size);
	return 0;
}

static void release_surfaces(struct session *session)
{
	list_for_each(struct kept_surface, kept, &session->surfaces, link)
		if (kept->surface)
			triplane_surface_close(kept->surface);
	forget_surfaces(session);
}

int session_commit(struct session *session, struct error *error)
{
	if (!session->staged)
		return 0;
	list_for_each(struct kept_surface, kept, &session->surfaces, link)
		if (session_draw_now(session, kept, error) < 0)
			return -1;
	release_surfaces(session);
	if (triplane_commit(session->triplane, TRIPLANE_WAIT_PRESENTED) < 0)
		return link_failure(session->triplane, error);
	return 0;
}

void session_discard(struct session *session)
{
	release_surfaces(session);
	if (session->triplane)
		triplane_discard(session->triplane);
}
