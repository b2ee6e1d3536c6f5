#include "clients/common/field.h"

#include <string.h>
#include <triplane.h>

#include "clients/common/choice.h"
#include "clients/widgets/geometry.h"
#include "common/net/address.h"
#include "common/text/printable.h"
#include "common/value/number.h"

int field_string(void *field, const char *text, struct error *error)
{
	(void)error;
	*(const char **)field = text;
	return 0;
}

int field_name(void *field, const char *text, struct error *error)
{
	size_t size = strlen(text);

	if (size == 0 || size > TRIPLANE_MAX_NAME || !printable_check(text, size))
		return error_set(error,
				 "'%.40s' is not a name; use 1 to %d bytes of printable UTF-8",
				 text, TRIPLANE_MAX_NAME);
	return field_string(field, text, error);
}

/* A client waits for a daemon that is absent, so it must not start with one that cannot exist. */
int field_server(void *field, const char *text, struct error *error)
{
	const char *rest = strncmp(text, "tls://", 6) == 0 ? text + 6 : text;
	bool is_address = rest != text || (strchr(text, ':') && !strchr(text, '/'));
	struct address address;

	if (is_address && address_parse(rest, &address, error) < 0)
		return -1;
	return field_string(field, text, error);
}

int field_true(void *field, const char *text, struct error *error)
{
	(void)text, (void)error;
	*(bool *)field = true;
	return 0;
}

int field_false(void *field, const char *text, struct error *error)
{
	(void)text, (void)error;
	*(bool *)field = false;
	return 0;
}

int field_priority(void *field, const char *text, struct error *error)
{
	return choice_parse(choices_priority, 0, UINT8_MAX, text, field, error);
}

int field_z(void *field, const char *text, struct error *error)
{
	return choice_parse(NULL, INT32_MIN, INT32_MAX, text, field, error);
}

int field_duration(void *field, const char *text, struct error *error)
{
	return number_parse_duration(text, field, error);
}

int field_position(void *field, const char *text, struct error *error)
{
	return geometry_parse_position(field, text, error);
}

int field_size(void *field, const char *text, struct error *error)
{
	return geometry_parse_size(field, text, error);
}

int field_address(void *field, const char *text, struct error *error)
{
	return address_parse(text, field, error);
}
