/* Puts writes and register changes into bus cycles, using the controller's short forms. */
#include "daemon/controllers/sed1335/script.h"

#include <stdlib.h>

enum {
	/* CSRW, its low byte, and MWRITE. */
	SHORT_JUMP_CYCLES = 3,
	REGISTER_CYCLES_MAX = 128,
};

bool script_init(struct script *script, const struct geometry *geometry)
{
	/* The runs that are chosen never cost twice what a plain rewrite would. */
	size_t capacity = 2 * (size_t)(geometry->rows * geometry->pitch) + REGISTER_CYCLES_MAX;

	*script = (struct script){ .cycles = calloc(capacity, sizeof(*script->cycles)) };
	script_forget_cursor(script);
	return script->cycles != NULL;
}

void script_finish(struct script *script)
{
	free(script->cycles);
}

void script_forget_cursor(struct script *script)
{
	script->cursor = -1;
	script->axis = AXES;
	script->writing = false;
}

void script_command(struct script *script, enum command command, const uint8_t *parameters,
		    int count)
{
	script->cycles[script->size++] = (uint16_t)(SCRIPT_COMMAND | command);
	for (int i = 0; i < count; i++)
		script->cycles[script->size++] = parameters[i];
	script->writing = command == MWRITE;
}

void script_set_axis(struct script *script, enum axis axis)
{
	if (script->axis != axis)
		script_command(script, axis == AXIS_DOWN ? CSRDIR_DOWN : CSRDIR_RIGHT, NULL, 0);
	script->axis = axis;
}

void script_move_cursor(struct script *script, int address)
{
	const uint8_t parameters[] = { (uint8_t)address, (uint8_t)(address >> 8) };
	bool near = script->cursor >= 0 && script->cursor >> 8 == address >> 8;

	if (script->cursor != address)
		script_command(script, CSRW, parameters, near ? 1 : 2);
	script->cursor = address;
}

static int step_of(const struct script *script, const struct memory *memory)
{
	return script->axis == AXIS_DOWN ? memory->pitch : 1;
}

static void write_at_cursor(struct script *script, const struct memory *memory, int length)
{
	int column = script->cursor % memory->pitch, row = script->cursor / memory->pitch;
	uint16_t *cycles;

	if (!script->writing)
		script_command(script, MWRITE, NULL, 0);
	cycles = script->cycles + script->size;
	for (int i = 0; i < length; i++) {
		cycles[i] = picture_byte(memory->bytes, column, row);
		if (script->axis == AXIS_DOWN) {
			row++;
		} else if (++column == memory->pitch) {
			column = 0;
			row++;
		}
	}
	script->size += length;
	script->cursor = (script->cursor + length * step_of(script, memory)) & 0xffff;
}

void script_write(struct script *script, const struct memory *memory, enum axis axis, int address,
		  int length)
{
	/* One byte goes either way. */
	if (length > 1 || script->axis == AXES)
		script_set_axis(script, axis);

	/* Writing up to an address that is just ahead is cheaper than jumping there. */
	for (int gap = 1; script->writing && gap < SHORT_JUMP_CYCLES; gap++) {
		if (script->cursor + gap * step_of(script, memory) == address)
			write_at_cursor(script, memory, gap);
	}
	script_move_cursor(script, address);
	write_at_cursor(script, memory, length);
}

static void set_register(struct script *script, enum command command, const uint8_t *stored,
			 const uint8_t *wanted, int size)
{
	if (memcmp(stored, wanted, (size_t)size) != 0)
		script_command(script, command, wanted, size);
}

/* SCROLL may stop after any whole address. */
static void set_scroll(struct script *script, const uint8_t *stored, const uint8_t *wanted)
{
	static const int stops[] = { 0, 2, 5, 8, 10 };
	size_t i = ARRAY_SIZE(stops) - 1;

	while (i > 0 && memcmp(stored + stops[i - 1], wanted + stops[i - 1],
			       (size_t)(stops[i] - stops[i - 1])) == 0)
		i--;
	if (i > 0)
		script_command(script, SCROLL, wanted, stops[i]);
}

static void send_display(struct script *script, const struct registers *registers)
{
	script_command(script, registers->display_on ? DISP_ON : DISP_OFF, &registers->flash, 1);
}

void script_set_registers(struct script *script, const struct registers *wanted)
{
	struct registers *stored = &script->registers;
	/*
	 * The order keeps the scan inside memory between two commands: graphics read more rows than
	 * text does, and a third layer more than the lower piece of a split.
	 */
	bool mode_first = stored->overlay > wanted->overlay;

	if (mode_first)
		script_command(script, OVLAY, &wanted->overlay, 1);
	set_scroll(script, stored->scroll, wanted->scroll);
	if (!mode_first)
		set_register(script, OVLAY, &stored->overlay, &wanted->overlay, 1);
	set_register(script, CGRAM_ADR, stored->glyph_base, wanted->glyph_base, 2);
	set_register(script, CSRFORM, stored->cursor_form, wanted->cursor_form, 2);
	if (stored->flash != wanted->flash || stored->display_on != wanted->display_on)
		send_display(script, wanted);
	*stored = *wanted;
}

void script_repeat_registers(struct script *script)
{
	const struct registers *registers = &script->registers;
	const uint8_t no_dots = 0;

	script_command(script, SCROLL, registers->scroll, sizeof(registers->scroll));
	script_command(script, HDOT_SCR, &no_dots, 1);
	script_command(script, OVLAY, &registers->overlay, 1);
	script_command(script, CGRAM_ADR, registers->glyph_base, 2);
	script_command(script, CSRFORM, registers->cursor_form, 2);
	send_display(script, registers);
}
