/* Reading, classifying and listening on TCP addresses. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "common/net/address.h"
#include "tests/support/suite.h"

static struct addrinfo *resolve(const char *text)
{
	struct address address;
	struct error error;

	ck_assert_msg(address_parse(text, &address, &error) == 0, "%s", error.text);

	struct addrinfo *found = address_resolve(&address, &error);

	ck_assert_msg(found, "%s", error.text);
	return found;
}

START_TEST(knows_loopback)
{
	static const struct {
		const char *text;
		bool loopback;
	} samples[] = {
		{ "127.0.0.1:1", true },
		{ "127.8.9.1:65535", true },
		{ "[::1]:80", true },
		{ "[::ffff:127.0.0.1]:80", true },
		{ "0.0.0.0:80", false },
		{ "[::]:80", false },
		{ "[::ffff:192.0.2.127]:80", false },
	};
	char text[ADDRESS_TEXT_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++) {
		struct addrinfo *found = resolve(samples[i].text);

		ck_assert(address_is_loopback(found->ai_addr) == samples[i].loopback);
		ck_assert_str_eq(address_format(text, found->ai_addr), samples[i].text);
		freeaddrinfo(found);
	}
}
END_TEST

START_TEST(says_what_is_wrong)
{
	static const char *const samples[][2] = {
		{ "", "give both" },	  { "7335", "give both" },	 { "[::1", "give both" },
		{ "[::1]", "give both" }, { "::1:80", "brackets" },	 { ":80", "0.0.0.0" },
		{ "*:80", "0.0.0.0" },	  { "a b:80", "a name" },	 { "a:65536", "port" },
		{ "a:", "port" },	  { "tcp://a:80", "leave out" },
	};
	struct address address;
	struct error error;

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++) {
		ck_assert_int_eq(address_parse(samples[i][0], &address, &error), -1);
		ck_assert_msg(strstr(error.text, samples[i][1]), "%s", error.text);
	}
}
END_TEST

START_TEST(reports_a_port_in_use)
{
	struct addrinfo *found = resolve("127.0.0.1:0");
	struct error error;
	int fd = address_listen(found->ai_addr, &error);

	ck_assert_int_ge(fd, 0);
	ck_assert_int_eq(getsockname(fd, found->ai_addr, &found->ai_addrlen), 0);

	int second = address_listen(found->ai_addr, &error), cause = errno;

	ck_assert_int_eq(second, -1);
	ck_assert_int_eq(cause, EADDRINUSE);
	ck_assert_ptr_nonnull(strstr(error.text, "cannot listen on 127.0.0.1:"));
	close(fd);
	freeaddrinfo(found);
}
END_TEST

Suite *test_suite(void)
{
	Suite *suite = suite_create("address");
	TCase *tests = tcase_create("address");

	tcase_add_test(tests, knows_loopback);
	tcase_add_test(tests, says_what_is_wrong);
	tcase_add_test(tests, reports_a_port_in_use);
	suite_add_tcase(suite, tests);
	return suite;
}
