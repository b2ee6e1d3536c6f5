#include "clients/widgets/fit.h"

#include <unictype.h>
#include <unistr.h>

#include "common/hash.h"
#include "common/macros.h"

#define SOFT_HYPHEN 0xad
#define FIRST_ISOLATE 0x2066
#define END_OF_ISOLATE 0x2069

int fit_height(enum font_set set, int tallest, int smallest, fit_test *fits, void *data)
{
	int height = tallest, lowest = crisp_font(set, smallest)->height;

	while (!fits(data, height) && crisp_font(set, height)->height > lowest)
		height = crisp_font(set, crisp_font(set, height)->height - 1)->height;
	return height;
}

int fit_any_height(int tallest, fit_test *fits, void *data)
{
	int low = 1, high = tallest;

	while (low < high) {
		int height = (low + high + 1) / 2;

		if (fits(data, height))
			low = height;
		else
			high = height - 1;
	}
	return low;
}

/* The characters of a text that every font has in one cell each, or -1 for any other text. */
static int count_cells(const char *text)
{
	const uint8_t *at = (const uint8_t *)text;
	int count = 0;

	for (ucs4_t code; *at; count++) {
		at = u8_next(&code, at);
		if (!at || code < ' ' || (code > '~' && code < 0xa0) || code == SOFT_HYPHEN ||
		    code > 0xff)
			return -1;
	}
	return count;
}

static uint64_t hash_question(const char *text, const struct crisp_font *font, int width,
			      int height)
{
	const int numbers[] = { font->height, width, height };
	uint64_t hash = hash_bytes(HASH_START, numbers, sizeof(numbers));

	for (; *text; text++)
		hash = hash_bytes(hash, *text >= '0' && *text <= '9' ? "0" : text, 1);
	return hash;
}

struct triplane_extents ruler_measure(struct ruler *ruler, const char *text,
				      const struct crisp_font *font, int width, int height)
{
	int cells = count_cells(text);

	if (cells >= 0 && (!width || cells * font->width <= width))
		return (struct triplane_extents){ cells * font->width, font->height, 1,
						  font->height, font->ascent };

	uint64_t question = hash_question(text, font, width, height);

	for (size_t i = 0; i < RULER_ANSWERS; i++)
		if (ruler->answers[i].question == question)
			return ruler->answers[i].extents;

	const struct triplane_extents *extents = triplane_measure_text(
		ruler->triplane, width, height, text, font->bold, width ? TRIPLANE_TEXT_WRAP : 0);

	if (!extents)
		return (struct triplane_extents){ 0 };
	ruler->answers[ruler->next] = (struct ruler_answer){ question, *extents };
	ruler->next = (ruler->next + 1) % RULER_ANSWERS;
	return *extents;
}

bool text_is_right_to_left(const char *text)
{
	int isolates = 0;
	ucs4_t code;

	for (const uint8_t *at = (const uint8_t *)text; (at = u8_next(&code, at));) {
		int class = uc_bidi_class(code);

		if (code >= FIRST_ISOLATE && code <= END_OF_ISOLATE)
			isolates = MAX(isolates + (code == END_OF_ISOLATE ? -1 : 1), 0);
		else if (!isolates &&
			 (class == UC_BIDI_L || class == UC_BIDI_R || class == UC_BIDI_AL))
			return class != UC_BIDI_L;
	}
	return false;
}
