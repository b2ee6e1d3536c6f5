/* Makes a config from a string, as though it were the file /etc/t.conf. */
#ifndef TRIPLANE_TESTS_CONFIG_PARSE_H
#define TRIPLANE_TESTS_CONFIG_PARSE_H

#include <string.h>

#include "daemon/config/config.h"
#include "tests/support/suite.h"

static inline struct config *try_parse(const char *text, struct error *error)
{
	return config_parse(text, strlen(text), &(struct options){ .config_path = "/etc/t.conf" },
			    error);
}

static inline struct config *parse(const char *text)
{
	struct error error;
	struct config *config = try_parse(text, &error);

	ck_assert_msg(config, "%s", error.text);
	return config;
}

#endif
