/* The wire format, against bytes worked out from its description and by round trips. */
#include "protocol/messages.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

static const uint8_t text_bytes[] = { 0x20, 16, 0,   0,	  1, 0, 0xfe, 0xff, 3, 0,
				      2,    0,	'H', 'i', 0, 0, 2,    0,    0, 0 };

START_TEST(a_message_has_its_documented_bytes)
{
	const struct wire_move *move = WIRE(move, .id = 0x0102, .x = -2, .y = 0x0304);
	const uint8_t expected[] = { 0x14, 6, 0, 0, 0x02, 0x01, 0xfe, 0xff, 0x04, 0x03 };
	struct buffer bytes = { 0 };

	ck_assert(wire_append(&bytes, wire_message_schema(WIRE_move), move));
	ck_assert_uint_eq(bytes.size, sizeof(expected));
	ck_assert_mem_eq(bytes.data, expected, sizeof(expected));
	buffer_finish(&bytes);
}
END_TEST

START_TEST(a_message_may_end_only_before_an_optional_field)
{
	/* By the size of the body; NULL where that is whole. */
	static const char *const cut[] = { "id",   "id",   "x",	    "x",    "y",     "y",
					   "text", "text", "text",  "text", NULL,    "font",
					   NULL,   NULL,   "width", NULL,   "height" };
	uint8_t bytes[sizeof(text_bytes)];
	union wire_message message;

	memcpy(bytes, text_bytes, sizeof(bytes));
	memset(&message, 0xff, sizeof(message));
	bytes[1] = _i;
	ck_assert_pstr_eq(wire_decode(wire_message_schema(WIRE_text), bytes, &message), cut[_i]);
	if (cut[_i])
		return;
	ck_assert_int_eq(message.text.x, -2);
	ck_assert_mem_eq(message.text.text.data, "Hi", 2);
	ck_assert_uint_eq(message.text.font.size, 0);
	ck_assert_uint_eq(message.text.ink, _i > 12 ? 2 : 0);
	ck_assert_uint_eq(message.text.flags, 0);
}
END_TEST

START_TEST(fields_of_a_later_version_are_ignored)
{
	const uint8_t bytes[] = { 0x21, 5, 0, 0, 7, 0, 1, 2, 3 };
	union wire_message message;

	ck_assert_ptr_null(wire_decode(wire_message_schema(WIRE_clear), bytes, &message));
	ck_assert_uint_eq(message.clear.id, 7);
}
END_TEST

START_TEST(what_is_too_long_has_no_encoding)
{
	ck_assert_uint_eq(wire_encoded_size(wire_message_schema(WIRE_assign),
					    WIRE(assign, .screen = { "", 65536 })),
			  0);
	ck_assert_uint_eq(wire_encoded_size(wire_message_schema(WIRE_annotate),
					    WIRE(annotate, .data = { "", WIRE_MAX_BODY - 5 })),
			  0);
}
END_TEST

START_TEST(every_message_survives_a_round_trip)
{
	struct random random = { 1 };
	int known = 0;

	for (int opcode = 0; opcode < 256; opcode++) {
		const struct wire_schema *schema = wire_message_schema(opcode);
		struct buffer first = { 0 }, second = { 0 };
		union wire_message sent, received;

		if (!schema)
			continue;
		known++;
		for (size_t i = 0; i < sizeof(sent); i++)
			((uint8_t *)&sent)[i] = random_next(&random);
		for (const struct wire_field *field = schema->fields; field->name; field++)
			if (field->type == WIRE_TYPE_str || field->type == WIRE_TYPE_blob)
				*(struct wire_bytes *)((char *)&sent + field->offset) =
					wire_string(field->name);
		ck_assert(wire_append(&first, schema, &sent));
		ck_assert_uint_eq(wire_record_size(first.data), first.size);
		ck_assert_ptr_null(wire_decode(schema, first.data, &received));
		ck_assert(wire_append(&second, schema, &received));
		ck_assert_mem_eq(first.data, second.data, first.size);
		buffer_finish(&first);
		buffer_finish(&second);
	}
	ck_assert_int_gt(known, 50);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("wire");
	TCase *tests = tcase_create("wire");

	tcase_add_test(tests, a_message_has_its_documented_bytes);
	tcase_add_loop_test(tests, a_message_may_end_only_before_an_optional_field, 0, 17);
	tcase_add_test(tests, fields_of_a_later_version_are_ignored);
	tcase_add_test(tests, what_is_too_long_has_no_encoding);
	tcase_add_test(tests, every_message_survives_a_round_trip);
	suite_add_tcase(suite, tests);
	return suite;
}
