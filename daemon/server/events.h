/* What clients are told without asking just then: events, and that a commit has been presented. */
#ifndef TRIPLANE_SERVER_EVENTS_H
#define TRIPLANE_SERVER_EVENTS_H

#include "daemon/server/session.h"

/* Sends an event to a client that subscribed to any of `types` and is keeping up. */
void events_send(struct session *session, uint32_t types, const void *event);

void events_scene_changed(struct server *server);
void events_frame_presented(struct server *server);

/* Tells a client that has missed events how things stand. */
void events_catch_up(struct session *session);

/* Remembers the request being handled, a commit, until the panel shows it. */
void events_await_commit(struct session *session);
void events_answer_commits(struct server *server);

#endif
