#include "common/settings/ini.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "common/text/decode.h"
#include "common/text/printable.h"

enum {
	MAX_FILE_SIZE = 256 * 1024
};

static bool is_one_of(char c, const char *set)
{
	return c && strchr(set, c);
}

static bool stands_alone(const char *mark)
{
	return isblank((unsigned char)mark[-1]) && (!mark[1] || isblank((unsigned char)mark[1]));
}

/* Whether the value may end at `at`, which follows a closing quote or bracket and any spaces. */
static bool ends_value(const char *at, enum ini_kind kind)
{
	if (!is_one_of(*at, "#;"))
		return !*at;
	if (kind == INI_TEXT)
		return stands_alone(at) || (*at == '#' && isblank((unsigned char)at[-1]) &&
					    !isdigit((unsigned char)at[1]));
	return kind < INI_TEXT || (*at == '#' && stands_alone(at));
}

/* The quotes of keyboards and of word processors, if `text` starts with one. */
static const char *const *find_quotes(const char *text)
{
	static const char *const pairs[][2] = {
		{ "\"", "\"" }, { "'", "'" }, { "“", "”" },
		{ "‘", "’" },	{ "„", "“" }, { "”", "”" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		if (strncmp(text, pairs[i][0], strlen(pairs[i][0])) == 0)
			return pairs[i];
	return NULL;
}

/* A single quote before a letter is an apostrophe. */
static char *find_closing(char *text, const char *quote)
{
	bool single = strcmp(quote, "'") == 0 || strcmp(quote, "’") == 0;
	char *end = strstr(text, quote);

	while (end && single && isalpha((unsigned char)end[strlen(quote)]))
		end = strstr(end + 1, quote);
	return end;
}

/* Returns 1 if the mark, in a value without quotes that begins at `start`, starts a comment. */
static int is_comment(const char *start, const char *mark, enum ini_kind kind, struct error *error)
{
	bool alone = stands_alone(mark), first = mark == start;

	if (kind == INI_COMMAND)
		return first;
	if (kind == INI_WORD || (kind == INI_NAME && first && strchr(" \t", mark[1])))
		return 1;
	if (kind == INI_NAME && !alone)
		return error_set(error,
				 "'%c' may or may not start a comment; put spaces around it if it "
				 "does, or else quotes around the value",
				 *mark);
	if (kind == INI_PATTERN && alone && mark[-1] == ' ' && !isblank((unsigned char)mark[-2]))
		return error_set(error,
				 "'%c' may or may not start a comment; put quotes around the value",
				 *mark);
	return alone;
}

/* Ends the item at `end`. A separator, a comment or nothing is at `next`. */
static void cut(struct ini_line *line, char *end, char *next, const char *separators)
{
	line->separator = is_one_of(*next, separators) ? *next : '\0';
	line->rest = line->separator ? next + 1 : end;
	*end = '\0';
}

char *ini_item(struct ini_line *line, enum ini_kind kind, const char *separators,
	       struct error *error)
{
	char *start = printable_skip_spaces(line->rest), *at;
	const char *const *quotes = find_quotes(start);
	bool quoted = false;
	int comment = 0;

	if (quotes) {
		char *inside = start + strlen(quotes[0]), *end = find_closing(inside, quotes[1]);

		at = end ? printable_skip_spaces(end + strlen(quotes[1])) : NULL;
		if (at && (ends_value(at, kind) || is_one_of(*at, separators))) {
			cut(line, end, at, separators);
			return inside;
		}
		/* Text, and a later item of a list of names, may start with a quote of its own. */
		if (kind < INI_TEXT ? !line->separator : *separators && *start == '"') {
			error_format(error, 0, "quotes must go around the whole %s",
				     *separators ? "item, with a comma before the next" : "value");
			return NULL;
		}
	}
	for (at = start; *at && !is_one_of(*at, separators); at++) {
		/* A quote with no partner, as for inches, hides no comment. */
		if (kind >= INI_TEXT && *at == '"')
			quoted = !quoted && strchr(at + 1, '"');
		if (!quoted && is_one_of(*at, "#;"))
			comment = is_comment(start, at, kind, error);
		if (comment)
			break;
	}
	cut(line, at, at, separators);
	return comment < 0 ? NULL : printable_trim(start);
}

char *ini_value(struct ini_line *line, enum ini_kind kind, struct error *error)
{
	return ini_item(line, kind, "", error);
}

static int plain(char c)
{
	return c == '-' ? '_' : tolower((unsigned char)c);
}

bool ini_has_key(const struct ini_line *line, const char *key)
{
	for (const char *own = line->key; own && plain(*own) == plain(*key); own++, key++)
		if (!*key)
			return true;
	return false;
}

int ini_switch(const char *text)
{
	static const char *const words[] = { "no", "yes", "off", "on", "false", "true", "0", "1" };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (strcasecmp(text, words[i]) == 0)
			return (int)(i % 2);
	return -1;
}

/* A name may hold brackets of its own. */
static char *find_section_end(char *text)
{
	char *end = NULL;
	int depth = 0;

	for (char *at = text; *at && (!end || depth > 0); at++) {
		depth += (*at == '[') - (*at == ']');
		if (*at == ']' && ends_value(printable_skip_spaces(at + 1), INI_WORD))
			end = at;
	}
	return end;
}

static int read_section(struct ini_line *line, char *text, struct error *error)
{
	char *end = find_section_end(text);
	const char *const *quotes;

	if (!end)
		return error_set(error, "expected a [section] on a line of its own");
	*end = '\0';
	text = printable_trim(text + 1);
	quotes = find_quotes(text);
	end = quotes ? find_closing(text + strlen(quotes[0]), quotes[1]) : NULL;
	if (end && strcmp(end, quotes[1]) == 0) {
		*end = '\0';
		text += strlen(quotes[0]);
	}
	*line = (struct ini_line){ .number = line->number, .section = text };
	return 0;
}

static int read_key(struct ini_line *line, char *text, struct error *error)
{
	char *separator = text + strcspn(text, "=:#;"), shown[64];

	if (!is_one_of(*separator, "=:"))
		return error_set(error, "expected KEY = VALUE, not '%s'",
				 printable_copy(shown, sizeof(shown), text));
	*separator = '\0';
	line->key = printable_trim(text);
	line->rest = separator + 1;
	return 0;
}

/* `result` is that of decoding `text`. */
static int read_lines(const struct ini_file *file, int result, struct buffer *text,
		      struct error *error)
{
	struct ini_line line = { .section = "" };
	struct error cause;

	if (result == DECODE_INVALID) {
		cause = *error;
		error_format(error, 0, "%.400s; save the file as UTF-8", cause.text);
	}
	for (char *rest = (char *)text->data; rest && result == 0;) {
		char *start = printable_trim(strsep(&rest, "\n"));

		line.number++;
		if (ends_value(start, INI_WORD))
			continue;
		if ((*start == '[' ? read_section : read_key)(&line, start, error) == 0 &&
		    file->take(file->data, &line, error) == 0)
			continue;
		if (file->terse)
			return error_context(error, "%s:%d", file->path, line.number);
		result = error_context(error, "line %d", line.number);
	}
	if (result < 0)
		return file->path ? error_context(error, "%s", file->path) : -1;
	return 0;
}

int ini_parse(const struct ini_file *file, const void *data, size_t size, struct buffer *text,
	      struct error *error)
{
	return read_lines(file, decode_text(data, size, NULL, text, error), text, error);
}

int ini_load(const struct ini_file *file, struct buffer *text, struct error *error)
{
	int fd = open(file->path, O_RDONLY | O_CLOEXEC), result;

	if (fd < 0 && file->optional && errno == ENOENT)
		return 0;
	if (fd < 0)
		return error_set(error, "cannot open %s: %s", file->path, strerror(errno));
	result = decode_fd(fd, MAX_FILE_SIZE, NULL, text, error);
	close(fd);
	return read_lines(file, result, text, error);
}
