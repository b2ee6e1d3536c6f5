/*
 * Tells, from the device tree in /sys, which of a Raspberry Pi's buses are not for a panel. Their
 * numbers differ between models and kernels. `root` stands for /, and is "" outside tests.
 */
#ifndef TRIPLANE_BUS_DEVICE_TREE_H
#define TRIPLANE_BUS_DEVICE_TREE_H

#include <stdbool.h>

/* Whether a spidev device, under any name or link, leads to the chip with the boot loader. */
bool device_tree_is_boot_flash(const char *root, const char *path);

enum i2c_use {
	/* Or any bus that is not known. */
	I2C_USE_HEADER,
	/* Header pins 27 and 28, for a HAT's EEPROM. A camera switches this bus on too. */
	I2C_USE_HAT_EEPROM,
	I2C_USE_HDMI,
	/* The connectors for a camera and for a DSI display. */
	I2C_USE_CAMERA,
};

enum i2c_use device_tree_i2c_use(const char *root, const char *path);

#endif
