/* The commands that change readings: put and drop. */
#include <string.h>

#include "clients/cli/commands.h"
#include "clients/cli/input.h"
#include "clients/cli/stream.h"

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
		if (options_has(options, *id) || options->cleared[*id])
			return true;
	return false;
}

static int put(struct session *session, const struct options *options, struct buffer *value,
	       struct error *error)
{
	bool streams = options->argument_count == 2 && strcmp(options->arguments[1], "-") == 0;
	struct action action = { .kind = ACTION_PUT, .options = *options };

	if (options_check_name(options->arguments[0], error) < 0)
		return -1;
	if (options->argument_count == 1 && !has_reading_option(options))
		return usage_error(error, "'put' needs a value after the name, or - to read it");
	if (streams && session->batch)
		return usage_error(error, "in a batch, 'put' cannot read standard input");
	if (!streams && input_join(options, 1, value, error) < 0)
		return -1;
	action.subject = (const char *)value->data;
	action.options.text[OPTION_NAME] = options->arguments[0];
	/* For a stream this gives only the options, so that a refusal need not wait for a line. */
	if (session_apply(session, &action, error) < 0)
		return -1;
	say_if_unseen(session);
	return streams ? stream_follow(session, &action, error) : 0;
}

int run_put(struct session *session, const struct options *options, struct error *error)
{
	struct buffer value = { 0 };
	int result = put(session, options, &value, error);

	buffer_finish(&value);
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
