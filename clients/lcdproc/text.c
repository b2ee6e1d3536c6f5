#include "clients/lcdproc/text.h"

#include <uninorm.h>
#include <unistr.h>
#include <uniwidth.h>

uint32_t text_next(const char **string)
{
	const uint8_t *bytes = (const uint8_t *)*string;
	ucs4_t code;
	int size = u8_strmbtouc(&code, bytes);

	*string += size > 0 ? size : 1;
	return size > 0 ? code : bytes[0];
}

/* A cell holds one code point, so a mark that has no composed form is left out. */
static bool compose(struct text *text, uint32_t code)
{
	int last = text->width - 1;
	uint32_t composed;

	if (last < 0)
		return false;
	if (text->codes[last] == TEXT_TAIL)
		last--;
	composed = uc_composition(text->codes[last], code);
	if (composed)
		text->codes[last] = composed;
	return composed;
}

void text_decode(struct text *text, const char *string)
{
	text->width = 0;
	while (string && *string && text->width < LINE_MAX_BYTES - 1) {
		uint32_t code = text_next(&string);
		int width = uc_width(code, "UTF-8");

		if (compose(text, code) || width == 0)
			continue;
		text->codes[text->width++] = width < 0 ? ' ' : code;
		if (width == 2)
			text->codes[text->width++] = TEXT_TAIL;
	}
}
