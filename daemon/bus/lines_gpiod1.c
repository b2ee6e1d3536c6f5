/* GPIO lines through libgpiod 1.6. */
#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/bus/lines.h"

/* Lines that were requested together, which this API can only set and turn round together. */
struct group {
	uint32_t mask;
	struct gpiod_line_bulk bulk;
};

/* Data lines that turn round need a group of their own, which costs a third call a byte. */
struct lines {
	struct gpiod_chip *chip;
	struct group outputs, turnable;
	struct gpiod_line *busy;
};

const char *lines_library_version(void)
{
	return gpiod_version_string();
}

int lines_describe_chip(const char *path, struct gpiochip_info *info)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);

	if (!chip)
		return -errno;
	snprintf(info->label, sizeof(info->label), "%s", gpiod_chip_label(chip));
	info->line_count = gpiod_chip_num_lines(chip);
	gpiod_chip_close(chip);
	return 0;
}

bool lines_find_holder(const char *path, unsigned int offset, char holder[LINES_NAME_SIZE])
{
	struct gpiod_chip *chip = gpiod_chip_open(path);
	struct gpiod_line *line = chip ? gpiod_chip_get_line(chip, offset) : NULL;
	bool used = line && gpiod_line_is_used(line);
	const char *consumer = used ? gpiod_line_consumer(line) : NULL;

	snprintf(holder, LINES_NAME_SIZE, "%s", consumer ? consumer : "");
	if (chip)
		gpiod_chip_close(chip);
	return used;
}

static int *spread(const struct group *group, uint32_t levels, int values[PINS_COUNT])
{
	int count = 0;

	for (int i = 0; i < PINS_COUNT; i++) {
		int line = pin_map_order[i];

		if (group->mask >> line & 1)
			values[count++] = levels >> line & 1;
	}
	return values;
}

static int request_group(struct gpiod_chip *chip, struct group *group, const struct pin_map *map)
{
	int values[PINS_COUNT];

	if (!group->mask)
		return 0;
	for (int i = 0; i < PINS_COUNT; i++) {
		int line = pin_map_order[i];
		struct gpiod_line *handle;

		if (!(group->mask >> line & 1))
			continue;
		handle = gpiod_chip_get_line(chip, map->offset[line]);
		if (!handle)
			return -1;
		gpiod_line_bulk_add(&group->bulk, handle);
	}
	return gpiod_line_request_bulk_output(&group->bulk, LINES_CONSUMER,
					      spread(group, map->idle, values));
}

static int request_busy(struct lines *lines, const struct pin_map *map)
{
	if (!(map->used & PINS_BUSY))
		return 0;
	lines->busy = gpiod_chip_get_line(lines->chip, map->offset[BUS_LINE(BUS_BUSY)]);
	if (!lines->busy)
		return -1;
	return gpiod_line_request_input_flags(lines->busy, LINES_CONSUMER,
					      GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP);
}

int lines_request(struct lines **out, const char *path, const struct pin_map *map, bool turnable)
{
	struct lines *lines = calloc(1, sizeof(*lines));

	if (!lines)
		return -ENOMEM;
	lines->turnable.mask = turnable ? map->wired & PINS_DATA : 0;
	lines->outputs.mask = map->wired & ~lines->turnable.mask;
	lines->chip = gpiod_chip_open(path);
	if (!lines->chip || request_group(lines->chip, &lines->outputs, map) < 0 ||
	    request_group(lines->chip, &lines->turnable, map) < 0 || request_busy(lines, map) < 0) {
		int result = -errno;

		lines_release(lines);
		return result;
	}
	*out = lines;
	return 0;
}

void lines_release(struct lines *lines)
{
	/* Closing the chip releases its lines. */
	if (lines && lines->chip)
		gpiod_chip_close(lines->chip);
	free(lines);
}

static int set_group(struct group *group, uint32_t mask, uint32_t levels)
{
	int values[PINS_COUNT];

	if (!(group->mask & mask))
		return 0;
	return gpiod_line_set_value_bulk(&group->bulk, spread(group, levels, values));
}

int lines_set(struct lines *lines, uint32_t mask, uint32_t levels)
{
	if (set_group(&lines->turnable, mask, levels) < 0 ||
	    set_group(&lines->outputs, mask, levels) < 0)
		return -errno;
	return 0;
}

int lines_read(struct lines *lines, uint8_t *data)
{
	struct gpiod_line_bulk *bulk = &lines->turnable.bulk;
	int values[PINS_COUNT];

	if (gpiod_line_get_value_bulk(bulk, values) < 0)
		return -errno;
	*data = 0;
	for (unsigned int i = 0; i < gpiod_line_bulk_num_lines(bulk); i++)
		*data |= values[i] ? 0x80 >> i : 0;
	return 0;
}

int lines_read_busy(struct lines *lines, bool *high)
{
	int level = gpiod_line_get_value(lines->busy);

	*high = level > 0;
	return level < 0 ? -errno : 0;
}

int lines_drive_data(struct lines *lines, bool drive, uint32_t levels)
{
	struct group *group = &lines->turnable;
	int values[PINS_COUNT], result;

	if (drive)
		result = gpiod_line_set_direction_output_bulk(&group->bulk,
							      spread(group, levels, values));
	else
		result = gpiod_line_set_direction_input_bulk(&group->bulk);
	return result < 0 ? -errno : 0;
}

int lines_read_back(struct lines *lines)
{
	int values[PINS_COUNT];

	return gpiod_line_get_value_bulk(&lines->outputs.bulk, values) < 0 ? -errno : 0;
}
