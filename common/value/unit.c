#include "common/value/unit.h"

#include <string.h>

#include "common/value/number.h"

static const struct number_unit prefixes[] = {
	{ "", 1 },     { "k", 1e3 },	 { "K", 1e3 },	   { "M", 1e6 },     { "G", 1e9 },
	{ "T", 1e12 }, { "Ki", 0x1p10 }, { "Mi", 0x1p20 }, { "Gi", 0x1p30 }, { "Ti", 0x1p40 },
	{ "m", 1e-3 }, { "µ", 1e-6 },	 { "h", 1e2 },	   { "c", 1e-2 },    { 0 },
};

/* What follows the prefix, or NULL if the unit is not the prefix and something more. */
static const char *without_prefix(const char *unit, const struct number_unit *prefix)
{
	size_t size = strlen(prefix->name);

	if (strncmp(unit, prefix->name, size) != 0 || !unit[size])
		return NULL;
	/* Sensors differ on whether they write the degree sign. */
	return unit + size + (strncmp(unit + size, "°", strlen("°")) == 0 ? strlen("°") : 0);
}

double unit_ratio(const char *from, const char *to)
{
	for (const struct number_unit *a = prefixes; a->name; a++) {
		for (const struct number_unit *b = prefixes; b->name; b++) {
			const char *base = without_prefix(from, a), *other = without_prefix(to, b);

			if (base && other && strcmp(base, other) == 0)
				return a->factor / b->factor;
		}
	}
	return 0;
}
