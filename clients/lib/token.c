/* Finds the token of a client that was not given one. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "clients/lib/private.h"
#include "common/net/token_file.h"

/* The last word of the first line that is no comment, so the daemon's own file will do too. */
static void scan(char *text, char token[TOKEN_SIZE])
{
	while (text && !token[0]) {
		char *rest, *word = strtok_r(strsep(&text, "\n"), " \t", &rest);

		if (word && word[0] == '#')
			continue;
		for (; word; word = strtok_r(NULL, " \t", &rest))
			snprintf(token, TOKEN_SIZE, "%s", word);
	}
}

static int read_file(const char *path, bool required, char token[TOKEN_SIZE], struct error *error)
{
	struct buffer text = { 0 };
	int result = token_file_read(path, required, &text, error);

	if (result == 0)
		scan((char *)text.data, token);
	buffer_finish(&text);
	if (result == 0 && required && !token[0])
		return error_set(error, "there is no token in it");
	return result;
}

int token_find(char token[TOKEN_SIZE], struct error *error)
{
	const char *named = secure_getenv("TRIPLANE_TOKEN_FILE");
	const char *credentials = secure_getenv("CREDENTIALS_DIRECTORY");
	char path[PATH_MAX];

	token[0] = '\0';
	if (named && *named) {
		if (read_file(named, true, token, error) < 0)
			return error_context(error, "TRIPLANE_TOKEN_FILE names %s", named);
	} else if (credentials) {
		snprintf(path, sizeof(path), "%s/token", credentials);
		if (read_file(path, false, token, error) < 0)
			return error_context(error, "the credential %s", path);
	}
	return 0;
}
