/* The commands that show numbers: bar and graph. */
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "clients/cli/commands.h"
#include "clients/cli/content.h"
#include "clients/cli/csv.h"
#include "clients/cli/history.h"
#include "clients/cli/surface.h"
#include "clients/widgets/rules.h"
#include "common/clock.h"
#include "common/value/number.h"

#define CONFLICT_PATIENCE_MS 30000
#define LONGEST_BACK_OFF_US 20000

struct meter {
	/* As given, with what a graph remembers, and the unit that a value came with. */
	struct options options;
	char unit[NUMBER_MAX_UNIT + 1];
	struct content content;
	struct history history;
	struct buffer annotation, argument;
	/* When the last value came. */
	uint64_t value_ms;
	/* Why the argument is not a number, if it has text. */
	struct error refusal;

	/* For standard input. */
	struct csv csv;
	size_t bad_lines;
	bool warned, ends_in_bad_line;
};

static void meter_finish(struct meter *meter)
{
	content_finish(&meter->content);
	buffer_finish(&meter->annotation);
	buffer_finish(&meter->argument);
	csv_finish(&meter->csv);
}

/* Makes the widget from the options. */
static int describe(struct meter *meter, enum widget_kind kind, struct error *error)
{
	struct widget *widget = &meter->content.widget;
	struct widget_range *range = &widget->range;

	content_finish(&meter->content);
	if (content_init(&meter->content, kind, &meter->options, error) < 0)
		return -1;
	widget->value = NAN;
	if (kind == WIDGET_BAR && !range->has_max)
		range->max = 100;
	if (kind == WIDGET_GRAPH && !(range->has_min && range->has_max))
		return 0;
	return options_check_range(range->min, range->max, error);
}

static int take_value(struct meter *meter, const char *text, struct error *error)
{
	struct widget *widget = &meter->content.widget;
	struct number_reading reading;

	if (number_parse_measurement(text, widget->unit, &reading, error) < 0)
		return -1;
	if (!widget->unit && reading.unit[0] && strcmp(reading.unit, "%") != 0) {
		widget->unit = memcpy(meter->unit, reading.unit, sizeof(meter->unit));
		/* A graph remembers its options in their own encoding. */
		if (!options_has(&meter->options, OPTION_ENCODING))
			meter->options.text[OPTION_UNIT] = meter->unit;
	}
	meter->value_ms = clock_now_ms();
	if (widget->kind == WIDGET_BAR)
		return rules_set_bar(widget, text, error);
	/* A graph has a gap for bad lines only until a good one follows. */
	meter->history.count -= meter->ends_in_bad_line;
	meter->ends_in_bad_line = false;
	history_add(&meter->history, (float)reading.value);
	return 0;
}

/* An argument that is not a number counts as no value, since the old one is no longer true. */
static int take_argument(struct meter *meter, struct error *error)
{
	meter->refusal.text[0] = '\0';
	if (take_value(meter, (const char *)meter->argument.data, &meter->refusal) == 0)
		return 0;
	return take_value(meter, "", error);
}

/* With --stale, the daemon is also given the picture to show once the value is too old. */
static int draw(struct session *session, struct kept_surface *kept, const struct meter *meter,
		struct error *error)
{
	struct widget widget = meter->content.widget;
	uint64_t age_ms = clock_now_ms() - meter->value_ms;

	widget.values = meter->history.values;
	widget.value_count = meter->history.count;
	if (meter->options.stale_ms && meter->value_ms) {
		widget.stale = true;
		if (surface_draw(session, kept, &widget, error) < 0)
			return -1;
		if (age_ms >= meter->options.stale_ms)
			return 0;
		triplane_surface_set_stale(kept->surface, meter->options.stale_ms - age_ms);
		widget.stale = false;
	}
	return surface_draw(session, kept, &widget, error);
}

static int keep_history(struct kept_surface *kept, struct meter *meter, const uint8_t *mark,
			struct error *error)
{
	struct buffer *annotation = &meter->annotation;

	if (history_encode(&meter->history, &meter->options, mark, annotation, error) < 0)
		return -1;
	return kept_annotate(kept, annotation->data, annotation->size, error);
}

static int paint(struct updater *updater, struct error *error)
{
	struct meter *meter = updater->data;
	const struct widget *widget = &meter->content.widget;
	struct kept_surface *kept;
	struct box box;

	if (widget_place(updater->session->triplane, widget, &updater->options->geometry, &box,
			 error) < 0)
		return -1;
	kept = updater_surface(updater, box, error);
	if (!kept ||
	    (widget->kind == WIDGET_GRAPH && keep_history(kept, meter, updater->mark, error) < 0))
		return -1;
	return draw(updater->session, kept, meter, error);
}

static int take_line(struct updater *updater, const struct decoded_line *line, struct error *error)
{
	struct meter *meter = updater->data;
	const char *value;
	int result = csv_take_line(&meter->csv, line->text, &value, error);

	if (result <= 0)
		return result;
	if (take_value(meter, value, error) < 0) {
		struct error cause = *error;

		if (!options_has(updater->options, OPTION_COLUMN) && strpbrk(line->text, ",;\t|"))
			error_format(error, 0, "%.400s; for a table, choose a --column",
				     cause.text);
		return -1;
	}
	if (meter->csv.may_have_columns && !meter->warned)
		log_warning(updater->session->log,
			    "standard input: line %zu: '%.40s' is read as one number; "
			    "if it is a row of a table, choose a --column",
			    line->number, line->text);
	meter->warned = meter->csv.may_have_columns;
	updater_change(updater);
	return 0;
}

/* One bad reading must not end a feed that has run for months. */
static int take_lines(struct updater *updater, struct decoder *decoder, struct error *error)
{
	struct meter *meter = updater->data;
	struct decoded_line line;
	int result;

	while ((result = decoder_next(decoder, &line, error)) > 0 || result == DECODE_INVALID) {
		if (result > 0 && take_line(updater, &line, error) == 0)
			continue;
		if (result > 0 && !meter->csv.started)
			return -1;
		if (result > 0)
			error_format_context(error, "line %zu", line.number);
		else
			content_decode_failure(result, error);
		log_warning(updater->session->log, "standard input: %s", error->text);
		meter->bad_lines++;
		/* The value before it is no longer true. Before the first value, it is a heading.
		 */
		if (meter->value_ms && take_value(meter, "", error) == 0) {
			meter->ends_in_bad_line = true;
			updater_change(updater);
		}
	}
	return result;
}

static int follow(struct session *session, const struct options *options, struct meter *meter,
		  struct error *error)
{
	struct updater updater = { session, options, paint, meter, .renews = true };

	if (session->batch)
		return usage_error(error, "in a batch, '%s' needs a value", options->command);
	if (csv_init(&meter->csv, options->text[OPTION_COLUMN], error) < 0) {
		error_format_context(error, "--column");
		return as_usage_error(error);
	}
	if (updater_follow(&updater, STDIN_FILENO, take_lines, error) < 0)
		return -1;
	if (meter->content.widget.kind == WIDGET_GRAPH && !updater.ended) {
		meter->content.widget.complete = true;
		if (updater_update(&updater, error) < 0)
			return -1;
	}
	if (!updater.ended && csv_check_end(&meter->csv, error) < 0)
		return error_context(error, "standard input");
	return content_count_bad_lines(meter->bad_lines, error);
}

static int show_bar(struct session *session, struct meter *meter, struct error *error)
{
	struct kept_surface *kept;

	/* A refused argument makes no new bar. */
	if (meter->refusal.text[0] &&
	    !(session_connect(session, error) &&
	      session_open(session, surface_name(&meter->options), 0, error)))
		return -1;
	kept = surface_make_for(session, &meter->options, &meter->content.widget, 0, error);
	return kept ? draw(session, kept, meter, error) : -1;
}

/* The place of a graph that is there already: what the options leave open stays as it is. */
static struct box place_again(struct session *session, const struct options *options,
			      struct box old)
{
	struct box box =
		geometry_place(&options->geometry, session_panel(session), old.width, old.height);

	if (!options_has(options, OPTION_AT)) {
		box.x = old.x;
		box.y = old.y;
	}
	return box;
}

/* A surface cannot change its size, so another takes over its properties. */
static struct kept_surface *resize(struct session *session, const struct options *options,
				   struct kept_surface *kept, struct box box, struct error *error)
{
	const struct triplane_surface_info *old = triplane_surface_get_info(kept->surface);
	struct triplane_surface *surface =
		triplane_surface_create(session->triplane, box.width, box.height);

	triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, old->z);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_BLEND, old->blend);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_BLINK, old->blink);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_VISIBLE, old->visible);
	triplane_surface_assign(surface, kept->screen);
	triplane_surface_keep(surface, surface_name(options), 0, 0);
	return session_hold(session, surface_name(options), surface, error);
}

static struct kept_surface *continue_graph(struct session *session, const struct options *options,
					   struct kept_surface *kept, struct error *error)
{
	struct box box = place_again(session, options, kept->box);

	if (options_has(options, OPTION_SCREEN))
		surface_warn_of_screen(session, options, kept->screen);
	if (box.width != kept->box.width || box.height != kept->box.height)
		kept = resize(session, options, kept, box, error);
	if (!kept)
		return NULL;
	surface_move(kept, box);
	if (options_has(options, OPTION_TTL))
		triplane_surface_keep(kept->surface, kept->name, options->ttl_ms, 0);
	return surface_apply(session, kept, options, error) < 0 ? NULL : kept;
}

/* For the last of a batch's points. All that it needs is in the annotation. */
static int draw_kept_graph(struct session *session, struct kept_surface *kept, struct error *error)
{
	struct meter meter = { .value_ms = clock_now_ms() };
	int result;

	history_decode(&meter.history, &meter.options, kept->annotation.data,
		       kept->annotation.size);
	triplane_surface_annotate(kept->surface, kept->annotation.data, kept->annotation.size);
	result =
		describe(&meter, WIDGET_GRAPH, error) < 0 ? -1 : draw(session, kept, &meter, error);
	meter_finish(&meter);
	return result;
}

/*
 * Of the points that a batch adds to a graph before a commit, only the last picture can be seen.
 * It is still drawn at once when its looks change, so that an error names the right line.
 */
static int draw_or_defer(struct session *session, struct kept_surface *kept, struct meter *meter,
			 struct error *error)
{
	struct buffer *annotation = &meter->annotation, old = kept->annotation;

	if (history_encode(&meter->history, &meter->options, NULL, annotation, error) < 0)
		return -1;
	session->deferred = kept->drawn && !options_has(&meter->options, OPTION_READING) &&
			    history_same_options(annotation, &old);
	kept->draw_later = session->deferred ? draw_kept_graph : NULL;
	kept->annotation = *annotation;
	*annotation = old;
	if (session->deferred)
		return 0;
	triplane_surface_annotate(kept->surface, kept->annotation.data, kept->annotation.size);
	return draw(session, kept, meter, error);
}

static int add_point(struct session *session, const struct options *given, struct meter *meter,
		     struct error *error)
{
	struct options *options = &meter->options;
	const char *name = surface_name(given);
	struct kept_surface *before = session_find(session, name);
	struct kept_surface *kept = session_open(session, name, TRIPLANE_OPEN_GUARDED, error);
	bool continued;

	if (!kept && error->code != TRIPLANE_ERROR_NOT_FOUND)
		return -1;
	*options = *given;
	meter->history.count = 0;
	continued = kept && !options_has(options, OPTION_RESET) &&
		    history_decode(&meter->history, options, kept->annotation.data,
				   kept->annotation.size);
	if (describe(meter, WIDGET_GRAPH, error) < 0)
		return -1;
	if (take_argument(meter, error) < 0)
		return -1;
	if (meter->refusal.text[0] && !continued)
		return 0;
	if (continued)
		kept = continue_graph(session, options, kept, error);
	else
		kept = surface_make_for(session, options, &meter->content.widget,
					kept || before ? 0 : TRIPLANE_KEEP_EXCLUSIVE, error);
	if (!kept || draw_or_defer(session, kept, meter, error) < 0)
		return -1;
	return session->batch ? 0 : session_commit(session, error);
}

static int show_graph(struct session *session, const struct options *options, struct meter *meter,
		      struct error *error)
{
	uint64_t deadline_ms = clock_now_ms() + CONFLICT_PATIENCE_MS;

	if (!session_connect(session, error))
		return -1;
	/* Cron starts its jobs at the same instant, and no point may be lost. */
	while (add_point(session, options, meter, error) < 0) {
		if (error->code != TRIPLANE_ERROR_CONFLICT || session->batch ||
		    clock_now_ms() >= deadline_ms)
			return -1;
		session_discard(session);
		usleep(clock_now_ns() % LONGEST_BACK_OFF_US);
	}
	return 0;
}

static int show(struct session *session, const struct options *options, struct meter *meter,
		enum widget_kind kind, struct error *error)
{
	const char *value;
	int result;

	if (describe(meter, kind, error) < 0)
		return -1;
	if (options->argument_count == 0 || strcmp(options->arguments[0], "-") == 0)
		return follow(session, options, meter, error);
	if (options_has(options, OPTION_COLUMN))
		return usage_error(error, "--column is for standard input; give - as the value");
	if (content_join(options, 0, &meter->argument, error) < 0)
		return as_usage_error(error);
	value = (const char *)meter->argument.data;
	if (take_argument(meter, error) < 0)
		return -1;
	result = kind == WIDGET_BAR ? show_bar(session, meter, error)
				    : show_graph(session, options, meter, error);
	/* An empty argument is what a failed $(command) gives. */
	if (!value[strspn(value, " \t\n")])
		error_format(&meter->refusal, 0, "'%s' is not a number, such as 42 or 42.5", value);
	if (!meter->refusal.text[0])
		return result;
	if (result == 0 && !session->batch)
		session_commit(session, error);
	return usage_error(error, "%s", meter->refusal.text);
}

static int run(struct session *session, const struct options *options, enum widget_kind kind,
	       struct error *error)
{
	struct meter meter = { .options = *options };
	int result = show(session, options, &meter, kind, error);

	meter_finish(&meter);
	return result;
}

int run_bar(struct session *session, const struct options *options, struct error *error)
{
	return run(session, options, WIDGET_BAR, error);
}

int run_graph(struct session *session, const struct options *options, struct error *error)
{
	return run(session, options, WIDGET_GRAPH, error);
}
