#include "clients/lcdproc/editor.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "clients/lcdproc/client.h"
#include "clients/lcdproc/text.h"

#define DIGITS "0123456789"
#define DEFAULT_EXTRA "-./"
#define DEFAULT_ADDRESS "192.168.1.245"
/* A sign and the digits of any int. */
#define NUMBER_MAX_LENGTH 11

/* An address is edited as fields of a fixed width, with one separator after each but the last. */
struct notation {
	int fields, digits, base, max;
	uint32_t separator;
};

static const struct notation *notation_of(const struct item *item)
{
	static const struct notation v4 = { 4, 3, 10, 0xff, '.' };
	static const struct notation v6 = { 8, 4, 16, 0xffff, ':' };

	return item->v6 ? &v6 : &v4;
}

static void put_field(struct editor *editor, const struct notation *notation, int field, int value)
{
	uint32_t *digits = &editor->codes[field * (notation->digits + 1)];

	for (int i = notation->digits - 1; i >= 0; i--, value /= notation->base)
		digits[i] = (uint8_t)(DIGITS "abcdef")[value % notation->base];
	digits[notation->digits] = field + 1 < notation->fields ? notation->separator : 0;
}

static int get_field(const struct editor *editor, const struct notation *notation, int field)
{
	const uint32_t *digits = &editor->codes[field * (notation->digits + 1)];
	int value = 0;

	for (int i = 0; i < notation->digits; i++)
		value = value * notation->base + digits[i] - (digits[i] > '9' ? 'a' - 10 : '0');
	return value;
}

/* What is not an address starts as all zeros. */
static void start_address(struct editor *editor, const struct item *item)
{
	const struct notation *notation = notation_of(item);
	const char *text = item->string ? item->string : DEFAULT_ADDRESS;
	uint8_t bytes[16] = { 0 };

	if (item->v6) {
		inet_pton(AF_INET6, text, bytes);
	} else {
		/* Not inet_pton(), which refuses the leading zeros that clients send. */
		for (int i = 0; i < 4; i++) {
			char *end;

			bytes[i] = strtol(text, &end, 10);
			text = end + (*end == '.');
		}
	}
	for (int i = 0; i < notation->fields; i++)
		put_field(editor, notation, i,
			  item->v6 ? bytes[2 * i] << 8 | bytes[2 * i + 1] : bytes[i]);
}

static bool has_sign(const struct item *item)
{
	return item->type == ITEM_NUMERIC && (item->min < 0 || item->max < 0);
}

void editor_start(struct editor *editor, const struct item *item)
{
	char number[NUMBER_MAX_LENGTH + 1];
	const char *text = item->string ? item->string : "";

	*editor = (struct editor){ 0 };
	if (item->type == ITEM_IP) {
		start_address(editor, item);
		return;
	}
	if (item->type == ITEM_NUMERIC) {
		snprintf(number, sizeof(number), has_sign(item) ? "%+d" : "%d", item->value);
		text = number;
	}
	for (int i = 0; *text && i < EDITOR_MAX_LENGTH; i++)
		editor->codes[i] = text_next(&text);
}

static void turn_address(struct editor *editor, const struct notation *notation, int direction)
{
	int field = editor->cursor / (notation->digits + 1), value;

	for (int i = editor->cursor % (notation->digits + 1) + 1; i < notation->digits; i++)
		direction *= notation->base;
	value = get_field(editor, notation, field) + direction;
	if (value < 0 || value > notation->max)
		value = value < 0 ? notation->max : 0;
	put_field(editor, notation, field, value);
}

/* Adds the characters that are new, leaving out those that would break the line of a reply. */
static int add_to_wheel(uint32_t *wheel, int count, const char *characters)
{
	while (*characters && count <= EDITOR_MAX_LENGTH) {
		uint32_t code = text_next(&characters);

		if (code >= ' ' && !u32_chr(wheel, count, code))
			wheel[count++] = code;
	}
	return count;
}

/* The characters that can be chosen, after the 0 that ends the value. Returns how many. */
static int fill_wheel(uint32_t *wheel, const struct item *item)
{
	int count = 1;

	wheel[0] = 0;
	if (item->type == ITEM_NUMERIC)
		return add_to_wheel(wheel, count, DIGITS);
	if (item->allow_caps)
		count = add_to_wheel(wheel, count, "ABCDEFGHIJKLMNOPQRSTUVWXYZ");
	if (item->allow_noncaps)
		count = add_to_wheel(wheel, count, "abcdefghijklmnopqrstuvwxyz");
	if (item->allow_numbers)
		count = add_to_wheel(wheel, count, DIGITS);
	return add_to_wheel(wheel, count,
			    item->allowed_extra ? item->allowed_extra : DEFAULT_EXTRA);
}

static int max_length(const struct item *item)
{
	return item->type == ITEM_NUMERIC ? NUMBER_MAX_LENGTH
					  : CLAMP(item->max_length, 0, EDITOR_MAX_LENGTH);
}

void editor_turn(struct editor *editor, const struct item *item, int direction)
{
	uint32_t wheel[EDITOR_MAX_LENGTH + 1], *code = &editor->codes[editor->cursor];
	const uint32_t *found;
	int count;

	editor->complaint = NULL;
	if (item->type == ITEM_IP) {
		turn_address(editor, notation_of(item), direction);
	} else if (editor->cursor == 0 && has_sign(item)) {
		*code = *code == '-' ? '+' : '-';
	} else if (editor->cursor >= max_length(item)) {
		*code = 0;
	} else {
		count = fill_wheel(wheel, item);
		found = u32_chr(wheel, count, *code);
		*code = found ? wheel[(found - wheel + count + direction) % count] : 0;
	}
}

bool editor_move(struct editor *editor, const struct item *item, int direction)
{
	int cursor = editor->cursor + direction;

	editor->complaint = NULL;
	if (cursor < 0 || (direction > 0 && !editor->codes[editor->cursor]))
		return false;
	if (item->type == ITEM_IP && !editor->codes[cursor])
		return false;
	if (item->type == ITEM_IP && editor->codes[cursor] == notation_of(item)->separator)
		cursor += direction;
	editor->cursor = cursor;
	return true;
}

void editor_format(const struct editor *editor, int length, uint32_t mask,
		   char string[EDITOR_STRING_SIZE])
{
	uint8_t *end = (uint8_t *)string;

	for (int i = 0; i < length && editor->codes[i]; i++)
		end += u8_uctomb(end, mask ? mask : editor->codes[i], 4);
	*end = '\0';
}

static void format_address(const struct editor *editor, const struct item *item, char *string)
{
	const struct notation *notation = notation_of(item);
	uint8_t bytes[16], *byte = bytes;

	for (int i = 0; i < notation->fields; i++) {
		int value = get_field(editor, notation, i);

		if (item->v6)
			*byte++ = value >> 8;
		*byte++ = value;
	}
	inet_ntop(item->v6 ? AF_INET6 : AF_INET, bytes, string, EDITOR_STRING_SIZE);
}

/* Each returns a complaint, or NULL. */

static const char *store_number(struct item *item, char *string)
{
	char *end;
	long long number = strtoll(string, &end, 10);

	if (end == string)
		return "Invalid number";
	if (number < item->min || number > item->max)
		return "Out of range";
	item->value = number;
	snprintf(string, EDITOR_STRING_SIZE, "%d", item->value);
	return NULL;
}

static const char *store_string(struct item *item, const char *string, int length)
{
	if (item->type == ITEM_ALPHA && length < item->min_length)
		return "Too short";
	if (item->type == ITEM_ALPHA && length > item->max_length)
		return "Too long";
	return client_set_string(item->client, &item->string, string) ? NULL : "Out of memory";
}

bool editor_finish(struct editor *editor, struct item *item)
{
	char string[EDITOR_STRING_SIZE];

	if (item->type == ITEM_IP)
		format_address(editor, item, string);
	else
		editor_format(editor, EDITOR_MAX_LENGTH, 0, string);
	editor->complaint = item->type == ITEM_NUMERIC
				    ? store_number(item, string)
				    : store_string(item, string, u32_strlen(editor->codes));
	if (editor->complaint)
		return false;
	client_send(item->client, "menuevent update %s %s", item->id, string);
	return true;
}
