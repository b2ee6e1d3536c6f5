#include "clients/common/json.h"

#include <string.h>

#include "common/buffer.h"
#include "common/value/number.h"

#define DIGITS "0123456789"
/* What ends a number or a bare word. */
#define DELIMITERS "\"{}[],: \t\r\n"

/* With its quotes. */
static size_t string_size(const char *text)
{
	size_t size = 1;

	while (text[size] && text[size] != '"')
		size += text[size] == '\\' && text[size + 1] ? 2 : 1;
	return size + (text[size] != '\0');
}

static const char *skip_digits(const char *text)
{
	size_t count = strspn(text, DIGITS);

	return count ? text + count : NULL;
}

static bool is_number(const char *token, size_t size)
{
	const char *at = skip_digits(token + (*token == '-'));

	if (at && *at == '.')
		at = skip_digits(at + 1);
	if (at && (*at == 'e' || *at == 'E'))
		at = skip_digits(at + 1 + (at[1] == '+' || at[1] == '-'));
	return at == token + size;
}

static bool means_no_value(const char *token, size_t size)
{
	char word[16] = "";

	if (size >= sizeof(word))
		return false;
	memcpy(word, token, size);
	return strcmp(word, "null") != 0 && number_parse_reading(word).kind == NUMBER_NO_VALUE;
}

static bool append_token(struct buffer *out, const char *token, size_t size)
{
	if (is_number(token, size))
		return buffer_append(out, "\"", 1) && buffer_append(out, token, size) &&
		       buffer_append(out, "\"", 1);
	if (means_no_value(token, size))
		return buffer_append(out, "\"\"", 2);
	return buffer_append(out, token, size);
}

/* Jansson would turn a number into a double, or refuse the whole text for one that is too large. */
static bool quote_numbers(const char *text, struct buffer *out)
{
	bool has_room = true;

	for (size_t size; has_room && *text; text += size) {
		size = strcspn(text, DELIMITERS);
		if (size > 0) {
			has_room = append_token(out, text, size);
		} else {
			size = *text == '"' ? string_size(text) : 1;
			has_room = buffer_append(out, text, size);
		}
	}
	return has_room && buffer_append(out, "", 1);
}

json_t *json_text_load(const char *text, size_t flags, struct error *error)
{
	struct buffer quoted = { 0 };
	json_error_t failure;
	json_t *json = NULL;

	if (!quote_numbers(text, &quoted))
		error_format(error, 0, "out of memory");
	else if (!(json = json_loads((const char *)quoted.data, flags, &failure)))
		error_format(error, 0, "not JSON: line %d: %s", failure.line, failure.text);
	buffer_finish(&quoted);
	return json;
}

const char *json_text_of(const json_t *value)
{
	if (json_is_boolean(value))
		return json_is_true(value) ? "true" : "false";
	return json_is_null(value) ? "" : json_string_value(value);
}
