/*
 * Bus cycles that wait to be sent, and the state that they leave the controller's cursor and
 * registers in. Each call adds the fewest cycles that do its job from that state.
 */
#ifndef TRIPLANE_SED1335_SCRIPT_H
#define TRIPLANE_SED1335_SCRIPT_H

#include "daemon/controllers/sed1335/memory.h"

/* Marks a cycle as a command. Its low byte is what goes on the bus. */
#define SCRIPT_COMMAND 0x100

enum axis {
	AXIS_ACROSS,
	AXIS_DOWN,
	AXES,
};

struct script {
	/* Room for all of memory and all the registers. The sender sets `size` back to 0. */
	uint16_t *cycles;
	int size;

	/* The cursor is -1, and the axis is AXES, where they are not known. */
	int cursor;
	enum axis axis;
	/* Whether the last command was MWRITE. */
	bool writing;
	struct registers registers;
};

/* False when out of memory. */
bool script_init(struct script *script, const struct geometry *geometry);
void script_finish(struct script *script);

/* For after anything else has used the bus. */
void script_forget_cursor(struct script *script);

void script_command(struct script *script, enum command command, const uint8_t *parameters,
		    int count);
void script_set_axis(struct script *script, enum axis axis);
void script_move_cursor(struct script *script, int address);

/* Sends `length` bytes of the shadow from `address` on. */
void script_write(struct script *script, const struct memory *memory, enum axis axis, int address,
		  int length);

void script_set_registers(struct script *script, const struct registers *wanted);

/* Sends every register that can be set without a blink, as it should be already. */
void script_repeat_registers(struct script *script);

#endif
