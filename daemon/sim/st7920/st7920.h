/* The state of a simulated ST7920. */
#ifndef TRIPLANE_DAEMON_SIM_ST7920_H
#define TRIPLANE_DAEMON_SIM_ST7920_H

#include "daemon/sim/module.h"

enum {
	/* In a row of text or of graphics. */
	ST_ROW_WORDS = 16,
	ST_ROW_BYTES = 2 * ST_ROW_WORDS,
	/* Memory holds twice the lines that the chip drives; the scroll address picks which. */
	ST_MEMORY_LINES = 64,
	ST_DRIVEN_LINES = 32,
	ST_CELL_HEIGHT = 16,
	/* In DDRAM, and in CGRAM. */
	ST_WORDS = 64,
};

enum sim_st7920_memory {
	ST_DDRAM,
	ST_CGRAM,
	ST_GDRAM,
};

struct sim_st7920_registers {
	/* DL, RE and G. After some function sets the last two may be either, on a real chip. */
	bool eight_bit, extended, graphics;
	bool extended_unsure, graphics_unsure;
	bool display_on, cursor_on, blink_on, standby;
	bool increment, shift_on_write;
	/* How many words the text has moved to the left. */
	uint8_t shift;
	bool scroll_selected;
	uint8_t scroll;
	bool reverse_on;
	uint8_t reverse_row;

	/* The address counter: a word of `memory`, or of line `y` in GDRAM. */
	enum sim_st7920_memory memory;
	uint8_t address, y;
	bool awaiting_x;
	/* Within a word. */
	bool second_byte, holding_byte;
	uint8_t first_byte;
	/* A read gives what the one before it fetched. */
	uint8_t fetched;

	/* Within a byte, in 4-bit mode. Reads and writes share the count. */
	bool second_nibble;
	uint8_t nibbles;
	bool began_busy;

	/* Since reset: whether any instruction but a function set has come, and any clear. */
	bool started, cleared;
};

enum sim_serial_state {
	SIM_SERIAL_UNSYNCED,
	SIM_SERIAL_HEADER,
	SIM_SERIAL_BYTES,
};

struct sim_serial {
	enum sim_serial_state state;
	/* Whether a header has ever been taken since the chip was selected, and its RS. */
	bool addressed, rs;
	bool missing_header;
	uint16_t bits;
	int bit_count, ones;
	uint64_t rose_ns, fell_ns;
};

struct sim_st7920 {
	struct sim_serial serial;
	struct sim_st7920_registers registers;
	uint8_t ddram[2 * ST_WORDS];
	uint8_t cgram[2 * ST_WORDS];
	uint8_t gdram[ST_MEMORY_LINES][ST_ROW_BYTES];
};

extern const struct sim_chip sim_st7920_chip;
/* For sim_config.variant: the wide characters. NULL is GB2312. */
extern const struct sim_rom sim_st7920_gb2312, sim_st7920_big5;

static inline struct sim_st7920 *st7920_of(const struct sim *sim)
{
	return sim->state;
}

/* serial.c */
void sim_serial_reset(struct sim *sim);
void sim_serial_scramble(struct sim *sim);
void sim_serial_change(struct sim *sim, uint32_t changed);

/* cycles.c */
void sim_st7920_write_cycle(struct sim *sim, bool rs, uint8_t data);
uint8_t sim_st7920_read_cycle(struct sim *sim, bool rs);
/* A whole byte, from any interface. */
void sim_st7920_write_byte(struct sim *sim, bool rs, uint8_t byte);

/* instructions.c */
void sim_st7920_execute(struct sim *sim, uint8_t code);
void sim_st7920_write_data(struct sim *sim, uint8_t byte);
uint8_t sim_st7920_read_data(struct sim *sim);

/* scan.c */
void sim_st7920_scan(struct sim *sim, enum sim_phase phase, uint8_t *rows, size_t stride);
void sim_st7920_flip_shown_bit(struct sim *sim);

#endif
