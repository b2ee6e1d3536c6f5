/* The table of requests, and what all of them have in common. */
#include "daemon/server/requests.h"

#include "common/clock.h"
#include "daemon/server/events.h"

int request_check_max(const char *what, unsigned int value, unsigned int max, struct error *error)
{
	if (value <= max)
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_INVALID, "%s is %u, and may be at most %u",
			      what, value, max);
}

int request_check_flags(unsigned int flags, unsigned int known, struct error *error)
{
	if (!(flags & ~known))
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_INVALID, "the flags %#x are not known",
			      flags & ~known);
}

int request_check_text(const struct session *session, struct wire_bytes text, struct error *error)
{
	size_t limit = session->server->config->limits.text_bytes;

	if (text.size <= limit)
		return 0;
	return error_set_code(
		error, TRIPLANE_ERROR_LIMIT,
		"a text of %zu bytes is past limits.text, %zu; send less, or raise it", text.size,
		limit);
}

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
	if (request_check_flags(request->commit.flags, WIRE_COMMIT_PRESENT, error) < 0) {
		stage_discard(&session->stage);
		return -1;
	}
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

	[WIRE_measure] = { request_measure, QUESTION },
	[WIRE_list] = { request_list, QUESTION },
	[WIRE_stats] = { request_stats, QUESTION },
	[WIRE_layers] = { request_layers, QUESTION },
	[WIRE_fonts] = { request_fonts, QUESTION },
	[WIRE_screenshot] = { request_screenshot, QUESTION },
};

static int perform(struct session *session, const struct request *request, const uint8_t *bytes,
		   bool too_long, struct error *error)
{
	const struct wire_layout *layout = wire_message_layout(bytes[0]);
	union wire_message message;

	if (too_long)
		return error_set_code(
			error, TRIPLANE_ERROR_LIMIT,
			"a request of %zu bytes is past limits.message, %zu; split it, or raise it",
			wire_record_size(bytes), session->server->config->limits.message_bytes);
	if (!request)
		return error_set_code(error, TRIPLANE_ERROR_UNKNOWN_REQUEST,
				      "there is no request 0x%02x in version %d of the protocol",
				      bytes[0], TRIPLANE_PROTOCOL_VERSION);

	const char *missing = wire_decode(layout, bytes, &message);

	if (missing)
		return error_set_code(error, TRIPLANE_ERROR_INVALID,
				      "the \"%s\" request is cut short at its field \"%s\"",
				      layout->name, missing);
	if (request->kind == QUESTION && session->muted)
		return 0;
	return request->handle(session, &message, error);
}

void request_handle(struct session *session, const uint8_t *bytes, bool too_long)
{
	bool known = bytes[0] < ARRAY_SIZE(requests) && requests[bytes[0]].handle;
	const struct request *request = known ? &requests[bytes[0]] : NULL;
	struct error error;

	if (perform(session, request, bytes, too_long, &error) < 0) {
		log_debug(session->server->log, "%s: %s", session->peer.label, error.text);
		session->stage.spoiled |= known && request->kind == STAGED;
		session_reply_error(session, session->serial, bytes[0], &error);
	} else if (known && request->kind >= ANSWERED) {
		session_reply(session, WIRE(done, .serial = session->serial));
	}
}
