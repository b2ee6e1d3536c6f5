/* Reads the controller back, to learn whether it is there and whether its memory is sound. */
#include "daemon/controllers/sed1335/probe.h"

#include <string.h>

#include "daemon/controllers/sed1335/commands.h"

enum {
	/* Enough to span the longest line, at a pace that cannot keep missing the shortest gap. */
	STATUS_POLLS = 8192,
	BLOCK_BYTES = 256,
};

static void seek(struct bus *bus, int address)
{
	const uint8_t parameters[] = { (uint8_t)address, (uint8_t)(address >> 8) };

	bus_command(bus, CSRDIR_RIGHT);
	bus_command(bus, CSRW);
	bus_write(bus, parameters, sizeof(parameters));
}

void probe_read(struct bus *bus, int address, uint8_t *data, size_t size)
{
	seek(bus, address);
	bus_command(bus, MREAD);
	bus_read(bus, data, size);
}

void probe_write(struct bus *bus, int address, const uint8_t *data, size_t size)
{
	seek(bus, address);
	bus_command(bus, MWRITE);
	bus_write(bus, data, size);
}

bool probe_is_scanning(struct bus *bus)
{
	uint8_t first = bus_read_status(bus);

	for (int i = 0; i < STATUS_POLLS; i++) {
		if ((bus_read_status(bus) ^ first) & STATUS_SCANNING)
			return true;
	}
	return false;
}

int probe_controller(struct bus *bus, int memory_bytes, struct error *error)
{
	static const uint8_t low[] = { 0x55, 0xaa, 0x0f, 0x33 },
			     high[] = { 0xaa, 0x55, 0xf0, 0xcc };
	uint8_t read[sizeof(low)];

	probe_write(bus, 0, low, sizeof(low));
	probe_read(bus, 0, read, sizeof(read));
	if (memcmp(read, low, sizeof(low)) != 0)
		return error_set(
			error,
			"no SED1335 answers: wrote 55 AA 0F 33 and read back %02X %02X %02X %02X; check its power, its wiring and panel.interface, or run triplaned --self-test",
			read[0], read[1], read[2], read[3]);
	if (memory_bytes <= 0x8000)
		return 0;

	/* Past the fitted memory, some boards show the first 32 KiB again and others nothing. */
	probe_write(bus, 0x8000, high, sizeof(high));
	probe_write(bus, 0, low, sizeof(low));
	probe_read(bus, 0x8000, read, sizeof(read));
	if (memcmp(read, high, sizeof(high)) != 0)
		return error_set(error,
				 "the panel has no memory past 32 KiB: set panel.memory = 32");
	return 0;
}

/* Between them, the patterns tell every address from every other, and turn each bit both ways. */
static void fill_block(uint8_t *block, int address, int pattern)
{
	for (int i = 0; i < BLOCK_BYTES; i++)
		block[i] = (uint8_t)((pattern & 2 ? address >> 8 : i) ^ (pattern & 1 ? 0xff : 0));
}

static int check_block(struct bus *bus, int address, int pattern, struct error *error)
{
	uint8_t written[BLOCK_BYTES], read[BLOCK_BYTES];

	fill_block(written, address, pattern);
	probe_read(bus, address, read, sizeof(read));
	for (int i = 0; i < BLOCK_BYTES; i++) {
		if (read[i] != written[i])
			return error_set(
				error,
				"memory at %04X reads %02X in place of %02X: try slower timing or a shorter cable, and check panel.memory",
				address + i, read[i], written[i]);
	}
	return 0;
}

int probe_memory(struct bus *bus, int memory_bytes, struct error *error)
{
	for (int pattern = 0; pattern < 4; pattern++) {
		uint8_t block[BLOCK_BYTES];

		for (int address = 0; address < memory_bytes; address += BLOCK_BYTES) {
			fill_block(block, address, pattern);
			probe_write(bus, address, block, sizeof(block));
		}
		for (int address = 0; address < memory_bytes; address += BLOCK_BYTES) {
			if (check_block(bus, address, pattern, error) < 0)
				return -1;
		}
	}
	return 0;
}
