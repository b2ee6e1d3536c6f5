/* The requests that put, drop and list readings. */
#include "common/clock.h"
#include "daemon/server/handlers.h"

int request_put(struct session *session, const union wire_message *request, struct error *error)
{
	return drafts_put(&session->stage.readings, session->stage.owner, &request->put, error);
}

int request_drop(struct session *session, const union wire_message *request, struct error *error)
{
	if (request_check_flags(request->drop.flags, TRIPLANE_DROP_IF_PRESENT, error) < 0)
		return -1;
	return drafts_drop(&session->stage.readings, session->stage.owner, &request->drop, error);
}

int request_put_details(struct session *session, const union wire_message *request,
			struct error *error)
{
	return drafts_put_details(&session->stage.readings, session->stage.owner,
				  &request->put_details, error);
}

static void reply_details(struct session *session, const struct reading *reading,
			  const struct reading_report *report, uint64_t now_ms)
{
	const struct meaning *meaning = &reading->value.meaning;
	const struct alarm *alarm = &reading->alarm;
	bool is_alarm =
		report->shown.value_level == TRIPLANE_LEVEL_CRITICAL && !reading->owner->draw_only;
	char line[SHOWN_LINE_SIZE];

	session_reply(session,
		      WIRE(reading_details, .serial = session->serial,
			   .text = wire_string(reading->value.text), .style = meaning->style,
			   .shown = wire_string(shown_line(&report->shown, line)),
			   .level = report->shown.level,
			   .flags = (reading->no_label ? WIRE_DETAILS_NO_LABEL : 0) |
				    (is_alarm ? WIRE_DETAILS_ALARM : 0),
			   .alarm_age_ms = alarm->count ? now_ms - alarm->raised_ms : UINT64_MAX,
			   .alarm_count = alarm->count, .multiply = meaning->multiply,
			   .decimals = (uint8_t)meaning->decimals,
			   .words = wire_string(meaning->words), .warn = wire_string(meaning->warn),
			   .critical = wire_string(meaning->critical),
			   .given_level = meaning->level, .span_ms = meaning->span_ms,
			   .ttl_ms = report->ttl_ms,
			   .history_unit = wire_string(reading->value.history_unit),
			   .limit_unit = wire_string(reading->value.limit_unit)));
}

static void reply_reading(struct session *session, const struct reading *reading,
			  unsigned int flags)
{
	const struct meaning *meaning = &reading->value.meaning;
	uint64_t now_ms = clock_now_ms();
	struct reading_report report;
	char numbers[HISTORY_BYTES];

	reading_report(&report, reading, now_ms, clock_wall_ms());
	session_reply(session,
		      WIRE(reading_info, .serial = session->serial, .id = reading->id,
			   .name = wire_string(reading->name),
			   .owner = wire_string(reading->owner->name),
			   .flags = report.shown.stale ? WIRE_READING_STALE : 0,
			   .age_ms = report.age_ms, .value = wire_string(report.plain_value),
			   .number = report.shown.number, .label = wire_string(reading->label),
			   .unit = wire_string(meaning->unit), .icon = wire_string(reading->icon),
			   .style = report.plain_style, .min = meaning->min, .max = meaning->max,
			   .screen = wire_string(reading->screen), .stale_ms = meaning->stale_ms,
			   .history = flags & TRIPLANE_READINGS_HISTORY
					      ? history_pack(&report.history, numbers)
					      : wire_string("")));
	if (flags & TRIPLANE_READINGS_DETAILS)
		reply_details(session, reading, &report, now_ms);
}

int request_readings(struct session *session, const union wire_message *request,
		     struct error *error)
{
	const struct readings *readings = &session->server->scene.readings;
	unsigned int flags = request->readings.flags;
	uint64_t known = flags & TRIPLANE_READINGS_CHANGED ? session->readings_revision : 0;
	bool complete = known < readings->drop_revision;

	if (request_check_flags(flags, 2 * TRIPLANE_READINGS_DETAILS - 1, error) < 0)
		return -1;
	session_reply(session, WIRE(reading_list, .serial = session->serial, .complete = complete));
	list_for_each(struct reading, reading, &readings->list, link)
		if (complete || reading->revision > known)
			reply_reading(session, reading, flags);
	if (flags & TRIPLANE_READINGS_CHANGED) {
		session->told_of_readings = false;
		if (!session->drops_answer)
			session->readings_revision = readings->revision;
	}
	return 0;
}
