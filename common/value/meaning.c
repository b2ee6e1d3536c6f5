#include "common/value/meaning.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unicase.h>

#include "common/text/printable.h"
#include "common/text/similar.h"

#define SPACES " \t\n"

const char *level_name(enum triplane_level level)
{
	if (level == TRIPLANE_LEVEL_OK)
		return "ok";
	return level == TRIPLANE_LEVEL_WARNING ? "warning" : "critical";
}

/* Copies the next item that is not empty into `room`, and returns it trimmed. NULL at the end. */
static char *next_item(const char **list, char room[MEANING_WORDS_SIZE])
{
	while (**list) {
		size_t size = strcspn(*list, ",");
		char *item;

		snprintf(room, MEANING_WORDS_SIZE, "%.*s", (int)size, *list);
		*list += size + ((*list)[size] == ',');
		item = printable_trim(room);
		if (item[0])
			return item;
	}
	return NULL;
}

static int check_list(const char *list, struct error *error)
{
	char quoted[64];

	if (strlen(list) > TRIPLANE_MAX_WORDS)
		return error_set(error, "the list may have %d bytes, and this has %zu",
				 TRIPLANE_MAX_WORDS, strlen(list));
	if (!printable_check(list, strlen(list)))
		return error_set(error, "'%s' must be one line of UTF-8",
				 printable_copy(quoted, sizeof(quoted), list));
	return 0;
}

struct pair {
	/* `to` is NULL if the item has no equals sign. */
	const char *from, *to;
	char room[MEANING_WORDS_SIZE];
};

static bool next_pair(const char **words, struct pair *pair)
{
	char *item = next_item(words, pair->room), *equals = item ? strchr(item, '=') : NULL;

	if (equals)
		*equals = '\0';
	pair->from = item ? printable_trim(item) : NULL;
	pair->to = equals ? printable_trim(equals + 1) : NULL;
	return item != NULL;
}

/* In any case, and in any script whose capitals have as many bytes as its small letters. */
static bool starts_with(const char *text, const char *word)
{
	size_t size = strlen(word);
	bool is_ascii = true;
	int order = 1;

	for (const char *at = word; *at; at++)
		is_ascii &= !(*at & 0x80);
	if (is_ascii || strnlen(text, size) < size)
		return strncasecmp(text, word, size) == 0;
	u8_casecmp((const uint8_t *)text, size, (const uint8_t *)word, size, NULL, NULL, &order);
	return order == 0;
}

int meaning_check_words(const char *words, struct error *error)
{
	struct pair pair, later;

	if (check_list(words, error) < 0)
		return -1;
	while (next_pair(&words, &pair)) {
		if (!pair.to)
			return error_set(error, "'%s' is not FROM=TO, as in OL=Mains, OB=Battery",
					 pair.from);
		if (!pair.from[0])
			return error_set(error, "'=%s' has no word before its =", pair.to);
		if (strchr(pair.to, '='))
			return error_set(error,
					 "'%s=%s' has more than one =; put a comma between pairs",
					 pair.from, pair.to);
		for (const char *rest = words; next_pair(&rest, &later);)
			if (starts_with(later.from, pair.from) && !later.from[strlen(pair.from)])
				return error_set(error, "the word '%s' is there twice", pair.from);
	}
	return 0;
}

/* The size of the word if it stands at `at`, with a space or an end on each side, and else 0. */
static size_t match_at(const char *text, const char *at, const char *word)
{
	size_t size = strlen(word);

	if ((at > text && !strchr(SPACES, at[-1])) || !starts_with(at, word))
		return 0;
	return strchr(SPACES, at[size]) ? size : 0;
}

static bool replace_number(const char *words, const char *text, char out[VALUE_SIZE])
{
	struct number_reading number = number_parse_reading(text);
	struct pair pair;

	while (number.kind == NUMBER_VALUE && next_pair(&words, &pair)) {
		struct number_reading from = number_parse_reading(pair.from);

		if (pair.to && from.value == number.value && strcmp(from.unit, number.unit) == 0) {
			snprintf(out, VALUE_SIZE, "%s", pair.to);
			return true;
		}
	}
	return false;
}

/* Returns the size of the longest word that stands at `at`, or 0, and gives what replaces it. */
static size_t find_word(const char *words, const char *text, const char *at,
			char to[MEANING_WORDS_SIZE])
{
	size_t longest = 0;
	struct pair pair;

	while (next_pair(&words, &pair)) {
		size_t size = pair.to ? match_at(text, at, pair.from) : 0;

		if (size > longest && number_parse_reading(pair.from).kind != NUMBER_VALUE) {
			longest = size;
			snprintf(to, MEANING_WORDS_SIZE, "%s", pair.to);
		}
	}
	return longest;
}

bool meaning_replace_words(const char *words, const char *text, char out[VALUE_SIZE])
{
	char to[MEANING_WORDS_SIZE];
	bool replaced = false;
	size_t size = 0;

	if (words[0] && replace_number(words, text, out))
		return true;
	for (const char *at = text; *at;) {
		size_t spaces = strspn(at, SPACES);
		size_t matched = spaces ? 0 : find_word(words, text, at, to);
		size_t taken = matched ? matched : spaces ? spaces : strcspn(at, SPACES);
		size_t added = matched ? strlen(to) : taken;

		/* Whole words are left out, so no character is cut. */
		if (size + added >= VALUE_SIZE)
			break;
		memcpy(out + size, matched ? to : at, added);
		size += added;
		at += taken;
		replaced |= matched > 0;
	}
	out[size] = '\0';
	return replaced;
}

/* What follows the keyword, or NULL if the item does not start with it. */
static char *after_keyword(char *item, const char *keyword)
{
	size_t size = strlen(keyword);

	if (strncasecmp(item, keyword, size) != 0 || isalpha((unsigned char)item[size]))
		return NULL;
	return printable_skip_spaces(item + size);
}

/* Such as ">80", "over 80", "80 or more" and "!OK". As a word, it would silently never match. */
static bool is_comparison(char *item)
{
	static const char *const keywords[] = {
		"over",	   "under",   "more",	 "less", "greater", "higher", "lower",
		"between", "outside", "at",	 "is",	 "not",	    "equal",  "equals",
		"exceeds", "min",     "minimum", "max",	 "maximum",
	};
	char first[16];

	if (!strpbrk(item, "0123456789"))
		return strchr("!=", item[0]) && item[strspn(item, "!= ")];
	for (size_t i = 0; i < ARRAY_SIZE(keywords); i++)
		if (after_keyword(item, keywords[i]))
			return true;
	snprintf(first, sizeof(first), "%.*s", (int)strcspn(item, " "), item);
	return strchr("<>=!@~0123456789", item[0]) || strstr(item, "≥") || strstr(item, "≤") ||
	       strcasestr(item, " above ") || strcasestr(item, " below ") ||
	       similar_distance(first, "above") == 1 || similar_distance(first, "below") == 1;
}

/* False if it is neither a number nor a word. */
static bool read_limit(char *item, struct limit *limit)
{
	const char *above = after_keyword(item, "above"), *below = after_keyword(item, "below");

	limit->number = number_parse_reading(above ? above : below ? below : item);
	limit->kind = below ? LIMIT_BELOW : LIMIT_ABOVE;
	if (limit->number.kind == NUMBER_VALUE)
		return true;
	limit->kind = LIMIT_WORD;
	snprintf(limit->word, sizeof(limit->word), "%s", item);
	return !above && !below && !is_comparison(item);
}

bool limit_next(const char **when, struct limit *limit)
{
	char room[MEANING_WORDS_SIZE], *item = next_item(when, room);

	if (item)
		read_limit(item, limit);
	return item != NULL;
}

int meaning_check_when(const char *when, struct error *error)
{
	char room[MEANING_WORDS_SIZE];
	struct limit limit;

	if (check_list(when, error) < 0)
		return -1;
	for (const char *at = when; *at; at++)
		if (isdigit((unsigned char)at[0]) && at[1] == ',' && isdigit((unsigned char)at[2]))
			return error_set(
				error,
				"in '%s', a comma between digits may be part of one number "
				"or separate two limits; write the number as 1234.5, or put "
				"a space after the comma",
				when);
	for (char *item; (item = next_item(&when, room));)
		if (!read_limit(item, &limit))
			return error_set(error,
					 "'%s' is not 'above NUMBER', 'below NUMBER' or a word",
					 item);
	return 0;
}

bool limit_word_is_in(const struct limit *limit, const char *text)
{
	for (const char *at = text; *at; at++)
		if (match_at(text, at, limit->word))
			return true;
	return false;
}
