#include "clients/sources/keys.h"

#include <string.h>
#include <strings.h>

#include "common/text/printable.h"
#include "common/text/similar.h"
#include "common/value/number.h"

#define MIN_TIME_MS 100
#define MAX_TIME_MS (7 * 24 * 3600 * 1000)

#define SYSTEM (1u << SOURCE_SYSTEM)
#define COMMAND (1u << SOURCE_COMMAND)
#define LOCAL_FILE (1u << SOURCE_FILE)
#define URL (1u << SOURCE_URL)
#define CHECK (1u << SOURCE_CHECK)
#define TOPIC (1u << SOURCE_TOPIC)
#define STREAM (TOPIC << 1)
#define DOCUMENTS (COMMAND | LOCAL_FILE | URL | TOPIC)
#define FETCHED (SYSTEM | COMMAND | LOCAL_FILE | URL | CHECK)

struct key;

/* `text` is empty only for a field, and lasts as long as the source. */
typedef int key_reader(struct source *source, const struct key *key, char *text,
		       struct error *error);

struct key {
	const char *name;
	enum ini_kind syntax;
	/* The kinds of source that it goes with. */
	unsigned int kinds;
	key_reader *read;
	size_t field;
	/* An enum source_kind or an enum pick_kind. */
	int choice;
};

static void *get_field(struct source *source, const struct key *key)
{
	return (char *)source + key->field;
}

static int read_string(struct source *source, const struct key *key, char *text,
		       struct error *error)
{
	(void)error;
	*(const char **)get_field(source, key) = text;
	return 0;
}

/* A service has another home than the user who writes the file. */
static int read_path(struct source *source, const struct key *key, char *text, struct error *error)
{
	char **path = source->paths[0] ? &source->paths[1] : &source->paths[0];

	if (*text == '~')
		return error_set(error, "write the whole path in place of ~");
	if (*text == '/')
		return read_string(source, key, text, error);
	if (*path)
		return error_set(error, "it does not go with the keys above it");
	if (asprintf(path, "%s/%s", source->folder, text) < 0) {
		*path = NULL;
		return error_set(error, "out of memory");
	}
	return read_string(source, key, *path, error);
}

static int read_source(struct source *source, const struct key *key, char *text,
		       struct error *error)
{
	if (source->text)
		return error_set(error, "[%s] has a source already; start a new section",
				 source->name);
	source->kind = key->choice;
	if (source->kind == SOURCE_FILE)
		return read_path(source, key, text, error);
	/* No error quotes a URL, which may hold a password. */
	if (source->kind == SOURCE_URL && strncasecmp(text, "http://", 7) != 0 &&
	    strncasecmp(text, "https://", 8) != 0)
		return error_set(error, "it must start with http:// or https://");
	if (source->kind == SOURCE_URL && strpbrk(text, " \t"))
		return error_set(error, "it has a space; write %%20 in its place");
	return read_string(source, key, text, error);
}

static int read_pick(struct source *source, const struct key *key, char *text, struct error *error)
{
	struct pick *pick = get_field(source, key);

	if (pick->kind != PICK_ALL)
		return error_set(error, "give only one of field, match and metric");
	return pick_init(pick, key->choice, text, error);
}

static int read_switch(struct source *source, const struct key *key, char *text,
		       struct error *error)
{
	int on = ini_switch(text);

	if (on < 0)
		return error_set(error, "'%.40s' is not yes or no", text);
	*(bool *)get_field(source, key) = on;
	return 0;
}

static int read_time(struct source *source, const struct key *key, char *text, struct error *error)
{
	uint32_t *ms = get_field(source, key);

	if (number_parse_duration(text, ms, error) < 0)
		return -1;
	if (*ms < MIN_TIME_MS || *ms > MAX_TIME_MS)
		return error_set(error, "it must be from 100ms to 7d");
	return 0;
}

static int read_header(struct source *source, const struct key *key, char *text,
		       struct error *error)
{
	size_t count = 0, name_size = strcspn(text, ": \t");

	(void)key;
	if (!name_size || text[name_size] != ':' || !printable_check(text, strlen(text)))
		return error_set(error, "expected NAME: VALUE");
	while (count < SOURCE_MAX_HEADERS && source->headers[count])
		count++;
	if (count == SOURCE_MAX_HEADERS)
		return error_set(error, "a section has at most %d", SOURCE_MAX_HEADERS);
	source->headers[count] = text;
	return 0;
}

static int read_where(struct source *source, const struct key *key, char *text, struct error *error)
{
	char *value = strchr(text, '=');
	size_t size;

	(void)key;
	if (!value || value == text || value[1] == '=' || strchr("!<>", value[-1]))
		return error_set(error, "'%.80s' is not FIELD=VALUE", text);
	*value = '\0';
	value = printable_trim(value + 1);
	size = strlen(value);
	if (size >= 2 && strchr("\"'", *value) && value[size - 1] == *value) {
		value[size - 1] = '\0';
		value++;
	}
	source->where_value = value;
	return pick_init(&source->where, PICK_FIELD, printable_trim(text), error);
}

#define FIELD(name) .field = offsetof(struct source, name)

/* The first rows are in the order of enum source_kind. */
static const struct key keys[] = {
	{ "system", INI_TEXT, SYSTEM, read_source, FIELD(text), SOURCE_SYSTEM },
	{ "command", INI_COMMAND, COMMAND, read_source, FIELD(text), SOURCE_COMMAND },
	{ "file", INI_NAME, LOCAL_FILE, read_source, FIELD(text), SOURCE_FILE },
	{ "url", INI_TEXT, URL, read_source, FIELD(text), SOURCE_URL },
	{ "check", INI_COMMAND, CHECK, read_source, FIELD(text), SOURCE_CHECK },
	{ "topic", INI_TEXT, TOPIC, read_source, FIELD(text), SOURCE_TOPIC },
	{ "field", INI_TEXT, DOCUMENTS | CHECK, read_pick, FIELD(pick), PICK_FIELD },
	{ "match", INI_PATTERN, DOCUMENTS | CHECK, read_pick, FIELD(pick), PICK_MATCH },
	{ "metric", INI_TEXT, DOCUMENTS, read_pick, FIELD(pick), PICK_METRIC },
	{ "max_field", INI_TEXT, DOCUMENTS, read_pick, FIELD(max_pick), PICK_FIELD },
	{ "max_match", INI_PATTERN, DOCUMENTS, read_pick, FIELD(max_pick), PICK_MATCH },
	{ "max_metric", INI_TEXT, DOCUMENTS, read_pick, FIELD(max_pick), PICK_METRIC },
	{ "rate", INI_WORD, DOCUMENTS | CHECK, read_switch, FIELD(rate) },
	{ "every", INI_WORD, FETCHED, read_time, FIELD(every_ms) },
	{ "timeout", INI_WORD, FETCHED, read_time, FIELD(timeout_ms) },
	{ "stream", INI_WORD, COMMAND, read_switch, FIELD(stream) },
	{ "header", INI_TEXT, URL, read_header, FIELD(headers) },
	{ "secret_file", INI_NAME, URL, read_path, FIELD(secret_file) },
	{ "ca_file", INI_NAME, URL, read_path, FIELD(ca_file) },
	{ "where", INI_TEXT, TOPIC | STREAM, read_where, FIELD(where) },
	{ "availability", INI_TEXT, TOPIC, read_string, FIELD(availability) },
	{ "time_field", INI_TEXT, TOPIC, read_pick, FIELD(time_field), PICK_FIELD },
};

_Static_assert(ARRAY_SIZE(keys) <= KEYS_MAX, "struct key_lines has no room for a key");

static const uint8_t put_options[] = { OPTIONS_OF_PUT, OPTION_COUNT };
/* In these, # and ; may be a part of the value. */
static const uint8_t text_options[] = { OPTION_LABEL, OPTION_UNIT, OPTION_WORDS, OPTION_SCREEN,
					OPTION_COUNT };

static void compare(const char *wanted, const char *name, const char **best, size_t *least)
{
	size_t distance = similar_distance(wanted, name);

	if (distance < *least) {
		*least = distance;
		*best = name;
	}
}

static int refuse_key(const struct ini_line *line, struct error *error)
{
	const char *best = NULL;
	size_t least = strlen(line->key) > 4 ? 3 : 2;

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		compare(line->key, keys[i].name, &best, &least);
	for (const uint8_t *id = put_options; *id != OPTION_COUNT; id++)
		compare(line->key, option_table[*id].name, &best, &least);
	if (best)
		return error_set(error, "there is no key '%.40s'; did you mean %s?", line->key,
				 best);
	return error_set(error, "there is no key '%.40s'; triplane-collect(1) lists the keys",
			 line->key);
}

static int note_line(int *number, const struct ini_line *line, struct error *error)
{
	if (*number)
		return error_set(error, "%s is on line %d already", line->key, *number);
	*number = line->number;
	return 0;
}

/* An option of "triplane put". An empty one is unset, but an empty label hides the label. */
static int read_option(struct source *source, struct key_lines *lines, struct ini_line *line,
		       struct error *error)
{
	const uint8_t *id = put_options;
	const char *text;

	while (*id != OPTION_COUNT && !ini_has_key(line, option_table[*id].name))
		id++;
	if (*id == OPTION_COUNT)
		return refuse_key(line, error);
	if (note_line(&lines->options[*id], line, error) < 0)
		return -1;
	text = ini_value(line, option_listed(text_options, *id) ? INI_TEXT : INI_WORD, error);
	if (!text)
		return error_context(error, "%s", line->key);
	return action_set(&source->put, option_table[*id].name,
			  *text || *id == OPTION_LABEL ? text : NULL, error);
}

int keys_read(struct source *source, struct key_lines *lines, struct ini_line *line,
	      struct error *error)
{
	const struct key *key = keys;
	char *text;

	while (key < keys + ARRAY_SIZE(keys) && !ini_has_key(line, key->name))
		key++;
	if (key == keys + ARRAY_SIZE(keys))
		return read_option(source, lines, line, error);
	if (key->read == read_header)
		lines->keys[key - keys] = 0;
	if (note_line(&lines->keys[key - keys], line, error) < 0)
		return -1;
	text = ini_value(line, key->syntax, error);
	if (text && !*text && !ini_has_key(line, "field"))
		return error_set(error, "%s has no value", key->name);
	if (!text || key->read(source, key, text, error) < 0)
		return error_context(error, "%s", key->name);
	return 0;
}

static bool has_secret_mark(const struct source *source)
{
	for (size_t i = 0; i < SOURCE_MAX_HEADERS && source->headers[i]; i++)
		if (strstr(source->headers[i], SOURCE_SECRET_MARK))
			return true;
	return source->kind == SOURCE_URL && strstr(source->text, SOURCE_SECRET_MARK);
}

static int complete_maximum(struct source *source, struct error *error)
{
	const struct options *options = &source->put.options;

	if (source->max_pick.kind == PICK_ALL)
		return 0;
	if (source->pick.kind == PICK_ALL)
		return error_set(error, "it picks a maximum, so it needs a field, match or metric");
	if (options_has(options, OPTION_MAX))
		return error_set(error, "it has a max, and picks one too; remove one of them");
	if (options_has(options, OPTION_AS))
		return 0;
	return action_set(&source->put, "as", options_has(options, OPTION_SPAN) ? "graph" : "bar",
			  error);
}

static int complete_source(struct source *source, struct error *error)
{
	if (!source->secret_file && has_secret_mark(source))
		return error_set(error, "it has " SOURCE_SECRET_MARK ", but no secret_file");
	if (source->secret_file && !has_secret_mark(source) &&
	    read_header(source, NULL, "Authorization: Bearer " SOURCE_SECRET_MARK, error) < 0)
		return error_context(error, "header");
	if (complete_maximum(source, error) < 0)
		return -1;
	return action_check(&source->put, error);
}

int keys_complete(struct source *source, const struct key_lines *lines, int *line,
		  struct error *error)
{
	unsigned int kinds = 1u << source->kind | (source->stream ? STREAM : 0);

	*line = source->line;
	if (!source->text)
		return error_set(
			error, "[%s] has no source; add system, command, file, url, check or topic",
			source->name);
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (lines->keys[i] && !(keys[i].kinds & kinds)) {
			*line = lines->keys[i];
			return error_set(error, "%s does not go with %s%s", keys[i].name,
					 keys[source->kind].name,
					 keys[i].kinds & STREAM && kinds & COMMAND
						 ? ", unless it has stream = yes"
						 : "");
		}
	}
	return complete_source(source, error) < 0 ? error_context(error, "[%s]", source->name) : 0;
}
