/* What Alertmanager and Grafana post: each alert that fires is a reading. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "clients/common/json.h"
#include "clients/webhook/routes.h"
#include "common/clock.h"
#include "common/hash.h"
#include "common/text/printable.h"
#include "common/text/utf8.h"
#include "common/value/timestamp.h"

/* Both senders repeat an alert after 4 hours, and a few minutes more. */
#define DEFAULT_TTL "5h"
#define MAX_TTL_MS (30 * 24 * 3600 * INT64_C(1000))
#define NAME_SIZE 64

/* In the order in which they are sent, so that the daemon's limit leaves out the least. */
enum alert_state {
	ALERT_OVER,
	ALERT_CRITICAL,
	ALERT_WARNING,
	ALERT_STATES,
};

/* "" if there is none. */
static const char *member(const json_t *object, const char *name)
{
	const char *text = json_text_of(json_object_get(object, name));

	return text ? text : "";
}

/* The time that is left, or INT64_MAX. An alert with no end has the year 1. */
static int64_t time_left_ms(const json_t *alert)
{
	struct error error;
	int64_t end_ms;

	if (timestamp_parse(member(alert, "endsAt"), &end_ms, &error) < 0 || end_ms <= 0)
		return INT64_MAX;
	return end_ms - (int64_t)clock_wall_ms();
}

static enum alert_state find_state(const json_t *alert)
{
	static const char *const mild[] = { "warning", "warn",	"info", "information",
					    "notice",  "minor", "low",	"none" };
	const char *severity = member(json_object_get(alert, "labels"), "severity");

	if (strcmp(member(alert, "status"), "resolved") == 0 || time_left_ms(alert) <= 0)
		return ALERT_OVER;
	for (size_t i = 0; i < ARRAY_SIZE(mild); i++)
		if (strcasecmp(severity, mild[i]) == 0)
			return ALERT_WARNING;
	return ALERT_CRITICAL;
}

/* One line of whole characters, of which `out` has room for the start. */
static const char *shorten(char out[NAME_SIZE], const char *text)
{
	snprintf(out, NAME_SIZE, "%.*s", (int)utf8_boundary(text, strnlen(text, NAME_SIZE - 1)),
		 text);
	printable_flatten(out);
	return out;
}

/* A hash of the fingerprint, or of the labels for a sender that gives none. */
static uint64_t identify(const json_t *alert)
{
	const json_t *fingerprint = json_object_get(alert, "fingerprint");
	char *text = json_dumps(*member(alert, "fingerprint") ? fingerprint
							      : json_object_get(alert, "labels"),
				JSON_SORT_KEYS | JSON_ENCODE_ANY);
	uint64_t hash = text ? hash_bytes(HASH_START, text, strlen(text)) : 0;

	free(text);
	return hash;
}

/* The host of an instance such as nas:9100 or [fd00::1]:9100, or all of any other. */
static int host_length(const char *instance)
{
	const char *colon = strrchr(instance, ':');
	bool is_ipv6 = strchr(instance, ':') != colon && !strpbrk(instance, "]/");
	bool has_port =
		!is_ipv6 && colon && colon[1] && !colon[1 + strspn(colon + 1, "0123456789")];

	return (int)(has_port ? (size_t)(colon - instance) : strlen(instance));
}

static const char *describe(const json_t *alert)
{
	static const char *const names[] = { "summary", "message", "description" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		const char *text = member(json_object_get(alert, "annotations"), names[i]);

		if (text[strspn(text, " \t\r\n")])
			return text;
	}
	return "firing";
}

static void add_default(struct pairs *pairs, const char *name, const char *text)
{
	if (!pairs_find(pairs, name))
		pairs_add(pairs, name, text);
}

static int send_alert(const json_t *alert, enum alert_state state, struct pairs options,
		      struct action_sink *sink, struct error *error)
{
	const json_t *labels = json_object_get(alert, "labels");
	const char *instance = member(labels, "instance");
	char name[NAME_SIZE], both[2 * NAME_SIZE], label[NAME_SIZE], path[2 * NAME_SIZE], ttl[32];
	int64_t left_ms = time_left_ms(alert);

	if (!*shorten(name, member(labels, "alertname")))
		strcpy(name, "Alert");
	snprintf(path, sizeof(path), "put/%s %016" PRIx64, name, identify(alert));
	if (state == ALERT_OVER)
		return action_sink_send(sink, path, "", 0, &(struct pairs){ .count = 0 }, error);

	snprintf(both, sizeof(both), "%s %.*s", name, host_length(instance), instance);
	snprintf(ttl, sizeof(ttl), "%" PRId64 "ms", CLAMP(left_ms, 1, MAX_TTL_MS));
	add_default(&options, "value", describe(alert));
	add_default(&options, "as", "text");
	add_default(&options, "label", shorten(label, both));
	add_default(&options, "level", state == ALERT_WARNING ? "warning" : "critical");
	add_default(&options, "screen", "alerts");
	add_default(&options, "ttl", left_ms == INT64_MAX ? DEFAULT_TTL : ttl);
	return action_sink_send(sink, path, "", 0, &options, error);
}

static int check_alerts(const json_t *alerts, struct error *error)
{
	if (!json_is_array(alerts))
		return usage_error(error, "the body has no list 'alerts'; this path takes what "
					  "Alertmanager and Grafana post");
	for (size_t i = 0; i < json_array_size(alerts); i++) {
		const json_t *alert = json_array_get(alerts, i);
		const char *status = member(alert, "status");

		if (strcmp(status, "firing") != 0 && strcmp(status, "resolved") != 0)
			return usage_error(error, "alert %zu: 'status' must be firing or resolved",
					   i + 1);
		if (!json_is_object(json_object_get(alert, "labels")))
			return usage_error(error, "alert %zu: 'labels' is missing", i + 1);
	}
	return 0;
}

/* It goes on past the limit of readings, or later alerts would expire while they still fire. */
static int send_alerts(const json_t *alerts, struct pairs options, struct action_sink *sink,
		       struct error *error)
{
	struct error refusal;
	int result = 0;

	for (enum alert_state state = 0; state < ALERT_STATES; state++) {
		for (size_t i = 0; i < json_array_size(alerts); i++) {
			const json_t *alert = json_array_get(alerts, i);

			if (find_state(alert) != state ||
			    send_alert(alert, state, options, sink, &refusal) == 0)
				continue;
			if (result == 0 || refusal.code != TRIPLANE_ERROR_LIMIT) {
				*error = refusal;
				result = error_context(error, "alert %zu", i + 1);
			}
			if (refusal.code != TRIPLANE_ERROR_LIMIT)
				return -1;
		}
	}
	return result;
}

static int translate_alerts(const struct request *request, struct action_sink *sink, json_t **reply,
			    struct error *error)
{
	json_t *json = request_load_json(request, error);
	const json_t *alerts = json_object_get(json, "alerts");
	int result = json ? check_alerts(alerts, error) : -1;

	(void)reply;
	if (result == 0)
		result = send_alerts(alerts, request_options(request), sink, error);
	json_decref(json);
	return result;
}

const struct route alerts_route = { .methods = "POST, PUT",
				    .max_body = ACTION_MAX_PAYLOAD,
				    .translate = translate_alerts };
