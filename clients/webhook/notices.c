/* What the senders of ntfy and Gotify post, as notices. Members that they add are passed over. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "clients/common/json.h"
#include "clients/webhook/header.h"
#include "clients/webhook/routes.h"
#include "common/clock.h"
#include "common/text/decode.h"
#include "common/value/number.h"

#define MAX_MESSAGE 4096
#define MAX_BODY (64 << 10)

#define NTFY_DEFAULT_PRIORITY 3
#define NTFY_URGENT_PRIORITY 5
/* Not 8, which some senders give to every message. */
#define GOTIFY_URGENT_PRIORITY 9

/* Each may be NULL. */
struct message {
	const char *text, *title, *priority;
};

static bool is_set(const char *text)
{
	return text && text[strspn(text, " \t\n")];
}

static struct message message_of_json(const json_t *json)
{
	return (struct message){ json_text_of(json_object_get(json, "message")),
				 json_text_of(json_object_get(json, "title")),
				 json_text_of(json_object_get(json, "priority")) };
}

/* The options of a notice may be in the query too, since not every sender can set a priority. */
static int show(const struct request *request, const struct message *message, bool urgent,
		struct action_sink *sink, struct error *error)
{
	struct pairs pairs = { .count = 0 };

	if (strlen(message->text) > MAX_MESSAGE)
		return error_set_code(error, ERROR_TOO_LARGE, "a message has at most %d bytes",
				      MAX_MESSAGE);
	pairs_add(&pairs, "text", message->text);
	if (is_set(message->title))
		pairs_add(&pairs, "title", message->title);
	if (pairs_find(&request->query, "urgent"))
		pairs_add(&pairs, "urgent", pairs_find(&request->query, "urgent"));
	else if (urgent)
		pairs_add(&pairs, "urgent", "on");
	if (pairs_find(&request->query, "ttl"))
		pairs_add(&pairs, "ttl", pairs_find(&request->query, "ttl"));
	return action_sink_send(sink, "notify", "", 0, &pairs, error);
}

/* A browser's own "Priority: u=3, i" is about loading. */
static bool is_of_browser(const char *name, const char *text)
{
	return strcasecmp(name, "priority") == 0 &&
	       (strncmp(text, "u=", 2) == 0 || strcmp(text, "i") == 0);
}

/* Where `*text` is not set yet, takes it from a header or the query, by any of its names. */
static int find_option(const struct request *request, const char *const *names, const char **text,
		       struct buffer *decoded, struct error *error)
{
	for (; *names && !is_set(*text); names++) {
		const char *header = pairs_find(&request->headers, *names);

		*text = pairs_find(&request->query, *names);
		if (!is_set(header) || is_of_browser(*names, header))
			continue;
		if (header_decode(header, decoded, error) < 0)
			return error_context(error, "the header %s", *names);
		*text = (const char *)decoded->data;
		break;
	}
	return 0;
}

static int read_ntfy_priority(const char *text, int64_t *priority, struct error *error)
{
	static const char *const words[] = { "min", "low", "default", "high", "max", "urgent" };

	*priority = NTFY_DEFAULT_PRIORITY;
	if (!is_set(text) || strcmp(text, "0") == 0)
		return 0;
	for (int i = 0; i < (int)ARRAY_SIZE(words); i++) {
		*priority = MIN(i + 1, NTFY_URGENT_PRIORITY);
		if (strcasecmp(text, words[i]) == 0)
			return 0;
	}
	if (number_parse_integer(text, 1, NTFY_URGENT_PRIORITY, priority, error) == 0)
		return 0;
	return usage_error(error,
			   "a priority is 1 to 5, or min, low, default, high, max or urgent");
}

#define NAMES(...) ((const char *const[]){ __VA_ARGS__, NULL })

static int show_ntfy(const struct request *request, const char *topic, struct message message,
		     struct action_sink *sink, json_t **reply, struct error *error)
{
	struct buffer decoded[3] = { { 0 } };
	uint64_t now_ms = clock_wall_ms();
	int64_t priority;
	char id[24];
	int result = -1;

	if (find_option(request, NAMES("X-Message", "Message", "m"), &message.text, &decoded[0],
			error) == 0 &&
	    find_option(request, NAMES("X-Title", "Title", "t"), &message.title, &decoded[1],
			error) == 0 &&
	    find_option(request, NAMES("X-Priority", "Priority", "prio", "p"), &message.priority,
			&decoded[2], error) == 0 &&
	    read_ntfy_priority(message.priority, &priority, error) == 0) {
		/* As ntfy itself answers a post that has no message. */
		if (!is_set(message.text))
			message.text = "triggered";
		result = show(request, &message, priority == NTFY_URGENT_PRIORITY, sink, error);
	}
	snprintf(id, sizeof(id), "%012" PRIx64, now_ms);
	if (result == 0)
		*reply =
			json_pack("{ss sI ss ss ss}", "id", id, "time", (json_int_t)(now_ms / 1000),
				  "event", "message", "topic", topic, "message", message.text);
	for (size_t i = 0; i < ARRAY_SIZE(decoded); i++)
		buffer_finish(&decoded[i]);
	return result;
}

static int translate_ntfy(const struct request *request, struct action_sink *sink, json_t **reply,
			  struct error *error)
{
	struct buffer text = { 0 };
	json_t *json = NULL;
	int result = -1;

	if (request->path[0]) {
		if (decode_text(request->body,
				decode_size_without_padding(request->body, request->size), NULL,
				&text, error) < 0)
			error_format_context(error, "send the message as UTF-8");
		else
			result = show_ntfy(request, request->path,
					   (struct message){ .text = (const char *)text.data },
					   sink, reply, error);
	} else if ((json = request_load_json(request, error))) {
		const char *topic = json_text_of(json_object_get(json, "topic"));
		struct message message = message_of_json(json);

		if (!is_set(topic))
			result = usage_error(error, "the member 'topic' is missing");
		else if (!message.text && json_object_get(json, "message"))
			result = usage_error(error, "the member 'message' must be a string");
		else
			result = show_ntfy(request, topic, message, sink, reply, error);
	}
	buffer_finish(&text);
	json_decref(json);
	return result;
}

static json_t *ntfy_refusal(unsigned int status, const char *cause)
{
	return json_pack("{si si ss}", "code", status * 100 + 1, "http", status, "error", cause);
}

const struct route ntfy_route = { .methods = "POST, PUT",
				  .max_body = MAX_BODY,
				  .translate = translate_ntfy,
				  .refusal = ntfy_refusal };

static const char *find_in_form(const struct request *request, const char *name)
{
	const char *text = pairs_find(&request->form, name);

	return text ? text : pairs_find(&request->query, name);
}

static int show_gotify(const struct request *request, struct message message,
		       struct action_sink *sink, json_t **reply, struct error *error)
{
	time_t now = time(NULL);
	int64_t priority = 0;
	char date[32];
	struct tm utc;

	if (!is_set(message.text))
		return usage_error(error, "'message' is missing; send it in JSON or in a form");
	if (is_set(message.priority) &&
	    number_parse_integer(message.priority, INT32_MIN, INT32_MAX, &priority, error) < 0)
		return error_context(error, "priority");
	if (show(request, &message, priority >= GOTIFY_URGENT_PRIORITY, sink, error) < 0)
		return -1;
	strftime(date, sizeof(date), "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &utc));
	*reply = json_pack("{si si ss ss sI ss}", "id", 1, "appid", 1, "message", message.text,
			   "title", message.title ? message.title : "", "priority",
			   (json_int_t)priority, "date", date);
	return 0;
}

static int translate_gotify(const struct request *request, struct action_sink *sink, json_t **reply,
			    struct error *error)
{
	struct message of_form = { find_in_form(request, "message"), find_in_form(request, "title"),
				   find_in_form(request, "priority") };
	json_t *json;
	int result;

	if (request->form.count || !request->size)
		return show_gotify(request, of_form, sink, reply, error);
	json = request_load_json(request, error);
	result = json ? show_gotify(request, message_of_json(json), sink, reply, error) : -1;
	json_decref(json);
	return result;
}

static json_t *gotify_refusal(unsigned int status, const char *cause)
{
	return json_pack("{ss si ss}", "error", cause, "errorCode", status, "errorDescription",
			 cause);
}

const struct route gotify_route = { .methods = "POST",
				    .max_body = MAX_BODY,
				    .takes_forms = true,
				    .translate = translate_gotify,
				    .refusal = gotify_refusal };
