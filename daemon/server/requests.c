/* Reads what a client has sent, and gives each request to its handler. */
#include "daemon/server/requests.h"

#include "common/clock.h"
#include "daemon/server/events.h"
#include "daemon/server/handlers.h"

/* All that a client can make the daemon hold before it is let in. */
#define HELLO_MAX_BYTES 4096
/* A message up to this size is never refused for what the owner's other clients hold. */
#define SMALL_MESSAGE_BYTES 8192

static int request_hello(struct session *session, const union wire_message *request,
			 struct error *error)
{
	(void)session, (void)request;
	return error_set_code(error, TRIPLANE_ERROR_INVALID, "hello is said only once");
}

static int request_sync(struct session *session, const union wire_message *request,
			struct error *error)
{
	(void)session, (void)request, (void)error;
	return 0;
}

static int request_discard(struct session *session, const union wire_message *request,
			   struct error *error)
{
	(void)request, (void)error;
	stage_discard(&session->stage);
	return 0;
}

static int request_commit(struct session *session, const union wire_message *request,
			  struct error *error)
{
	if (request_check_flags(request->commit.flags, WIRE_COMMIT_PRESENT | WIRE_COMMIT_QUIET,
				error) < 0) {
		stage_discard(&session->stage);
		return -1;
	}
	session->stage.panel_change.quiet = request->commit.flags & WIRE_COMMIT_QUIET;
	if (stage_commit(&session->stage, clock_now_ms(), error) < 0)
		return -1;
	session->server->commits++;
	if (request->commit.flags & WIRE_COMMIT_PRESENT)
		events_await_commit(session);
	return 0;
}

enum request_kind {
	/* Answers only to fail, and the next commit then fails too. */
	STAGED,
	/* Answers only to fail. */
	DIRECT,
	/* Ends its answer with "done". */
	ANSWERED,
	/* The same, but changes nothing, so it is skipped for a client that is not reading. */
	QUESTION,
};

static const struct request {
	request_handler *handle;
	enum request_kind kind;
} requests[WIRE_FIRST_REPLY] = {
	[WIRE_hello] = { request_hello, DIRECT },
	[WIRE_sync] = { request_sync, QUESTION },
	[WIRE_commit] = { request_commit, DIRECT },
	[WIRE_discard] = { request_discard, DIRECT },
	[WIRE_subscribe] = { request_subscribe, ANSWERED },
	[WIRE_claim] = { request_claim, ANSWERED },

	[WIRE_create] = { request_create, STAGED },
	[WIRE_open] = { request_open, ANSWERED },
	[WIRE_close] = { request_close, STAGED },
	[WIRE_keep] = { request_keep, STAGED },
	[WIRE_move] = { request_move, STAGED },
	[WIRE_set] = { request_set, STAGED },
	[WIRE_assign] = { request_assign, STAGED },
	[WIRE_annotate] = { request_annotate, STAGED },
	[WIRE_stale] = { request_stale, STAGED },

	[WIRE_text] = { request_text, STAGED },
	[WIRE_clear] = { request_clear, STAGED },
	[WIRE_pixel] = { request_pixel, STAGED },
	[WIRE_line] = { request_line, STAGED },
	[WIRE_polyline] = { request_polyline, STAGED },
	[WIRE_rect] = { request_rect, STAGED },
	[WIRE_circle] = { request_circle, STAGED },
	[WIRE_pattern] = { request_pattern, STAGED },
	[WIRE_bitmap] = { request_bitmap, STAGED },
	[WIRE_scroll] = { request_scroll, STAGED },
	[WIRE_clip] = { request_clip, STAGED },

	[WIRE_grid] = { request_grid, STAGED },
	[WIRE_write] = { request_write, STAGED },
	[WIRE_feed] = { request_feed, STAGED },
	[WIRE_cursor] = { request_cursor, STAGED },
	[WIRE_glyph] = { request_glyph, STAGED },

	[WIRE_screen] = { request_screen, STAGED },
	[WIRE_turn] = { request_turn, STAGED },
	[WIRE_control] = { request_control, STAGED },
	[WIRE_calibrate] = { request_calibrate, STAGED },

	[WIRE_put] = { request_put, STAGED },
	[WIRE_put_details] = { request_put_details, STAGED },
	[WIRE_drop] = { request_drop, STAGED },

	[WIRE_measure] = { request_measure, QUESTION },
	[WIRE_list] = { request_list, QUESTION },
	[WIRE_stats] = { request_stats, QUESTION },
	[WIRE_layers] = { request_layers, QUESTION },
	[WIRE_fonts] = { request_fonts, QUESTION },
	[WIRE_screenshot] = { request_screenshot, QUESTION },
	[WIRE_readings] = { request_readings, QUESTION },
	[WIRE_pace] = { request_pace, QUESTION },
};

/* Those that can make a connection hold more memory, apart from pixels and output. */
static bool takes_memory(uint8_t opcode)
{
	return opcode == WIRE_create || opcode == WIRE_grid || opcode == WIRE_open ||
	       opcode == WIRE_annotate || opcode == WIRE_screen || opcode == WIRE_claim ||
	       opcode == WIRE_put || opcode == WIRE_put_details || opcode == WIRE_drop;
}

static const struct request *find_request(uint8_t opcode)
{
	return opcode < ARRAY_SIZE(requests) && requests[opcode].handle ? &requests[opcode] : NULL;
}

static int perform(struct session *session, const uint8_t *bytes, struct error *error)
{
	const struct request *request = find_request(bytes[0]);
	const struct wire_schema *schema = wire_message_schema(bytes[0]);
	union wire_message message;

	if (!request)
		return error_set_code(error, TRIPLANE_ERROR_UNKNOWN_REQUEST,
				      "there is no request 0x%02x in version %d of the protocol",
				      bytes[0], TRIPLANE_PROTOCOL_VERSION);

	const char *missing = wire_decode(schema, bytes, &message);

	if (missing)
		return error_set_code(error, TRIPLANE_ERROR_INVALID,
				      "the \"%s\" request is cut short at its field \"%s\"",
				      schema->name, missing);
	if (request->kind == QUESTION && session->drops_answer)
		return 0;
	if (takes_memory(bytes[0])) {
		session_count_memory(session);
		if (owner_check_room(session->stage.owner, RESOURCE_PENDING, 0, error) < 0)
			return -1;
	}
	return request->handle(session, &message, error);
}

/* `error` is NULL where it succeeded. */
static void end_request(struct session *session, uint8_t opcode, const struct error *error)
{
	const struct request *request = find_request(opcode);

	session->progress = 0;
	if (error) {
		session_forget_text_job(session);
		log_debug(session->server->log, "%s: %s", session->peer.label, error->text);
		session->stage.failed |= request && request->kind == STAGED;
		session_reply_error(session, session->serial, opcode, error);
	} else if (request && request->kind >= ANSWERED) {
		session_reply(session, WIRE(done, .serial = session->serial));
	}
}

/* Fails for a request that is too large to wait for, of which `received` bytes are there. */
static int check_size(struct session *session, size_t whole, size_t received, struct error *error)
{
	size_t limit = session->server->config->limits.message_bytes;

	if (whole > limit)
		return error_set_code(
			error, TRIPLANE_ERROR_LIMIT,
			"a request of %zu bytes is past limits.message, %zu; split it, or raise it",
			whole, limit);
	if (received >= whole || whole <= SMALL_MESSAGE_BYTES || session->awaited_bytes)
		return 0;
	session_count_memory(session);
	if (owner_check_room(session->stage.owner, RESOURCE_PENDING, whole, error) < 0)
		return -1;
	session->awaited_bytes = whole;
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
	else if (session_greet(session, bytes, &error) == 0)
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
		struct error error;
		int result = check_size(session, whole, size, &error);

		if (result == 0 && size < whole)
			return 0;
		if (!session->unfinished) {
			session->serial++;
			session->server->requests++;
			session_begin_answer(session);
		}
		if (result == 0)
			result = perform(session, bytes, &error);
		session->unfinished = result == REQUEST_UNFINISHED;
		if (session->unfinished)
			return 0;
		end_request(session, bytes[0], result < 0 ? &error : NULL);
		session->awaited_bytes = 0;
		session->skip = whole;
	}
	size = MIN(size, session->skip);
	session->skip -= size;
	return size;
}

/* A buffer that a large message has grown is not kept for the few bytes that came after it. */
static void consume_input(struct session *session, size_t size)
{
	struct buffer *input = &session->input, rest = { 0 };

	buffer_consume(input, size);
	if (size > SMALL_MESSAGE_BYTES && input->capacity > 8 * SMALL_MESSAGE_BYTES &&
	    buffer_append(&rest, input->data, input->size)) {
		buffer_finish(input);
		*input = rest;
	}
}

bool requests_run(struct session *session, uint64_t deadline_ns)
{
	struct buffer *input = &session->input;
	size_t taken = 0;
	bool late = false;

	while (taken < input->size && !late) {
		const uint8_t *bytes = input->data + taken;
		size_t size = input->size - taken, step;

		if (session->state == SESSION_OPEN)
			step = take_request(session, bytes, size);
		else if (session->state == SESSION_HELLO)
			step = take_hello(session, bytes, size);
		else if (session->state == SESSION_MAGIC)
			step = take_magic(session, bytes, size);
		else
			step = size;
		if (!step && !session->unfinished)
			break;
		taken += step;
		late = clock_now_ns() >= deadline_ns;
	}
	consume_input(session, taken);
	session_count_memory(session);
	return late;
}
