#include "clients/collect/system.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clients/system/probe.h"
#include "common/clock.h"
#include "common/value/format.h"
#include "common/value/unit.h"

struct system {
	struct fetch fetch;
	struct probe *probe;
	/* From the probe's unit to the section's. */
	double factor;
	/* Open while the fetch is busy. */
	uv_timer_t retry;
};

static void on_closed(uv_handle_t *handle)
{
	CONTAINER_OF(handle, struct system, retry)->fetch.is_busy = false;
}

static void system_abort(struct fetch *fetch)
{
	uv_handle_t *retry = (uv_handle_t *)&((struct system *)fetch)->retry;

	if (fetch->is_busy && !uv_is_closing(retry))
		uv_close(retry, on_closed);
}

/* False if the probe has to be asked again. */
static bool measure(struct system *system)
{
	struct fetch *fetch = &system->fetch;
	struct probe_value value;
	struct error error;
	char number[FORMAT_SIZE];
	int result = probe_read(system->probe, clock_now_ms(), &value, &error);

	if (result < 0) {
		fetch_fail(fetch, &error);
	} else if (result != PROBE_LATER) {
		const char *text = isnan(value.number)
					   ? value.text
					   : format_exact(number, value.number * system->factor);

		fetch->report(fetch->data, &(struct fetched){ .data = text, .size = strlen(text) });
	}
	return result != PROBE_LATER;
}

static void on_retry(uv_timer_t *timer)
{
	struct system *system = CONTAINER_OF(timer, struct system, retry);

	if (measure(system))
		system_abort(&system->fetch);
}

static void system_start(struct fetch *fetch, uint32_t timeout_ms)
{
	struct system *system = (struct system *)fetch;

	(void)timeout_ms;
	if (measure(system))
		return;
	uv_timer_init(fetch->uv, &system->retry);
	uv_timer_start(&system->retry, on_retry, PROBE_RETRY_MS, PROBE_RETRY_MS);
	fetch->is_busy = true;
}

static void system_destroy(struct fetch *fetch)
{
	probe_destroy(((struct system *)fetch)->probe);
	free(fetch);
}

/* A unit such as "°" or "% used" only writes the probe's own in another way. 0 if there is none. */
static double find_factor(const char *own, const char *wanted)
{
	if (strncmp(own, wanted, MIN(strlen(own), strlen(wanted))) == 0)
		return 1;
	if (strcmp(own, "B/s") == 0 && unit_ratio("bit/s", wanted) != 0)
		return CHAR_BIT * unit_ratio("bit/s", wanted);
	return unit_ratio(own, wanted);
}

static int take_unit(struct system *system, const struct options *options, struct error *error)
{
	const struct probe_defaults *usual = probe_get_defaults(system->probe);
	const char *unit = options->text[OPTION_UNIT];

	if (unit && unit_ratio("°F", unit) == 1)
		probe_use_fahrenheit(system->probe);
	if (unit && usual->unit && !options_has(options, OPTION_MULTIPLY))
		system->factor = find_factor(usual->unit, unit);
	if (system->factor == 0)
		return error_set(error,
				 "this is measured in %s, which cannot be converted to %.40s; "
				 "remove the unit, or add multiply",
				 usual->unit, unit);
	return 0;
}

static struct fetch *system_create(const struct fetch *fetch, struct error *error)
{
	struct system *system = malloc(sizeof(*system));

	if (!system) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	*system = (struct system){ .fetch = *fetch,
				   .probe = probe_create(fetch->source->text, NULL, error),
				   .factor = 1 };
	if (!system->probe || take_unit(system, &fetch->source->put.options, error) < 0) {
		system_destroy(&system->fetch);
		return NULL;
	}
	return &system->fetch;
}

const struct fetch_type fetch_system = {
	system_create, system_start, system_abort, system_destroy, .timeout_ms = 10000,
};

/* A section such as [cpu] has no name of its own to show. */
static bool is_named_after_probe(const struct source *source)
{
	size_t size = strlen(source->name);

	return strcspn(source->text, " \t") == size &&
	       strncmp(source->text, source->name, size) == 0;
}

int system_add_defaults(const struct fetch *fetch, struct source *source, struct error *error)
{
	const struct system *system = (const struct system *)fetch;
	const struct probe_defaults *usual = probe_get_defaults(system->probe);
	const struct options *options = &source->put.options;
	const char *const texts[OPTION_COUNT] = {
		[OPTION_LABEL] = is_named_after_probe(source) ? usual->label : NULL,
		[OPTION_ICON] = usual->icon,
		[OPTION_UNIT] = usual->unit,
		/* A span asks for a graph. */
		[OPTION_AS] = options_has(options, OPTION_SPAN) ? NULL : usual->as,
		[OPTION_DECIMALS] = system->factor == 1 ? usual->decimals : "1",
		[OPTION_WARN] = usual->warn,
		[OPTION_CRITICAL] = usual->critical,
	};

	if (!source->every_ms)
		source->every_ms = usual->every_ms;
	for (int id = 0; id < OPTION_COUNT; id++)
		if (texts[id] && !options_has(options, id) && !options->cleared[id] &&
		    action_set(&source->put, option_table[id].name, texts[id], error) < 0)
			return -1;
	return action_check(&source->put, error);
}
