/* The commands that show numbers: bar and graph. */
#include <string.h>
#include <unistd.h>

#include "clients/actions/history.h"
#include "clients/actions/meter.h"
#include "clients/actions/surface.h"
#include "clients/cli/commands.h"
#include "clients/cli/input.h"
#include "clients/cli/updater.h"
#include "clients/table/csv.h"

/* A meter that follows standard input. */
struct feed {
	struct meter meter;
	struct csv csv;
	size_t bad_lines;
	bool warned;
	/* A graph has a gap for bad lines only until a good one follows. */
	bool ends_in_gap;
};

static int take_value(struct feed *feed, const char *text, struct error *error)
{
	feed->meter.history.count -= feed->ends_in_gap;
	if (meter_take(&feed->meter, text, error) < 0) {
		feed->meter.history.count += feed->ends_in_gap;
		return -1;
	}
	feed->ends_in_gap = false;
	return 0;
}

static int paint(struct updater *updater, struct error *error)
{
	struct feed *feed = updater->data;
	const struct widget *widget = &feed->meter.content.widget;
	struct kept_surface *kept;
	struct box box;

	if (widget_place(updater->session->triplane, widget, &updater->options->geometry, &box,
			 error) < 0)
		return -1;
	kept = updater_surface(updater, box, error);
	if (!kept || (widget->kind == WIDGET_GRAPH &&
		      meter_annotate(kept, &feed->meter, NULL, updater->mark, error) < 0))
		return -1;
	return meter_draw(&updater->session->transaction, kept, &feed->meter, error);
}

static int take_line(struct updater *updater, const struct decoded_line *line, struct error *error)
{
	struct feed *feed = updater->data;
	const char *values[2];
	int count = csv_take_line(&feed->csv, line->text, values, error);

	if (feed->csv.marks.misread) {
		feed->meter.history.count = 0;
		feed->ends_in_gap = feed->csv.marks.misread = false;
	}
	if (feed->csv.doubt == CSV_DOUBT_SKIPPED) {
		log_warning(updater->session->log,
			    "standard input: %s in the first row was taken for a heading; if it is "
			    "a value, choose the --column by a heading above it",
			    feed->csv.first_year);
		feed->csv.doubt = CSV_NO_DOUBT;
	}
	if (count <= 0)
		return count;
	if ((count > 1 && take_value(feed, values[0], error) < 0) ||
	    take_value(feed, values[count - 1], error) < 0) {
		struct error cause = *error;

		if (!options_has(updater->options, OPTION_COLUMN) && strpbrk(line->text, ",;\t|"))
			error_format(error, 0, "%.400s; for a table, choose a --column",
				     cause.text);
		return -1;
	}
	if (feed->csv.may_have_columns && !feed->warned)
		log_warning(updater->session->log,
			    "standard input: line %zu: '%.40s' is read as one number; "
			    "if it is a row of a table, choose a --column",
			    line->number, line->text);
	feed->warned = feed->csv.may_have_columns;
	updater_change(updater);
	return 0;
}

/* One bad reading must not end a feed that has run for months. */
static int take_lines(struct updater *updater, struct decoder *decoder, struct error *error)
{
	struct feed *feed = updater->data;
	struct decoded_line line;
	int result;

	while ((result = decoder_next(decoder, &line, error)) > 0 || result == DECODE_INVALID) {
		if (result > 0 && take_line(updater, &line, error) == 0)
			continue;
		if (result > 0 && !feed->csv.started)
			return -1;
		if (result > 0)
			error_format_context(error, "line %zu", line.number);
		else
			options_decode_failure(result, error);
		log_warning(updater->session->log, "standard input: %s", error->text);
		feed->bad_lines++;
		/* The last value is no longer true. Before any value, the line is a heading. */
		if (feed->meter.value_ms && take_value(feed, "", error) == 0) {
			feed->ends_in_gap = feed->meter.history.count > 0;
			updater_change(updater);
		}
	}
	return result;
}

static int follow(struct session *session, const struct options *options, struct feed *feed,
		  struct error *error)
{
	struct updater updater = { session, options, paint, feed, .renews = true };
	struct widget *widget = &feed->meter.content.widget;
	const char *last;

	if (session->batch)
		return usage_error(error, "in a batch, '%s' needs a value", options->command);
	if (csv_init(&feed->csv, options->text[OPTION_COLUMN], error) < 0) {
		error_format_context(error, "--column");
		return as_usage_error(error);
	}
	if (updater_follow(&updater, STDIN_FILENO, take_lines, error) < 0)
		return -1;
	last = csv_last_value(&feed->csv);
	widget->complete = widget->kind == WIDGET_GRAPH;
	if (!updater.ended && (last || widget->complete) &&
	    ((last && take_value(feed, last, error) < 0) || updater_update(&updater, error) < 0))
		return -1;
	if (!updater.ended && csv_check_end(&feed->csv, error) < 0)
		return error_context(error, "standard input");
	return input_count_bad_lines(feed->bad_lines, error);
}

static int show(struct session *session, const struct options *options, struct meter *meter,
		enum action_kind kind, struct error *error)
{
	struct action action = { .kind = kind, .options = *options };
	struct error refusal = { 0 };

	if (options_has(options, OPTION_COLUMN))
		return usage_error(error, "--column is for standard input; give - as the value");
	if (input_join(options, 0, &meter->content.text, error) < 0)
		return as_usage_error(error);
	action.subject = (const char *)meter->content.text.data;
	meter_take(meter, action.subject, &refusal);
	/* An empty argument is what a failed $(command) gives. */
	if (!action.subject[strspn(action.subject, " \t\n")])
		error_format(&refusal, 0, "'%s' is not a number, such as 42 or 42.5",
			     action.subject);
	if (session_apply(session, &action, error) == 0 && !refusal.text[0])
		return 0;
	return refusal.text[0] ? usage_error(error, "%s", refusal.text) : -1;
}

static int run(struct session *session, const struct options *options, enum action_kind kind,
	       struct error *error)
{
	struct feed feed = { .meter.options = *options };
	int result = meter_describe(&feed.meter, kind, error);

	if (result == 0 &&
	    (options->argument_count == 0 || strcmp(options->arguments[0], "-") == 0))
		result = follow(session, options, &feed, error);
	else if (result == 0)
		result = show(session, options, &feed.meter, kind, error);
	meter_finish(&feed.meter);
	csv_finish(&feed.csv);
	return result;
}

int run_bar(struct session *session, const struct options *options, struct error *error)
{
	return run(session, options, ACTION_BAR, error);
}

int run_graph(struct session *session, const struct options *options, struct error *error)
{
	return run(session, options, ACTION_GRAPH, error);
}
