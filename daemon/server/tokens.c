/* The secrets that let a TCP client in. */
#include "daemon/server/tokens.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/net/token.h"
#include "common/net/token_file.h"
#include "common/text/printable.h"

struct tokens {
	/* Of struct token. */
	struct buffer list;
};

void tokens_destroy(struct tokens *tokens)
{
	if (!tokens)
		return;
	buffer_finish(&tokens->list);
	free(tokens);
}

bool tokens_empty(const struct tokens *tokens)
{
	return tokens->list.size == 0;
}

const char *tokens_name(const struct tokens *tokens, size_t index)
{
	const struct token *all = (void *)tokens->list.data;

	return index < tokens->list.size / sizeof(*all) ? all[index].name : NULL;
}

const struct token *tokens_match(const struct tokens *tokens, const void *secret, size_t size)
{
	const struct token *all = (void *)tokens->list.data, *found = NULL;
	unsigned char padded[TOKEN_MAX] = { 0 };

	memcpy(padded, secret, MIN(size, TOKEN_MAX));
	for (size_t i = 0; i < tokens->list.size / sizeof(*all); i++)
		if (token_is_same(padded, all[i].secret, TOKEN_MAX) && size == all[i].size)
			found = &all[i];
	return found;
}

static bool is_visible_ascii(const char *text)
{
	while (*text > ' ' && *text <= '~')
		text++;
	return !*text;
}

static int parse_line(struct tokens *tokens, char *line, struct error *error)
{
	char *rest;
	const char *first = strtok_r(line, " \t", &rest);
	const char *second = first ? strtok_r(NULL, " \t", &rest) : NULL;
	const char *name = second ? first : "default", *secret = second ? second : first;
	struct token token = { 0 };

	if (!first || first[0] == '#')
		return 0;
	/* Before a comment the token would be taken for a name, and names are shown. */
	if (second && (second[0] == '#' || strtok_r(NULL, " \t", &rest)))
		return error_set(
			error,
			"a line must be TOKEN or NAME TOKEN, with no other spaces; a comment needs a line of its own");
	if (!is_visible_ascii(secret))
		return error_set(
			error,
			"a token must be printable ASCII; look for an invisible character that was pasted with it");
	if (strlen(name) >= sizeof(token.name) || !printable_check(name, strlen(name)))
		return error_set(error, "a token's name must be printable, and at most %zu bytes",
				 sizeof(token.name) - 1);
	token.size = strlen(secret);
	if (token.size < TOKEN_MIN || token.size > TOKEN_MAX)
		return error_set(error,
				 "a token must have from %d to %d characters; make one with "
				 "\"head -c 24 /dev/urandom | base64\"",
				 TOKEN_MIN, TOKEN_MAX);
	if (tokens_match(tokens, secret, token.size))
		return error_set(error, "this token is on an earlier line too");

	/* The name is the owner of kept surfaces, so two tokens share one only if that is meant. */
	const struct token *all = (void *)tokens->list.data;

	for (size_t i = 0; !second && i < tokens->list.size / sizeof(*all); i++)
		if (!strcmp(all[i].name, name))
			return error_set(error, "only one token may go without a name; write "
						"NAME TOKEN");
	snprintf(token.name, sizeof(token.name), "%s", name);
	memcpy(token.secret, secret, token.size);
	return buffer_append(&tokens->list, &token, sizeof(token))
		       ? 0
		       : error_set(error, "out of memory");
}

static int read_file(struct tokens *tokens, const char *path, bool required, struct error *error)
{
	struct buffer text = { 0 };
	int result = token_file_read(path, required, &text, error);
	char *rest = (char *)text.data;

	for (int number = 1; result == 0 && rest; number++)
		if (parse_line(tokens, strsep(&rest, "\n"), error) < 0)
			result = error_context(error, "line %d", number);
	buffer_finish(&text);
	if (result == 0 && required && tokens_empty(tokens))
		return error_set(error, "there is no token in it");
	return result;
}

struct tokens *tokens_load(const char *path, struct error *error)
{
	const char *credentials = getenv("CREDENTIALS_DIRECTORY");
	struct tokens *tokens = calloc(1, sizeof(*tokens));
	char file[PATH_MAX];

	if (!tokens) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	if (!path && !credentials)
		return tokens;
	snprintf(file, sizeof(file), "%s%s", path ? path : credentials, path ? "" : "/tokens");
	if (read_file(tokens, file, path != NULL, error) == 0)
		return tokens;
	error_format_context(error, "the token file %s", file);
	tokens_destroy(tokens);
	return NULL;
}
