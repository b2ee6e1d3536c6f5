/* Decoding and normalization, through libunistring. */
#include "daemon/fonts/unicode.h"

#include <stdlib.h>
#include <unictype.h>
#include <uninorm.h>
#include <unistr.h>

/* Text with nothing from here up is in NFC already. */
#define FIRST_COMBINING 0x300
#define SOFT_HYPHEN 0xad

static uint32_t replace_control(uint32_t code)
{
	if (code == 0x85 || code == 0x2028 || code == 0x2029)
		return '\n';
	if (code == '\n' || code == '\r' || code == '\t')
		return code;
	return code < ' ' || (code >= 0x7f && code < 0xa0) ? 0xfffd : code;
}

uint32_t *unicode_decode(const char *utf8, size_t size, size_t *count)
{
	const uint8_t *bytes = (const uint8_t *)utf8;
	uint32_t *codes = reallocarray(NULL, size + 1, sizeof(*codes));
	bool normal = true;
	size_t length = 0;

	if (!codes)
		return NULL;
	for (size_t at = 0; at < size;) {
		ucs4_t code;

		at += (size_t)u8_mbtouc(&code, bytes + at, size - at);
		if (code == '\r' && at < size && bytes[at] == '\n')
			continue;
		normal &= code < FIRST_COMBINING;
		codes[length++] = replace_control(code);
	}
	*count = length;
	if (normal)
		return codes;

	uint32_t *composed = u32_normalize(UNINORM_NFC, codes, length, NULL, count);
	free(codes);
	return composed;
}

bool unicode_is_invisible(uint32_t code)
{
	return code >= SOFT_HYPHEN && uc_is_property_default_ignorable_code_point(code);
}

uint32_t unicode_strip_accent(uint32_t code)
{
	ucs4_t parts[UC_DECOMPOSITION_MAX_LENGTH];

	/* Signs such as "not equal" have two parts as well, and the first means the opposite. */
	if (!uc_is_general_category_withtable(code, UC_CATEGORY_MASK_LC) ||
	    uc_canonical_decomposition(code, parts) != 2)
		return 0;
	return parts[0];
}
