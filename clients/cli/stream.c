#include "clients/cli/stream.h"

#include <string.h>
#include <unistd.h>

#include "clients/actions/put.h"
#include "clients/cli/input.h"
#include "common/clock.h"

/* A player prints an empty line when it stops, but many files and programs only end with one. */
#define EMPTY_LINE_WAIT_MS 200
/* Lines are gathered beyond what a value can have, since escapes and spaces will be taken out. */
#define MAX_LIST_BYTES (8 * TRIPLANE_MAX_VALUE)

struct stream {
	struct session *session;
	/* Its subject is in `value`, or NULL before the first. */
	struct action put;
	struct buffer value;
	uint64_t value_ms;
	/* The value has yet to be committed. */
	bool pending;
	/* The connection that has the value, or the options. */
	unsigned int connection;
	/* The value before this one was text. */
	bool had_text;
	/* When the empty line that came last is to count as no value, or UINT64_MAX. */
	uint64_t empty_ms;
	size_t bad_lines;

	/* A list is all the lines up to an empty one. These have come so far. */
	bool is_list;
	struct buffer lines;
};

static int stage(struct stream *stream, struct error *error)
{
	stream->session->transaction.staged = true;
	if (!stream->had_text)
		remarks_note(&stream->session->remarks, &stream->put);
	stream->had_text = remarks_is_text(&stream->put);
	return action_put(stream->session->triplane, &stream->put, error);
}

static int take_value(struct stream *stream, const char *text, struct error *error)
{
	stream->value.size = 0;
	if (!buffer_append(&stream->value, text, strlen(text) + 1))
		return error_set(error, "out of memory");
	stream->put.subject = (const char *)stream->value.data;
	stream->put.replayed = false;
	stream->put.age_ms = 0;
	stream->pending = true;
	stream->value_ms = clock_now_ms();
	stream->empty_ms = UINT64_MAX;
	return stream->session->triplane ? stage(stream, error) : 0;
}

static int end_list(struct stream *stream, struct error *error)
{
	if (stream->lines.size == 0)
		return 0;
	stream->lines.data[stream->lines.size - 1] = '\0';
	stream->lines.size = 0;
	return take_value(stream, (const char *)stream->lines.data, error);
}

static int take_line(struct stream *stream, const char *text, struct error *error)
{
	if (!text[strspn(text, " \t")]) {
		if (stream->lines.size == 0 && stream->empty_ms == UINT64_MAX)
			stream->empty_ms = clock_now_ms() + EMPTY_LINE_WAIT_MS;
		return end_list(stream, error);
	}
	if (!stream->is_list)
		return take_value(stream, text, error);
	stream->empty_ms = UINT64_MAX;
	if (stream->lines.size < MAX_LIST_BYTES &&
	    !(buffer_append(&stream->lines, text, strlen(text)) &&
	      buffer_append(&stream->lines, "\n", 1)))
		return error_set(error, "out of memory");
	return 0;
}

static int take_lines(struct stream *stream, struct decoder *decoder, struct error *error)
{
	struct decoded_line line;
	int result;

	while ((result = decoder_next(decoder, &line, error)) != 0) {
		if (result == DECODE_INVALID) {
			options_decode_failure(result, error);
			log_warning(stream->session->log, "standard input: %s", error->text);
			stream->bad_lines++;
		} else if (result < 0) {
			return error_context(error, "standard input");
		}
		/* After a line that cannot be read, the value before it is no longer true. */
		if ((result > 0	       ? take_line(stream, line.text, error)
		     : stream->is_list ? take_line(stream, FORMAT_NO_VALUE, error)
				       : take_value(stream, "", error)) < 0)
			return -1;
	}
	return 0;
}

/* A new daemon gets the last value, since what it has stored may be an older one. */
static int commit_value(struct stream *stream, struct error *error)
{
	struct session *session = stream->session;
	struct action *put = &stream->put;

	if (!session->triplane || (!stream->pending && stream->connection == session->connection))
		return 0;
	if (!session->transaction.staged) {
		put->replayed = !stream->pending;
		put->age_ms = clock_now_ms() - stream->value_ms;
		/* One that went stale before it was ever shown is not worth showing. */
		if (stream->pending && put->options.stale_ms &&
		    put->age_ms >= put->options.stale_ms)
			put->subject = "";
		if (stage(stream, error) < 0)
			return -1;
	}
	if (session_commit(session, error) < 0)
		return session_lost(session, error) ? 0 : -1;
	stream->pending = false;
	stream->connection = session->connection;
	return 0;
}

static int follow(struct stream *stream, struct decoder *decoder, struct error *error)
{
	for (int more = 1; more;) {
		enum link_wake wake = session_wait(stream->session, STDIN_FILENO, stream->empty_ms);

		if (wake == LINK_WAKE_STOP)
			return 0;
		if (wake == LINK_WAKE_READABLE)
			more = decoder_read(decoder, STDIN_FILENO, error);
		if (more < 0 || take_lines(stream, decoder, error) < 0 ||
		    (!more && end_list(stream, error) < 0) ||
		    (more && clock_now_ms() >= stream->empty_ms &&
		     take_value(stream, "", error) < 0) ||
		    commit_value(stream, error) < 0)
			return -1;
	}
	/* A command that printed nothing has no value to give. */
	if (!stream->put.subject && take_value(stream, "", error) < 0)
		return -1;
	while (stream->pending)
		if (session_reconnect(stream->session, error) < 0 ||
		    commit_value(stream, error) < 0)
			return -1;
	return input_count_bad_lines(stream->bad_lines, error);
}

/* The reading may remember it. */
static bool is_list(struct triplane *triplane, const struct options *options)
{
	const struct triplane_readings *all;

	if (options_has(options, OPTION_AS))
		return options->number[OPTION_AS] == TRIPLANE_READING_LIST;
	all = triplane_get_readings(triplane, TRIPLANE_READINGS_DETAILS);
	for (size_t i = 0; all && i < all->count; i++)
		if (strcmp(all->readings[i]->name, options_name(options)) == 0 &&
		    all->readings[i]->style == TRIPLANE_READING_LIST)
			return true;
	return false;
}

int stream_follow(struct session *session, const struct action *put, struct error *error)
{
	struct stream stream = {
		.session = session,
		.put = *put,
		.connection = session->connection,
		.empty_ms = UINT64_MAX,
		.is_list = is_list(session->triplane, &put->options),
	};
	struct decoder *decoder = input_create_decoder(&put->options, error);
	int result = decoder ? follow(&stream, decoder, error) : -1;

	decoder_destroy(decoder);
	buffer_finish(&stream.value);
	buffer_finish(&stream.lines);
	return result;
}
