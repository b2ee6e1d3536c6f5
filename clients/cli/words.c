/* Quotes, escapes and comments in a line of a batch. */
#include "clients/cli/words.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\r\n"

void words_finish(struct words *words)
{
	free(words->items);
	*words = (struct words){ 0 };
}

static int append(struct words *words, char *word, struct error *error)
{
	if (words->count == words->capacity) {
		int capacity = MAX(16, words->capacity * 2);
		char **items = reallocarray(words->items, capacity, sizeof(*items));

		if (!items)
			return error_set(error, "out of memory");
		words->items = items;
		words->capacity = capacity;
	}
	words->items[words->count++] = word;
	return 0;
}

/* What the backslash before *in stands for. In quotes, an unknown escape is left as it is. */
static char unescape(char **in, bool quoted)
{
	char c = **in;

	if (c == '\0' || (quoted && !strchr("nt\"\\", c)))
		return '\\';
	(*in)++;
	if (quoted && c == 'n')
		return '\n';
	return quoted && c == 't' ? '\t' : c;
}

/* Rewrites the word at `in` where it stands. Returns what follows it, or NULL. */
static char *take_word(char *in, struct error *error)
{
	char *out = in;
	char quote = '\0';

	while (*in && (quote || !strchr(BLANKS, *in))) {
		char c = *in++;

		if (c == quote)
			quote = '\0';
		else if (!quote && (c == '"' || c == '\''))
			quote = c;
		else if (c == '\\' && quote != '\'')
			*out++ = unescape(&in, quote);
		else
			*out++ = c;
	}
	if (quote) {
		error_format(error, 0, "a quote (%c) is not closed; write \\%c for the mark itself",
			     quote, quote);
		return NULL;
	}
	if (*in)
		in++;
	*out = '\0';
	return in;
}

int words_split(struct words *words, char *line, struct error *error)
{
	words->count = 0;
	for (;;) {
		line += strspn(line, BLANKS);
		if (*line == '\0' || *line == '#')
			return 0;
		if (append(words, line, error) < 0)
			return -1;
		line = take_word(line, error);
		if (!line)
			return -1;
	}
}
