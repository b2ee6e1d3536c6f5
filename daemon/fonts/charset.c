/* Legacy font encodings, through iconv. */
#include "daemon/fonts/charset.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <wchar.h>

#include "common/macros.h"

/* X11 numbers these sets as their EUC encodings do, less the top bit of each byte. */
static const struct {
	const char *registry, *euc;
} double_byte_sets[] = {
	{ "gb2312", "EUC-CN" },
	{ "jisx0208", "EUC-JP" },
	{ "ksc5601", "EUC-KR" },
};

void charset_init(struct charset *charset, const char *registry, const char *encoding)
{
	char name[64];

	*charset = (struct charset){ 0 };
	snprintf(name, sizeof(name), "%s-%s", registry, encoding);
	for (size_t i = 0; i < ARRAY_SIZE(double_byte_sets); i++) {
		const char *prefix = double_byte_sets[i].registry;

		if (strncasecmp(registry, prefix, strlen(prefix)) == 0) {
			snprintf(name, sizeof(name), "%s", double_byte_sets[i].euc);
			charset->double_byte = true;
		}
	}
	charset->converter = iconv_open(name, "WCHAR_T");
	charset->converts = charset->converter != (iconv_t)-1;
}

void charset_finish(struct charset *charset)
{
	if (charset->converts)
		iconv_close(charset->converter);
}

uint32_t charset_encode(const struct charset *charset, uint32_t code)
{
	wchar_t wide = (wchar_t)code;
	uint8_t bytes[2] = { 0 };
	char *in = (char *)&wide, *out = (char *)bytes;
	size_t in_left = sizeof(wide), out_left = charset->double_byte ? 2 : 1;

	if (!charset->converts)
		return charset->double_byte ? 0 : code;
	if (iconv(charset->converter, &in, &in_left, &out, &out_left) != 0 || out_left)
		return 0;
	if (!charset->double_byte)
		return bytes[0];
	return bytes[0] > 0xa0 ? (uint32_t)(bytes[0] << 8 | bytes[1]) & 0x7f7f : 0;
}
