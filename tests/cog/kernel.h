/* A stand-in for the kernel's i2c-dev and spidev, and a scratch folder for /. */
#ifndef TRIPLANE_TESTS_COG_KERNEL_H
#define TRIPLANE_TESTS_COG_KERNEL_H

#include "daemon/sim/cog/cog.h"
#include "tests/panel/rig.h"
#include "tests/support/suite.h"

extern struct kernel {
	char root[64];
	/* What is on every bus. */
	struct sim_cog_module module;
	struct sim *sim;

	unsigned long i2c_functions;
	int held_address, no_answer_code, failure;
	/* Of each I2C message: " 3c:0" for a write of no bytes, and " 3c:r" for a read. */
	char messages[256];
	/* Of any kind. */
	int calls;
	uint8_t spi_mode;
	size_t spi_bufsiz;
} kernel;

/* A fixture. It starts with an SSD1306 at 0x3c, and no files. */
void kernel_set_up(void);
void kernel_tear_down(void);

/* An address of 0 is SPI. */
void kernel_connect(const char *chip, int width, int height, int address);

/* `name` is below the root. Its folders are made. */
void kernel_put(const char *name, const char *text);
void kernel_put_bytes(const char *name, const char *bytes, size_t size);
void kernel_link(const char *name, const char *target);

/* Gives the rig these settings, with dev/i2c-1 and dev/spidev0.0 as its devices. */
void kernel_configure(struct rig *rig, const char *settings);

void expect_in(const char *text, const char *part);

#endif
