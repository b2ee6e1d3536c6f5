/* One client's side of the protocol: framing, the greeting, and what is queued for it. */
#include "daemon/server/session.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/clock.h"
#include "common/printable.h"
#include "daemon/server/events.h"
#include "daemon/server/requests.h"

/* All that a stranger can make the daemon hold. */
#define HELLO_MAX_BYTES 4096

void session_init(struct session *session, struct server *server, const struct peer *peer,
		  void (*stirred)(struct session *session))
{
	*session = (struct session){ .server = server, .peer = *peer, .stirred = stirred };
	list_init(&session->link);
	list_init(&session->waiting_link);
	stage_init(&session->stage, &server->scene);
}

void session_end(struct session *session)
{
	if (session->state == SESSION_OPEN) {
		session->server->session_count--;
		log_debug(session->server->log, "%s left", session->peer.label);
	}
	session->state = SESSION_ENDED;
	list_remove(&session->link);
	stage_finish(&session->stage);
}

void session_finish(struct session *session)
{
	session_end(session);
	list_remove(&session->waiting_link);
	buffer_finish(&session->input);
	buffer_finish(&session->output);
	buffer_finish(&session->claims);
	buffer_finish(&session->commits);
	free(session->token);
}

void session_drop_answer(struct session *session)
{
	session->missed_answers = true;
	session->unanswered = session->serial;
}

void session_send(struct session *session, const void *message)
{
	if (!wire_append(&session->output, wire_message_layout(*(const uint8_t *)message), message))
		session_drop_answer(session);
}

void session_begin_answer(struct session *session)
{
	session->muted = session->missed_answers ||
			 session->output.size > session->server->config->limits.output_bytes;
}

void session_reply(struct session *session, const void *message)
{
	if (session->muted)
		session_drop_answer(session);
	else
		session_send(session, message);
}

void session_reply_error(struct session *session, uint32_t serial, uint8_t request,
			 const struct error *error)
{
	char text[sizeof(error->text)];

	printable_copy(text, sizeof(text), error->text);
	session_reply(session, WIRE(error, .serial = serial, .request = request,
				    .code = error->code ? error->code : TRIPLANE_ERROR_INVALID,
				    .text = wire_string(text)));
}

void session_drained(struct session *session)
{
	struct error error;

	if (session->missed_answers) {
		error_format(&error, TRIPLANE_ERROR_OVERFLOW,
			     "answers were dropped, because more than limits.output, %zu bytes, "
			     "waited to be read",
			     session->server->config->limits.output_bytes);
		session->missed_answers = session->muted = false;
		session_reply_error(session, session->unanswered, 0, &error);
	}
	if (session->missed_events && session->state == SESSION_OPEN)
		events_catch_up(session);
}

void session_refuse(struct session *session, const struct error *error)
{
	log_warning(session->server->log, "%s: %s", session->peer.label, error->text);
	if (session->state < SESSION_OPEN)
		buffer_append(&session->output, WIRE_MAGIC, WIRE_MAGIC_SIZE);
	session->muted = false;
	session_reply_error(session, session->serial, 0, error);
	session_end(session);
}

/* The token that the secret is, in `found`, which is NULL where none is needed. */
static int check_token(const struct session *session, const struct tokens *tokens,
		       const void *secret, size_t size, const struct token **found,
		       struct error *error)
{
	*found = NULL;
	if (!session->peer.tcp || (tokens_empty(tokens) && !session->peer.remote))
		return 0;
	*found = tokens_match(tokens, secret, size);
	if (*found)
		return 0;
	return error_set_code(
		error, TRIPLANE_ERROR_DENIED,
		"%s; put one of the daemon's in the file that TRIPLANE_TOKEN_FILE names",
		size ? "the token is not accepted" : "a token is needed");
}

void session_review_token(struct session *session, const struct tokens *tokens)
{
	const struct token *held = session->token, *found;
	struct error error;

	if (check_token(session, tokens, held ? held->secret : (const void *)"",
			held ? held->size : 0, &found, &error) == 0) {
		/* The old name, and the surfaces that it owns, may now be another's. */
		if (!held || !found || !strcmp(held->name, found->name))
			return;
		error_format(&error, TRIPLANE_ERROR_DENIED,
			     "the token has another name now; connect again");
	}
	session_refuse(session, &error);
	session->stirred(session);
}

static int identify(struct session *session, const struct wire_hello *hello, struct error *error)
{
	struct identity *who = &session->stage.who;
	const struct token *token;

	if (check_token(session, session->server->tokens, hello->token.data, hello->token.size,
			&token, error) < 0)
		return -1;
	if (token) {
		session->token = malloc(sizeof(*token));
		if (!session->token)
			return error_set_code(error, TRIPLANE_ERROR_NO_MEMORY, "out of memory");
		*session->token = *token;
		snprintf(who->owner, sizeof(who->owner), "token:%s", token->name);
	} else if (session->peer.tcp) {
		snprintf(who->owner, sizeof(who->owner), "tcp");
	} else {
		snprintf(who->owner, sizeof(who->owner), "uid:%u", session->peer.uid);
		who->root = session->peer.uid == 0;
	}
	return name_read(who->client, hello->name.data, hello->name.size, "a client's name", error);
}

static uint32_t features(const struct server *server)
{
	const struct display *display = &server->display;

	return (panel_get_info(display->panel)->simulated ? TRIPLANE_FEATURE_SIMULATED : 0) |
	       (display->panel_config->rotation == 0 ? TRIPLANE_FEATURE_NATIVE_TEXT : 0) |
	       (server->config->input.devices.count ? TRIPLANE_FEATURE_INPUT : 0);
}

static void welcome(struct session *session)
{
	struct server *server = session->server;
	const struct panel_info *panel = panel_get_info(server->display.panel);
	const struct limits_config *limits = &server->config->limits;

	buffer_append(&session->output, WIRE_MAGIC, WIRE_MAGIC_SIZE);
	session_send(session,
		     WIRE(welcome, .version = TRIPLANE_PROTOCOL_VERSION, .width = panel->width,
			  .height = panel->height, .features = features(server),
			  .cell_width = panel->cell_width, .cell_height = panel->cell_height,
			  .max_message = limits->message_bytes, .max_text = limits->text_bytes,
			  .max_memory = MIN(limits->client_memory_bytes, UINT32_MAX),
			  .max_surfaces = limits->client_surfaces,
			  .model = wire_string(panel->model),
			  .controller = wire_string(panel->controller),
			  .bus = wire_string(panel->bus), .release = wire_string(PACKAGE_VERSION)));
	session->state = SESSION_OPEN;
	list_append(&server->sessions, &session->link);
	server->session_count++;
	log_debug(server->log, "%s is \"%s\", of %s", session->peer.label,
		  session->stage.who.client, session->stage.who.owner);
}

static int greet(struct session *session, const uint8_t *bytes, struct error *error)
{
	const struct server *server = session->server;
	struct wire_hello hello;

	/* A client of a later version is answered with ours, and keeps to that. */
	if (wire_decode(wire_message_layout(WIRE_hello), bytes, &hello) || hello.version == 0)
		return error_set_code(error, TRIPLANE_ERROR_PROTOCOL,
				      "the hello is cut short, or its version is 0");
	if (identify(session, &hello, error) < 0)
		return -1;
	if (server->session_count >= server->config->limits.clients)
		return error_set_code(
			error, TRIPLANE_ERROR_LIMIT,
			"there are %zu clients, which is limits.clients; stop some, or raise it",
			server->session_count);
	welcome(session);
	return 0;
}

/* Each of the three takes what it can from the input, and returns how much, or 0 to wait. */

static size_t take_magic(struct session *session, const uint8_t *bytes, size_t size)
{
	struct error error;

	if (memcmp(bytes, WIRE_MAGIC, MIN(size, WIRE_MAGIC_SIZE)) != 0) {
		error_format(&error, TRIPLANE_ERROR_PROTOCOL,
			     "a connection must open with \"" WIRE_MAGIC "\"");
		session_refuse(session, &error);
		return size;
	}
	if (size < WIRE_MAGIC_SIZE)
		return 0;
	session->state = SESSION_HELLO;
	return WIRE_MAGIC_SIZE;
}

static size_t take_hello(struct session *session, const uint8_t *bytes, size_t size)
{
	struct error error;

	if (size < WIRE_HEADER_SIZE)
		return 0;
	session->serial = 1;
	if (bytes[0] != WIRE_hello || wire_record_size(bytes) > HELLO_MAX_BYTES)
		error_format(&error, TRIPLANE_ERROR_PROTOCOL,
			     "the first request must be a hello of at most %d bytes",
			     HELLO_MAX_BYTES);
	else if (size < wire_record_size(bytes))
		return 0;
	else if (greet(session, bytes, &error) == 0)
		return wire_record_size(bytes);
	session_refuse(session, &error);
	return size;
}

static size_t take_request(struct session *session, const uint8_t *bytes, size_t size)
{
	if (!session->skip) {
		if (size < WIRE_HEADER_SIZE)
			return 0;

		size_t whole = wire_record_size(bytes);
		bool too_long = whole > session->server->config->limits.message_bytes;

		if (!too_long && size < whole)
			return 0;
		session->serial++;
		session->server->requests++;
		session_begin_answer(session);
		request_handle(session, bytes, too_long);
		session->skip = whole;
	}
	size = MIN(size, session->skip);
	session->skip -= size;
	return size;
}

bool session_run(struct session *session, uint64_t deadline_ns)
{
	struct buffer *input = &session->input;
	size_t taken = 0;
	bool late = false;

	for (size_t step = 1; step && taken < input->size && !late; taken += step) {
		const uint8_t *bytes = input->data + taken;
		size_t size = input->size - taken;

		if (session->state == SESSION_OPEN)
			step = take_request(session, bytes, size);
		else if (session->state == SESSION_HELLO)
			step = take_hello(session, bytes, size);
		else if (session->state == SESSION_MAGIC)
			step = take_magic(session, bytes, size);
		else
			step = size;
		late = step && clock_now_ns() >= deadline_ns;
	}
	buffer_consume(input, taken);
	return late;
}
