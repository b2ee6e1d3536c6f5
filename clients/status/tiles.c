#include "clients/status/tiles.h"

#include <math.h>

/* A quiet line should look quiet, and not have its few packets stretched over the whole graph. */
#define LEAST_FULL_RATE 10000

static const struct {
	const char *label, *brief_label;
} names[MEASURE_COUNT] = {
	[MEASURE_CPU] = { "CPU", "CPU" },
	[MEASURE_MEMORY] = { "Memory", "RAM" },
	[MEASURE_TEMPERATURE] = { "Temperature", "Temp" },
	[MEASURE_LOAD] = { "Load", "Load" },
	[MEASURE_RECEIVED] = { "Received", "In" },
	[MEASURE_SENT] = { "Sent", "Out" },
	[MEASURE_READ] = { "Read", "Read" },
	[MEASURE_WRITTEN] = { "Written", "Write" },
};

void format_bytes(char out[SHEET_TEXT_SIZE], double bytes, bool brief, const char *per)
{
	static const char *const prefixes[] = { "", "k", "M", "G", "T", "P" };
	size_t power = 0;

	for (; bytes >= 999.5 && power + 1 < ARRAY_SIZE(prefixes); power++)
		bytes /= 1000;
	snprintf(out, SHEET_TEXT_SIZE, "%.*f%s%s%s%s", power && bytes < 9.95, bytes,
		 brief ? "" : " ", prefixes[power], brief && power ? "" : "B", per);
}

void format_uptime(char out[SHEET_TEXT_SIZE], double seconds)
{
	long long minutes = seconds >= 0 ? seconds / 60 : -1, hours = minutes / 60;

	if (minutes < 0)
		out[0] = '\0';
	else if (hours >= 24)
		snprintf(out, SHEET_TEXT_SIZE, "up %lldd %lldh", hours / 24, hours % 24);
	else if (hours > 0)
		snprintf(out, SHEET_TEXT_SIZE, "up %lldh %lldm", hours, minutes % 60);
	else
		snprintf(out, SHEET_TEXT_SIZE, "up %lldm", minutes);
}

static void describe_bytes(struct tile *tile, double bytes, const char *per)
{
	format_bytes(tile->reading, bytes, false, per);
	format_bytes(tile->brief_reading, bytes, true, per);
}

/* As wide as a percentage, so that a bar beside it keeps its length. */
static void describe_unknown(struct tile *tile)
{
	snprintf(tile->reading, SHEET_TEXT_SIZE, "%4s", "-");
	tile->brief_reading[0] = '\0';
}

/* From zero to `least`, or higher if the values go higher. */
static struct widget_range at_least(const struct series *series, double least)
{
	struct widget_range range = { true, true, 0, least };

	for (size_t i = 0; i < series->count; i++)
		range.has_max &= series->values[i] <= least;
	return range;
}

static void describe(struct tile *tile, const struct sheet *sheet, enum measure measure)
{
	const struct series *series = &sheet->machine->series[measure];
	bool fahrenheit = sheet->machine->fahrenheit;
	double value = tile->widget.value;

	if (measure == MEASURE_CPU || measure == MEASURE_MEMORY) {
		tile->widget.range = (struct widget_range){ true, true, 0, 100 };
		snprintf(tile->reading, SHEET_TEXT_SIZE, "%3.0f%%", value);
	} else if (measure == MEASURE_TEMPERATURE) {
		tile->widget.range = fahrenheit ? (struct widget_range){ true, true, 32, 212 }
						: (struct widget_range){ true, true, 0, 100 };
		snprintf(tile->reading, SHEET_TEXT_SIZE, "%.0f°%c", value, fahrenheit ? 'F' : 'C');
	} else if (measure == MEASURE_LOAD) {
		tile->widget.range = at_least(series, 1);
		snprintf(tile->reading, SHEET_TEXT_SIZE, "%.2f", value);
	} else {
		tile->widget.range = at_least(series, LEAST_FULL_RATE);
		describe_bytes(tile, value, "/s");
	}
	if (isnan(value))
		describe_unknown(tile);
}

void tiles_add(struct tiles *tiles, const struct sheet *sheet, enum widget_kind kind,
	       enum measure measure)
{
	const struct series *series = &sheet->machine->series[measure];

	if (!series->present || tiles->count == TILES_MAX)
		return;

	struct tile *tile = &tiles->list[tiles->count++];

	tile->widget = (struct widget){
		.kind = kind,
		.value = series_latest(series),
		.direction = BAR_RIGHT,
		.values = series->values,
		.value_count = series->count,
	};
	tile->label = names[measure].label;
	tile->brief_label = names[measure].brief_label;
	describe(tile, sheet, measure);
}

void tiles_add_disk(struct tiles *tiles, const char *path, const char *label)
{
	struct disk_space space = machine_disk_space(path);

	if (tiles->count == TILES_MAX)
		return;

	struct tile *tile = &tiles->list[tiles->count++];

	tile->widget = (struct widget){
		.kind = WIDGET_BAR,
		.value = space.used_percent,
		.direction = BAR_RIGHT,
	};
	tile->label = tile->brief_label = label ? label : path;
	if (isnan(space.used_percent))
		describe_unknown(tile);
	else if (label)
		snprintf(tile->reading, SHEET_TEXT_SIZE, "%3.0f%%", space.used_percent);
	else
		describe_bytes(tile, space.free_bytes, " free");
}
