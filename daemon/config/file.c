#include "daemon/config/file.h"

#include <stdio.h>
#include <string.h>

#include "common/text/printable.h"
#include "daemon/config/assign.h"
#include "daemon/config/values.h"

static bool is_blank_or_comment(const char *text)
{
	return strchr("#;", text[strspn(text, " \t")]);
}

static int read_heading(char *line, const char **section, struct error *error)
{
	char *end = strchr(line, ']');

	if (!end || !is_blank_or_comment(end + 1) || strcspn(line, "#;") < (size_t)(end - line))
		return error_set(error, "expected a [section] on a line of its own");
	*end = '\0';
	*section = printable_trim(line + 1);
	return 0;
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

	if (*mark && settings_get(assignment->setting).type->is_text &&
	    ((mark > text && !strchr(" \t", mark[-1])) || !strchr(" \t", mark[1])))
		return error_set(error,
				 "'%c' may or may not start a comment; put spaces around it if it "
				 "does, or else quotes around the value",
				 *mark);
	*mark = '\0';
	assignment->text = printable_trim(text);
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

static int assign(struct config *config, const char *section, char *line, int number,
		  struct error *error)
{
	struct assignment assignment = { .origin = number };
	char *separator = line + strcspn(line, "=:#;"), *key, name[256];
	int setting;

	if (*separator != '=' && *separator != ':')
		return error_set(error, "expected KEY = VALUE, not '%s'",
				 printable_copy(name, 64, line));
	*separator = '\0';
	key = printable_trim(line);
	/* A full name means the same in any section, so lines can be pasted from the manual. */
	if (strchr(key, '.') || !*section)
		snprintf(name, sizeof(name), "%s", key);
	else
		snprintf(name, sizeof(name), "%s.%s", section, key);
	setting = settings_find(name, error);
	if (setting < 0)
		return -1;
	assignment.setting = (size_t)setting;
	if (find_value(printable_trim(separator + 1), &assignment, error) < 0)
		return error_context(error, "%s", settings_get(assignment.setting).name);
	return config_assign(config, &assignment, error);
}

int config_file_apply(struct config *config, char *text, struct error *error)
{
	const char *section = "";

	for (int number = 1; text; number++) {
		char *line = printable_trim(strsep(&text, "\n"));
		int result = 0;

		if (line[0] == '[')
			result = read_heading(line, &section, error);
		else if (!is_blank_or_comment(line))
			result = assign(config, section, line, number, error);
		if (result < 0)
			return error_context(error, "%s:%d", config->path, number);
	}
	return 0;
}
