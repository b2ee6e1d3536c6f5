/* Spells the ST7920's instructions, in whichever of its two sets each belongs to. */
#include "daemon/controllers/st7920/chip.h"

#include "daemon/controllers/st7920/signalling.h"

enum basic_instruction {
	CLEAR_TEXT = 0x01,
	/* Also undoes a shift of the text. */
	HOME = 0x02,
	ENTRY_RIGHTWARDS = 0x06,
	DISPLAY_CONTROL = 0x08,
	GLYPH_ADDRESS = 0x40,
	TEXT_ADDRESS = 0x80,
};

enum extended_instruction {
	SELECT_GLYPH_ADDRESS = 0x02,
	SELECT_SCROLL_ADDRESS = 0x03,
	/* Reversal only toggles, so it is moved to a row that is never shown. */
	REVERSE_LAST_ROW = 0x07,
	SCROLL_ADDRESS = 0x40,
	GRAPHICS_ADDRESS = 0x80,
};

/* It is in both sets. Only one of its bits is sure to change at a time, from the highest down. */
enum {
	FUNCTION_SET = 0x20,
	FUNCTION_8BIT = 0x10,
	FUNCTION_EXTENDED = 0x04,
	FUNCTION_GRAPHICS = 0x02,
	FUNCTION_BITS = 3,
};

/* At start-up the sheet asks for over 100 us after a function set, and over 10 ms after clear. */
enum {
	START_FUNCTION_NS = 110000,
	START_CLEAR_NS = 11000000,
};

static bool has_data_lines(const struct chip *chip, int count)
{
	return bus_get_config(chip->bus)->data_count == count;
}

/* The basic set may or may not heed G, so G keeps its value there too. */
static uint8_t function_code(const struct chip *chip)
{
	return FUNCTION_SET | (has_data_lines(chip, 4) ? 0 : FUNCTION_8BIT) |
	       (chip->extended ? FUNCTION_EXTENDED : 0) | (chip->graphics ? FUNCTION_GRAPHICS : 0);
}

/* For a chip that may just have been reset. */
static void repeat_function(struct chip *chip, int times)
{
	for (int i = 0; i < times; i++)
		st7920_command_slow(chip->bus, function_code(chip), START_FUNCTION_NS);
}

static void use_set(struct chip *chip, bool extended)
{
	if (chip->extended == extended)
		return;
	chip->extended = extended;
	bus_command(chip->bus, function_code(chip));
}

static void send_basic(struct chip *chip, unsigned int code)
{
	use_set(chip, false);
	bus_command(chip->bus, (uint8_t)code);
}

static void send_extended(struct chip *chip, unsigned int code)
{
	use_set(chip, true);
	bus_command(chip->bus, (uint8_t)code);
}

/*
 * The first strobe may end a byte that was begun, and the next two make a function set in 4-bit
 * mode. So after three the chip is in 8-bit mode, where one strobe is a whole instruction.
 */
static void force_interface_width(struct chip *chip)
{
	for (int i = 0; i < 3; i++)
		st7920_command_nibble(chip->bus, (FUNCTION_SET | FUNCTION_8BIT) >> 4);
	if (has_data_lines(chip, 4))
		st7920_command_nibble(chip->bus, FUNCTION_SET >> 4);
}

static void reset_addressing(struct chip *chip)
{
	send_extended(chip, SELECT_SCROLL_ADDRESS);
	send_extended(chip, SCROLL_ADDRESS);
	send_extended(chip, SELECT_GLYPH_ADDRESS);
	send_extended(chip, REVERSE_LAST_ROW);
	send_basic(chip, HOME);
	send_basic(chip, ENTRY_RIGHTWARDS);
	chip->row = -1;
}

void chip_start(struct chip *chip)
{
	*chip = (struct chip){ .bus = chip->bus };
	bus_reset(chip->bus);
	if (has_data_lines(chip, 0))
		st7920_resynchronise(chip->bus);
	else
		force_interface_width(chip);
	/* DL, then RE. */
	repeat_function(chip, 2);
	send_basic(chip, DISPLAY_CONTROL);
	st7920_command_slow(chip->bus, CLEAR_TEXT,
			    MAX(START_CLEAR_NS, bus_get_config(chip->bus)->timing.clear_ns));
	/* RE, then G. */
	chip->extended = true;
	repeat_function(chip, 2);
	reset_addressing(chip);
}

void chip_resynchronise(struct chip *chip)
{
	if (has_data_lines(chip, 0)) {
		st7920_resynchronise(chip->bus);
	} else if (has_data_lines(chip, 8)) {
		/* With those that follow, these do as force_interface_width() does, but keep G. */
		repeat_function(chip, 2);
	} else {
		use_set(chip, false);
		force_interface_width(chip);
	}
}

void chip_repeat_registers(struct chip *chip)
{
	chip->extended = true;
	repeat_function(chip, FUNCTION_BITS);
	reset_addressing(chip);
	send_basic(chip, DISPLAY_CONTROL | chip->display);
}

bool chip_answers(struct chip *chip)
{
	/* Its two nibbles differ, and no idle bus reads so. */
	const uint8_t address = ROW_WORDS + 10;

	send_basic(chip, TEXT_ADDRESS | address);
	chip->row = -1;
	bus_wait(chip->bus, bus_get_config(chip->bus)->timing.clear_ns);
	return bus_read_status(chip->bus) == address;
}

void chip_show_graphics(struct chip *chip, bool on)
{
	if (chip->graphics == on)
		return;
	use_set(chip, true);
	chip->graphics = on;
	bus_command(chip->bus, function_code(chip));
}

void chip_set_display(struct chip *chip, unsigned int display)
{
	if (chip->display != display)
		send_basic(chip, DISPLAY_CONTROL | display);
	chip->display = display;
}

void chip_seek(struct chip *chip, int row, int word)
{
	if (row == chip->row && word == chip->word)
		return;
	if (row >= FIRST_GLYPH_ROW) {
		send_basic(chip, GLYPH_ADDRESS | ((row - FIRST_GLYPH_ROW) * ROW_WORDS + word));
	} else if (row >= FIRST_TEXT_ROW) {
		send_basic(chip, TEXT_ADDRESS | ((row - FIRST_TEXT_ROW) * ROW_WORDS + word));
	} else {
		send_extended(chip, GRAPHICS_ADDRESS | row);
		send_extended(chip, GRAPHICS_ADDRESS | word);
	}
	chip->row = row;
	chip->word = word;
}

void chip_write(struct chip *chip, int row, int word, uint16_t value)
{
	const uint8_t bytes[] = { (uint8_t)(value >> 8), (uint8_t)value };

	/* Data in one set for an address that was given in the other is not documented. */
	if (chip->extended != (row < FIRST_TEXT_ROW))
		chip->row = -1;
	chip_seek(chip, row, word);
	bus_write(chip->bus, bytes, sizeof(bytes));

	/* Graphics wrap within their line. Text and glyphs go on into their next row. */
	chip->word = (word + 1) % ROW_WORDS;
	if (chip->word == 0 && row >= FIRST_TEXT_ROW)
		chip->row = row + 1 == FIRST_GLYPH_ROW ? -1 : row + 1;
}

void chip_read(struct chip *chip, int row, uint16_t *values, int count)
{
	uint8_t bytes[2];

	chip->row = -1;
	chip_seek(chip, row, 0);
	/* The first read after an address only starts the fetch. */
	bus_read(chip->bus, bytes, 1);
	for (int i = 0; i < count; i++) {
		bus_read(chip->bus, bytes, sizeof(bytes));
		values[i] = (uint16_t)(bytes[0] << 8 | bytes[1]);
	}
	chip->row = -1;
}
