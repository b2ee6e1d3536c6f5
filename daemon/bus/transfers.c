/* Gathers commands and the data after them, and sends both in as few bytes as the bus allows. */
#include "daemon/bus/transfers.h"

#include <inttypes.h>
#include <string.h>

#include "daemon/bus/i2c.h"
#include "daemon/bus/signalling.h"
#include "daemon/bus/spi.h"

#define SPI_MODE 0

/* I2C's control bytes. */
#define COMMANDS_FOLLOW 0x00
#define DATA_FOLLOWS 0x40
#define ONE_COMMAND_FOLLOWS 0x80

enum {
	COMMANDS_MAX = 64,
	/* The kernel gives a message one second, and some sensors need the bus slowed to 10 kHz. */
	DATA_MAX = 512,
	/* A second message costs an address and a control byte; so do two commands in the first. */
	INLINE_COMMANDS_MAX = 2,
	MESSAGE_MAX = 2 * INLINE_COMMANDS_MAX + 1 + DATA_MAX,
};

_Static_assert(MESSAGE_MAX <= I2C_MESSAGE_MAX, "i2c-dev takes each message whole");

struct state {
	struct i2c i2c;
	struct spi *spi;
	size_t command_count, data_count;
	uint8_t commands[COMMANDS_MAX], data[DATA_MAX];
};

static struct state *state_of(struct bus *bus)
{
	return (struct state *)bus->state;
}

int transfers_cost(const struct bus_config *config, int commands, bool before_data)
{
	if (config->interface->kind != BUS_KIND_I2C)
		return commands;
	return 2 + commands + (before_data ? MIN(commands, INLINE_COMMANDS_MAX) : 0);
}

static void send_message(struct bus *bus, const uint8_t *bytes, size_t size)
{
	const struct bus_config *config = &bus->config;
	struct error error;

	if (bus_failure(bus))
		return;
	if (!bus->sim) {
		if (i2c_write(&state_of(bus)->i2c, bytes, size, &error) != I2C_OK)
			bus_fail(bus, error.text);
	} else if (!sim_i2c_write(bus->sim, config->i2c_address, bytes, size)) {
		i2c_explain_no_answer("the simulator", config->i2c_address, &error);
		bus_fail(bus, error.text);
	}
}

static void send_by_i2c(struct bus *bus, const struct state *state)
{
	uint8_t message[MESSAGE_MAX];
	size_t size = 0;

	if (state->data_count && state->command_count <= INLINE_COMMANDS_MAX) {
		for (size_t i = 0; i < state->command_count; i++) {
			message[size++] = ONE_COMMAND_FOLLOWS;
			message[size++] = state->commands[i];
		}
	} else if (state->command_count) {
		message[0] = COMMANDS_FOLLOW;
		memcpy(message + 1, state->commands, state->command_count);
		send_message(bus, message, 1 + state->command_count);
	}
	if (!state->data_count)
		return;
	message[size++] = DATA_FOLLOWS;
	memcpy(message + size, state->data, state->data_count);
	send_message(bus, message, size + state->data_count);
}

/* spi_send() returns after the last clock, so D/C never changes within a byte. */
static void send_by_spi(struct bus *bus, bool is_data, const uint8_t *bytes, size_t size)
{
	struct error error;

	if (!size)
		return;
	strobe_activate(&bus->strobes, PINS_A0, is_data ? PINS_A0 : 0);
	if (bus_failure(bus))
		return;
	if (bus->sim) {
		sim_spi(bus->sim, SPI_MODE, bus->config.spi_speed_hz, bytes, size);
		return;
	}
	spi_queue(state_of(bus)->spi, bytes, size);
	if (spi_send(state_of(bus)->spi, &error) < 0)
		bus_fail(bus, error.text);
}

static void drain(struct bus *bus)
{
	struct state *state = state_of(bus);

	if (bus->config.interface->kind == BUS_KIND_I2C) {
		send_by_i2c(bus, state);
	} else {
		send_by_spi(bus, false, state->commands, state->command_count);
		send_by_spi(bus, true, state->data, state->data_count);
	}
	state->command_count = state->data_count = 0;
}

static void write_byte(struct bus *bus, enum cycle cycle, uint8_t byte)
{
	struct state *state = state_of(bus);

	if (cycle == CYCLE_COMMAND) {
		if (state->data_count || state->command_count == COMMANDS_MAX)
			drain(bus);
		state->commands[state->command_count++] = byte;
	} else {
		if (state->data_count == DATA_MAX)
			drain(bus);
		state->data[state->data_count++] = byte;
	}
}

bool transfers_read_status(struct bus *bus, uint8_t *status)
{
	struct error ignored;

	drain(bus);
	send_message(bus, (const uint8_t[]){ COMMANDS_FOLLOW }, 1);
	if (bus_failure(bus))
		return false;
	if (bus->sim ? !sim_i2c_read(bus->sim, bus->config.i2c_address, status)
		     : i2c_read(&state_of(bus)->i2c, status, &ignored) != I2C_OK)
		return false;
	bus_record(bus, CYCLE_STATUS, *status);
	return true;
}

static int open_device(struct bus *bus, struct error *error)
{
	const struct bus_config *config = &bus->config;
	struct state *state = state_of(bus);

	if (config->kind == BUS_KIND_I2C) {
		if (i2c_open(&state->i2c, config->i2c_device, config->i2c_address, error) != I2C_OK)
			return -1;
		/* It is opened again at each retry, for as long as the panel is absent. */
		if (!bus->counts.commands)
			log_info(bus->log, "sending to address 0x%02x on %s", config->i2c_address,
				 config->i2c_device);
	} else if (config->kind == BUS_KIND_SPI) {
		state->spi = spi_open(config, SPI_MODE, error);
		if (!state->spi)
			return -1;
		log_info(bus->log, "sending through %s at %" PRIu32 " Hz", config->spi_device,
			 config->spi_speed_hz);
	}
	return 0;
}

static void close_device(struct bus *bus)
{
	i2c_close(&state_of(bus)->i2c);
	spi_close(state_of(bus)->spi);
}

const struct signalling transfers_signalling = {
	.state_size = sizeof(struct state),
	.open = open_device,
	.close = close_device,
	.write = write_byte,
	.drain = drain,
};
