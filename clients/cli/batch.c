/* The batch command: many commands over one connection, shown at each commit. */
#include "clients/cli/batch.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/actions/surface.h"
#include "clients/cli/commands.h"
#include "clients/cli/input.h"
#include "clients/cli/words.h"
#include "common/clock.h"
#include "common/text/decode.h"
#include "common/value/number.h"

#define MAX_JOURNAL_BYTES (16 * 1024 * 1024)

struct batch {
	/* The staged lines, each ending in NUL, to run again if the daemon restarts. */
	struct buffer journal;
	bool journal_overflowed;
	/* The connection that they were staged on, and the surface that was current before them. */
	unsigned int connection;
	char current_at_commit[TRIPLANE_MAX_NAME + 1];
	/* The last "surface" line's options, to make it again where a restart has lost it. */
	struct options last_surface;
	struct buffer surface_texts;
	bool restarted, stopped;
	struct buffer line;
	struct words words;
};

static int remember_surface(struct batch *batch, const struct options *options, struct error *error)
{
	const char *text;

	batch->last_surface = (struct options){ .command = "batch" };
	batch->surface_texts.size = 0;
	for (int id = 0; id < OPTION_COUNT; id++)
		if (options_has(options, id) &&
		    !buffer_append(&batch->surface_texts, options->text[id],
				   strlen(options->text[id]) + 1))
			return error_set(error, "out of memory");
	text = (const char *)batch->surface_texts.data;
	for (int id = 0; id < OPTION_COUNT; id++) {
		if (!options_has(options, id))
			continue;
		if (options_set(&batch->last_surface, id, text, error) < 0)
			return -1;
		text += strlen(text) + 1;
	}
	return 0;
}

struct kept_surface *batch_surface(struct session *session, struct error *error)
{
	struct batch *batch = session->batch;
	struct kept_surface *kept;

	if (!session_connect(session, error))
		return NULL;
	if (session->transaction.current[0]) {
		kept = transaction_open(&session->transaction, session->transaction.current, 0,
					error);
		if (kept && transaction_draw_now(&session->transaction, kept, error) < 0)
			return NULL;
		if (kept || error->code != TRIPLANE_ERROR_NOT_FOUND || !batch->restarted ||
		    strcmp(session->transaction.current, options_name(&batch->last_surface)) != 0)
			return kept;
	}
	return surface_make_blank(&session->transaction, &batch->last_surface, error);
}

int run_surface(struct session *session, const struct options *options, struct error *error)
{
	if (options_exclude(options, OPTION_NATIVE, OPTION_LIST(OPTION_AT, OPTION_SIZE), error) <
		    0 ||
	    remember_surface(session->batch, options, error) < 0)
		return -1;
	session->transaction.current[0] = '\0';
	return batch_surface(session, error) ? 0 : -1;
}

int run_open(struct session *session, const struct options *options, struct error *error)
{
	const char *name = options->arguments[0];

	if (options_check_name(name, error) < 0 || !session_connect(session, error) ||
	    !transaction_open(&session->transaction, name, 0, error))
		return -1;
	snprintf(session->transaction.current, sizeof(session->transaction.current), "%s", name);
	return 0;
}

static void start_journal(struct session *session)
{
	session->batch->journal.size = 0;
	session->batch->journal_overflowed = false;
	memcpy(session->batch->current_at_commit, session->transaction.current,
	       sizeof(session->transaction.current));
}

int run_commit(struct session *session, const struct options *options, struct error *error)
{
	(void)options;
	if (session_commit(session, error) < 0)
		return -1;
	start_journal(session);
	return 0;
}

int run_discard(struct session *session, const struct options *options, struct error *error)
{
	(void)options;
	(void)error;
	session_discard(session);
	memcpy(session->transaction.current, session->batch->current_at_commit,
	       sizeof(session->transaction.current));
	start_journal(session);
	return 0;
}

int run_sleep(struct session *session, const struct options *options, struct error *error)
{
	uint64_t end_ms;
	uint32_t ms;

	if (number_parse_duration(options->arguments[0], &ms, error) < 0)
		return -1;
	fflush(stdout);
	end_ms = clock_now_ms() + ms;
	while (clock_now_ms() < end_ms && !session->batch->stopped)
		session->batch->stopped = session_wait(session, -1, end_ms) == LINK_WAKE_STOP;
	return 0;
}

/* Returns 1 if the line staged something, 0 if not, or -1. */
static int run_words(struct session *session, const char *text, struct error *error)
{
	struct batch *batch = session->batch;
	const struct command *command;
	struct options options;

	batch->line.size = 0;
	if (!buffer_append(&batch->line, text, strlen(text) + 1))
		return error_set(error, "out of memory");
	if (words_split(&batch->words, (char *)batch->line.data, error) < 0)
		return -1;
	if (batch->words.count == 0)
		return 0;
	if (command_parse(batch->words.items, batch->words.count, true, &command, &options, error) <
	    0)
		return -1;
	if (options_has(&options, OPTION_ENCODING))
		return error_set(error,
				 "--encoding is for the whole batch; give it to 'triplane batch'");
	session->transaction.deferred = false;
	if (command_run(command, session, &options, error) < 0)
		return -1;
	if (command->flags & COMMAND_STAGES_NOTHING) {
		fflush(stdout);
		return 0;
	}
	/* Asking now ties a refusal to its line. Shapes are checked here, and so stay pipelined. */
	if ((command->group != GROUP_PRIMITIVE || options_has(&options, OPTION_FONT)) &&
	    !session->transaction.deferred && triplane_sync(session->triplane) < 0)
		return link_failure(session->triplane, error);
	return 1;
}

/* Stages on a new connection what was staged on the last. */
static int catch_up(struct session *session, struct error *error)
{
	struct batch *batch = session->batch;
	const char *journal = (const char *)batch->journal.data;

	if (session->triplane && triplane_is_connected(session->triplane) &&
	    batch->connection == session->connection)
		return 0;
	if (batch->journal_overflowed)
		return error_set(error,
				 "the daemon went away, and too much was waiting for a commit");
	if (session_reconnect(session, error) < 0)
		return -1;
	batch->connection = session->connection;
	batch->restarted = true;
	memcpy(session->transaction.current, batch->current_at_commit,
	       sizeof(session->transaction.current));
	for (size_t i = 0; i < batch->journal.size; i += strlen(journal + i) + 1)
		if (run_words(session, journal + i, error) < 0)
			return -1;
	return 0;
}

static int run_batch_line(struct session *session, const char *text, struct error *error)
{
	struct batch *batch = session->batch;
	int result;

	do
		result = catch_up(session, error) < 0 ? -1 : run_words(session, text, error);
	while (result < 0 && session_lost(session, error));
	if (result <= 0)
		return result;
	if (batch->journal.size > MAX_JOURNAL_BYTES ||
	    !buffer_append(&batch->journal, text, strlen(text) + 1))
		batch->journal_overflowed = true;
	return 0;
}

static int run_lines(struct session *session, struct decoder *decoder, struct error *error)
{
	struct decoded_line line;
	int result = 0;

	while (!session->batch->stopped && (result = decoder_next(decoder, &line, error)) > 0)
		if (run_batch_line(session, line.text, error) < 0)
			return error_context(error, "line %zu", line.number);
	return result < 0 ? options_decode_failure(result, error) : 0;
}

static int run_input(struct session *session, struct decoder *decoder, int fd, struct error *error)
{
	struct batch *batch = session->batch;

	for (int more = 1; more && !batch->stopped;) {
		enum link_wake wake = link_wait(session->link, fd, -1);

		batch->stopped = wake == LINK_WAKE_STOP;
		if (wake != LINK_WAKE_READABLE)
			continue;
		more = decoder_read(decoder, fd, error);
		if (more < 0 || run_lines(session, decoder, error) < 0)
			return -1;
	}
	if (!batch->stopped)
		return batch->journal.size ? run_batch_line(session, "commit", error) : 0;
	session_discard(session);
	return batch->journal.size ? error_set(error, "stopped before its changes were committed")
				   : 0;
}

static int run_file(struct session *session, const struct options *options, int fd,
		    const char *source, struct error *error)
{
	struct batch batch = { .connection = 1, .last_surface.command = "batch" };
	struct decoder *decoder;
	int result;

	if (!session_connect(session, error))
		return -1;
	decoder = input_create_decoder(options, error);
	if (!decoder)
		return -1;
	session->batch = &batch;
	session->transaction.batched = true;
	result = run_input(session, decoder, fd, error);
	session->batch = NULL;
	decoder_destroy(decoder);
	buffer_finish(&batch.journal);
	buffer_finish(&batch.surface_texts);
	buffer_finish(&batch.line);
	words_finish(&batch.words);
	if (result == 0)
		return 0;
	/* The command line was right, whatever is wrong with the input. */
	error->code = 0;
	return error_context(error, "%s", source);
}

int run_batch(struct session *session, const struct options *options, struct error *error)
{
	const char *path = options->argument_count ? options->arguments[0] : "-";
	int fd, result;

	if (strcmp(path, "-") == 0)
		return run_file(session, options, STDIN_FILENO, "standard input", error);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return error_set(error, "cannot open %s: %s", path, strerror(errno));
	result = run_file(session, options, fd, path, error);
	close(fd);
	return result;
}
