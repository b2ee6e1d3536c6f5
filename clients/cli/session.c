#include "clients/cli/session.h"

#include <limits.h>
#include <stdio.h>

#include "common/clock.h"

#define RECONNECT_PATIENCE_MS 30000

static int on_connected(void *data, struct triplane *triplane, struct error *error)
{
	struct session *session = data;

	if (session->connected && session->connected(session->data, triplane, error) < 0)
		return -1;
	session->triplane = session->transaction.triplane = triplane;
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

	transaction_forget(&session->transaction);
	session->triplane = session->transaction.triplane = NULL;
}

void session_init(struct session *session, const char *server, const char *command)
{
	*session = (struct session){ .server = server };
	snprintf(session->client_name, sizeof(session->client_name), "triplane %s", command);
	transaction_init(&session->transaction, "", TRIPLANE_WAIT_PRESENTED);
}

void session_finish(struct session *session)
{
	transaction_forget(&session->transaction);
	remarks_finish(&session->remarks);
	link_destroy(session->link);
	log_destroy(session->log);
}

static int start(struct session *session, struct error *error)
{
	static const struct link_handler handler = { on_connected, on_event, on_disconnected };

	session->log = session->transaction.log = log_create("triplane");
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

int session_apply(struct session *session, const struct action *action, struct error *error)
{
	if (!session_connect(session, error))
		return -1;
	/* It could only wait for an earlier picture, and the next put would then miss that refresh.
	 */
	if (action->kind == ACTION_PUT && !session->batch &&
	    triplane_get_info(session->triplane)->features & TRIPLANE_FEATURE_SLOW)
		session->transaction.wait = TRIPLANE_WAIT_APPLIED;
	if (apply(&session->transaction, action, error) < 0)
		return -1;
	remarks_note(&session->remarks, action);
	if (!session->batch)
		remarks_log(&session->remarks, session->triplane, session->log);
	return 0;
}

int session_commit(struct session *session, struct error *error)
{
	if (!session->transaction.staged)
		return 0;
	if (transaction_commit(&session->transaction, error) < 0)
		return -1;
	remarks_log(&session->remarks, session->triplane, session->log);
	return 0;
}

void session_discard(struct session *session)
{
	transaction_discard(&session->transaction);
	remarks_forget(&session->remarks);
}
