#include "common/value/unit.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/macros.h"

/* Each unit names the groups of prefixes that it takes. */
enum {
	NONE = 0,
	SMALL = 1 << 0,
	CENTI = 1 << 1,
	HECTO = 1 << 2,
	KILO = 1 << 3,
	MEGA = 1 << 4,
	BINARY = 1 << 5,
	/* Not a group: a large number of this unit reads better with a prefix. */
	GROWS = 1 << 6,
	LARGE = KILO | MEGA,
	DATA = LARGE | BINARY | GROWS,
	POWER = SMALL | LARGE | GROWS,
};

static const struct prefix {
	const char *name;
	double factor;
	unsigned int group;
	/* The next larger one. There is none for K, which some programs mean as 1024. */
	const char *next;
} prefixes[] = {
	{ "", 1, NONE, "k" },
	{ "k", 1e3, KILO, "M" },
	{ "K", 1e3, KILO, NULL },
	{ "M", 1e6, MEGA, "G" },
	{ "G", 1e9, MEGA, "T" },
	{ "T", 1e12, MEGA, "P" },
	{ "P", 1e15, MEGA, NULL },
	{ "Ki", 0x1p10, BINARY, "Mi" },
	{ "Mi", 0x1p20, BINARY, "Gi" },
	{ "Gi", 0x1p30, BINARY, "Ti" },
	{ "Ti", 0x1p40, BINARY, "Pi" },
	{ "Pi", 0x1p50, BINARY, NULL },
	{ "h", 1e2, HECTO, NULL },
	{ "d", 1e-1, CENTI, NULL },
	{ "c", 1e-2, CENTI, NULL },
	{ "m", 1e-3, SMALL, NULL },
	{ "u", 1e-6, SMALL, NULL },
	{ "\u00b5", 1e-6, SMALL, NULL },
	{ "\u03bc", 1e-6, SMALL, NULL },
	{ "n", 1e-9, SMALL, NULL },
};

static const struct base {
	/* Its spellings, each with a space after it. */
	const char *names;
	unsigned int prefixes;
	/* If it is a multiple of another: the names of that one, and the factor. */
	const char *of;
	double factor;
	/* How often the prefix counts, if more than once. */
	int power;
} bases[] = {
	{ "B ", .prefixes = DATA },
	{ "B/s ", .prefixes = DATA },
	{ "b bit ", .prefixes = DATA },
	{ "b/s bit/s bps ", .prefixes = DATA },
	{ "W ", .prefixes = POWER },
	{ "Wh ", .prefixes = POWER },
	{ "V ", .prefixes = POWER },
	{ "VA ", .prefixes = POWER },
	{ "A ", .prefixes = POWER },
	{ "Ah ", .prefixes = POWER },
	{ "Hz ", .prefixes = POWER },
	{ "J ", .prefixes = POWER },
	{ "\u03a9 \u2126 ", .prefixes = POWER },
	{ "lx ", .prefixes = POWER },
	{ "g ", .prefixes = POWER },
	{ "Pa ", .prefixes = POWER | HECTO },
	{ "bar ", SMALL, "Pa ", .factor = 1e5 },
	{ "m ", .prefixes = SMALL | CENTI | KILO },
	{ "m2 m² ", SMALL | CENTI | KILO, .power = 2 },
	{ "m3 m³ ", SMALL | CENTI | KILO, .power = 3 },
	{ "l L ", SMALL | CENTI | HECTO | KILO, "m3 m³ ", .factor = 1e-3 },
	{ "l/min L/min ", .prefixes = SMALL },
	{ "l/h L/h ", .prefixes = SMALL },
	{ "m/s ", .prefixes = SMALL | CENTI | KILO },
	{ "m/h ", .prefixes = SMALL | CENTI | KILO },
	{ "g/m3 g/m³ ", .prefixes = SMALL | KILO },
	{ "g/l g/L ", .prefixes = SMALL },
	{ "W/m2 W/m² ", .prefixes = SMALL | KILO },
	{ "S/cm ", .prefixes = SMALL },
	{ "Sv ", .prefixes = SMALL },
	{ "Sv/h ", .prefixes = SMALL },
	{ "s sec ", .prefixes = SMALL },
	{ "min ", NONE, "s sec ", .factor = 60 },
	{ "h ", NONE, "s sec ", .factor = 3600 },
	{ "d ", NONE, "s sec ", .factor = 86400 },
	{ "% ", .prefixes = NONE },
	{ "°C C ºC ℃ ", .prefixes = NONE },
	{ "°F F ºF ℉ ", .prefixes = NONE },
	/* A prefix alone. df and du print 950M, and free prints 950Mi for bytes. */
	{ " ", .prefixes = LARGE },
	{ " ", BINARY, "B ", .factor = 1 },
};

struct unit {
	const struct prefix *prefix;
	const struct base *base;
	/* How the base was spelt. */
	const char *name;
};

static bool has_name(const struct base *base, const char *name)
{
	size_t size = strlen(name);

	for (const char *at = base->names; *at; at += strcspn(at, " ") + 1)
		if (strcspn(at, " ") == size && strncmp(at, name, size) == 0)
			return true;
	return false;
}

/* A unit with no prefix is found first, so "min" and "Pa" are what they seem. */
static bool find(struct unit *unit, const char *text)
{
	for (size_t i = 0; text[0] && i < ARRAY_SIZE(prefixes); i++) {
		const struct prefix *prefix = &prefixes[i];
		size_t size = strlen(prefix->name);

		if (strncmp(text, prefix->name, size) != 0)
			continue;
		for (const struct base *base = bases; base < bases + ARRAY_SIZE(bases); base++) {
			if ((!size || base->prefixes & prefix->group) &&
			    has_name(base, text + size)) {
				*unit = (struct unit){ prefix, base, text + size };
				return true;
			}
		}
	}
	return false;
}

static const char *quantity_of(const struct unit *unit)
{
	return unit->base->of ? unit->base->of : unit->base->names;
}

static double factor_of(const struct unit *unit)
{
	double factor = (unit->base->of ? unit->base->factor : 1) * unit->prefix->factor;

	for (int i = 1; i < unit->base->power; i++)
		factor *= unit->prefix->factor;
	return factor;
}

double unit_ratio(const char *from, const char *to)
{
	struct unit a, b;

	from += strspn(from, " ");
	to += strspn(to, " ");
	if (strcmp(from, to) == 0)
		return 1;
	if (!find(&a, from) || !find(&b, to) || strcmp(quantity_of(&a), quantity_of(&b)) != 0)
		return 0;
	return factor_of(&a) / factor_of(&b);
}

bool unit_is_listed(const char *unit)
{
	struct unit found;

	return find(&found, unit);
}

double unit_seconds(const char *unit)
{
	return unit[0] ? unit_ratio(strcmp(unit, "m") == 0 ? "min" : unit, "s") : 1;
}

double unit_of_setting(const char *unit, const char *base)
{
	bool is_memory = strcmp(base, "B") == 0;

	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++) {
		const struct prefix *prefix = &prefixes[i];
		size_t size = strlen(prefix->name);

		if (prefix->group & ~(is_memory ? LARGE | BINARY : LARGE) ||
		    strncasecmp(unit, prefix->name, size) != 0 ||
		    (unit[size] && strcasecmp(unit + size, base) != 0))
			continue;
		return is_memory ? exp2(10 * round(log10(prefix->factor) / 3)) : prefix->factor;
	}
	return 0;
}

const char *unit_prefix(double factor)
{
	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++)
		if (prefixes[i].factor == factor)
			return prefixes[i].name;
	return "";
}

double unit_bare_prefix(const char *unit)
{
	struct unit found;

	return find(&found, unit) && !found.name[0] ? found.prefix->factor : 0;
}

bool unit_is_plain_data(const char *unit)
{
	struct unit found;

	return find(&found, unit) && found.base->prefixes == DATA && found.prefix->group == NONE;
}

double unit_next(const char *unit, char out[UNIT_SIZE])
{
	char next[UNIT_SIZE];
	struct unit found;

	if (!find(&found, unit) || !(found.base->prefixes & GROWS) || !found.prefix->next)
		return 0;
	snprintf(next, sizeof(next), "%s%s", found.prefix->next, found.name);
	memcpy(out, next, sizeof(next));
	return found.prefix->group == BINARY ? 1024 : 1000;
}
