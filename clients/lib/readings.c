/* Puts and drops readings. */
#include "clients/lib/private.h"

/* The caller's struct may be from an older header, and end before a member that is not given. */
#define GIVEN(field, member) (given & TRIPLANE_PUT_##field ? (member) : 0)

static bool daemon_takes(struct triplane *triplane, const struct triplane_put_fields *fields,
			 unsigned int given)
{
	const char *value = GIVEN(VALUE, fields->value), *needs = NULL;

	if (given & WIRE_PUT_DETAILS)
		needs = "a reading's limits, level, words, span or other details";
	else if (GIVEN(STYLE, fields->style) > TRIPLANE_READING_GRAPH)
		needs = "a reading as a list, a duration, a time or an age";
	else if (value && strpbrk(value, "\n\t"))
		needs = "a value with several lines or tabs";
	return has_feature(triplane, TRIPLANE_FEATURE_READINGS, "readings", true) &&
	       (!needs || has_feature(triplane, TRIPLANE_FEATURE_DETAILS, needs, true));
}

static int stage_fields(struct triplane *triplane, const char *name,
			const struct triplane_put_fields *fields, unsigned int given)
{
	if (!in_u8(triplane, "the style", GIVEN(STYLE, fields->style)))
		return -TRIPLANE_ERROR_INVALID;
	if (!daemon_takes(triplane, fields, given))
		return -TRIPLANE_ERROR_UNSUPPORTED;
	return transport_stage(
		triplane, WIRE(put, .name = wire_string(name), .given = given & WIRE_PUT_FIELDS,
			       .value = wire_string(GIVEN(VALUE, fields->value)),
			       .label = wire_string(GIVEN(LABEL, fields->label)),
			       .unit = wire_string(GIVEN(UNIT, fields->unit)),
			       .icon = wire_string(GIVEN(ICON, fields->icon)),
			       .style = GIVEN(STYLE, fields->style), .min = GIVEN(MIN, fields->min),
			       .max = GIVEN(MAX, fields->max),
			       .screen = wire_string(GIVEN(SCREEN, fields->screen)),
			       .stale_ms = GIVEN(STALE, fields->stale_ms)));
}

int triplane_put(struct triplane *triplane, const char *name,
		 const struct triplane_put_fields *fields)
{
	if (!in_range(triplane, "the set of given fields", fields->given, 0, WIRE_PUT_FIELDS))
		return -TRIPLANE_ERROR_INVALID;
	return stage_fields(triplane, name, fields, fields->given);
}

int triplane_put_detailed(struct triplane *triplane, const char *name,
			  const struct triplane_put_details *details)
{
	unsigned int given = details->fields.given;
	int decimals = GIVEN(DECIMALS, details->decimals), result;

	if (!in_range(triplane, "the set of given fields", given, 0,
		      WIRE_PUT_FIELDS | WIRE_PUT_DETAILS) ||
	    !in_range(triplane, "the number of decimals", decimals, TRIPLANE_DECIMALS_AUTO,
		      TRIPLANE_MAX_DECIMALS) ||
	    !in_u8(triplane, "the level", GIVEN(LEVEL, details->level)))
		return -TRIPLANE_ERROR_INVALID;
	result = stage_fields(triplane, name, &details->fields, given);
	if (result < 0 || !(given & WIRE_PUT_DETAILS))
		return result;
	return transport_stage(
		triplane,
		WIRE(put_details, .name = wire_string(name), .given = given & WIRE_PUT_DETAILS,
		     .multiply = GIVEN(MULTIPLY, details->multiply), .decimals = (uint8_t)decimals,
		     .words = wire_string(GIVEN(WORDS, details->words)),
		     .warn = wire_string(GIVEN(WARN, details->warn)),
		     .critical = wire_string(GIVEN(CRITICAL, details->critical)),
		     .level = GIVEN(LEVEL, details->level),
		     .span_ms = GIVEN(SPAN, details->span_ms),
		     .age_ms = GIVEN(AGE, details->age_ms), .ttl_ms = GIVEN(TTL, details->ttl_ms)));
}

int triplane_drop(struct triplane *triplane, const char *name, unsigned int flags)
{
	if (!in_u8(triplane, "the flags", flags))
		return -TRIPLANE_ERROR_INVALID;
	if (!has_feature(triplane, TRIPLANE_FEATURE_READINGS, "readings", true))
		return -TRIPLANE_ERROR_UNSUPPORTED;
	return transport_stage(triplane, WIRE(drop, .name = wire_string(name), .flags = flags));
}
