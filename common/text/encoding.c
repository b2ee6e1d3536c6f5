#include "common/text/encoding.h"

#include <string.h>
#include <unistr.h>

#include "common/text/printable.h"

/* No encoding makes more than this many bytes of UTF-8 from one of its own. */
enum {
	MAX_GROWTH = 12
};

static const struct known_encoding {
	/* In lower case, with no punctuation. */
	const char *alias;
	const char *name;
	size_t unit_size;
	bool big_endian;
	const char *mark;
	size_t mark_size;
} known_encodings[] = {
	{ "utf8", "UTF-8", 1, false, "\xef\xbb\xbf", 3 },
	/* UTF-32's mark starts with UTF-16's, so it comes first. */
	{ "utf32le", "UTF-32LE", 4, false, "\xff\xfe\0\0", 4 },
	{ "utf32be", "UTF-32BE", 4, true, "\0\0\xfe\xff", 4 },
	{ "utf16le", "UTF-16LE", 2, false, "\xff\xfe", 2 },
	{ "utf16be", "UTF-16BE", 2, true, "\xfe\xff", 2 },
	{ "utf32", "UTF-32LE", 4, false, NULL, 0 },
	{ "utf16", "UTF-16LE", 2, false, NULL, 0 },
	/* Files said to be in these are, as a rule, in Windows' supersets of them. */
	{ "latin1", "WINDOWS-1252", 1, false, NULL, 0 },
	{ "iso88591", "WINDOWS-1252", 1, false, NULL, 0 },
	{ "gb2312", "GBK", 1, false, NULL, 0 },
};

static bool is_alias(const char *name, const char *alias)
{
	for (; *name; name++) {
		if (*name == '-' || *name == '_')
			continue;
		if ((*name >= 'A' && *name <= 'Z' ? *name - 'A' + 'a' : *name) != *alias++)
			return false;
	}
	return !*alias;
}

/* Lines are split before they are converted, which only works if a line end looks like one. */
static bool has_ascii_line_ends(iconv_t converter)
{
	char line_end[] = "\r\n", result[8], *in = line_end, *out = result;
	size_t in_left = 2, out_left = sizeof(result);

	iconv(converter, &in, &in_left, &out, &out_left);
	iconv(converter, NULL, NULL, &out, &out_left);
	return out == result + 2 && memcmp(result, line_end, 2) == 0;
}

static bool open_converter(struct encoding *encoding, const char *name)
{
	/* To iconv, no name means the locale's, and a slash starts options. */
	if (!*name || strchr(name, '/'))
		return false;
	encoding->converter = iconv_open("UTF-8", name);
	if (encoding->converter == (iconv_t)-1)
		return false;
	if (encoding->unit_size > 1 || has_ascii_line_ends(encoding->converter))
		return true;
	iconv_close(encoding->converter);
	return false;
}

int encoding_init(struct encoding *encoding, const char *name, struct error *error)
{
	struct encoding found = { .unit_size = 1 };

	printable_copy(found.name, sizeof(found.name), name);
	for (size_t i = 0; i < ARRAY_SIZE(known_encodings); i++) {
		if (is_alias(name, known_encodings[i].alias)) {
			name = known_encodings[i].name;
			found.unit_size = known_encodings[i].unit_size;
			found.big_endian = known_encodings[i].big_endian;
			break;
		}
	}
	if (strcmp(name, "UTF-8") != 0 && !open_converter(&found, name))
		return error_set(error,
				 "unknown encoding '%s'; try utf-8, utf-16, gbk, big5 or latin-1",
				 found.name);
	*encoding = found;
	return 0;
}

void encoding_finish(struct encoding *encoding)
{
	if (encoding->converter)
		iconv_close(encoding->converter);
	encoding->converter = NULL;
}

const char *encoding_from_mark(const uint8_t *data, size_t size)
{
	for (size_t i = 0; i < ARRAY_SIZE(known_encodings); i++) {
		const struct known_encoding *known = &known_encodings[i];

		if (known->mark && size >= known->mark_size &&
		    memcmp(data, known->mark, known->mark_size) == 0)
			return known->name;
	}
	return NULL;
}

/* The sample may stop in the middle of a character. */
static bool could_be_utf8(const uint8_t *data, size_t size)
{
	const uint8_t *invalid = u8_check(data, size);
	ucs4_t c;

	return !invalid || u8_mbtoucr(&c, invalid, (size_t)(data + size - invalid)) == -2;
}

/*
 * Most of it is ASCII in that byte order. Or its line ends are in that order, which alone is not
 * enough, since a stray NUL beside a newline looks the same.
 */
static bool looks_like_utf16(const uint8_t *data, size_t size, bool big_endian)
{
	const struct encoding utf16 = { .unit_size = 2, .big_endian = big_endian };
	size_t ascii = 0, line_ends = 0, bare_line_ends = 0;

	for (size_t at = 0; at + 2 <= size; at += 2) {
		uint32_t unit = encoding_unit(&utf16, data + at);

		if (unit == 0 || unit == '\n' << 8)
			return false;
		ascii += unit < 0x80;
		line_ends += unit == '\n';
		bare_line_ends += unit != '\n' && (data[at] == '\n' || data[at + 1] == '\n');
	}
	return ascii > size / 4 || (line_ends > bare_line_ends && !could_be_utf8(data, size));
}

const char *encoding_from_content(const uint8_t *data, size_t size)
{
	if (looks_like_utf16(data, size, false))
		return "UTF-16LE";
	return looks_like_utf16(data, size, true) ? "UTF-16BE" : NULL;
}

uint32_t encoding_unit(const struct encoding *encoding, const uint8_t *data)
{
	uint32_t unit = 0;

	for (size_t i = 0; i < encoding->unit_size; i++)
		unit = unit << 8 | data[encoding->big_endian ? i : encoding->unit_size - 1 - i];
	return unit;
}

static size_t size_before_nul(const struct encoding *encoding, const uint8_t *data, size_t size)
{
	if (encoding->unit_size == 1)
		return size ? strnlen((const char *)data, size) : 0;
	for (size_t at = 0; at + encoding->unit_size <= size; at += encoding->unit_size)
		if (encoding_unit(encoding, data + at) == 0)
			return at;
	return size;
}

static bool convert_with_iconv(iconv_t converter, const uint8_t *data, size_t size,
			       struct buffer *out, size_t *used)
{
	char *in = (char *)data;
	size_t room = size < SIZE_MAX / MAX_GROWTH ? size * MAX_GROWTH : SIZE_MAX, left = room;
	char *end = (char *)buffer_reserve(out, room);

	if (!end)
		return false;
	iconv(converter, &in, &size, &end, &left);
	/* Some converters hold a letter back in case an accent follows. */
	iconv(converter, NULL, NULL, &end, &left);
	out->size += room - left;
	*used = (size_t)(in - (const char *)data);
	return true;
}

bool encoding_convert(struct encoding *encoding, const uint8_t *data, size_t size,
		      struct buffer *out, size_t *used)
{
	if (encoding->converter)
		return convert_with_iconv(encoding->converter, data,
					  size_before_nul(encoding, data, size), out, used);

	const uint8_t *invalid = u8_check(data, size);

	*used = size_before_nul(encoding, data, invalid ? (size_t)(invalid - data) : size);
	return buffer_append(out, data, *used);
}
