/* Pins on a Raspberry Pi's GPIO registers, written directly. */
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "daemon/bus/host_clock.h"
#include "daemon/bus/lines.h"
#include "daemon/bus/registers.h"

/* The function select registers start at 0, and give each of ten pins three bits. */
#define SELECT_PINS 10
#define SELECT_BITS 3
#define SELECT_REGISTERS 4
#define SELECT_OUTPUT 1U

#define BCM_REGISTERS                                                                           \
	.device = "gpiomem", .size = 0x1000, .line_count = 32, .by_default = true, .set = 0x1c, \
	.clear = 0x28, .level = 0x34

static const struct register_set register_sets[] = {
	{ .label = "pinctrl-bcm2835", BCM_REGISTERS },
	{ .label = "pinctrl-bcm2711", .posts_writes = true, BCM_REGISTERS },
	/* Behind PCIe, where a read-back costs about as much as a call to the kernel. */
	{
		.label = "pinctrl-rp1",
		.device = "gpiomem0",
		.size = 0x30000,
		.line_count = 28,
		.posts_writes = true,
		.set = 0x12000,
		.clear = 0x13000,
		.level = 0x10008,
		.enable_output = 0x12004,
		.disable_output = 0x13004,
	},
};

struct register_pins {
	struct pins pins;
	const struct register_set *register_set;
	void *memory;
	struct lines *owner;
	struct host_clock clock;
	/* From each byte of a mask of lines to the chip's bits, for any order of pins. */
	uint32_t data_bits[256], control_bits[256];
	/* The data pins' output bits in each function select register. */
	uint32_t select_outputs[SELECT_REGISTERS];
};

const struct register_set *register_set_find(const char *label)
{
	for (size_t i = 0; i < ARRAY_SIZE(register_sets); i++) {
		if (!strcmp(register_sets[i].label, label))
			return &register_sets[i];
	}
	return NULL;
}

static struct register_pins *from_pins(struct pins *pins)
{
	return CONTAINER_OF(pins, struct register_pins, pins);
}

static volatile uint32_t *at(const struct register_pins *self, size_t offset)
{
	return (volatile uint32_t *)self->memory + offset / sizeof(uint32_t);
}

/*
 * Writes are posted on the Pi 4 and 5, and can arrive bunched however long the CPU waited between
 * them. A read cannot overtake them, so once it returns they have arrived. The fence keeps the
 * clock from being read before that, and orders this peripheral against others on the BCM2835.
 */
static uint32_t read_back(const struct register_pins *self)
{
	uint32_t levels = *at(self, self->register_set->level);

	__sync_synchronize();
	return levels;
}

static uint32_t chip_bits(const struct register_pins *self, uint32_t lines)
{
	return self->data_bits[lines & 0xff] | self->control_bits[lines >> 8 & 0xff];
}

static int set(struct pins *pins, uint32_t mask, uint32_t levels)
{
	const struct register_pins *self = from_pins(pins);
	uint32_t high = chip_bits(self, mask & levels), low = chip_bits(self, mask & ~levels);

	if (high)
		*at(self, self->register_set->set) = high;
	if (low)
		*at(self, self->register_set->clear) = low;
	read_back(self);
	return 0;
}

static int read_data(struct pins *pins, uint8_t *data)
{
	const struct register_pins *self = from_pins(pins);
	uint32_t levels = read_back(self);

	*data = 0;
	for (unsigned int bit = 1; bit <= 0x80; bit <<= 1)
		*data |= levels & self->data_bits[bit] ? bit : 0;
	return 0;
}

static int read_busy(struct pins *pins, bool *high)
{
	return lines_read_busy(from_pins(pins)->owner, high);
}

static void select_function(const struct register_pins *self, bool output)
{
	for (size_t i = 0; i < SELECT_REGISTERS; i++) {
		volatile uint32_t *select = at(self, i * sizeof(uint32_t));
		uint32_t bits = self->select_outputs[i];

		if (bits)
			*select = output ? *select | bits : *select & ~bits;
	}
}

/* Not through libgpiod, which would take longer than a line's gap lasts. */
static int drive_data(struct pins *pins, bool drive, uint32_t levels)
{
	const struct register_pins *self = from_pins(pins);
	const struct register_set *register_set = self->register_set;

	/* The output latches keep their levels while the pins are inputs. */
	(void)levels;
	if (register_set->enable_output)
		*at(self, drive ? register_set->enable_output : register_set->disable_output) =
			self->data_bits[PINS_DATA];
	else
		select_function(self, drive);
	read_back(self);
	return 0;
}

static uint64_t now_ns(struct pins *pins)
{
	return host_clock_now_ns(&from_pins(pins)->clock);
}

static void destroy(struct pins *pins)
{
	struct register_pins *self = from_pins(pins);

	munmap(self->memory, self->register_set->size);
	lines_release(self->owner);
	free(self);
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

static void add_line(struct register_pins *self, int line, unsigned int offset)
{
	uint32_t *table = line < 8 ? self->data_bits : self->control_bits;

	for (unsigned int byte = 0; byte < 256; byte++)
		table[byte] |= (byte >> line % 8 & 1) << offset;
	if (line < 8)
		self->select_outputs[offset / SELECT_PINS] |= SELECT_OUTPUT
							      << offset % SELECT_PINS * SELECT_BITS;
}

struct pins *pins_registers_create(const struct register_set *register_set, void *memory,
				   const struct pin_map *map, struct lines *owner)
{
	struct register_pins *self = calloc(1, sizeof(*self));

	if (!self)
		return NULL;
	self->pins.operations = &operations;
	self->register_set = register_set;
	self->memory = memory;
	self->owner = owner;
	host_clock_init(&self->clock);
	self->pins.spin_khz = self->clock.spin_khz;
	for (int line = 0; line < PINS_COUNT; line++) {
		if (map->wired >> line & 1)
			add_line(self, line, map->offset[line]);
	}
	return &self->pins;
}
