#include "clients/sources/pick.h"

#include <stdio.h>
#include <string.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "clients/sources/metric.h"
#include "clients/sources/path.h"

/* They end an expression that would hold up the other readings. */
#define MATCH_MAX_WORK 100000000
#define MATCH_MAX_HEAP_KIB 4096
/* To pass over a byte is 1. */
#define WORK_OF_A_STEP 10

#define REPLACEMENT_CHARACTER "\xef\xbf\xbd"

static int compile(struct pick *pick, struct error *error)
{
	PCRE2_UCHAR cause[128];
	PCRE2_SIZE offset;
	int code;

	pick->expression = pcre2_compile((PCRE2_SPTR)pick->text, PCRE2_ZERO_TERMINATED,
					 PCRE2_UTF | PCRE2_MULTILINE | PCRE2_NEVER_BACKSLASH_C |
						 PCRE2_AUTO_CALLOUT,
					 &code, &offset, NULL);
	if (pick->expression)
		return 0;
	pcre2_get_error_message(code, cause, sizeof(cause));
	return error_set(error, "'%.80s' is not a regular expression: %s", pick->text,
			 (const char *)cause);
}

int pick_init(struct pick *pick, enum pick_kind kind, const char *text, struct error *error)
{
	*pick = (struct pick){ .kind = kind, .text = text };
	if (kind == PICK_METRIC)
		return metric_check_selector(text, error);
	return kind == PICK_MATCH ? compile(pick, error) : 0;
}

void pick_finish(struct pick *pick)
{
	pcre2_code_free(pick->expression);
	*pick = (struct pick){ 0 };
}

static int keep(struct document *document, const char *text, size_t size, struct error *error)
{
	document->picked.size = 0;
	if (!buffer_append(&document->picked, text, size) ||
	    !buffer_append(&document->picked, "", 1))
		return error_set(error, "out of memory");
	return 0;
}

static void name_fields(json_t *parent, const char *problem, struct error *error)
{
	char keys[256] = "";
	const char *key;
	json_t *value;

	json_object_foreach(parent, key, value) {
		size_t used = strlen(keys);

		snprintf(keys + used, sizeof(keys) - used, "%s%s", used ? ", " : "; it has ", key);
	}
	if (json_is_array(parent))
		snprintf(keys, sizeof(keys), "; it has %s",
			 json_array_size(parent) ? "a list, whose first field is 0"
						 : "an empty list");
	error_format(error, 0, "%s%s", problem, keys);
}

static int pick_json(const char *path, struct document *document, struct error *error)
{
	json_t *root = document_get_json(document, error), *parent, *value;
	const char *text;
	char problem[128];

	if (!root)
		return -1;
	value = path ? path_find(root, path, &parent) : root;
	text = json_text_of(value);
	if (text)
		return keep(document, text, strlen(text), error);
	if (value) {
		name_fields(value, "it is not one value, so name a field of it", error);
		return -1;
	}
	snprintf(problem, sizeof(problem), "there is no such field as '%.80s'", path);
	name_fields(parent, problem, error);
	return PICK_ABSENT;
}

/* As upsc, apcaccess, /proc/meminfo and /etc/os-release have them. */
static int pick_line(const char *key, struct document *document, struct error *error)
{
	size_t key_size = strlen(key), size;

	for (const char *line = document_get_text(document); *line; line += strcspn(line, "\n")) {
		const char *value;

		line += strspn(line, " \t\n");
		if (strncmp(line, key, key_size) != 0)
			continue;
		value = line + key_size + strspn(line + key_size, " \t");
		if (*value != ':' && *value != '=')
			continue;
		value += 1 + strspn(value + 1, " \t");
		size = strcspn(value, "\n");
		if (size >= 2 && value[0] == '"' && value[size - 1] == '"')
			return keep(document, value + 1, size - 2, error);
		return keep(document, value, size, error);
	}
	return error_set(error, "not JSON, and no line starts with '%.80s:' or '%.80s='", key, key);
}

static int pick_field(const char *path, struct document *document, struct error *error)
{
	const char *text = document_get_text(document);

	if (!*text)
		return keep(document, "", 0, error);
	if (*text == '{')
		return pick_json(path, document, error);
	/* A file of settings may start with a [section]. */
	if (*text == '[' && document_get_json(document, error))
		return pick_json(path, document, error);
	return pick_line(path, document, error);
}

/* Of alternatives such as (a)|(b), the first group that took part. */
static int keep_group(const struct pick *pick, struct document *document, pcre2_match_data *match,
		      int count, struct error *error)
{
	const PCRE2_SIZE *ends = pcre2_get_ovector_pointer(match);
	uint32_t groups = 0;

	pcre2_pattern_info(pick->expression, PCRE2_INFO_CAPTURECOUNT, &groups);
	for (int group = groups > 0; group < count; group++) {
		PCRE2_SIZE start = ends[2 * group], end = ends[2 * group + 1];

		if (start != PCRE2_UNSET && start <= end)
			return keep(document, (const char *)document->text.data + start,
				    end - start, error);
	}
	return keep(document, "", 0, error);
}

struct effort {
	size_t work, position;
};

/* The library's own limit starts again at each byte, so it does not bound the time of a long text.
 */
static int on_step(pcre2_callout_block *step, void *data)
{
	struct effort *effort = data;
	size_t position = step->current_position;

	effort->work +=
		WORK_OF_A_STEP + MAX(position, effort->position) - MIN(position, effort->position);
	effort->position = position;
	return effort->work > MATCH_MAX_WORK ? PCRE2_ERROR_MATCHLIMIT : 0;
}

static int pick_match(const struct pick *pick, struct document *document, struct error *error)
{
	pcre2_match_data *match = pcre2_match_data_create_from_pattern(pick->expression, NULL);
	pcre2_match_context *limits = pcre2_match_context_create(NULL);
	struct effort effort = { 0 };
	int result = PCRE2_ERROR_NOMEMORY;

	if (match && limits) {
		pcre2_set_callout(limits, on_step, &effort);
		pcre2_set_heap_limit(limits, MATCH_MAX_HEAP_KIB);
		result = pcre2_match(pick->expression, document->text.data, document->text.size, 0,
				     0, match, limits);
	}
	if (result > 0) {
		result = keep_group(pick, document, match, result, error);
	} else if (result == PCRE2_ERROR_NOMATCH) {
		error_format(error, 0, "nothing matches '%.80s'", pick->text);
		result = PICK_ABSENT;
	} else {
		result = error_set(error, "'%.80s' needs too much time or memory; make it simpler",
				   pick->text);
	}
	pcre2_match_context_free(limits);
	pcre2_match_data_free(match);
	return result;
}

static int pick_metric(const char *selector, struct document *document, struct error *error)
{
	const char *number;
	size_t size;
	int found = metric_find(document_get_text(document), selector, &number, &size, error);

	if (found <= 0)
		return found < 0 ? -1 : PICK_ABSENT;
	return keep(document, number, size, error);
}

static int pick_any(const struct pick *pick, struct document *document, struct error *error)
{
	const char *text = document_get_text(document);

	switch (pick->kind) {
	case PICK_FIELD:
		return pick_field(pick->text, document, error);
	case PICK_MATCH:
		return pick_match(pick, document, error);
	case PICK_METRIC:
		return pick_metric(pick->text, document, error);
	case PICK_ALL:
		break;
	}
	if (*text == '{')
		return pick_json(NULL, document, error);
	return keep(document, text, strlen(text), error);
}

int pick_apply(const struct pick *pick, struct document *document, const char **value,
	       struct error *error)
{
	int result = pick_any(pick, document, error);

	if (result < 0)
		return result;
	*value = (const char *)document->picked.data;
	if (document->is_damaged && strstr(*value, REPLACEMENT_CHARACTER))
		return error_set(error, "the value is not UTF-8 text");
	return 0;
}
