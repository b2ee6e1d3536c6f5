/* Pins through libgpiod, and the choice between that and the registers. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "daemon/bus/gpiochip.h"
#include "daemon/bus/host_clock.h"
#include "daemon/bus/registers.h"

struct gpio_pins {
	struct pins pins;
	/* NULL where no line is wired, as SPI allows. */
	struct lines *lines;
	bool posts_writes;
	struct host_clock clock;
};

static struct gpio_pins *from_pins(struct pins *pins)
{
	return CONTAINER_OF(pins, struct gpio_pins, pins);
}

/* The kernel's setters do not wait for a posted write, so two edges could arrive together. */
static int await_arrival(struct pins *pins, int result)
{
	const struct gpio_pins *self = from_pins(pins);

	return result == 0 && self->posts_writes ? lines_read_back(self->lines) : result;
}

static int set(struct pins *pins, uint32_t mask, uint32_t levels)
{
	return await_arrival(pins, lines_set(from_pins(pins)->lines, mask, levels));
}

static int read_data(struct pins *pins, uint8_t *data)
{
	return lines_read(from_pins(pins)->lines, data);
}

static int read_busy(struct pins *pins, bool *high)
{
	return lines_read_busy(from_pins(pins)->lines, high);
}

static int drive_data(struct pins *pins, bool drive, uint32_t levels)
{
	return await_arrival(pins, lines_drive_data(from_pins(pins)->lines, drive, levels));
}

static uint64_t now_ns(struct pins *pins)
{
	return host_clock_now_ns(&from_pins(pins)->clock);
}

static void destroy(struct pins *pins)
{
	lines_release(from_pins(pins)->lines);
	free(from_pins(pins));
}

static const struct pins_operations operations = {
	.set = set,
	.read = read_data,
	.read_busy = read_busy,
	.drive_data = drive_data,
	.now_ns = now_ns,
	.wait_until = host_clock_wait_until,
	.spin = host_clock_spin,
	.destroy = destroy,
};

static struct pins *create(struct lines *lines, bool posts_writes, struct error *error)
{
	struct gpio_pins *self = calloc(1, sizeof(*self));

	if (!self) {
		lines_release(lines);
		error_format(error, 0, "out of memory");
		return NULL;
	}
	self->pins.operations = &operations;
	self->lines = lines;
	self->posts_writes = posts_writes;
	host_clock_init(&self->clock);
	self->pins.spin_khz = self->clock.spin_khz;
	return &self->pins;
}

/* 0 if the registers are to be used; if not, -1 and the reason. */
static int choose_registers(const struct bus_config *config,
			    const struct register_set *register_set, const struct pin_map *map,
			    struct error *why_not)
{
	if (config->registers == BUS_REGISTERS_OFF)
		return error_set(why_not, "pins.registers is off");
	if (!register_set)
		return error_set(why_not, "this chip's registers are not known");
	if (config->registers == BUS_REGISTERS_AUTO && config->interface->kind != BUS_KIND_GPIO)
		return error_set(why_not, "the kernel carries the data");
	if (config->registers == BUS_REGISTERS_AUTO && !register_set->by_default)
		return error_set(why_not, "this chip's registers need pins.registers = on");
	for (int line = 0; line < PINS_COUNT; line++) {
		if (map->wired >> line & 1 && map->offset[line] >= register_set->line_count)
			return error_set(why_not, "the registers do not reach pin %u",
					 map->offset[line]);
	}
	return 0;
}

static void *map_registers(const struct register_set *register_set, const char *devices,
			   struct error *why_not)
{
	void *memory = MAP_FAILED;
	char path[512];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", devices, register_set->device);
	fd = open(path, O_RDWR | O_SYNC | O_CLOEXEC);
	if (fd >= 0)
		memory = mmap(NULL, register_set->size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (memory == MAP_FAILED)
		error_format(why_not, 0, "cannot map %s: %s", path, strerror(errno));
	if (fd >= 0)
		close(fd);
	return memory == MAP_FAILED ? NULL : memory;
}

static struct pins *open_registers(const struct register_set *register_set, const char *devices,
				   const struct pin_map *map, struct lines *lines,
				   struct error *why_not)
{
	void *memory = map_registers(register_set, devices, why_not);
	struct pins *pins = memory ? pins_registers_create(register_set, memory, map, lines) : NULL;

	if (memory && !pins) {
		munmap(memory, register_set->size);
		error_format(why_not, 0, "out of memory");
	}
	return pins;
}

struct pins *pins_gpio_open(const struct bus_config *config, const char *devices, struct log *log,
			    struct error *error)
{
	const struct pin_map map = pin_map_from_config(config);
	const struct register_set *register_set;
	struct pins *pins = NULL;
	struct error why_not;
	struct lines *lines;
	struct gpiochip chip;

	if (!map.wired)
		return create(NULL, false, error);
	if (gpiochip_find(&chip, config->chip, devices, error) < 0)
		return NULL;
	lines = gpiochip_request(&chip, &map, config->read, error);
	if (!lines)
		return NULL;

	register_set = register_set_find(chip.info.label);
	if (choose_registers(config, register_set, &map, &why_not) == 0)
		pins = open_registers(register_set, devices, &map, lines, &why_not);
	if (pins) {
		log_info(log, "driving %s (%s) through its registers, because %s/%s is there%s",
			 chip.path, chip.info.label, devices, register_set->device,
			 config->registers == BUS_REGISTERS_ON ? " and pins.registers is on" : "");
		return pins;
	}
	log_write(log, config->registers == BUS_REGISTERS_ON ? LOG_LEVEL_WARNING : LOG_LEVEL_INFO,
		  "driving %s (%s) through libgpiod %s, not its registers: %s", chip.path,
		  chip.info.label, lines_library_version(), why_not.text);
	return create(lines, !register_set || register_set->posts_writes, error);
}
