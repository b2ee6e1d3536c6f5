/* The SED1335's commands, and the fields of their parameters. */
#ifndef TRIPLANE_SED1335_COMMANDS_H
#define TRIPLANE_SED1335_COMMANDS_H

enum command {
	SYSTEM_SET = 0x40,
	MWRITE = 0x42,
	MREAD = 0x43,
	SCROLL = 0x44,
	CSRW = 0x46,
	CSRR = 0x47,
	CSRDIR_RIGHT = 0x4c,
	CSRDIR_DOWN = 0x4f,
	SLEEP_IN = 0x53,
	DISP_OFF = 0x58,
	DISP_ON = 0x59,
	HDOT_SCR = 0x5a,
	OVLAY = 0x5b,
	CGRAM_ADR = 0x5c,
	CSRFORM = 0x5d,
};

enum {
	/* The internal ROM, 32 user glyphs of 8 lines, and no offset for inverse text. */
	SYSTEM_BASIC = 0x30,
	SYSTEM_DUAL_PANEL = 0x08,
	SYSTEM_TWO_FRAME_DRIVE = 0x80,

	OVLAY_XOR = 0x01,
	OVLAY_GRAPHICS = 0x0c,
	OVLAY_THREE_LAYERS = 0x10,

	CSRFORM_BLOCK = 0x80,

	STATUS_SCANNING = 0x40,
};

/* DISP ON takes four of these, from its low bits up: the cursor, SAD1, SAD2 with SAD4, SAD3. */
enum flash {
	FLASH_OFF,
	FLASH_STEADY,
	FLASH_BLINK,
};

/* A character's side, in pixels. */
#define CELL_SIZE 8
#define GLYPH_FIRST_CODE 0x80
#define GLYPH_COUNT 32

#endif
