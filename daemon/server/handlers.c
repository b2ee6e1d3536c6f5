/* The checks that the handlers share. */
#include "daemon/server/handlers.h"

int request_check_max(const char *what, unsigned int value, unsigned int max, struct error *error)
{
	if (value <= max)
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_INVALID, "%s is %u, and may be at most %u",
			      what, value, max);
}

int request_check_flags(unsigned int flags, unsigned int known, struct error *error)
{
	if (!(flags & ~known))
		return 0;
	return error_set_code(error, TRIPLANE_ERROR_INVALID, "the flags %#x are not known",
			      flags & ~known);
}

int request_check_text(const struct session *session, struct wire_bytes text, struct error *error)
{
	size_t limit = session->server->config->limits.text_bytes;

	if (text.size <= limit)
		return 0;
	return error_set_code(
		error, TRIPLANE_ERROR_LIMIT,
		"a text of %zu bytes is past limits.text, %zu; send less, or raise it", text.size,
		limit);
}
