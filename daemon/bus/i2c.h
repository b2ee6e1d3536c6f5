/* Messages to and from one address, through i2c-dev. */
#ifndef TRIPLANE_BUS_I2C_H
#define TRIPLANE_BUS_I2C_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/error.h"

/* The most that i2c-dev takes in a message. */
#define I2C_MESSAGE_MAX 8192

enum i2c_result {
	I2C_OK,
	/* The address or a byte was not acknowledged, or a line is stuck: a matter of the cable. */
	I2C_NO_ANSWER,
	/* A kernel driver or another triplaned has the address. */
	I2C_IN_USE,
	I2C_FAILED,
};

struct i2c {
	const char *path;
	int address, fd;
	/* The adapter can send an address with no byte after it. */
	bool sends_empty;
};

/* Each sets `error` unless it returns I2C_OK. */

/* Sends nothing. `path` must outlive it. It must be closed even if this fails. */
enum i2c_result i2c_open(struct i2c *i2c, const char *path, int address, struct error *error);
void i2c_close(struct i2c *i2c);

enum i2c_result i2c_write(struct i2c *i2c, const uint8_t *bytes, size_t size, struct error *error);
enum i2c_result i2c_read(struct i2c *i2c, uint8_t *byte, struct error *error);

/* Whether anything has the address. No byte is written, as it might be another kind of chip. */
enum i2c_result i2c_probe(struct i2c *i2c, struct error *error);

/* The words for a message that was not acknowledged. */
void i2c_explain_no_answer(const char *path, int address, struct error *error);

#endif
