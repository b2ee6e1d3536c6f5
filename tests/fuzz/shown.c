/* Any value, with any words and limits that pass their checks, gives clean text and a share. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/printable.h"
#include "common/value/shown.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Takes the text up to the next bar, or leaves `out` empty if that is not fit for it. */
static void take(char **rest, char *out, size_t out_size)
{
	const char *part = strsep(rest, "|");

	if (part && strlen(part) < out_size && printable_check_lines(part, strlen(part)))
		memcpy(out, part, strlen(part) + 1);
}

static double take_number(char **rest)
{
	char text[NUMBER_TEXT_SIZE] = "";

	take(rest, text, sizeof(text));
	return number_parse_reading(text).value;
}

/* A byte for the style and one for the decimals, then value|unit|words|when|min|max|multiply. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct value value = { .meaning = MEANING_NONE };
	struct meaning *meaning = &value.meaning;
	char line[SHOWN_LINE_SIZE];
	struct error error;
	struct shown shown;

	if (size < 2)
		return 0;

	char *text = strndup((const char *)data + 2, size - 2), *rest = text;

	meaning->style = data[0] % (TRIPLANE_READING_AGE + 1);
	meaning->decimals = data[1] % (TRIPLANE_MAX_DECIMALS + 2) - 1;
	take(&rest, value.text, sizeof(value.text));
	take(&rest, meaning->unit, sizeof(meaning->unit));
	take(&rest, meaning->words, sizeof(meaning->words));
	take(&rest, meaning->critical, sizeof(meaning->critical));
	meaning->min = take_number(&rest);
	meaning->max = take_number(&rest);
	meaning->multiply = take_number(&rest);
	free(text);
	if (meaning_check_words(meaning->words, &error) < 0 ||
	    meaning_check_when(meaning->critical, &error) < 0 || meaning->multiply == 0)
		return 0;
	shown_make(&shown, &value, 0, 1772546700000);
	shown_line(&shown, line);
	if (!shown.text[0] || !printable_check_lines(line, strlen(line)) || shown.share < 0 ||
	    shown.share > 1 || isinf(shown.number) || shown.changes_in_ms == 0 ||
	    (shown.kind == SHOWN_NONE && shown.level == TRIPLANE_LEVEL_OK))
		abort();
	shown_with_decimals(&shown, shown.decimals - 1, line);
	return 0;
}
