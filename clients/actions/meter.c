#include "clients/actions/meter.h"

#include <math.h>
#include <string.h>

#include "common/clock.h"

int meter_describe(struct meter *meter, enum action_kind kind, struct error *error)
{
	struct widget *widget = &meter->content.widget;
	struct widget_range *range = &widget->range;

	if (content_init(&meter->content, kind == ACTION_BAR ? WIDGET_BAR : WIDGET_GRAPH,
			 &meter->options, error) < 0)
		return -1;
	widget->value = NAN;
	if (kind == ACTION_BAR && !range->has_max)
		range->max = 100;
	if (kind == ACTION_GRAPH && !(range->has_min && range->has_max))
		return 0;
	return options_check_range(&meter->options, range->min, range->max, error);
}

void meter_finish(struct meter *meter)
{
	content_finish(&meter->content);
}

int meter_take(struct meter *meter, const char *text, struct error *error)
{
	struct widget *widget = &meter->content.widget;
	const struct widget_range *range = &widget->range;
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
	widget->value = reading.value;
	if (widget->kind == WIDGET_GRAPH)
		history_add(&meter->history, (float)reading.value);
	/* For a bar in another unit, a percentage is a share of the range. */
	else if (strcmp(reading.unit, "%") == 0 &&
		 !(widget->unit && strcmp(widget->unit, "%") == 0))
		widget->value = range->min + reading.value * ((range->max - range->min) / 100);
	return 0;
}

int meter_draw(struct transaction *transaction, struct kept_surface *kept,
	       const struct meter *meter, struct error *error)
{
	struct widget widget = meter->content.widget;
	uint64_t age_ms = clock_now_ms() - meter->value_ms;

	widget.values = meter->history.values;
	widget.value_count = meter->history.count;
	if (meter->options.stale_ms && meter->value_ms) {
		widget.stale = true;
		if (surface_draw(transaction, kept, &widget, error) < 0)
			return -1;
		if (age_ms >= meter->options.stale_ms)
			return 0;
		triplane_surface_set_stale(kept->surface, meter->options.stale_ms - age_ms);
		widget.stale = false;
	}
	return surface_draw(transaction, kept, &widget, error);
}

int meter_annotate(struct kept_surface *kept, const struct meter *meter, const char *value,
		   const uint8_t *mark, struct error *error)
{
	struct buffer *annotation = &kept->annotation;

	if (history_encode(&meter->history, &meter->options, value, mark, annotation, error) < 0)
		return -1;
	triplane_surface_annotate(kept->surface, annotation->data, annotation->size);
	return 0;
}

/* The place of a graph that is there already: what the options leave open stays as it is. */
static struct box place_again(struct transaction *transaction, const struct options *options,
			      struct box old)
{
	struct box box = geometry_place(&options->geometry, transaction_panel(transaction),
					old.width, old.height);

	if (!options_has(options, OPTION_AT)) {
		box.x = old.x;
		box.y = old.y;
	}
	return box;
}

/* A surface cannot change its size, so another takes over its properties. */
static struct kept_surface *resize(struct transaction *transaction, const struct options *options,
				   struct kept_surface *kept, struct box box, struct error *error)
{
	const struct triplane_surface_info *old = triplane_surface_get_info(kept->surface);
	struct triplane_surface *surface =
		triplane_surface_create(transaction->triplane, box.width, box.height);

	triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, old->z);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_BLEND, old->blend);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_BLINK, old->blink);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_VISIBLE, old->visible);
	triplane_surface_assign(surface, kept->screen);
	triplane_surface_keep(surface, options_name(options), 0, 0);
	return transaction_hold(transaction, options_name(options), surface, error);
}

static struct kept_surface *continue_graph(struct transaction *transaction,
					   const struct options *options, struct kept_surface *kept,
					   struct error *error)
{
	struct box box = place_again(transaction, options, kept->box);

	if (options_has(options, OPTION_SCREEN))
		surface_warn_of_screen(transaction, options, kept->screen);
	if (box.width != kept->box.width || box.height != kept->box.height)
		kept = resize(transaction, options, kept, box, error);
	if (!kept)
		return NULL;
	surface_move(kept, box);
	if (options_has(options, OPTION_TTL))
		triplane_surface_keep(kept->surface, kept->name, options->ttl_ms, 0);
	return surface_apply(transaction, kept, options, error) < 0 ? NULL : kept;
}

/* For the last of a batch's points. All that it needs is in the annotation. */
static int draw_kept_graph(struct transaction *transaction, struct kept_surface *kept,
			   struct error *error)
{
	struct meter meter = { .value_ms = clock_now_ms() };
	int result;

	history_decode(&meter.history, kept->annotation.data, kept->annotation.size);
	meter.options = meter.history.options;
	triplane_surface_annotate(kept->surface, kept->annotation.data, kept->annotation.size);
	result = meter_describe(&meter, ACTION_GRAPH, error) < 0
			 ? -1
			 : meter_draw(transaction, kept, &meter, error);
	meter_finish(&meter);
	return result;
}

/*
 * Of the points that a batch adds to a graph before a commit, only the last picture can be seen.
 * It is still drawn at once when its looks change, so that an error names the right line.
 */
static int draw_or_defer(struct transaction *transaction, struct kept_surface *kept,
			 const struct meter *meter, const char *value, struct error *error)
{
	const struct options *options = &meter->options;
	bool is_graph = meter->content.widget.kind == WIDGET_GRAPH;
	/* A message's value is stored, in order to know it when it is replayed. */
	const char *stored = options->dialect.remakes_graph ? value : NULL;

	transaction->deferred = kept->drawn && !options_has(options, OPTION_READING) &&
				history_has_options(&meter->history, options);
	kept->draw_later = transaction->deferred ? draw_kept_graph : NULL;
	if (transaction->deferred)
		return history_encode(&meter->history, options, NULL, NULL, &kept->annotation,
				      error);
	if ((is_graph || (stored && options->stale_ms)) &&
	    meter_annotate(kept, meter, stored, NULL, error) < 0)
		return -1;
	return meter_draw(transaction, kept, meter, error);
}

/* Loads what the surface remembers, and says whether the action goes on with that graph. */
static bool recall(struct meter *meter, const struct action *action,
		   const struct kept_surface *kept)
{
	struct history *history = &meter->history;

	/* A bar that can go stale has a history with no values. */
	if (!kept || !history_decode(history, kept->annotation.data, kept->annotation.size) ||
	    action->kind != ACTION_GRAPH || options_has(&action->options, OPTION_RESET) ||
	    (history->last_value && history->count == 0)) {
		history->count = 0;
		return false;
	}
	history_recall(history, &meter->options);
	return true;
}

static bool is_repeat(const struct meter *meter, const char *value)
{
	const struct history *history = &meter->history;

	return history->last_value && strcmp(history->last_value, value) == 0 &&
	       history_has_options(history, &meter->options);
}

/* For a refused value: whether it is fine, but for the unit that the graph remembers. */
static bool has_wrong_unit(const struct action *action)
{
	struct number_reading reading;
	struct error ignored;

	return number_parse_measurement(action->subject, action->options.text[OPTION_UNIT],
					&reading, &ignored) == 0;
}

static int stage(struct transaction *transaction, const struct action *action, struct meter *meter,
		 struct error *refusal, struct error *error)
{
	const struct options *options = &meter->options;
	const char *name = options_name(options), *value = action->subject;
	bool is_graph = action->kind == ACTION_GRAPH, remade = options->dialect.remakes_graph;
	bool known = transaction_find(transaction, name), continued;
	struct kept_surface *kept =
		transaction_open(transaction, name, is_graph ? TRIPLANE_OPEN_GUARDED : 0, error);

	if (!kept && error->code != TRIPLANE_ERROR_NOT_FOUND)
		return -1;
	continued = recall(meter, action, kept);
	if (meter_describe(meter, action->kind, error) < 0)
		return -1;
	if (meter_take(meter, value, refusal) < 0) {
		if (!kept || (is_graph && !continued && !remade) ||
		    (options->dialect.skips_wrong_unit && has_wrong_unit(action)))
			return 0;
		meter_take(meter, value = "", error);
	}
	meter->value_ms -= action->age_ms;
	if (action->replayed && is_repeat(meter, value))
		return 0;
	if (continued && !remade)
		kept = continue_graph(transaction, options, kept, error);
	else
		kept = surface_make_for(transaction, options, &meter->content.widget,
					is_graph && !kept && !known ? TRIPLANE_KEEP_EXCLUSIVE : 0,
					error);
	return kept ? draw_or_defer(transaction, kept, meter, value, error) : -1;
}

int meter_stage(struct transaction *transaction, const struct action *action, struct error *refusal,
		struct error *error)
{
	struct meter meter = { .options = action->options };
	int result = stage(transaction, action, &meter, refusal, error);

	meter_finish(&meter);
	return result;
}
