/* Finds the GPIO chip and takes its lines, or says what stands in the way. */
#include "daemon/bus/gpiochip.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/bus/registers.h"

#define DEVICE_PREFIX "gpiochip"

/* What a search came across, for when it finds nothing. */
struct search {
	char seen[256];
	char denied[sizeof(((struct gpiochip *)NULL)->path)];
};

static bool is_denial(int result)
{
	return result == -EACCES || result == -EPERM;
}

static int explain_denial(const char *path, struct error *error)
{
	return error_set(
		error,
		"permission to open %s was denied; run as a user in its group (on Raspberry Pi OS: sudo adduser $USER gpio, then log in again)",
		path);
}

static int open_by_path(struct gpiochip *chip, struct error *error)
{
	int result = lines_describe_chip(chip->path, &chip->info);

	if (is_denial(result))
		return explain_denial(chip->path, error);
	if (result < 0)
		return error_set(
			error,
			"cannot open %s as a GPIO chip: %s; set pins.chip to one that gpiodetect lists",
			chip->path, strerror(-result));
	return 0;
}

static bool is_device_name(const char *name)
{
	const size_t prefix = strlen(DEVICE_PREFIX);

	return !strncmp(name, DEVICE_PREFIX, prefix) && name[prefix] &&
	       !name[prefix + strspn(name + prefix, "0123456789")];
}

static int select_device(const struct dirent *entry)
{
	return is_device_name(entry->d_name);
}

static bool matches(struct gpiochip *chip, const char *label, struct search *search)
{
	int result = lines_describe_chip(chip->path, &chip->info);
	size_t length = strlen(search->seen);

	if (is_denial(result) && !*search->denied)
		memcpy(search->denied, chip->path, sizeof(search->denied));
	if (result < 0)
		return false;
	snprintf(search->seen + length, sizeof(search->seen) - length, "%s%s", length ? ", " : "",
		 chip->info.label);
	if (*label)
		return !strcmp(chip->info.label, label);
	return register_set_find(chip->info.label) != NULL;
}

static int explain_search(const struct search *search, const char *label, const char *devices,
			  struct error *error)
{
	if (*search->denied)
		return explain_denial(search->denied, error);
	if (!*search->seen)
		return error_set(
			error,
			"there is no GPIO chip in %s; to run without a panel, set panel.bus to sim",
			devices);
	if (*label)
		return error_set(error,
				 "no GPIO chip is labelled \"%s\"; set pins.chip to one of: %s",
				 label, search->seen);
	return error_set(error, "no Raspberry Pi GPIO chip was found; set pins.chip to one of: %s",
			 search->seen);
}

static int open_by_label(struct gpiochip *chip, const char *label, const char *devices,
			 struct error *error)
{
	struct search search = { 0 };
	struct dirent **entries = NULL;
	int count = scandir(devices, &entries, select_device, versionsort);
	bool found = false;

	for (int i = 0; i < count; i++) {
		if (!found) {
			snprintf(chip->path, sizeof(chip->path), "%s/%s", devices,
				 entries[i]->d_name);
			found = matches(chip, label, &search);
		}
		free(entries[i]);
	}
	free(entries);
	return found ? 0 : explain_search(&search, label, devices, error);
}

int gpiochip_find(struct gpiochip *chip, const char *name, const char *devices, struct error *error)
{
	if (strchr(name, '/'))
		snprintf(chip->path, sizeof(chip->path), "%s", name);
	else if (is_device_name(name))
		snprintf(chip->path, sizeof(chip->path), "%s/%s", devices, name);
	else
		return open_by_label(chip, name, devices, error);
	return open_by_path(chip, error);
}

static int check_range(const struct gpiochip *chip, const struct pin_map *map, struct error *error)
{
	for (int line = 0; line < PINS_COUNT; line++) {
		if (map->used >> line & 1 && map->offset[line] >= chip->info.line_count)
			return error_set(
				error,
				"%s names pin %u, but %s has only %u lines; pins are line offsets (BCM numbers), counted from 0",
				pin_map_key(line), map->offset[line], chip->info.label,
				chip->info.line_count);
	}
	return 0;
}

static int check_free(const struct gpiochip *chip, const struct pin_map *map, struct error *error)
{
	char holder[LINES_NAME_SIZE];

	for (int line = 0; line < PINS_COUNT; line++) {
		if (!(map->used >> line & 1) ||
		    !lines_find_holder(chip->path, map->offset[line], holder))
			continue;
		return error_set(
			error, "pin %u (%s) of %s is held by %s; %s", map->offset[line],
			pin_map_key(line), chip->info.label, *holder ? holder : "the kernel",
			strcmp(holder, LINES_CONSUMER)
				? "stop that program, remove its overlay from config.txt, or use another pin"
				: "stop the other daemon first (sudo systemctl stop triplane.socket triplane)");
	}
	return 0;
}

struct lines *gpiochip_request(const struct gpiochip *chip, const struct pin_map *map,
			       bool turnable, struct error *error)
{
	struct lines *lines = NULL;
	int result;

	/* Asked first, because a request that fails half-way has already driven some lines. */
	if (check_range(chip, map, error) < 0 || check_free(chip, map, error) < 0)
		return NULL;
	result = lines_request(&lines, chip->path, map, turnable);
	if (result < 0)
		error_format(
			error, 0,
			"cannot take the panel's pins on %s: %s; see with gpioinfo what has them",
			chip->path, strerror(-result));
	return lines;
}
