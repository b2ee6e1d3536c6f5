#include "common/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_format(struct error *error, int code, const char *format, ...)
{
	va_list args;

	error->code = code;
	error->keys[0] = error->keys[1] = NULL;
	va_start(args, format);
	vsnprintf(error->text, sizeof(error->text), format, args);
	va_end(args);
}

void error_format_context(struct error *error, const char *format, ...)
{
	struct error cause = *error;
	char context[sizeof(error->text)];
	va_list args;

	va_start(args, format);
	vsnprintf(context, sizeof(context), format, args);
	va_end(args);
	error_format(error, cause.code, "%s: %s", context, cause.text);
	error->keys[0] = cause.keys[0];
	error->keys[1] = cause.keys[1];
}
