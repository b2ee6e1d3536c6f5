#include "clients/actions/base64.h"

#include <string.h>

#define SPACE " \t\r\n"

static int digit_value(char digit)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
	const char *found = strchr(digits, digit == '-' ? '+' : digit == '_' ? '/' : digit);

	return found ? (int)(found - digits) : -1;
}

int base64_decode(const char *text, struct buffer *out, struct error *error)
{
	const char *comma = strchr(text, ',');
	uint32_t bits = 0;
	int bit_count = 0;

	if (comma && strncmp(text, "data:", strlen("data:")) == 0)
		text = comma + 1;
	if (!buffer_reserve(out, strlen(text) + 1))
		return error_set(error, "out of memory");
	for (; *text && *text != '='; text++) {
		int value = digit_value(*text);

		if (value < 0 && !strchr(SPACE, *text))
			break;
		if (value < 0)
			continue;
		bits = (bits & 0xff) << 6 | value;
		bit_count += 6;
		if (bit_count >= 8) {
			bit_count -= 8;
			out->data[out->size++] = bits >> bit_count & 0xff;
		}
	}
	if (bit_count == 6 || text[strspn(text, "=" SPACE)])
		return error_set(error, "it is not base64; send the picture itself, not its name");
	return 0;
}
