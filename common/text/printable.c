#include "common/text/printable.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistr.h>

static bool is_control(ucs4_t c)
{
	return c < 0x20 || (c >= 0x7f && c < 0xa0) || (c >= 0x2028 && c <= 0x202e) ||
	       (c >= 0x2066 && c <= 0x2069);
}

/* The length of the first character, or 0 if it is not printable. */
static size_t printable_length(const char *text, size_t size)
{
	ucs4_t c;
	int length = u8_mbtoucr(&c, (const uint8_t *)text, size);

	return length > 0 && !is_control(c) ? (size_t)length : 0;
}

static bool is_separator(char c)
{
	return c == '\n' || c == '\t';
}

static bool check(const char *text, size_t size, bool has_lines)
{
	for (size_t at = 0, length; at < size; at += length) {
		length = has_lines && is_separator(text[at])
				 ? 1
				 : printable_length(text + at, size - at);
		if (!length)
			return false;
	}
	return true;
}

bool printable_check(const char *text, size_t size)
{
	return check(text, size, false);
}

bool printable_check_lines(const char *text, size_t size)
{
	return check(text, size, true);
}

const char *printable_copy(char *out, size_t out_size, const char *text)
{
	const char *end = text + strlen(text);
	size_t used = 0;

	while (text < end) {
		size_t length = printable_length(text, (size_t)(end - text));

		if (used + (length ? length : 4) >= out_size)
			break;
		if (length) {
			memcpy(out + used, text, length);
			used += length;
			text += length;
		} else {
			used += (size_t)snprintf(out + used, 5, "\\x%02x", (uint8_t)*text++);
		}
	}
	out[used] = '\0';
	return out;
}

size_t printable_escape_size(const char *text, bool *finished)
{
	bool is_csi = strncmp(text, "\033[", 2) == 0 || strncmp(text, "\xc2\x9b", 2) == 0;
	const uint8_t *start = (const uint8_t *)text, *at = start + 1 + is_csi;

	*finished = false;
	if (!is_csi && text[0] != '\033')
		return 0;
	if (!is_csi && text[1] && strchr("]PX^_", text[1]))
		return 2 + strcspn(text + 2, "\a\033\n");
	while (*at >= ' ' && *at < (is_csi ? '@' : '0'))
		at++;
	*finished = *at >= ' ' && *at < 0x7f;
	return (size_t)(at - start) + *finished;
}

size_t printable_strip(char *text)
{
	size_t size = 0, line = 0;
	bool returned = false;

	for (const char *at = text; *at;) {
		bool finished;
		size_t skipped = printable_escape_size(at, &finished);
		uint8_t c = (uint8_t)*at;

		if (!skipped && c == 0xc2 && ((uint8_t)at[1] & 0xe0) == 0x80)
			skipped = 2;
		at += skipped ? skipped : 1;
		if (skipped)
			continue;
		if (c == '\b') {
			while (size > line && (text[--size] & 0xc0) == 0x80)
				continue;
		} else if (c == '\r') {
			returned = true;
		} else if (c == '\n' || c == '\t' || (c >= ' ' && c != 0x7f)) {
			if (returned && c != '\n')
				size = line;
			returned = false;
			text[size++] = (char)c;
			if (c == '\n')
				line = size;
		}
	}
	text[size] = '\0';
	return size;
}

/* A tab at the start stays with the lines, since it stands after an empty first column. */
static size_t clean(char *text, bool keeps_lines)
{
	size_t end = printable_strip(text), size = 0;

	for (size_t at = 0, length; at < end; at += length) {
		length = printable_length(text + at, end - at);
		if (text[at] != ' ' && !is_separator(text[at])) {
			memmove(text + size, text + at, length);
			size += length;
		} else if (size > 0 || (keeps_lines && text[at] == '\t')) {
			text[size++] = keeps_lines ? text[at] : ' ';
		}
		length = length ? length : 1;
	}
	while (size > 0 && (text[size - 1] == ' ' || is_separator(text[size - 1])))
		size--;
	text[size] = '\0';
	return size;
}

size_t printable_flatten(char *text)
{
	return clean(text, false);
}

size_t printable_keep_lines(char *text)
{
	return clean(text, true);
}

char *printable_skip_spaces(char *text)
{
	for (;;) {
		ucs4_t c;
		int size = u8_strmbtouc(&c, (const uint8_t *)text);

		if (size <= 0 || (c != ' ' && c != '\t' && c != 0xa0 && c != 0x3000))
			return text;
		text += size;
	}
}

char *printable_trim(char *text)
{
	char *start = printable_skip_spaces(text), *end = start;

	for (char *at = start; *at; at = printable_skip_spaces(at))
		end = ++at;
	*end = '\0';
	return start;
}
