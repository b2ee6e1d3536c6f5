/* How the library remembers and reports what went wrong. */
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "clients/lib/private.h"
#include "common/text/printable.h"

int fail_with(struct triplane *triplane, const struct error *error)
{
	if (!triplane)
		return -error->code;
	triplane->reported.code = error->code;
	printable_copy(triplane->reported.text, sizeof(triplane->reported.text), error->text);
	return -error->code;
}

PRINTF(3, 0)
static int report(struct triplane *triplane, int code, const char *format, va_list args)
{
	struct error error = { .code = code };

	vsnprintf(error.text, sizeof(error.text), format, args);
	return fail_with(triplane, &error);
}

int fail(struct triplane *triplane, int code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(triplane, code, format, args);
	va_end(args);
	return -code;
}

int fail_staged(struct triplane *triplane, int code, const char *format, ...)
{
	va_list args;

	if (!triplane)
		return -code;
	va_start(args, format);
	report(triplane, code, format, args);
	va_end(args);
	triplane->incomplete = true;
	if (!triplane->pending.code)
		triplane->pending = triplane->reported;
	return -code;
}

bool in_range(struct triplane *triplane, const char *what, int64_t value, int64_t min, int64_t max)
{
	if (value >= min && value <= max)
		return true;
	fail_staged(triplane, TRIPLANE_ERROR_INVALID,
		    "%s is %" PRId64 ", and must be from %" PRId64 " to %" PRId64, what, value, min,
		    max);
	return false;
}

/* An older daemon would pass over the request, and let the commit succeed without it. */
bool has_feature(struct triplane *triplane, enum triplane_feature feature, const char *what,
		 bool staged)
{
	if (!triplane || !triplane->welcomed || (triplane->info.features & feature))
		return true;
	(staged ? fail_staged : fail)(triplane, TRIPLANE_ERROR_UNSUPPORTED,
				      "triplaned %s is too old for %s; upgrade and restart it",
				      triplane->info.version, what);
	return false;
}

bool are_flags(struct triplane *triplane, unsigned int flags)
{
	if (flags > UINT8_MAX)
		fail(triplane, TRIPLANE_ERROR_INVALID, "the flags %#x are not known", flags);
	return flags <= UINT8_MAX;
}

int triplane_error_code(const struct triplane *triplane)
{
	return triplane ? triplane->reported.code : TRIPLANE_ERROR_NO_MEMORY;
}

const char *triplane_error_text(const struct triplane *triplane)
{
	return triplane ? triplane->reported.text : "out of memory";
}
