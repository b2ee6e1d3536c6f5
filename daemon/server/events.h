/* What clients are told without asking just then: events, and that a commit has been presented. */
#ifndef TRIPLANE_SERVER_EVENTS_H
#define TRIPLANE_SERVER_EVENTS_H

#include "daemon/server/session.h"

/* Sends an event to a client that subscribed to any of `types` and is keeping up. */
void events_send(struct session *session, uint32_t types, const void *event);

void events_scene_changed(struct server *server);
void events_readings_changed(struct server *server);
void events_frame_presented(struct server *server);

/* To be called once all of session->output is sent. It may add what the client has missed. */
void events_output_sent(struct session *session);

/* Remembers the request being handled, a commit, until the panel shows it. */
void events_await_commit(struct session *session);
void events_answer_commits(struct server *server);

#endif
