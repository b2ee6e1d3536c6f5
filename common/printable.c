#include "common/printable.h"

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

bool printable_check(const char *text, size_t size)
{
	for (size_t at = 0, length; at < size; at += length) {
		length = printable_length(text + at, size - at);
		if (!length)
			return false;
	}
	return true;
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
