#include "clients/status/tiles.h"

#include <math.h>
#include <stdio.h>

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
	snprintf(tile->reading, SHEET_TEXT_SIZE, "%4s", THEME_NO_VALUE);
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

static void describe(struct tile *tile, const struct machine *machine, enum measure measure)
{
	const struct series *series = &machine->series[measure];
	bool fahrenheit = machine->fahrenheit;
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

void tiles_add(struct tiles *tiles, const struct machine *machine, enum widget_kind kind,
	       enum measure measure)
{
	const struct series *series = &machine->series[measure];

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
	describe(tile, machine, measure);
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

/* Side by side, with a gutter that keeps one's figure apart from the next one's label. */
static void draw_row(struct sheet *sheet, struct box row, struct tile *tiles, int count)
{
	for (int i = 0; i < count; i++) {
		struct box cell = sheet_cell(row, i, 1, count, sheet->theme.gap + 2);
		/* "Temperature" and its reading take 18 characters. */
		bool brief = cell.width < MAX(9 * sheet->theme.text_height, 100);

		tiles[i].widget.label = brief ? tiles[i].brief_label : tiles[i].label;
		tiles[i].widget.reading = brief && tiles[i].brief_reading[0]
						  ? tiles[i].brief_reading
						  : tiles[i].reading;
		sheet_widget(sheet, cell, &tiles[i].widget);
	}
}

void tiles_draw(struct tiles *tiles, struct sheet *sheet, struct box box, int least_height)
{
	struct grid_limits limits = {
		.columns = MAX(box.width / MAX(6 * sheet->theme.text_height, 62), 1),
		.rows = MAX(box.height / least_height, 1),
		.shape = 3,
	};
	int count = MIN(tiles->count, limits.columns * limits.rows);
	struct tile *next = tiles->list;

	if (count == 0 || box.height < theme_font(0)->height)
		return;

	int columns = sheet_columns(box, count, limits);
	int rows = DIV_ROUND_UP(count, columns);
	struct box row = { box.x, box.y, box.width, box.height / rows };

	/* The first tiles matter most, so theirs is the row that is not full. */
	for (int in_row = count - (rows - 1) * columns; rows-- > 0; in_row = columns) {
		draw_row(sheet, row, next, in_row);
		next += in_row;
		row.y += row.height;
	}
}
