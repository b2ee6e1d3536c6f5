#include "clients/actions/put.h"

#include <stdlib.h>
#include <string.h>

#include "clients/actions/content.h"
#include "common/clock.h"
#include "common/text/printable.h"

/* All zeros may be finished. */
struct put {
	struct triplane_put_details details;
	/* What its strings point into. */
	struct buffer label, unit, words, warn, critical;
	char *value;
};

static void put_finish(struct put *put)
{
	buffer_finish(&put->label);
	buffer_finish(&put->unit);
	buffer_finish(&put->words);
	buffer_finish(&put->warn);
	buffer_finish(&put->critical);
	free(put->value);
}

static unsigned int given_fields(const struct action *action, bool has_details)
{
	static const unsigned int fields[OPTION_COUNT] = {
		[OPTION_LABEL] = TRIPLANE_PUT_LABEL,
		[OPTION_UNIT] = TRIPLANE_PUT_UNIT,
		[OPTION_ICON] = TRIPLANE_PUT_ICON,
		[OPTION_AS] = TRIPLANE_PUT_STYLE,
		[OPTION_MIN] = TRIPLANE_PUT_MIN,
		[OPTION_MAX] = TRIPLANE_PUT_MAX,
		[OPTION_SCREEN] = TRIPLANE_PUT_SCREEN,
		[OPTION_STALE] = TRIPLANE_PUT_STALE,
		[OPTION_MULTIPLY] = TRIPLANE_PUT_MULTIPLY,
		[OPTION_DECIMALS] = TRIPLANE_PUT_DECIMALS,
		[OPTION_WORDS] = TRIPLANE_PUT_WORDS,
		[OPTION_WARN] = TRIPLANE_PUT_WARN,
		[OPTION_CRITICAL] = TRIPLANE_PUT_CRITICAL,
		[OPTION_LEVEL] = TRIPLANE_PUT_LEVEL,
		[OPTION_SPAN] = TRIPLANE_PUT_SPAN,
		[OPTION_TTL] = TRIPLANE_PUT_TTL,
	};
	const struct options *options = &action->options;
	unsigned int asked = action->replayed ? TRIPLANE_PUT_REPEATED : 0, implied = 0;

	if (action->subject) {
		asked |= TRIPLANE_PUT_VALUE;
		implied |= action->age_ms ? TRIPLANE_PUT_AGE : 0;
	}
	if (options_has(options, OPTION_LABEL) && !options->text[OPTION_LABEL][0])
		implied |= TRIPLANE_PUT_NO_LABEL;
	for (int id = 0; id < OPTION_COUNT; id++) {
		if (options_has(options, id))
			asked |= fields[id];
		else if (action->whole || options->cleared[id])
			implied |= fields[id];
	}
	/* What the user did not ask for must not make an old daemon refuse. */
	return asked | (has_details ? implied : implied & (TRIPLANE_PUT_MULTIPLY - 1));
}

/* A value that is sent late, or again, does not live longer for that. */
static uint32_t ttl_left_ms(const struct action *action)
{
	uint32_t ttl_ms = action->options.ttl_ms;

	return ttl_ms && action->subject ? ttl_ms - MIN(action->age_ms, ttl_ms - 1) : ttl_ms;
}

static int put_init(struct put *put, const struct action *action, bool has_details,
		    struct error *error)
{
	const struct options *options = &action->options;
	struct triplane_put_details *details = &put->details;
	struct triplane_put_fields *fields = &details->fields;
	/* A daemon that takes no age would show it as fresh. */
	bool is_too_old = !has_details && options->stale_ms && action->age_ms >= options->stale_ms;

	*put = (struct put){ .value = strdup(action->subject && !is_too_old ? action->subject
									    : "") };
	if (!put->value)
		return error_set(error, "out of memory");
	(has_details ? printable_keep_lines : printable_flatten)(put->value);
	content_shorten(put->value, TRIPLANE_MAX_VALUE,
			options->dialect.no_ellipsis ? "" : CONTENT_ELLIPSIS);
	*details = (struct triplane_put_details){
		.fields = {
			.given = given_fields(action, has_details),
			.value = put->value,
			.icon = options->text[OPTION_ICON],
			.style = options->number[OPTION_AS],
			.min = options->range.has_min ? options->range.min : NAN,
			.max = options->range.has_max ? options->range.max : NAN,
			.screen = options->text[OPTION_SCREEN],
			.stale_ms = options->stale_ms,
		},
		.multiply = options_has(options, OPTION_MULTIPLY) && options->multiply != 0 ? options->multiply : NAN,
		.decimals = options_has(options, OPTION_DECIMALS) ? options->number[OPTION_DECIMALS] : TRIPLANE_DECIMALS_AUTO,
		.level = options_has(options, OPTION_LEVEL) ? options->number[OPTION_LEVEL] : TRIPLANE_LEVEL_OK,
		.span_ms = options_has(options, OPTION_SPAN) ? options->span_ms : 0,
		.age_ms = action->age_ms,
		.ttl_ms = ttl_left_ms(action),
	};
	if (options_decode(options, OPTION_LABEL, &put->label, &fields->label, error) < 0 ||
	    options_decode(options, OPTION_UNIT, &put->unit, &fields->unit, error) < 0 ||
	    options_decode(options, OPTION_WORDS, &put->words, &details->words, error) < 0 ||
	    options_decode(options, OPTION_WARN, &put->warn, &details->warn, error) < 0 ||
	    options_decode(options, OPTION_CRITICAL, &put->critical, &details->critical, error) < 0)
		return -1;
	if (fields->label)
		printable_flatten((char *)put->label.data);
	return 0;
}

int action_put(struct triplane *triplane, const struct action *action, struct error *error)
{
	struct put put;
	int result =
		put_init(&put, action,
			 triplane_get_info(triplane)->features & TRIPLANE_FEATURE_DETAILS, error);

	if (result == 0)
		triplane_put_detailed(triplane, options_name(&action->options), &put.details);
	put_finish(&put);
	return result;
}

#define COPY(out, text) snprintf(out, sizeof(out), "%s", (text) ? (text) : "")

int action_show(const struct action *action, struct shown *shown, struct error *error)
{
	struct put put;
	int result = put_init(&put, action, true, error);
	const struct triplane_put_details *details = &put.details;
	struct value value = { .meaning = {
				       .style = details->fields.style,
				       .min = details->fields.min,
				       .max = details->fields.max,
				       .multiply = details->multiply,
				       .decimals = details->decimals,
				       .level = details->level,
				       .stale_ms = details->fields.stale_ms,
				       .span_ms = details->span_ms,
			       } };

	if (result == 0) {
		COPY(value.text, put.value);
		COPY(value.meaning.unit, details->fields.unit);
		COPY(value.meaning.words, details->words);
		COPY(value.meaning.warn, details->warn);
		COPY(value.meaning.critical, details->critical);
		shown_make(shown, &value, action->age_ms, clock_wall_ms());
	}
	put_finish(&put);
	return result;
}
