#include "clients/lcdproc/lines.h"

#include <string.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/*
 * Any web page can make a browser post commands to a loopback port. No command has capitals, so the
 * method gives that away, even where the rest of the request line is too long to be read.
 */
static bool opens_like_http(const char *line)
{
	size_t capitals = strspn(line, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");

	return capitals >= 3 && line[capitals] == ' ';
}

static enum line end_line(struct lines *lines, enum line result)
{
	size_t size = lines->size, mark = strlen(BYTE_ORDER_MARK);

	lines->text[size] = '\0';
	lines->size = 0;
	if (lines->past_first)
		return result;
	lines->past_first = true;
	if (strncmp(lines->text, BYTE_ORDER_MARK, mark) == 0)
		memmove(lines->text, lines->text + mark, size - mark + 1);
	return opens_like_http(lines->text) ? LINE_HTTP : result;
}

enum line lines_push(struct lines *lines, char byte)
{
	if (byte == '\n' || byte == '\r' || byte == '\0') {
		lines->overlong = false;
		return lines->size ? end_line(lines, LINE_READY) : LINE_INCOMPLETE;
	}
	if (lines->overlong)
		return LINE_INCOMPLETE;
	if (lines->size == LINE_MAX_BYTES) {
		lines->overlong = true;
		return end_line(lines, LINE_TOO_LONG);
	}
	lines->text[lines->size++] = byte;
	return LINE_INCOMPLETE;
}

static char unescape(char letter)
{
	switch (letter) {
	case 'n':
		return '\n';
	case 'r':
		return '\r';
	case 't':
		return '\t';
	default:
		return letter;
	}
}

/* Unquotes the word at `in` where it stands. Returns what follows it, or NULL if it has no end. */
static char *take_word(char *in)
{
	char *out = in;
	char closing = '\0';

	while (*in) {
		char byte = *in++;

		if (byte == '\\') {
			if (!*in)
				return NULL;
			*out++ = unescape(*in++);
		} else if (closing ? byte == closing : byte == ' ' || byte == '\t') {
			closing = '\0';
			break;
		} else if (!closing && (byte == '"' || byte == '{')) {
			closing = byte == '"' ? '"' : '}';
		} else {
			*out++ = byte;
		}
	}
	*out = '\0';
	return closing ? NULL : in;
}

int line_split(char *line, char *words[LINE_MAX_WORDS])
{
	for (int count = 0;; count++) {
		line += strspn(line, " \t");
		if (!*line)
			return count;
		if (count == LINE_MAX_WORDS)
			return -1;
		words[count] = line;
		line = take_word(line);
		if (!line)
			return -1;
	}
}
