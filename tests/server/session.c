/* A session with no socket, in states that a real client would take days to reach. */
#include "daemon/server/events.h"
#include "daemon/server/requests.h"
#include "tests/support/suite.h"

static uv_loop_t loop;
static struct config *config;
static struct server server;
static struct session session;

static void ignore(struct session *other)
{
	(void)other;
}

static void request(const void *message)
{
	ck_assert(wire_append(&session.input, wire_message_schema(*(const uint8_t *)message),
			      message));
	requests_run(&session, UINT64_MAX);
}

static void set_up(void)
{
	static const char settings[] = "[panel]\nmodel = sed1335:128x64\n[limits]\noutput = 1K\n";
	static const struct options options = { .config_path = "test.conf" };
	struct error error;

	config = config_parse(settings, sizeof(settings) - 1, &options, &error);
	ck_assert_msg(config, "%s", error.text);
	ck_assert_int_eq(uv_loop_init(&loop), 0);
	ck_assert_int_eq(
		server_init(&server, &loop, config, NULL, tokens_load(NULL, &error), NULL, &error),
		0);
	session_init(&session, &server, &(struct peer){ .uid = 1 }, ignore);
	buffer_append(&session.input, WIRE_MAGIC, WIRE_MAGIC_SIZE);
	request(WIRE(hello, .version = TRIPLANE_PROTOCOL_VERSION));
	session.output.size = 0;
}

static void tear_down(void)
{
	session_finish(&session);
	server_stop(&server);
	uv_run(&loop, UV_RUN_DEFAULT);
	server_finish(&server);
	ck_assert_int_eq(uv_loop_close(&loop), 0);
	config_destroy(config);
}

START_TEST(a_dropped_answer_is_reported_where_the_serial_wraps)
{
	struct wire_error reply;

	session.serial = UINT32_MAX - 1;
	request(WIRE(screenshot));
	request(WIRE(sync));
	session.output.size = 0;
	events_output_sent(&session);

	ck_assert_uint_gt(session.output.size, 0);
	ck_assert_ptr_null(
		wire_decode(wire_message_schema(WIRE_error), session.output.data, &reply));
	ck_assert_uint_eq(reply.code, TRIPLANE_ERROR_OVERFLOW);
	ck_assert_uint_eq(reply.serial, 0);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("session");
	TCase *tests = tcase_create("session");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, a_dropped_answer_is_reported_where_the_serial_wraps);
	suite_add_tcase(suite, tests);
	return suite;
}
