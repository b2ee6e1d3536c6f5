/* GPIO lines through libgpiod 2.x. */
#include <errno.h>
#include <gpiod.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/bus/lines.h"

struct lines {
	struct pin_map map;
	struct gpiod_line_request *request;
	/* Made beforehand, so that turning the data lines round allocates nothing. */
	struct gpiod_line_config *writing, *reading;
};

/* Some of the lines, in pin_map_order, as libgpiod takes them. */
struct subset {
	size_t count;
	unsigned int offsets[PINS_COUNT];
	enum gpiod_line_value values[PINS_COUNT];
};

const char *lines_library_version(void)
{
	return gpiod_api_version();
}

int lines_describe_chip(const char *path, struct gpiochip_info *info)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);
	struct gpiod_chip_info *found = chip ? gpiod_chip_get_info(chip) : NULL;
	int result = found ? 0 : -errno;

	if (found) {
		snprintf(info->label, sizeof(info->label), "%s", gpiod_chip_info_get_label(found));
		info->line_count = gpiod_chip_info_get_num_lines(found);
	}
	gpiod_chip_info_free(found);
	gpiod_chip_close(chip);
	return result;
}

bool lines_find_holder(const char *path, unsigned int offset, char holder[LINES_NAME_SIZE])
{
	struct gpiod_chip *chip = gpiod_chip_open(path);
	struct gpiod_line_info *info = chip ? gpiod_chip_get_line_info(chip, offset) : NULL;
	bool used = info && gpiod_line_info_is_used(info);
	const char *consumer = used ? gpiod_line_info_get_consumer(info) : NULL;

	snprintf(holder, LINES_NAME_SIZE, "%s", consumer ? consumer : "");
	gpiod_line_info_free(info);
	gpiod_chip_close(chip);
	return used;
}

static void select_lines(struct subset *subset, const struct pin_map *map, uint32_t mask,
			 uint32_t levels)
{
	subset->count = 0;
	for (int i = 0; i < PINS_COUNT; i++) {
		int line = pin_map_order[i];

		if (!((mask & map->used) >> line & 1))
			continue;
		subset->offsets[subset->count] = map->offset[line];
		subset->values[subset->count++] =
			levels >> line & 1 ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
	}
}

static int add_lines(struct gpiod_line_config *config, const struct pin_map *map, uint32_t mask,
		     enum gpiod_line_direction direction)
{
	struct gpiod_line_settings *settings = gpiod_line_settings_new();
	struct subset subset;
	enum gpiod_line_bias bias =
		mask == PINS_BUSY ? GPIOD_LINE_BIAS_PULL_UP : GPIOD_LINE_BIAS_AS_IS;
	int result = -1;

	select_lines(&subset, map, mask, 0);
	if (!subset.count)
		result = 0;
	else if (settings && gpiod_line_settings_set_direction(settings, direction) == 0 &&
		 gpiod_line_settings_set_bias(settings, bias) == 0)
		result = gpiod_line_config_add_line_settings(config, subset.offsets, subset.count,
							     settings);
	gpiod_line_settings_free(settings);
	return result;
}

static struct gpiod_line_config *create_config(const struct pin_map *map,
					       enum gpiod_line_direction data)
{
	struct gpiod_line_config *config = gpiod_line_config_new();

	if (config &&
	    add_lines(config, map, map->wired & ~PINS_DATA, GPIOD_LINE_DIRECTION_OUTPUT) == 0 &&
	    add_lines(config, map, PINS_DATA, data) == 0 &&
	    add_lines(config, map, PINS_BUSY, GPIOD_LINE_DIRECTION_INPUT) == 0)
		return config;
	gpiod_line_config_free(config);
	return NULL;
}

/* A request or a reconfiguration sets every output, so each must be told the level to keep. */
static int keep_levels(struct gpiod_line_config *config, const struct pin_map *map, uint32_t levels)
{
	struct subset all;

	select_lines(&all, map, map->wired, levels);
	return gpiod_line_config_set_output_values(config, all.values, all.count);
}

static int request(struct lines *lines, const char *path)
{
	struct gpiod_request_config *config = gpiod_request_config_new();
	struct gpiod_chip *chip = config ? gpiod_chip_open(path) : NULL;
	int result;

	if (chip && keep_levels(lines->writing, &lines->map, lines->map.idle) == 0) {
		gpiod_request_config_set_consumer(config, LINES_CONSUMER);
		lines->request = gpiod_chip_request_lines(chip, config, lines->writing);
	}
	result = lines->request ? 0 : -errno;
	gpiod_chip_close(chip);
	gpiod_request_config_free(config);
	return result;
}

int lines_request(struct lines **out, const char *path, const struct pin_map *map, bool turnable)
{
	struct lines *lines = calloc(1, sizeof(*lines));
	int result = -ENOMEM;

	if (!lines)
		return result;
	lines->map = *map;
	lines->writing = create_config(map, GPIOD_LINE_DIRECTION_OUTPUT);
	if (turnable)
		lines->reading = create_config(map, GPIOD_LINE_DIRECTION_INPUT);
	if (lines->writing && (lines->reading || !turnable))
		result = request(lines, path);
	if (result < 0)
		lines_release(lines);
	else
		*out = lines;
	return result;
}

void lines_release(struct lines *lines)
{
	if (!lines)
		return;
	gpiod_line_request_release(lines->request);
	gpiod_line_config_free(lines->writing);
	gpiod_line_config_free(lines->reading);
	free(lines);
}

int lines_set(struct lines *lines, uint32_t mask, uint32_t levels)
{
	struct subset subset;

	select_lines(&subset, &lines->map, mask, levels);
	if (gpiod_line_request_set_values_subset(lines->request, subset.count, subset.offsets,
						 subset.values) < 0)
		return -errno;
	return 0;
}

int lines_read(struct lines *lines, uint8_t *data)
{
	struct subset subset;

	select_lines(&subset, &lines->map, PINS_DATA, 0);
	if (gpiod_line_request_get_values_subset(lines->request, subset.count, subset.offsets,
						 subset.values) < 0)
		return -errno;
	*data = 0;
	for (size_t i = 0; i < subset.count; i++)
		*data |= subset.values[i] == GPIOD_LINE_VALUE_ACTIVE ? 0x80 >> i : 0;
	return 0;
}

int lines_read_busy(struct lines *lines, bool *high)
{
	enum gpiod_line_value level =
		gpiod_line_request_get_value(lines->request, lines->map.offset[BUS_LINE(BUS_BUSY)]);

	*high = level == GPIOD_LINE_VALUE_ACTIVE;
	return level == GPIOD_LINE_VALUE_ERROR ? -errno : 0;
}

int lines_drive_data(struct lines *lines, bool drive, uint32_t levels)
{
	struct gpiod_line_config *config = drive ? lines->writing : lines->reading;

	if (keep_levels(config, &lines->map, levels) < 0 ||
	    gpiod_line_request_reconfigure_lines(lines->request, config) < 0)
		return -errno;
	return 0;
}

int lines_read_back(struct lines *lines)
{
	unsigned int offset = lines->map.offset[__builtin_ctz(lines->map.wired)];

	return gpiod_line_request_get_value(lines->request, offset) == GPIOD_LINE_VALUE_ERROR
		       ? -errno
		       : 0;
}
