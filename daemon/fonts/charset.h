/* From Unicode to the codes of an X11 font that is older than it. */
#ifndef TRIPLANE_FONTS_CHARSET_H
#define TRIPLANE_FONTS_CHARSET_H

#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>

/* All zeros leaves codes as they are. */
struct charset {
	bool converts, double_byte;
	iconv_t converter;
};

/* From the font's CHARSET_REGISTRY and CHARSET_ENCODING. An unknown set leaves codes alone. */
void charset_init(struct charset *charset, const char *registry, const char *encoding);
void charset_finish(struct charset *charset);

/* 0 for a character that is not in the set. */
uint32_t charset_encode(const struct charset *charset, uint32_t code);

#endif
