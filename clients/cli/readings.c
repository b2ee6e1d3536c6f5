/* The commands that change readings: put and drop. */
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "clients/cli/commands.h"
#include "clients/cli/content.h"
#include "common/clock.h"
#include "common/text/printable.h"

/* A player prints an empty line when it stops, but many files and programs only end with one. */
#define EMPTY_LINE_WAIT_MS 200

struct put {
	struct session *session;
	const struct options *options;
	struct triplane_put_fields fields;
	struct buffer value, label, unit;
	/* For standard input: whether the value has yet to be committed, and when it came. */
	bool pending;
	uint64_t value_ms;
	/* When the empty line that came last is to count as no value, or UINT64_MAX. */
	uint64_t empty_ms;
	size_t bad_lines;
};

static int read_options(struct put *put, struct error *error)
{
	static const struct {
		enum option_id option;
		enum triplane_put_field field;
	} fields[] = {
		{ OPTION_LABEL, TRIPLANE_PUT_LABEL },	{ OPTION_UNIT, TRIPLANE_PUT_UNIT },
		{ OPTION_ICON, TRIPLANE_PUT_ICON },	{ OPTION_AS, TRIPLANE_PUT_STYLE },
		{ OPTION_MIN, TRIPLANE_PUT_MIN },	{ OPTION_MAX, TRIPLANE_PUT_MAX },
		{ OPTION_SCREEN, TRIPLANE_PUT_SCREEN }, { OPTION_STALE, TRIPLANE_PUT_STALE },
	};
	const struct options *options = put->options;

	put->fields = (struct triplane_put_fields){
		.icon = options->text[OPTION_ICON],
		.style = options->number[OPTION_AS],
		.min = options->range.has_min ? options->range.min : NAN,
		.max = options->range.has_max ? options->range.max : NAN,
		.screen = options->text[OPTION_SCREEN],
		.stale_ms = options->stale_ms,
	};
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++)
		if (options_has(options, fields[i].option))
			put->fields.given |= fields[i].field;
	if (options_check_range(put->fields.min, put->fields.max, error) < 0 ||
	    content_decode_option(options, OPTION_LABEL, &put->label, &put->fields.label, error) <
		    0)
		return -1;
	if (put->fields.label)
		printable_flatten((char *)put->label.data);
	return content_decode_option(options, OPTION_UNIT, &put->unit, &put->fields.unit, error);
}

/* Of the text in put->value. */
static void set_value(struct put *put)
{
	put->value.size = printable_flatten((char *)put->value.data);
	content_shorten(&put->value, TRIPLANE_MAX_VALUE);
	put->fields.value = (const char *)put->value.data;
	put->fields.given |= TRIPLANE_PUT_VALUE;
}

static void stage(struct put *put)
{
	triplane_put(put->session->triplane, put->options->arguments[0], &put->fields);
	put->session->staged = true;
}

static int take_line(struct put *put, const char *text, struct error *error)
{
	put->value.size = 0;
	if (!buffer_append(&put->value, text, strlen(text) + 1))
		return error_set(error, "out of memory");
	set_value(put);
	put->pending = true;
	put->value_ms = clock_now_ms();
	put->empty_ms = UINT64_MAX;
	if (put->session->triplane)
		stage(put);
	return 0;
}

static int take_lines(struct put *put, struct decoder *decoder, struct error *error)
{
	struct decoded_line line;
	int result;

	while ((result = decoder_next(decoder, &line, error)) != 0) {
		if (result == DECODE_INVALID) {
			content_decode_failure(result, error);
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
	if (!session->staged) {
		/* The daemon would take it for fresh. */
		if (put->fields.stale_ms && clock_now_ms() - put->value_ms >= put->fields.stale_ms)
			put->fields.value = "";
		stage(put);
	}
	if (session_commit(session, error) < 0)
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
	if (!put->fields.value && take_line(put, "", error) < 0)
		return -1;
	while (put->pending)
		if (session_reconnect(put->session, error) < 0 || commit_value(put, error) < 0)
			return -1;
	return content_count_bad_lines(put->bad_lines, error);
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

static int put_reading(struct put *put, struct error *error)
{
	const struct options *options = put->options;
	struct session *session = put->session;
	bool streams = options->argument_count == 2 && strcmp(options->arguments[1], "-") == 0;
	struct decoder *decoder;
	int result;

	if (options_check_name(options->arguments[0], error) < 0 || read_options(put, error) < 0)
		return -1;
	if (options->argument_count == 1 && !put->fields.given)
		return usage_error(error, "'put' needs a value after the name, or - to read it");
	if (streams && session->batch)
		return usage_error(error, "in a batch, 'put' cannot read standard input");
	if (!streams && options->argument_count > 1) {
		if (content_join(options, 1, &put->value, error) < 0)
			return -1;
		set_value(put);
	}
	if (!session_connect(session, error))
		return -1;
	/* For a stream this gives only the options, so that a refusal need not wait for a line. */
	stage(put);
	if (!session->batch && session_commit(session, error) < 0)
		return -1;
	say_if_unseen(session);
	if (!streams)
		return 0;
	decoder = content_create_decoder(options, error);
	result = decoder ? follow(put, decoder, error) : -1;
	decoder_destroy(decoder);
	return result;
}

int run_put(struct session *session, const struct options *options, struct error *error)
{
	struct put put = { .session = session, .options = options, .empty_ms = UINT64_MAX };
	int result = put_reading(&put, error);

	buffer_finish(&put.value);
	buffer_finish(&put.label);
	buffer_finish(&put.unit);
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
	session->staged = true;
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
