/* Text in every form that people save it in gives the same UTF-8, or an error with its line. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/text/decode.h"
#include "tests/support/suite.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct sample {
	const char *data;
	size_t size;
	const char *encoding, *expected;
} good[] = {
	{ BYTES(""), NULL, "" },
	{ BYTES("\xef\xbb\xbf"), NULL, "" },
	{ BYTES("é\n\nz"), NULL, "é\n\nz" },
	{ BYTES("\xef\xbb\xbfé\r\n\r\n\xef\xbb\xbfz\r\n"), NULL, "é\n\nz\n" },
	{ BYTES("x\ry\r"), NULL, "x\ny\n" },
	{ BYTES("\xff\xfe\xe9\0\r\0\n\0\n\x4e"), NULL, "é\n上" },
	{ BYTES("\xfe\xff\xd8\x3d\xde\0\0\n"), NULL, "😀\n" },
	{ BYTES("\xff\xfe\0\0x\0\0\0\n\0\0\0"), NULL, "x\n" },
	{ BYTES("h\0i\0\n\0"), NULL, "hi\n" },
	{ BYTES("\0h\0i"), NULL, "hi" },
	{ BYTES("\x6e\x29\x5e\xa6\x4e\0\0\n"), NULL, "温度一\n" },
	{ BYTES("\0h\0i"), "utf-16", "hi" },
	{ BYTES("\xce\xc2\xb6\xc8\r\n"), "gbk", "温度\n" },
	{ BYTES("\xb7\xc5\xab\xd7"), "Big5", "溫度" },
	{ BYTES("caf\xe9 \x80"), "Latin-1", "café €" },
	{ BYTES("\xef\xbb\xbf温"), "gbk", "温" },
}, bad[] = {
	{ BYTES("ok\r\ncaf\xe9\n"), NULL, "line 2: not valid UTF-8 (byte 0xe9)" },
	{ BYTES("\xed\xa0\x80"), NULL, "line 1: not valid UTF-8 (byte 0xed)" },
	{ BYTES("Größes\0\nend\n"), NULL, "line 1: a NUL byte, so this is not UTF-8 text" },
	{ BYTES("xyz\0"), NULL, "line 1: a NUL byte, so this is not UTF-8 text" },
	{ BYTES("\xff\xfex\0\n\0y"), NULL, "line 2: not valid UTF-16LE (byte 0x79)" },
	{ BYTES("\n\n\xce"), "gbk", "line 3: not valid gbk (byte 0xce)" },
};

START_TEST(decodes_whole_text)
{
	const struct sample *sample = &good[_i];
	struct buffer out = { 0 };
	struct error error;

	ck_assert_int_eq(decode_text(sample->data, sample->size, sample->encoding, &out, &error),
			 0);
	ck_assert_str_eq((char *)out.data, sample->expected);
	ck_assert_uint_eq(out.size, strlen(sample->expected));
	buffer_finish(&out);
}
END_TEST

START_TEST(names_the_bad_line)
{
	const struct sample *sample = &bad[_i];
	struct buffer out = { 0 };
	struct error error;

	ck_assert_int_eq(decode_text(sample->data, sample->size, sample->encoding, &out, &error),
			 DECODE_INVALID);
	ck_assert_str_eq(error.text, sample->expected);
	buffer_finish(&out);
}
END_TEST

/* Feeds a byte at a time, and writes down each line, or "!" for each error. */
static void trickle(const struct decode_options *options, const char *data, size_t size, char *out)
{
	struct error error;
	struct decoder *decoder = decoder_create(options, &error);
	struct decoded_line line;

	*out = '\0';
	for (size_t at = 0; at <= size; at++) {
		ck_assert_int_eq(decoder_feed(decoder, data + at, at < size, &error), 0);
		for (int result; (result = decoder_next(decoder, &line, &error));)
			out += result < 0 ? sprintf(out, "!")
					  : sprintf(out, "%s%s", line.text,
						    line.terminated ? "\n" : "");
	}
	decoder_destroy(decoder);
}

START_TEST(takes_input_split_anywhere)
{
	const struct sample *sample = &good[_i];
	char out[64];

	trickle(&(struct decode_options){ .encoding = sample->encoding }, sample->data,
		sample->size, out);
	ck_assert_str_eq(out, sample->expected);
}
END_TEST

START_TEST(goes_on_after_a_bad_line)
{
	struct decode_options options = { .max_line_size = 4 };
	char out[64];

	trickle(&options, BYTES("1234\n12345678901\r\n\xff\nx\ry"), out);
	ck_assert_str_eq(out, "1234\n!!x\ny");
}
END_TEST

START_TEST(hands_out_all_whole_characters_at_once)
{
	static const struct sample streams[][3] = {
		{ { BYTES("a\xe6\xb8"), NULL, "a" },
		  { BYTES("\xa9\r\xff\0\xe9\n"), NULL, "温\r\ufffd\ufffd\ufffd\n" },
		  { BYTES("5%"), NULL, "5%" } },
		{ { BYTES("\xff"), NULL, "" },
		  { BYTES("\xfex\0\x3d\xd8"), NULL, "x" },
		  { BYTES("\0\xde\n\0"), NULL, "😀\n" } },
		{ { BYTES("x\xce"), "gbk", "x" },
		  { BYTES("\xc2\xb6"), NULL, "温" },
		  { BYTES(""), NULL, "\ufffd" } },
	};
	struct error error;

	for (size_t i = 0; i < ARRAY_SIZE(streams); i++) {
		struct decode_options options = { .encoding = streams[i][0].encoding };
		struct decoder *decoder = decoder_create(&options, &error);

		for (const struct sample *piece = streams[i]; piece < streams[i] + 3; piece++) {
			const char *text;

			decoder_feed(decoder, piece->data, piece->size, &error);
			text = decoder_take_all(decoder, &error);
			ck_assert_str_eq(text, piece->expected);
		}
		decoder_destroy(decoder);
	}
}
END_TEST

START_TEST(hands_out_a_short_first_line_at_once)
{
	struct error error;
	struct decoder *decoder = decoder_create(&(struct decode_options){ 0 }, &error);
	struct decoded_line line;

	decoder_feed(decoder, BYTES("\n"), &error);
	ck_assert_int_eq(decoder_next(decoder, &line, &error), 1);
	ck_assert_uint_eq(line.number, 1);
	ck_assert_int_eq(decoder_next(decoder, &line, &error), 0);
	decoder_destroy(decoder);
}
END_TEST

START_TEST(refuses_unusable_encodings)
{
	static const char *const names[] = { "klingon", "", "utf-8//IGNORE", "IBM037", "UCS-2" };
	struct error error;

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		ck_assert_ptr_null(
			decoder_create(&(struct decode_options){ .encoding = names[i] }, &error));
		ck_assert_ptr_nonnull(strstr(error.text, "unknown encoding"));
	}
}
END_TEST

START_TEST(reads_a_descriptor_up_to_a_limit)
{
	struct buffer out = { 0 };
	struct error error;
	int ends[2];

	ck_assert_int_eq(pipe(ends), 0);
	ck_assert_int_eq(write(ends[1], BYTES("hi\r\n")), 4);
	close(ends[1]);
	ck_assert_int_eq(decode_fd(ends[0], 4 - _i, NULL, &out, &error), -_i);
	ck_assert_str_eq(_i ? error.text : (char *)out.data, _i ? "longer than 3 bytes" : "hi\n");
	close(ends[0]);
	buffer_finish(&out);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("decode");
	TCase *tests = tcase_create("decode");

	tcase_add_loop_test(tests, decodes_whole_text, 0, ARRAY_SIZE(good));
	tcase_add_loop_test(tests, names_the_bad_line, 0, ARRAY_SIZE(bad));
	tcase_add_loop_test(tests, takes_input_split_anywhere, 0, ARRAY_SIZE(good));
	tcase_add_test(tests, goes_on_after_a_bad_line);
	tcase_add_test(tests, hands_out_all_whole_characters_at_once);
	tcase_add_test(tests, hands_out_a_short_first_line_at_once);
	tcase_add_test(tests, refuses_unusable_encodings);
	tcase_add_loop_test(tests, reads_a_descriptor_up_to_a_limit, 0, 2);
	suite_add_tcase(suite, tests);
	return suite;
}
