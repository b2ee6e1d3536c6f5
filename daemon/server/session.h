/* One client's side of the protocol: who it is, and what is queued for it. No socket. */
#ifndef TRIPLANE_SERVER_SESSION_H
#define TRIPLANE_SERVER_SESSION_H

#include <netinet/in.h>
#include <sys/types.h>

#include "daemon/scene/stage.h"
#include "daemon/server/server.h"
#include "daemon/text/text.h"
#include "protocol/messages.h"

enum session_state {
	SESSION_MAGIC,
	SESSION_HELLO,
	SESSION_OPEN,
	/* Takes no more input, and has no surfaces. It may still have output to send. */
	SESSION_ENDED,
};

struct peer {
	bool tcp;
	/* Reached through a listener beyond loopback: never let in without a token. */
	bool remote;
	/* On a Unix socket. */
	uid_t uid;
	/* Its IP address, or empty on a Unix socket. */
	char host[INET6_ADDRSTRLEN];
	/* For the log. */
	char label[96];
};

struct session {
	struct server *server;
	/* In server->sessions while it is open, and in server->waiting while `commits` has any. */
	struct list link, waiting_link;
	enum session_state state;
	struct peer peer;
	/* The one that it came in with, if any. */
	struct token *token;
	/* It has asked to be its token's owner or nobody, whatever its socket would allow. */
	bool needs_token;
	/* Called for output or an end that requests_run() did not cause. Must not free it. */
	void (*needs_attention)(struct session *session);

	struct buffer input, output;
	/* What is still to come of a message that was too long. */
	size_t skip;
	/* The size of a large message that has begun to arrive, or 0. */
	size_t awaited_bytes;
	/* Whether the first request in `input` is partly done, and how many of its steps are. */
	bool unfinished;
	unsigned int progress;
	struct text_job *text_job;
	/* What its owner has been counted as using for it. */
	size_t counted_output, counted_pending;
	/* Of the request being handled, and of the last whose answer was dropped. */
	uint32_t serial, unanswered;
	/* Whether the answer to this request is being dropped, and whether any or events were. */
	bool drops_answer, missed_answers, missed_events;

	struct stage stage;
	/* Of enum triplane_event_type. */
	uint32_t subscriptions;
	/* The revision of the readings that it has, or 0; and whether it knows of a later one. */
	uint64_t readings_revision;
	bool told_of_readings;
	/* Of struct claim, and of struct awaited_commit. */
	struct buffer claims, commits;
};

void session_init(struct session *session, struct server *server, const struct peer *peer,
		  void (*needs_attention)(struct session *session));
void session_finish(struct session *session);

/* Takes a whole hello, and on success opens the session and queues the welcome. */
int session_greet(struct session *session, const uint8_t *bytes, struct error *error);

/* Brings its part of its owner's use up to date. */
void session_count_memory(struct session *session);

/* An unfinished text then starts again from its beginning. */
void session_forget_text_job(struct session *session);

/* The client has stopped sending. */
void session_end(struct session *session);

/* Tells the client why, logs it, and ends the session. */
void session_refuse(struct session *session, const struct error *error);

/* Ends the session if it would not be let in under these tokens. */
void session_review_token(struct session *session, const struct tokens *tokens);

/* Tells the client if any answers were dropped, and answers it again from now on. */
void session_report_overflow(struct session *session);

/* Whether its owner's limit lets it add to a queue of that size. */
bool session_may_queue(const struct session *session, size_t queued_bytes);

/* Queues a message whatever is queued already. */
void session_send(struct session *session, const void *message);

/* Queues part of the answer to the request being handled, unless the client is too far behind. */
void session_reply(struct session *session, const void *message);
void session_reply_error(struct session *session, uint32_t serial, uint8_t request,
			 const struct error *error);

/* Notes that the request being handled goes without its answer. */
void session_drop_answer(struct session *session);

/* Decides, for all of one answer, whether the client is too far behind. */
void session_begin_answer(struct session *session);

size_t sessions_showing_readings(const struct server *server);

#endif
