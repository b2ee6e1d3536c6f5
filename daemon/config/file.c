#include "daemon/config/file.h"

#include <ini.h>
#include <stdio.h>
#include <string.h>

#include "common/printable.h"
#include "daemon/config/store.h"
#include "daemon/config/values.h"

/*
 * inih cuts a long line in two, joins an indented line to the one before, and knows nothing of
 * quotes. So it is handed each line trimmed, and the value is held back for the handler.
 */
struct reader {
	struct config *config;
	char *rest, *value;
	int line;
	bool failed;
	struct error *error;
};

static bool is_blank_or_comment(const char *text)
{
	return strchr("#;", text[strspn(text, " \t")]);
}

static int check_heading(const char *line, struct error *error)
{
	const char *end = strchr(line, ']');

	if (!end || !is_blank_or_comment(end + 1) || strcspn(line, "#;") < (size_t)(end - line))
		return error_set(error, "expected a [section] on a line of its own");
	return 0;
}

static int hold_value_back(struct reader *reader, char *line)
{
	char *separator = line + strcspn(line, "=:#;"), shown[64];

	if (*separator != '=' && *separator != ':')
		return error_set(reader->error, "expected KEY = VALUE, not '%s'",
				 printable_copy(shown, sizeof(shown), line));
	reader->value = separator + 1;
	*separator = '\0';
	return 0;
}

static int prepare_line(struct reader *reader, char *line, char *out, size_t size)
{
	int length;

	if (is_blank_or_comment(line)) {
		length = snprintf(out, size, "\n");
	} else if (line[0] == '[') {
		if (check_heading(line, reader->error) < 0)
			return -1;
		*strchr(line, ']') = '\0';
		length = snprintf(out, size, "[%s]\n", value_trim(line + 1));
	} else {
		if (hold_value_back(reader, line) < 0)
			return -1;
		length = snprintf(out, size, "%s=\n", value_trim(line));
	}
	return (size_t)length < size ? 0 : error_set(reader->error, "the name is too long");
}

static char *read_line(char *out, int size, void *context)
{
	struct reader *reader = context;

	if (reader->failed || !reader->rest)
		return NULL;
	reader->line++;
	reader->failed = prepare_line(reader, value_trim(strsep(&reader->rest, "\n")), out,
				      (size_t)size) < 0;
	return reader->failed ? NULL : out;
}

static int remove_quotes(char *text, struct assignment *assignment, struct error *error)
{
	char *end = strchr(text + 1, text[0]);

	if (!end || !is_blank_or_comment(end + 1))
		return error_set(error, "quotes must go around the whole value");
	*end = '\0';
	assignment->text = text + 1;
	return 0;
}

/* A name or a path may hold # or ; itself, so there a comment has space on both sides. */
static int remove_comment(char *text, struct assignment *assignment, struct error *error)
{
	char *mark = text + strcspn(text, "#;");

	if (*mark && assignment->setting->type->is_text &&
	    ((mark > text && !strchr(" \t", mark[-1])) || !strchr(" \t", mark[1])))
		return error_set(error,
				 "'%c' may or may not start a comment; put spaces around it if it "
				 "does, or else quotes around the value",
				 *mark);
	*mark = '\0';
	assignment->text = value_trim(text);
	return 0;
}

static int find_value(char *text, struct assignment *assignment, struct error *error)
{
	if (strncmp(text, "“", 3) == 0 || strncmp(text, "‘", 3) == 0)
		return error_set(error, "these quotes are a word processor's; use plain ones");
	if (text[0] == '"' || text[0] == '\'')
		return remove_quotes(text, assignment, error);
	return remove_comment(text, assignment, error);
}

static int assign(struct reader *reader, const char *section, const char *key)
{
	struct error *error = reader->error;
	struct assignment assignment = { .origin = reader->line };
	char name[256];

	/* A full name means the same in any section, so lines can be pasted from the manual. */
	if (strchr(key, '.') || !*section)
		snprintf(name, sizeof(name), "%s", key);
	else
		snprintf(name, sizeof(name), "%s.%s", section, key);
	assignment.setting = setting_find(name, error);
	if (!assignment.setting)
		return -1;
	if (find_value(value_trim(reader->value), &assignment, error) < 0)
		return error_context(error, "%s", assignment.setting->name);
	return store_assign(reader->config, &assignment, error);
}

static int handle_key(void *context, const char *section, const char *key, const char *empty)
{
	struct reader *reader = context;

	(void)empty;
	reader->failed = assign(reader, section, key) < 0;
	return !reader->failed;
}

int config_file_apply(struct config *config, char *text, struct error *error)
{
	struct reader reader = { .config = config, .rest = text, .error = error };
	int bad_line = ini_parse_stream(read_line, &reader, handle_key, &reader);

	if (reader.failed)
		return error_context(error, "%s:%d", config->path, reader.line);
	if (bad_line)
		return error_set(error, "%s:%d: expected KEY = VALUE", config->path, bad_line);
	return 0;
}
