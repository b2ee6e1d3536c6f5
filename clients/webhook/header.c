#include "clients/webhook/header.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/actions/base64.h"
#include "common/text/decode.h"

struct encoded_word {
	char charset[32], encoding;
	const char *start, *end;
};

static bool find_word(const char *at, struct encoded_word *word)
{
	int head = 0;

	if (sscanf(at, "=?%31[^? ]?%c?%n", word->charset, &word->encoding, &head) < 2 || !head)
		return false;
	word->encoding = (char)toupper((unsigned char)word->encoding);
	word->start = at + head;
	word->end = strstr(word->start, "?=");
	return word->end && (word->encoding == 'B' || word->encoding == 'Q');
}

/* In place. Returns the new size. */
static size_t unquote(char *text)
{
	char *out = text;

	for (const char *at = text; *at; at++) {
		if (*at == '=' && isxdigit((unsigned char)at[1]) &&
		    isxdigit((unsigned char)at[2])) {
			*out++ = (char)strtol((char[]){ at[1], at[2], '\0' }, NULL, 16);
			at += 2;
		} else {
			*out++ = *at == '_' ? ' ' : *at;
		}
	}
	return (size_t)(out - text);
}

static int decode_word(const struct encoded_word *word, struct buffer *out, struct error *error)
{
	char *text = strndup(word->start, (size_t)(word->end - word->start));
	struct buffer bytes = { 0 };
	int result;

	if (!text)
		result = error_set(error, "out of memory");
	else if (word->encoding == 'Q')
		result = decode_text(text, unquote(text), word->charset, out, error);
	else if ((result = base64_decode(text, &bytes, error)) == 0 && bytes.size)
		result = decode_text(bytes.data, bytes.size, word->charset, out, error);
	buffer_finish(&bytes);
	free(text);
	return result < 0 ? -1 : 0;
}

int header_decode(const char *value, struct buffer *out, struct error *error)
{
	struct encoded_word word;
	bool complete = true;

	while (*value && complete) {
		if (!find_word(value, &word)) {
			complete = buffer_append(out, value++, 1);
			continue;
		}
		if (decode_word(&word, out, error) < 0)
			return -1;
		value = word.end + 2;
		/* Space between two encoded words is not part of the text. */
		if (find_word(value + strspn(value, " \t"), &word))
			value += strspn(value, " \t");
	}
	return complete && buffer_append(out, "", 1) ? 0 : error_set(error, "out of memory");
}
