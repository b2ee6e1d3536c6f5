#include "clients/table/marks.h"

#include <string.h>

#include "common/value/number.h"

#define DIGITS "0123456789"

static size_t sign_length(const char *text)
{
	return strncmp(text, "−", 3) == 0 ? 3 : text[0] == '-' || text[0] == '+';
}

bool marks_are_ambiguous(const char *text)
{
	const char *digits = text + sign_length(text), *mark = digits + strspn(digits, DIGITS);

	return mark > digits && mark - digits <= 3 && digits[0] != '0' &&
	       (*mark == '.' || *mark == ',') && strspn(mark + 1, DIGITS) == 3 && mark[4] != '.' &&
	       mark[4] != ',';
}

/* Of a number that has one meaning. A mark that comes twice is between thousands. */
static char find_decimal_mark(const char *text)
{
	size_t end = sign_length(text) + strspn(text + sign_length(text), DIGITS ".,' ");
	const char *last = NULL;

	/* The mark at the end of "5," says nothing. */
	for (size_t i = 0; i < end; i++)
		if ((text[i] == '.' || text[i] == ',') && strspn(text + i + 1, DIGITS))
			last = text + i;
	if (!last || number_parse_reading(text).kind != NUMBER_VALUE)
		return 0;
	return strchr(text, *last) == last ? *last : (char)('.' + ',' - *last);
}

static int learn(struct marks *marks, const char *text, struct error *error)
{
	char decimal = find_decimal_mark(text), assumed = marks->assumed;

	if (!decimal)
		return 0;
	*marks = (struct marks){ decimal, .misread = assumed && assumed != decimal };
	if (marks->misread)
		return error_set(
			error,
			"'%.40s' shows that '%c' is between thousands here, but a number such "
			"as 1%c200 before it was read as 1.2; write those as 1200",
			text, assumed, assumed);
	return 0;
}

int marks_resolve(struct marks *marks, char *text, bool semicolons, struct error *error)
{
	char *mark = strpbrk(text, ".,");

	if (!marks_are_ambiguous(text))
		return learn(marks, text, error);
	if (marks->decimal && *mark != marks->decimal) {
		memmove(mark, mark + 1, strlen(mark));
	} else if (marks->decimal || *mark == (semicolons ? ',' : '.')) {
		marks->assumed = marks->decimal ? 0 : *mark;
		*mark = '.';
	} else if (semicolons) {
		return error_set(
			error,
			"'%.40s' may be %.*s%.3s, or have three decimals; between semicolons, "
			"write decimals after a comma, and thousands with no mark",
			text, (int)(mark - text), text, mark + 1);
	}
	return 0;
}
