/* One client's side of the protocol: who it is, and what is queued for it. */
#include "daemon/server/session.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/text/printable.h"

/* A client with less than this queued is answered, even where its owner has no room for output. */
#define OUTPUT_FLOOR_BYTES 4096

void session_init(struct session *session, struct server *server, const struct peer *peer,
		  void (*needs_attention)(struct session *session))
{
	*session = (struct session){ .server = server,
				     .peer = *peer,
				     .needs_attention = needs_attention };
	list_init(&session->link);
	list_init(&session->waiting_link);
	stage_init(&session->stage, &server->scene);
}

void session_count_memory(struct session *session)
{
	struct owner *owner = session->stage.owner;
	size_t output = session->output.capacity + session->commits.capacity;
	size_t pending =
		session->awaited_bytes + session->claims.capacity + stage_bytes(&session->stage);

	if (!owner)
		return;
	owner_use(owner, RESOURCE_OUTPUT, (int64_t)output - (int64_t)session->counted_output);
	owner_use(owner, RESOURCE_PENDING, (int64_t)pending - (int64_t)session->counted_pending);
	session->counted_output = output;
	session->counted_pending = pending;
}

void session_forget_text_job(struct session *session)
{
	text_job_destroy(session->text_job);
	session->text_job = NULL;
}

void session_end(struct session *session)
{
	if (session->state == SESSION_OPEN) {
		owner_use(session->stage.owner, RESOURCE_CLIENTS, -1);
		log_debug(session->server->log, "%s left", session->peer.label);
	}
	session->state = SESSION_ENDED;
	list_remove(&session->link);
	stage_finish(&session->stage);
	session_forget_text_job(session);
	session->awaited_bytes = 0;
	session_count_memory(session);
}

void session_finish(struct session *session)
{
	session_end(session);
	list_remove(&session->waiting_link);
	buffer_finish(&session->input);
	buffer_finish(&session->output);
	buffer_finish(&session->claims);
	buffer_finish(&session->commits);
	session_count_memory(session);
	owner_release(session->stage.owner);
	free(session->token);
}

void session_drop_answer(struct session *session)
{
	session->missed_answers = true;
	session->unanswered = session->serial;
}

void session_send(struct session *session, const void *message)
{
	if (!wire_append(&session->output, wire_message_schema(*(const uint8_t *)message), message))
		session_drop_answer(session);
	session_count_memory(session);
}

bool session_may_queue(const struct session *session, size_t queued_bytes)
{
	return queued_bytes < OUTPUT_FLOOR_BYTES || !session->stage.owner ||
	       owner_has_room(session->stage.owner, RESOURCE_OUTPUT, 0);
}

void session_begin_answer(struct session *session)
{
	session->drops_answer = session->missed_answers ||
				!session_may_queue(session, session->output.size) ||
				session->output.size > session->server->config->limits.output_bytes;
}

void session_reply(struct session *session, const void *message)
{
	uint8_t opcode = *(const uint8_t *)message;

	/* A long answer can be cut short, but one that is whole gets its end. */
	if (opcode != WIRE_done)
		session->drops_answer |= !session_may_queue(session, session->output.size);
	if (session->drops_answer)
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

void session_report_overflow(struct session *session)
{
	const struct limits_config *limits = &session->server->config->limits;
	struct error error;

	if (!session->missed_answers)
		return;
	error_format(
		&error, TRIPLANE_ERROR_OVERFLOW,
		"answers were dropped, because more than limits.output, %zu bytes, waited to "
		"be read, or more than limits.owner_output, %zu, for all of the owner's clients",
		limits->output_bytes, limits->owner_output_bytes);
	session->missed_answers = session->drops_answer = false;
	session_reply_error(session, session->unanswered, 0, &error);
}

void session_refuse(struct session *session, const struct error *error)
{
	log_warning(session->server->log, "%s: %s", session->peer.label, error->text);
	if (session->state < SESSION_OPEN)
		buffer_append(&session->output, WIRE_MAGIC, WIRE_MAGIC_SIZE);
	session->drops_answer = false;
	session_reply_error(session, session->serial, 0, error);
	session_end(session);
}

/* The token that the secret is, in `found`, which is NULL where none is needed. */
static int check_token(const struct session *session, const struct tokens *tokens,
		       const void *secret, size_t size, const struct token **found,
		       struct error *error)
{
	*found = NULL;
	if (!session->needs_token &&
	    (!session->peer.tcp || (tokens_empty(tokens) && !session->peer.remote)))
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
	const struct token *used = session->token, *found;
	struct error error;

	if (check_token(session, tokens, used ? used->secret : (const void *)"",
			used ? used->size : 0, &found, &error) == 0) {
		/* The old name, and the surfaces that it owns, may now be another's. */
		if (!used || !found || !strcmp(used->name, found->name))
			return;
		error_format(&error, TRIPLANE_ERROR_DENIED,
			     "the token has another name now; connect again");
	}
	session_refuse(session, &error);
	session->needs_attention(session);
}

static int identify(struct session *session, const struct wire_hello *hello, struct error *error)
{
	char owner[NAME_SIZE];
	const struct token *token;

	session->needs_token = hello->flags & WIRE_HELLO_TOKEN_OWNER;
	if (check_token(session, session->server->tokens, hello->token.data, hello->token.size,
			&token, error) < 0)
		return -1;
	if (token) {
		session->token = malloc(sizeof(*token));
		if (!session->token)
			return error_out_of_memory(error, "a token");
		*session->token = *token;
		snprintf(owner, sizeof(owner), "token:%s", token->name);
	} else if (session->peer.tcp) {
		snprintf(owner, sizeof(owner), "tcp");
	} else {
		snprintf(owner, sizeof(owner), "uid:%u", session->peer.uid);
	}
	session->stage.owner = owners_get(&session->server->scene.owners, owner, error);
	if (!session->stage.owner)
		return -1;
	return name_read(session->stage.client, hello->name.data, hello->name.size,
			 "a client's name", error);
}

size_t sessions_showing_readings(const struct server *server)
{
	size_t count = 0;

	list_for_each(struct session, session, &server->sessions, link)
		count += !!(session->subscriptions & TRIPLANE_EVENT_SHOWS_READINGS);
	return count;
}

static uint32_t features(const struct server *server)
{
	const struct display *display = &server->display;
	const struct panel_info *panel = panel_get_info(display->panel);

	return TRIPLANE_FEATURE_READINGS | TRIPLANE_FEATURE_DETAILS | TRIPLANE_FEATURE_STALE |
	       TRIPLANE_FEATURE_TOKEN_OWNER | TRIPLANE_FEATURE_ALARMS |
	       (panel->simulated ? TRIPLANE_FEATURE_SIMULATED : 0) |
	       (display->panel_config->rotation == 0 ? TRIPLANE_FEATURE_NATIVE_TEXT : 0) |
	       (server->config->input.devices.count ? TRIPLANE_FEATURE_INPUT : 0) |
	       (sessions_showing_readings(server) ? TRIPLANE_FEATURE_READINGS_SHOWN : 0) |
	       (panel->slow ? TRIPLANE_FEATURE_SLOW : 0) |
	       (panel->sets_contrast ? TRIPLANE_FEATURE_CONTRAST : 0) |
	       (panel->ink_is_light ? TRIPLANE_FEATURE_INK_IS_LIGHT : 0);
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
	owner_use(session->stage.owner, RESOURCE_CLIENTS, 1);
	log_debug(server->log, "%s is \"%s\", of %s", session->peer.label, session->stage.client,
		  session->stage.owner->name);
}

/* The last eighth of the descriptors is kept for owners that have few connections. */
static int check_descriptors(const struct session *session, struct error *error)
{
	const struct owner *owner = session->stage.owner;
	size_t room = session->server->descriptor_room;

	if (owner->all->used[RESOURCE_CLIENTS] < room - room / 8 ||
	    owner->used[RESOURCE_CLIENTS] <= room / 32)
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_LIMIT,
			      "the daemon has no descriptor for another client of %s; close some, "
			      "or raise its limit of open files",
			      owner->name);
}

int session_greet(struct session *session, const uint8_t *bytes, struct error *error)
{
	struct wire_hello hello;

	/* A client of a later version is answered with ours, and keeps to that. */
	if (wire_decode(wire_message_schema(WIRE_hello), bytes, &hello) || hello.version == 0)
		return error_set_code(error, TRIPLANE_ERROR_PROTOCOL,
				      "the hello is cut short, or its version is 0");
	if (identify(session, &hello, error) < 0 || check_descriptors(session, error) < 0 ||
	    owner_check_room(session->stage.owner, RESOURCE_CLIENTS, 1, error) < 0)
		return -1;
	welcome(session);
	return 0;
}
