/* Starts the controller, sends what the planner chose, and sees to power and repair. */
#include "daemon/controllers/sed1335/sed1335.h"

#include <stdio.h>

#include "common/clock.h"
#include "daemon/controllers/sed1335/native.h"
#include "daemon/controllers/sed1335/planner.h"
#include "daemon/controllers/sed1335/probe.h"
#include "daemon/controllers/sed1335/signalling.h"

enum {
	BURST_BYTES = 256,
	/* With the registers and the commands around it, a piece fits in REPAIR_STEP_CYCLES. */
	PIECE_BYTES = 64,
	PIECES_MAX = 0x10000 / PIECE_BYTES,
	/* Where the bus reads, one step in this many looks at the scan and not at memory. */
	STEPS_PER_STATUS = 8,
	/* In the parameter of DISP ON. */
	FLASH_CURSOR_BITS = 0x03,
	/* The oscillator needs as long after sleep as after a reset. */
	WAKE_NS = 3000000,
};

struct sed1335 {
	struct controller controller;
	const struct sed1335_settings *settings;
	struct bus *bus;
	struct planner planner;
	bool asleep;
	/* Whether D6 followed the scan at start. Only then can its silence mean a reset. */
	bool has_status;
	/* Counts repair_step(), and notes the step in which each piece of memory last had its turn.
	 */
	uint64_t steps, repaired_in[PIECES_MAX];
};

static struct sed1335 *driver_of(const struct controller *controller)
{
	return CONTAINER_OF(controller, struct sed1335, controller);
}

static int init(struct controller *controller, struct error *error)
{
	struct sed1335 *driver = driver_of(controller);
	struct geometry geometry = geometry_of(controller->config);

	controller->layers = geometry.layers;
	driver->settings = sed1335_settings(controller->config);
	driver->bus = controller->bus;
	if (!planner_init(&driver->planner, &geometry))
		return error_set(error, "out of memory for the planner");
	return 0;
}

static void finish(struct controller *controller)
{
	planner_finish(&driver_of(controller)->planner);
}

static void send_script(struct sed1335 *driver)
{
	struct script *script = &driver->planner.script;
	const uint16_t *cycle = script->cycles, *end = cycle + script->size;

	while (cycle < end) {
		uint8_t burst[BURST_BYTES];
		size_t size = 0;

		while (cycle < end && !(*cycle & SCRIPT_COMMAND) && size < sizeof(burst))
			burst[size++] = (uint8_t)*cycle++;
		if (size)
			bus_write(driver->bus, burst, size);
		else
			bus_command(driver->bus, (uint8_t)*cycle++);
	}
	script->size = 0;
}

/* There is no snow on a display that is off, and no gap to wait for in a scan that has stopped. */
static void follow_display(struct sed1335 *driver)
{
	const struct planner *planner = &driver->planner;

	if (driver->settings->snow_free)
		sed1335_use_gaps(driver->bus, planner->script.registers.display_on
						      ? planner->geometry.gap
						      : (struct gap){ 0 });
}

static void system_set(struct sed1335 *driver, bool whole)
{
	const struct geometry *geometry = &driver->planner.geometry;
	const uint8_t parameters[] = {
		SYSTEM_BASIC | (geometry->dual ? SYSTEM_DUAL_PANEL : 0),
		SYSTEM_TWO_FRAME_DRIVE | (CELL_SIZE - 1),
		CELL_SIZE - 1,
		(uint8_t)(geometry->pitch - 1),
		(uint8_t)geometry->line_period,
		(uint8_t)(geometry->height - 1),
		(uint8_t)geometry->pitch,
		0,
	};

	bus_command(driver->bus, SYSTEM_SET);
	bus_write(driver->bus, parameters, whole ? sizeof(parameters) : 1);
	script_forget_cursor(&driver->planner.script);
	driver->asleep = false;
}

/* The first parameter alone ends sleep. */
static void wake(struct sed1335 *driver)
{
	system_set(driver, false);
	bus_wait(driver->bus, WAKE_NS);
}

/* What a read gives while the cursor is on is not known. */
static void hide_cursor(struct sed1335 *driver, bool display_on, uint8_t flash)
{
	flash &= (uint8_t)~FLASH_CURSOR_BITS;
	bus_command(driver->bus, display_on ? DISP_ON : DISP_OFF);
	bus_write(driver->bus, &flash, 1);
}

static void reset(struct sed1335 *driver)
{
	sed1335_use_gaps(driver->bus, (struct gap){ 0 });
	/* A scan that stops with the supply on leaves DC on the glass. */
	bus_set_power(driver->bus, false);
	bus_reset(driver->bus);
	/* An earlier run may have left it asleep. */
	if (!bus_has_pin(driver->bus, BUS_RESET))
		wake(driver);
	system_set(driver, true);
	if (bus_can_read(driver->bus) && !bus_has_pin(driver->bus, BUS_RESET))
		hide_cursor(driver, false, 0);
}

static int start(struct controller *controller, struct error *error)
{
	struct sed1335 *driver = driver_of(controller);

	reset(driver);
	if (bus_can_read(driver->bus) &&
	    probe_controller(driver->bus, driver->settings->memory_kib * 1024, error) < 0)
		return -1;
	driver->has_status = bus_can_read(driver->bus) && probe_is_scanning(driver->bus);
	planner_reset(&driver->planner);
	send_script(driver);
	return 0;
}

/* Sleep stops the scan, so it is safe only where the supply can be cut first. */
static void power_off(struct sed1335 *driver)
{
	planner_blank(&driver->planner);
	send_script(driver);
	follow_display(driver);
	if (bus_has_pin(driver->bus, BUS_POWER) && !driver->asleep) {
		bus_set_power(driver->bus, false);
		bus_command(driver->bus, SLEEP_IN);
		driver->asleep = true;
	}
}

static void present(struct controller *controller, const struct frame *frame, bool dark)
{
	struct sed1335 *driver = driver_of(controller);
	bool was_on = driver->planner.script.registers.display_on;
	uint64_t started_ns;

	if (!frame->power) {
		controller->needs_blink_timer = false;
		controller->plan_ns = 0;
		power_off(driver);
		return;
	}
	if (driver->asleep)
		wake(driver);
	started_ns = clock_now_ns();
	controller->needs_blink_timer = planner_show(&driver->planner, frame, dark);
	controller->plan_ns = clock_now_ns() - started_ns;
	send_script(driver);
	if (!was_on) {
		bus_set_power(driver->bus, true);
		follow_display(driver);
	}
}

/* Doubts the bytes that read back wrong, and returns how many did. */
static int check_memory(struct sed1335 *driver, int first, int end)
{
	struct memory *memory = &driver->planner.memory;
	const struct registers *registers = &driver->planner.script.registers;
	int wrong = 0;

	if (registers->flash & FLASH_CURSOR_BITS)
		hide_cursor(driver, registers->display_on, registers->flash);
	for (int address = first; address < end; address += BURST_BYTES) {
		uint8_t read[BURST_BYTES];
		int size = MIN(end - address, BURST_BYTES);

		probe_read(driver->bus, address, read, (size_t)size);
		for (int i = 0; i < size; i++) {
			if (read[i] != memory_get(memory, address + i)) {
				memory_doubt(memory, address + i);
				wrong++;
			}
		}
	}
	return wrong;
}

static bool has_stopped(struct sed1335 *driver)
{
	return driver->has_status && !probe_is_scanning(driver->bus);
}

/* Mends the registers, and the memory from `first` to before `end`. */
static enum repair_result mend(struct sed1335 *driver, int first, int end)
{
	struct planner *planner = &driver->planner;

	script_forget_cursor(&planner->script);
	if (!bus_can_read(driver->bus))
		script_write(&planner->script, &planner->memory, AXIS_ACROSS, first, end - first);
	else if (check_memory(driver, first, end) > MAX(end - first, PIECE_BYTES) * 7 / 8)
		return REPAIR_NEEDS_START;
	planner_flush(planner);
	script_repeat_registers(&planner->script);
	send_script(driver);
	return REPAIR_DONE;
}

static int memory_bytes(const struct sed1335 *driver)
{
	return driver->planner.geometry.rows * driver->planner.geometry.pitch;
}

/* Pictures that are not shown are mended too: a later frame may flip to them unchanged. */
static enum repair_result repair(struct controller *controller, int slice, int count)
{
	struct sed1335 *driver = driver_of(controller);
	int bytes = memory_bytes(driver);

	if (driver->asleep)
		return REPAIR_DONE;
	if (has_stopped(driver))
		return REPAIR_NEEDS_START;
	return mend(driver, bytes * slice / count, bytes * (slice + 1) / count);
}

/* Of the pieces that are shown, the one that has waited longest. A slot that comes back is next. */
static int next_piece(const struct sed1335 *driver)
{
	const struct planner *planner = &driver->planner;
	struct span spans[SHOWN_SPANS_MAX];
	int count = arrangement_shown_spans(&planner->arrangement, &planner->geometry, spans);
	int next = spans[0].first / PIECE_BYTES;

	for (const struct span *span = spans; span < spans + count; span++) {
		for (int piece = span->first / PIECE_BYTES; piece * PIECE_BYTES < span->end;
		     piece++) {
			if (driver->repaired_in[piece] < driver->repaired_in[next])
				next = piece;
		}
	}
	return next;
}

static enum repair_result repair_step(struct controller *controller)
{
	struct sed1335 *driver = driver_of(controller);
	int piece;

	if (driver->asleep)
		return REPAIR_DONE;
	if (++driver->steps % STEPS_PER_STATUS == 0 && driver->has_status)
		return has_stopped(driver) ? REPAIR_NEEDS_START : REPAIR_DONE;
	piece = next_piece(driver);
	driver->repaired_in[piece] = driver->steps;
	return mend(driver, piece * PIECE_BYTES,
		    MIN((piece + 1) * PIECE_BYTES, memory_bytes(driver)));
}

static void inspect(const struct controller *controller, int index, struct bitmap *picture,
		    char *words, size_t words_size)
{
	static const char *const roles[] = {
		[ROLE_PICTURE] = "picture",
		[ROLE_TEXT] = "native text",
		[ROLE_OVERLAY] = "overlay",
		[ROLE_BLINK] = "blink",
	};
	const struct planner *planner = &driver_of(controller)->planner;
	const struct layer *layer = &planner->arrangement.layers[index];
	const struct place *place = &layer->place;
	int pitch = planner->geometry.pitch;

	if (layer->role == ROLE_NONE) {
		bitmap_clear(picture);
		snprintf(words, words_size, "unused");
		return;
	}
	if (layer->role == ROLE_TEXT)
		bitmap_copy(picture, native_shapes(planner->native));
	else
		memory_load(&planner->memory, place, picture);
	if (place->split)
		snprintf(words, words_size, "%s at %04X, from line %d at %04X", roles[layer->role],
			 place_address(place, 0, pitch), place->split,
			 place_address(place, place->split, pitch));
	else
		snprintf(words, words_size, "%s at %04X", roles[layer->role],
			 place_address(place, 0, pitch));
}

static void echo(struct controller *controller, const uint8_t *written, uint8_t *read, size_t size)
{
	struct sed1335 *driver = driver_of(controller);
	/* A garbled CSRDIR can hold the cursor still, and one address would then tell little. */
	int address = written[0] * 67;

	reset(driver);
	probe_write(driver->bus, address, written, size);
	probe_read(driver->bus, address, read, size);
}

static int test_memory(struct controller *controller, struct error *error)
{
	struct sed1335 *driver = driver_of(controller);

	return probe_memory(driver->bus, driver->settings->memory_kib * 1024, error);
}

const struct controller_type sed1335_type = {
	.family = &sed1335_family,
	.size = sizeof(struct sed1335),
	.cell_width = CELL_SIZE,
	.cell_height = CELL_SIZE,
	.init = init,
	.finish = finish,
	.start = start,
	.present = present,
	.repair = repair,
	.repair_step = repair_step,
	.inspect = inspect,
	.echo = echo,
	.test_memory = test_memory,
};
