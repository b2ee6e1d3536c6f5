#include "clients/common/value.h"

#include <stdio.h>

#include "common/clock.h"

#define COPY(out, text) snprintf(out, sizeof(out), "%s", text)

void value_copy(struct value *value, const struct triplane_reading *reading)
{
	const struct triplane_reading_details *details = triplane_reading_get_details(reading);
	struct meaning *meaning = &value->meaning;

	COPY(value->text, details->text);
	/* An older daemon does not say the unit of the history. */
	if (details->shown[0])
		COPY(value->history_unit, details->history_unit);
	else if (!isnan(reading->number))
		COPY(value->history_unit, number_parse_reading(reading->value).unit);
	COPY(value->limit_unit, details->limit_unit);
	*meaning = (struct meaning){
		.style = reading->style,
		.min = reading->min,
		.max = reading->max,
		.multiply = details->multiply,
		.decimals = details->decimals,
		.level = details->given_level,
		.stale_ms = reading->stale_ms,
		.span_ms = details->span_ms,
	};
	COPY(meaning->unit, reading->unit);
	COPY(meaning->words, details->words);
	COPY(meaning->warn, details->warn);
	COPY(meaning->critical, details->critical);
}

void value_show(struct shown *shown, const struct triplane_reading *reading)
{
	struct value value = { 0 };

	value_copy(&value, reading);
	shown_make(shown, &value, reading->age_ms, clock_wall_ms());
}
