/* The one sequence of commands that updates e-paper, with the waveforms that its maker built in. */
#include "daemon/controllers/epaper/update.h"

#define MS_NS UINT64_C(1000000)

/* Every command that may be sent. Add none that sets a voltage or a waveform, or that burns one. */
enum command {
	ROWS_DRIVEN = 0x01,
	DEEP_SLEEP = 0x10,
	ENTRY_MODE = 0x11,
	SOFT_RESET = 0x12,
	THERMOMETER = 0x18,
	START_REFRESH = 0x20,
	OPTIONS = 0x21,
	KIND_OF_REFRESH = 0x22,
	NEW_PICTURE = 0x24,
	OLD_PICTURE = 0x26,
	BORDER = 0x3c,
	X_RANGE = 0x44,
	Y_RANGE = 0x45,
	X_ADDRESS = 0x4e,
	Y_ADDRESS = 0x4f,
};

enum {
	KEEP_MEMORY = 0x01,
	X_THEN_Y_RISING = 0x03,
	INTERNAL_THERMOMETER = 0x80,
	BORDER_FULL = 0x05,
	BORDER_PARTIAL = 0x80,
	/* Both measure the temperature, raise the high voltage, draw, and lower it again. */
	REFRESH_FULL = 0xf7,
	REFRESH_PARTIAL = 0xff,
};

enum {
	POWER_ON_MS = 10,
	/* BUSY can rise late, so it is first read after this long. */
	POLL_MS = 10,
	RESET_LIMIT_MS = 2000,
	/* Three-colour glass, which looks the same, takes 15 s and must not be interrupted. */
	REFRESH_LIMIT_MS = 20000,
};

static void send(struct bus *bus, enum command command, const uint8_t *data, size_t size)
{
	bus_command(bus, command);
	bus_write(bus, data, size);
}

#define SEND(bus, command, ...)                              \
	send(bus, command, (const uint8_t[]){ __VA_ARGS__ }, \
	     sizeof((const uint8_t[]){ __VA_ARGS__ }))

/* Whether BUSY has that level within the time. It ends early if the bus fails. */
static bool await_level(struct bus *bus, bool high, uint32_t limit_ms)
{
	uint64_t end_ns = bus_now_ns(bus) + limit_ms * MS_NS;

	do {
		bus_wait(bus, POLL_MS * MS_NS);
		if (bus_is_busy(bus) == high)
			return !bus_failure(bus);
	} while (!bus_failure(bus) && bus_now_ns(bus) < end_ns);
	return false;
}

/* A chip that stays busy may be sent nothing, not even to sleep, so its supply is cut. */
static bool await_ready(struct bus *bus, uint32_t limit_ms, const char *after, const char *advice)
{
	struct error error;

	if (await_level(bus, false, limit_ms)) {
		bus_comment(bus, "busy");
		return true;
	}
	error_format(&error, 0,
		     "the e-paper's BUSY line (GPIO %d) is still high %u s after %s; check %s",
		     bus_get_config(bus)->control[BUS_BUSY], (unsigned int)limit_ms / 1000, after,
		     advice);
	bus_set_power(bus, false);
	bus_fail(bus, error.text);
	return false;
}

static bool await_reset(struct bus *bus)
{
	return await_ready(
		bus, RESET_LIMIT_MS, "a reset",
		"that the board and its flat cable are connected, that pins.busy and pins.reset are right, and that the version on the board's label is that of panel.model");
}

/* Only the reset line ends deep sleep. */
static bool wake(struct bus *bus)
{
	bus_reset(bus);
	return await_reset(bus);
}

void epaper_power_on(struct bus *bus, const struct epaper_board *board)
{
	bus_set_power(bus, true);
	bus_wait(bus, (POWER_ON_MS + board->reset_high_ms) * MS_NS);
}

static void set_up(struct bus *bus, const struct epaper_board *board, bool full)
{
	uint8_t last_x = (board->columns - 1) / 8;
	uint8_t last_y_low = (board->rows - 1) & 0xff, last_y_high = (board->rows - 1) >> 8;

	if (board->sets_rows)
		SEND(bus, ROWS_DRIVEN, last_y_low, last_y_high, 0);
	SEND(bus, ENTRY_MODE, X_THEN_Y_RISING);
	SEND(bus, X_RANGE, 0, last_x);
	SEND(bus, Y_RANGE, 0, 0, last_y_low, last_y_high);
	SEND(bus, BORDER, full ? BORDER_FULL : BORDER_PARTIAL);
	if (board->sets_options)
		send(bus, OPTIONS, full ? board->full_options : board->partial_options,
		     sizeof(board->full_options));
	SEND(bus, THERMOMETER, INTERNAL_THERMOMETER);
}

static void send_picture(struct bus *bus, enum command memory, const uint8_t *bytes, size_t size)
{
	SEND(bus, X_ADDRESS, 0);
	SEND(bus, Y_ADDRESS, 0, 0);
	send(bus, memory, bytes, size);
}

enum epaper_outcome epaper_send_update(struct bus *bus, const struct epaper_board *board,
				       const struct epaper_update *update)
{
	struct error ignored;

	if (!wake(bus))
		return EPAPER_NOT_REFRESHED;
	send(bus, SOFT_RESET, NULL, 0);
	if (!await_reset(bus))
		return EPAPER_NOT_REFRESHED;
	set_up(bus, board, update->full);
	/* Some glass swaps the memories after a refresh and some does not, so both are written. */
	send_picture(bus, OLD_PICTURE, update->old, update->size);
	send_picture(bus, NEW_PICTURE, update->new, update->size);
	SEND(bus, KIND_OF_REFRESH, update->full ? REFRESH_FULL : REFRESH_PARTIAL);
	if (bus_flush(bus, &ignored) < 0)
		return EPAPER_NOT_REFRESHED;
	send(bus, START_REFRESH, NULL, 0);

	/* A line that is always low must not make the chip sleep in the middle of a refresh. */
	bool rose = await_level(bus, true, REFRESH_LIMIT_MS);

	if (await_ready(
		    bus, REFRESH_LIMIT_MS, "a refresh began",
		    "the supply and the flat cable, and that the board is the black-and-white one of panel.model"))
		SEND(bus, DEEP_SLEEP, KEEP_MEMORY);
	return rose || bus_failure(bus) ? EPAPER_REFRESHED : EPAPER_REFRESHED_WITHOUT_BUSY;
}

void epaper_await_refresh(struct bus *bus)
{
	await_level(bus, false, REFRESH_LIMIT_MS);
}

bool epaper_send_sleep(struct bus *bus)
{
	if (!wake(bus))
		return false;
	SEND(bus, DEEP_SLEEP, KEEP_MEMORY);
	return await_level(bus, true, 10 * POLL_MS);
}
