/* Starts the ST7920, shows frames on its graphics and its text, and sees to power and repair. */
#include "daemon/controllers/st7920/st7920.h"

#include <stdio.h>

#include "common/clock.h"
#include "daemon/controllers/st7920/native.h"
#include "daemon/controllers/st7920/probe.h"
#include "daemon/text/grid.h"

enum layer {
	LAYER_GRAPHICS,
	LAYER_TEXT,
	LAYERS,
};

struct st7920 {
	struct controller controller;
	struct chip chip;
	struct shadow shadow;
	struct rom rom;
	/* Of a line, that are on the glass. */
	int words;

	/* The last frame that had power, and the plane of it that graphics show, or NULL. */
	struct split split;
	const struct plane *drawn;
	bool powered;
	/* Where repair_step() goes on. */
	int next_row;
};

static struct st7920 *driver_of(const struct controller *controller)
{
	return CONTAINER_OF(controller, struct st7920, controller);
}

static int init(struct controller *controller, struct error *error)
{
	const struct panel_config *config = controller->config;
	struct st7920 *driver = driver_of(controller);

	(void)error;
	controller->layers = MIN(config->layers, LAYERS);
	driver->chip.bus = controller->bus;
	driver->words = plane_words(config->model.width, config->model.height);
	rom_init(&driver->rom, st7920_settings(config)->rom);
	return 0;
}

static void finish(struct controller *controller)
{
	rom_finish(&driver_of(controller)->rom);
}

static void reset(struct st7920 *driver)
{
	/* A scan that stops with the supply on leaves DC on the glass. */
	bus_set_power(driver->chip.bus, false);
	chip_start(&driver->chip);
	driver->powered = false;
	driver->shadow = (struct shadow){ 0 };
	for (int row = FIRST_TEXT_ROW; row < FIRST_GLYPH_ROW; row++) {
		for (int word = 0; word < driver->words; word++)
			shadow_put(&driver->shadow, row, word, TWO_SPACES);
	}
	shadow_trust(&driver->shadow, FIRST_TEXT_ROW, FIRST_GLYPH_ROW);
}

static int start(struct controller *controller, struct error *error)
{
	struct st7920 *driver = driver_of(controller);

	reset(driver);
	return bus_can_read(driver->chip.bus) ? probe_chip(&driver->chip, error) : 0;
}

static void plan(struct st7920 *driver, const struct frame *frame, bool dark)
{
	struct split *split = &driver->split;
	bool native = frame->grid && driver->controller.layers > LAYER_TEXT;

	split_init(split, frame);
	if (native)
		split_take_text(split, frame, &driver->rom, &driver->shadow);
	driver->controller.needs_blink_timer = !plane_equal(&split->lit, &split->dark);
	driver->drawn = dark ? &split->dark : &split->lit;
	/* Turning graphics off, not erasing them, keeps them for another screen's turn. */
	if (native && plane_is_blank(driver->drawn))
		driver->drawn = NULL;

	for (int word = 0; word < driver->words; word++) {
		for (int line = 0; driver->drawn && line < GRAPHICS_LINES; line++)
			shadow_put(&driver->shadow, line, word, driver->drawn->words[line][word]);
		for (int row = 0; row < TEXT_ROWS; row++)
			shadow_put(&driver->shadow, FIRST_TEXT_ROW + row, word,
				   split->codes[row][word]);
	}
}

/* The cursor follows the address counter, which must not leave the text while it is on. */
static void hide_cursor(struct chip *chip)
{
	chip_set_display(chip, chip->display & DISPLAY_ON);
}

/* What needs the extended set goes first, and glyphs go before the codes that show them. */
static void send(struct st7920 *driver)
{
	const struct split *split = &driver->split;
	struct shadow *shadow = &driver->shadow;
	struct chip *chip = &driver->chip;

	if (shadow_has_unsent(shadow, 0, GRAPHICS_LINES) ||
	    shadow_has_unsent(shadow, FIRST_GLYPH_ROW, CHIP_ROWS))
		hide_cursor(chip);
	shadow_flush(shadow, chip, 0, GRAPHICS_LINES);
	chip_show_graphics(chip, driver->drawn);
	shadow_flush(shadow, chip, FIRST_GLYPH_ROW, CHIP_ROWS);
	shadow_flush(shadow, chip, FIRST_TEXT_ROW, FIRST_GLYPH_ROW);
	if (split->cursor)
		chip_seek(chip, FIRST_TEXT_ROW + split->cursor_row, split->cursor_word);
	chip_set_display(chip, DISPLAY_ON | split->cursor);
}

/* Standby would stop the scan. The data sheet does not say that D alone blanks graphics. */
static void blank(struct chip *chip)
{
	chip_show_graphics(chip, false);
	chip_set_display(chip, DISPLAY_OFF);
}

static void present(struct controller *controller, const struct frame *frame, bool dark)
{
	struct st7920 *driver = driver_of(controller);
	uint64_t started_ns = clock_now_ns();

	if (frame->power) {
		plan(driver, frame, dark);
		controller->plan_ns = clock_now_ns() - started_ns;
		send(driver);
	} else {
		controller->needs_blink_timer = false;
		controller->plan_ns = 0;
		blank(&driver->chip);
	}
	if (driver->powered != frame->power)
		bus_set_power(driver->chip.bus, frame->power);
	driver->powered = frame->power;
}

/*
 * To read costs as much as to write, so a slice is simply written again. Where the bus can read,
 * one line that is wrong is taken as a sign of wider damage, and all is written at once.
 */
static enum repair_result repair(struct controller *controller, int slice, int count)
{
	struct st7920 *driver = driver_of(controller);
	struct shadow *shadow = &driver->shadow;
	struct chip *chip = &driver->chip;
	bool can_read = bus_can_read(chip->bus);

	hide_cursor(chip);
	if (!can_read)
		chip_resynchronise(chip);
	chip_repeat_registers(chip);
	if (can_read && !chip_answers(chip))
		return REPAIR_NEEDS_START;
	if (can_read && !shadow_matches(shadow, chip, GRAPHICS_LINES * slice / count))
		shadow_doubt(shadow, 0, CHIP_ROWS);
	else
		shadow_doubt(shadow, CHIP_ROWS * slice / count, CHIP_ROWS * (slice + 1) / count);

	if (driver->powered)
		send(driver);
	else
		shadow_flush(shadow, chip, 0, CHIP_ROWS);
	return REPAIR_DONE;
}

static enum repair_result repair_step(struct controller *controller)
{
	struct st7920 *driver = driver_of(controller);
	int row = driver->next_row;

	driver->next_row = (row + 1) % CHIP_ROWS;
	return repair(controller, row, CHIP_ROWS);
}

static void inspect(const struct controller *controller, int layer, struct bitmap *picture,
		    char *words, size_t words_size)
{
	const struct st7920 *driver = driver_of(controller);
	const struct split *split = &driver->split;
	bool has_text = split->cursor || !plane_is_blank(&split->text);
	const struct plane *plane = layer == LAYER_GRAPHICS ? driver->drawn
				    : has_text		    ? &split->text
							    : NULL;

	if (!plane) {
		bitmap_clear(picture);
		snprintf(words, words_size, "unused");
		return;
	}
	plane_to_picture(plane, picture);
	if (layer == LAYER_GRAPHICS)
		snprintf(words, words_size, "%s in GDRAM", has_text ? "overlay" : "picture");
	else
		snprintf(words, words_size, "native text, %d of %d glyphs in CGRAM",
			 __builtin_popcount(split->glyphs_used), USER_GLYPHS);
}

static void echo(struct controller *controller, const uint8_t *written, uint8_t *read, size_t size)
{
	struct st7920 *driver = driver_of(controller);

	reset(driver);
	probe_echo(&driver->chip, written, read, size);
}

static int test_memory(struct controller *controller, struct error *error)
{
	return probe_rows(&driver_of(controller)->chip, error);
}

/* D4 is DL. Held low, it turns the chip to four lines, and D0 to D3 then carry nothing. */
static uint8_t unused_lines(const struct controller *controller, uint8_t changing, uint8_t levels)
{
	bool is_8bit = bus_get_config(controller->bus)->data_count == 8;

	return is_8bit && changing == 0xe0 && !(levels & 0x10) ? 0x0f : 0;
}

const struct controller_type st7920_type = {
	.family = &st7920_family,
	.size = sizeof(struct st7920),
	.cell_width = GRID_CELL_WIDTH,
	.cell_height = TEXT_HEIGHT,
	.init = init,
	.finish = finish,
	.start = start,
	.present = present,
	.repair = repair,
	.repair_step = repair_step,
	.inspect = inspect,
	.echo = echo,
	.unused_lines = unused_lines,
	.test_memory = test_memory,
};
