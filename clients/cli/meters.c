/* The commands that show numbers: bar and graph. */
#include <string.h>
#include <unistd.h>

#include "clients/cli/commands.h"
#include "clients/cli/content.h"
#include "clients/cli/history.h"
#include "clients/cli/surface.h"
#include "clients/widgets/rules.h"
#include "common/clock.h"

#define MAX_LINE_BYTES 4096
#define CONFLICT_PATIENCE_MS 30000
#define LONGEST_BACK_OFF_US 20000

struct meter {
	struct content content;
	struct history history;
	struct buffer annotation;
	bool has_value;
};

static void meter_finish(struct meter *meter)
{
	content_finish(&meter->content);
	buffer_finish(&meter->annotation);
}

static int check_range(double min, double max, struct error *error)
{
	if (min >= max)
		return usage_error(error, "the range from %g to %g is empty; put --min below --max",
				   min, max);
	return 0;
}

static int take_line(struct live *live, struct decoded_line *line, struct error *error)
{
	struct meter *meter = live->data;
	double value;
	bool percent;

	if (line->text[strspn(line->text, " \t")] == '\0')
		return 0;
	if (meter->content.widget.kind == WIDGET_BAR) {
		if (rules_set_bar(&meter->content.widget, line->text, error) < 0)
			return -1;
	} else {
		if (rules_parse_value(line->text, &value, &percent, error) < 0)
			return -1;
		history_add(&meter->history, (float)value);
	}
	meter->has_value = true;
	return 0;
}

static int draw_graph(struct session *session, struct held *held, struct meter *meter,
		      const struct options *options, const uint8_t *mark, struct error *error)
{
	struct buffer *annotation = &meter->annotation;

	meter->content.widget.values = meter->history.values;
	meter->content.widget.value_count = meter->history.count;
	if (history_encode(&meter->history, options, mark, annotation, error) < 0 ||
	    held_annotate(held, annotation->data, annotation->size, error) < 0)
		return -1;
	return surface_draw(session, held, &meter->content.widget, error);
}

static int paint(struct live *live, struct error *error)
{
	struct meter *meter = live->data;
	struct widget widget = meter->content.widget;
	struct held *held;
	struct box box;

	if (widget_place(live->session->triplane, &widget, &live->options->geometry, &box, error) <
	    0)
		return -1;
	held = live_surface(live, box, error);
	if (!held)
		return -1;
	if (widget.kind == WIDGET_GRAPH)
		return draw_graph(live->session, held, meter, live->options, live->mark, error);
	if (!meter->has_value && !widget.reading)
		widget.reading = "-";
	return surface_draw(live->session, held, &widget, error);
}

static int follow(struct session *session, const struct options *options, struct meter *meter,
		  struct error *error)
{
	struct live live = { session, options, paint, meter, .renews = true };
	struct decode_options decoding = {
		.encoding = options->text[OPTION_ENCODING],
		.max_line_size = MAX_LINE_BYTES,
	};
	int result;

	if (session->batch)
		return usage_error(error, "in a batch, '%s' needs a value", options->command);
	result = live_follow(&live, &decoding, take_line, error);
	if (meter->content.widget.kind != WIDGET_GRAPH || !live.connection || live.ended)
		return result;
	/* A line that was passed over, such as a column's heading, does not change the picture. */
	meter->content.widget.complete = true;
	return live_update(&live, result < 0 ? &(struct error){ 0 } : error) < 0 ? -1 : result;
}

static bool reads_input(const struct options *options)
{
	return options->argument_count == 0 || strcmp(options->arguments[0], "-") == 0;
}

static int show_bar(struct session *session, const struct options *options, struct meter *meter,
		    struct error *error)
{
	struct widget *bar = &meter->content.widget;

	if (content_init(&meter->content, WIDGET_BAR, options, error) < 0)
		return -1;
	if (!bar->range.has_max)
		bar->range.max = 100;
	if (check_range(bar->range.min, bar->range.max, error) < 0)
		return -1;
	bar->value = bar->range.min;
	if (reads_input(options))
		return follow(session, options, meter, error);
	if (rules_set_bar(bar, options->arguments[0], error) < 0) {
		error->code = ERROR_USAGE;
		return -1;
	}
	return surface_show(session, options, bar, 0, error) ? 0 : -1;
}

int run_bar(struct session *session, const struct options *options, struct error *error)
{
	struct meter meter = { 0 };
	int result = show_bar(session, options, &meter, error);

	meter_finish(&meter);
	return result;
}

static int describe_graph(struct meter *meter, const struct options *options, struct error *error)
{
	const struct widget_range *range = &options->range;

	content_finish(&meter->content);
	if (content_init(&meter->content, WIDGET_GRAPH, options, error) < 0)
		return -1;
	return range->has_min && range->has_max ? check_range(range->min, range->max, error) : 0;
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
static struct held *resize(struct session *session, const struct options *options,
			   struct held *held, struct box box, struct error *error)
{
	const struct triplane_surface_info *old = triplane_surface_get_info(held->surface);
	struct triplane_surface *surface =
		triplane_surface_create(session->triplane, box.width, box.height);

	triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, old->z);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_BLEND, old->blend);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_BLINK, old->blink);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_VISIBLE, old->visible);
	triplane_surface_assign(surface, old->screen);
	triplane_surface_keep(surface, surface_name(options), 0, 0);
	return session_hold(session, surface_name(options), surface, error);
}

static struct held *continue_graph(struct session *session, const struct options *options,
				   struct held *held, struct error *error)
{
	struct box box = place_again(session, options, held->box);

	if (box.width != held->box.width || box.height != held->box.height)
		held = resize(session, options, held, box, error);
	if (!held)
		return NULL;
	surface_move(held, box);
	if (options_has(options, OPTION_TTL))
		triplane_surface_keep(held->surface, held->name, options->ttl_ms, 0);
	return surface_apply(session, held, options, error) < 0 ? NULL : held;
}

static int add_point(struct session *session, struct options options, struct meter *meter,
		     float value, struct error *error)
{
	struct held *held =
		session_open(session, surface_name(&options), TRIPLANE_OPEN_GUARDED, error);
	struct box box;

	if (!held && error->code != TRIPLANE_ERROR_NOT_FOUND)
		return -1;
	meter->history.count = 0;
	if (held && !options_has(&options, OPTION_RESET) &&
	    history_decode(&meter->history, &options, held->annotation.data,
			   held->annotation.size)) {
		held = continue_graph(session, &options, held, error);
	} else {
		bool known = session_find(session, surface_name(&options));

		if (widget_place(session->triplane, &meter->content.widget, &options.geometry, &box,
				 error) < 0)
			return -1;
		held = surface_make(session, &options, box, known ? 0 : TRIPLANE_KEEP_EXCLUSIVE,
				    error);
	}
	if (!held || describe_graph(meter, &options, error) < 0)
		return -1;
	history_add(&meter->history, value);
	if (draw_graph(session, held, meter, &options, NULL, error) < 0)
		return -1;
	return session->batch ? 0 : session_commit(session, error);
}

static int show_graph(struct session *session, const struct options *options, struct meter *meter,
		      struct error *error)
{
	uint64_t deadline_ms = clock_now_ms() + CONFLICT_PATIENCE_MS;
	double value;
	bool percent;

	if (describe_graph(meter, options, error) < 0)
		return -1;
	if (reads_input(options))
		return follow(session, options, meter, error);
	if (rules_parse_value(options->arguments[0], &value, &percent, error) < 0) {
		error->code = ERROR_USAGE;
		return -1;
	}
	if (!session_connect(session, error))
		return -1;
	/* Cron starts its jobs at the same instant, and no point may be lost. */
	while (add_point(session, *options, meter, (float)value, error) < 0) {
		if (error->code != TRIPLANE_ERROR_CONFLICT || session->batch ||
		    clock_now_ms() >= deadline_ms)
			return -1;
		session_discard(session);
		usleep(clock_now_ns() % LONGEST_BACK_OFF_US);
	}
	return 0;
}

int run_graph(struct session *session, const struct options *options, struct error *error)
{
	struct meter meter = { 0 };
	int result = show_graph(session, options, &meter, error);

	meter_finish(&meter);
	return result;
}
