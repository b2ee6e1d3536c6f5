/* What clients are told without asking just then. */
#include "daemon/server/events.h"

#include "daemon/server/handlers.h"

struct awaited_commit {
	uint32_t serial;
	/* The first frame that has it, or 0 until that is known. */
	uint64_t frame;
};

/* Events may fill only half of the queue, so that they never cost a client an answer. */
static bool queue_event(struct session *session, uint32_t types, const void *event)
{
	/* A reload may have changed its role since it subscribed. */
	if (session->stage.owner->draw_only)
		types &= ~(uint32_t)TRIPLANE_EVENT_ALL_INPUT;
	if (!(session->subscriptions & types))
		return false;
	if (session->output.size > session->server->config->limits.output_bytes / 2 ||
	    !session_may_queue(session, session->output.size)) {
		session->missed_events = true;
		return false;
	}
	session_send(session, event);
	return true;
}

void events_send(struct session *session, uint32_t types, const void *event)
{
	if (queue_event(session, types, event))
		session->needs_attention(session);
}

static void broadcast(struct server *server, uint32_t types, const void *event)
{
	list_for_each(struct session, session, &server->sessions, link)
		events_send(session, types, event);
}

static struct wire_shown shown_event(const struct server *server)
{
	const struct screen *shown = server->scene.screens.shown;

	return *WIRE(shown, .screen = wire_string(shown ? shown->name : ""));
}

static struct wire_frame frame_event(const struct server *server)
{
	const struct frame *last = &server->display.last;

	return *WIRE(frame, .frame = server->display.report.presented,
		     .flags = (last->dark ? WIRE_FRAME_BLINKING : 0) |
			      (last->backlight ? WIRE_FRAME_BACKLIGHT : 0) |
			      (last->power ? WIRE_FRAME_POWER : 0));
}

void events_scene_changed(struct server *server)
{
	const struct screen *shown = server->scene.screens.shown;
	uint64_t id = shown ? shown->id : 0;
	struct wire_shown event = shown_event(server);

	if (id != server->announced_screen)
		broadcast(server, TRIPLANE_EVENT_SCREEN, &event);
	server->announced_screen = id;
	broadcast(server, TRIPLANE_EVENT_SCENE, WIRE(changed));
}

void events_frame_presented(struct server *server)
{
	struct wire_frame event = frame_event(server);

	broadcast(server, TRIPLANE_EVENT_FRAME, &event);
}

/* A client that follows the readings is told once, until it has asked for them again. */
static bool queue_readings_event(struct session *session)
{
	if (session->told_of_readings ||
	    session->readings_revision == session->server->scene.readings.revision ||
	    !queue_event(session, TRIPLANE_EVENT_READINGS, WIRE(readings_changed)))
		return false;
	session->told_of_readings = session->readings_revision != 0;
	return true;
}

void events_readings_changed(struct server *server)
{
	list_for_each(struct session, session, &server->sessions, link)
		if (queue_readings_event(session))
			session->needs_attention(session);
}

/* Tells a client that has missed events how things stand. */
static void catch_up(struct session *session)
{
	struct wire_shown shown = shown_event(session->server);
	struct wire_frame frame = frame_event(session->server);

	session->missed_events = false;
	queue_event(session, TRIPLANE_EVENT_SCREEN, &shown);
	queue_event(session, TRIPLANE_EVENT_SCENE, WIRE(changed));
	queue_readings_event(session);
	queue_event(session, TRIPLANE_EVENT_FRAME, &frame);
}

void events_output_sent(struct session *session)
{
	buffer_finish(&session->output);
	session_count_memory(session);
	session_report_overflow(session);
	if (session->missed_events && session->state == SESSION_OPEN)
		catch_up(session);
}

int request_subscribe(struct session *session, const union wire_message *request,
		      struct error *error)
{
	if ((request->subscribe.events & TRIPLANE_EVENT_ALL_INPUT) &&
	    owner_check_role(session->stage.owner, "watch all keys and touches", error) < 0)
		return -1;
	display_update(&session->server->display);

	struct wire_shown shown = shown_event(session->server);
	uint32_t added = request->subscribe.events & ~session->subscriptions;

	/* Bits of a later version are accepted, and their events never come. */
	session->subscriptions = request->subscribe.events;
	session->stage.shows_readings = session->subscriptions & TRIPLANE_EVENT_SHOWS_READINGS;
	queue_event(session, added & TRIPLANE_EVENT_SCREEN, &shown);
	return 0;
}

/* False if the panel has not come to it yet. */
static bool answer_commit(struct session *session, const struct awaited_commit *commit)
{
	const struct panel_report *report = &session->server->display.report;
	uint64_t frame = MAX(report->presented, report->postponed);
	struct error error;

	if (commit->frame && frame >= commit->frame) {
		session_reply(session, WIRE(presented, .serial = commit->serial, .frame = frame));
	} else if (commit->frame && report->failed >= commit->frame) {
		error_format(&error, TRIPLANE_ERROR_PANEL,
			     "the change is made, but the panel cannot show it yet: %s",
			     report->failure.text);
		session_reply_error(session, commit->serial, WIRE_commit, &error);
	} else {
		return false;
	}
	return true;
}

/* False if there was none to answer yet. */
static bool answer_commits(struct session *session)
{
	const struct display *display = &session->server->display;
	uint64_t frame = display_is_current(display) ? display->last.number : 0;
	struct awaited_commit *commits = (void *)session->commits.data;
	size_t count = session->commits.size / sizeof(*commits), answered = 0;

	for (size_t i = count; frame && i > 0 && !commits[i - 1].frame; i--)
		commits[i - 1].frame = frame;
	session_begin_answer(session);
	while (answered < count && answer_commit(session, &commits[answered]))
		answered++;
	buffer_consume(&session->commits, answered * sizeof(*commits));
	if (answered == count) {
		list_remove(&session->waiting_link);
		buffer_finish(&session->commits);
		session_count_memory(session);
	}
	return answered > 0;
}

void events_await_commit(struct session *session)
{
	struct server *server = session->server;
	struct awaited_commit commit = { .serial = session->serial };

	if (session->commits.size > server->config->limits.output_bytes ||
	    !session_may_queue(session, session->commits.size) ||
	    !buffer_append(&session->commits, &commit, sizeof(commit))) {
		session_drop_answer(session);
		return;
	}
	if (list_empty(&session->waiting_link))
		list_append(&server->waiting, &session->waiting_link);
	/* A commit that changed nothing causes no frame, and may be on the panel already. */
	if (display_is_current(&server->display))
		answer_commits(session);
}

void events_answer_commits(struct server *server)
{
	list_for_each(struct session, session, &server->waiting, waiting_link)
		if (answer_commits(session))
			session->needs_attention(session);
}
