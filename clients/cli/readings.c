/* The commands that change readings: put and drop. */
#include <string.h>
#include <unistd.h>

#include "clients/actions/put.h"
#include "clients/cli/commands.h"
#include "clients/cli/input.h"
#include "common/clock.h"

/* A player prints an empty line when it stops, but many files and programs only end with one. */
#define EMPTY_LINE_WAIT_MS 200

struct put {
	struct session *session;
	struct action action;
	struct buffer value;
	/* For standard input: whether the value has yet to be committed, and when it came. */
	bool pending;
	uint64_t value_ms;
	/* When the empty line that came last is to count as no value, or UINT64_MAX. */
	uint64_t empty_ms;
	size_t bad_lines;
};

static int stage(struct put *put, struct error *error)
{
	put->session->transaction.staged = true;
	return action_put(put->session->triplane, &put->action, error);
}

static int take_line(struct put *put, const char *text, struct error *error)
{
	put->value.size = 0;
	if (!buffer_append(&put->value, text, strlen(text) + 1))
		return error_set(error, "out of memory");
	put->action.subject = (const char *)put->value.data;
	put->pending = true;
	put->value_ms = clock_now_ms();
	put->empty_ms = UINT64_MAX;
	return put->session->triplane ? stage(put, error) : 0;
}

static int take_lines(struct put *put, struct decoder *decoder, struct error *error)
{
	struct decoded_line line;
	int result;

	while ((result = decoder_next(decoder, &line, error)) != 0) {
		if (result == DECODE_INVALID) {
			options_decode_failure(result, error);
			log_warning(put->session->log, "standard input: %s", error->text);
			put->bad_lines++;
		} else if (result < 0) {
			return error_context(error, "standard input");
		}
		if (result > 0 && !line.text[strspn(line.text, " \t")]) {
			if (put->empty_ms == UINT64_MAX)
				put->empty_ms = clock_now_ms() + EMPTY_LINE_WAIT_MS;
			continue;
		}
		/* After a line that cannot be read, the value before it is no longer true. */
		if (take_line(put, result > 0 ? line.text : "", error) < 0)
			return -1;
	}
	return 0;
}

/* Of the lines that came while the daemon was away, it gets the last. */
static int commit_value(struct put *put, struct error *error)
{
	struct session *session = put->session;

	if (!put->pending || !session->triplane)
		return 0;
	if (!session->transaction.staged) {
		/* The daemon would take it for fresh. */
		if (put->action.options.stale_ms &&
		    clock_now_ms() - put->value_ms >= put->action.options.stale_ms)
			put->action.subject = "";
		if (stage(put, error) < 0)
			return -1;
	}
	if (transaction_commit(&session->transaction, error) < 0)
		return session_lost(session, error) ? 0 : -1;
	put->pending = false;
	return 0;
}

static int follow(struct put *put, struct decoder *decoder, struct error *error)
{
	for (int more = 1; more;) {
		enum link_wake wake = session_wait(put->session, STDIN_FILENO, put->empty_ms);

		if (wake == LINK_WAKE_STOP)
			return 0;
		if (wake == LINK_WAKE_READABLE)
			more = decoder_read(decoder, STDIN_FILENO, error);
		if (more < 0 || take_lines(put, decoder, error) < 0 ||
		    (more && clock_now_ms() >= put->empty_ms && take_line(put, "", error) < 0) ||
		    commit_value(put, error) < 0)
			return -1;
	}
	/* A command that printed nothing has no value to give. */
	if (!put->action.subject && take_line(put, "", error) < 0)
		return -1;
	while (put->pending)
		if (session_reconnect(put->session, error) < 0 || commit_value(put, error) < 0)
			return -1;
	return input_count_bad_lines(put->bad_lines, error);
}

static void say_if_unseen(struct session *session)
{
	uint32_t features = triplane_get_info(session->triplane)->features;

	if (session->told_of_tiles || !(features & TRIPLANE_FEATURE_READINGS) ||
	    features & TRIPLANE_FEATURE_READINGS_SHOWN)
		return;
	log_warning(session->log, "no program is showing readings; start one with "
				  "'triplane-tiles &' or 'sudo systemctl start triplane-tiles'");
	session->told_of_tiles = true;
}

static bool has_reading_option(const struct options *options)
{
	for (const uint8_t *id = action_types[ACTION_PUT].options; *id != OPTION_COUNT; id++)
		if (options_has(options, *id))
			return true;
	return false;
}

static int put_reading(struct put *put, const struct options *options, struct error *error)
{
	struct session *session = put->session;
	bool streams = options->argument_count == 2 && strcmp(options->arguments[1], "-") == 0;
	struct decoder *decoder;
	int result;

	if (options_check_name(options->arguments[0], error) < 0)
		return -1;
	if (options->argument_count == 1 && !has_reading_option(options))
		return usage_error(error, "'put' needs a value after the name, or - to read it");
	if (streams && session->batch)
		return usage_error(error, "in a batch, 'put' cannot read standard input");
	if (!streams && options->argument_count > 1) {
		if (input_join(options, 1, &put->value, error) < 0)
			return -1;
		put->action.subject = (const char *)put->value.data;
	}
	put->action.options.text[OPTION_NAME] = options->arguments[0];
	/* For a stream this gives only the options, so that a refusal need not wait for a line. */
	if (session_apply(session, &put->action, error) < 0)
		return -1;
	say_if_unseen(session);
	if (!streams)
		return 0;
	decoder = input_create_decoder(options, error);
	result = decoder ? follow(put, decoder, error) : -1;
	decoder_destroy(decoder);
	return result;
}

int run_put(struct session *session, const struct options *options, struct error *error)
{
	struct put put = { .session = session,
			   .action = { .kind = ACTION_PUT, .options = *options },
			   .empty_ms = UINT64_MAX };
	int result = put_reading(&put, options, error);

	buffer_finish(&put.value);
	return result;
}

int run_drop(struct session *session, const struct options *options, struct error *error)
{
	const struct triplane_readings *all;

	if (options_has(options, OPTION_ALL) == (options->argument_count > 0))
		return usage_error(error, "'drop' needs either the names of readings or --all");
	for (int i = 0; i < options->argument_count; i++)
		if (options_check_name(options->arguments[i], error) < 0)
			return -1;
	if (!session_connect(session, error))
		return -1;
	session->transaction.staged = true;
	for (int i = 0; i < options->argument_count; i++)
		triplane_drop(session->triplane, options->arguments[i], 0);
	if (options->argument_count > 0)
		return 0;
	all = triplane_get_readings(session->triplane, 0);
	if (!all)
		return link_failure(session->triplane, error);
	for (size_t i = 0; i < all->count; i++)
		triplane_drop(session->triplane, all->readings[i]->name, TRIPLANE_DROP_IF_PRESENT);
	return 0;
}
