/* The state of a simulated SED1335. Registers go by the data sheet's names. */
#ifndef TRIPLANE_DAEMON_SIM_SED1335_H
#define TRIPLANE_DAEMON_SIM_SED1335_H

#include "daemon/sim/module.h"

/* SYSTEM SET's first parameter. */
enum {
	SED_M0_EXTERNAL_ROM = 0x01,
	SED_M1_64_GLYPHS = 0x02,
	SED_M2_TALL_GLYPHS = 0x04,
	SED_WS_DUAL_PANEL = 0x08,
	SED_MODE_FIXED_ONE = 0x10,
	SED_IV_NO_TOP_LINE = 0x20,
};

/* OVLAY's parameter. */
enum {
	SED_MX = 0x03,
	SED_DM1_GRAPHICS = 0x04,
	SED_DM2_GRAPHICS = 0x08,
	SED_OV_THREE_LAYERS = 0x10,
};

enum {
	SED_MX_OR,
	SED_MX_XOR,
	SED_MX_AND,
	SED_MX_PRIORITY,
};

enum {
	SED_BLOCKS = 4,
	SED_CM_BLOCK_CURSOR = 0x80,
	/* In the parameter of DISP ON and DISP OFF. */
	SED_FC_CURSOR = 0x03,
};

/* Each holds a parameter as it was sent, so any bytes at all are a state that can be reached. */
struct sim_sed1335_registers {
	uint8_t mode, fx, fy, cr, tcr, lf;
	uint16_t ap;
	uint16_t sad[SED_BLOCKS];
	uint8_t sl[2];
	uint8_t flash, overlay, hdot, crx, cry;
	uint16_t sag;
	uint16_t cursor;
	uint8_t direction;
};

/* The addresses that a block shows. */
struct sim_span {
	uint32_t start, size;
};

/* The last SCROLL, which the scan may take as long as a frame to pick up. */
struct sim_sed1335_flip {
	uint64_t settled_ns;
	struct sim_span before[SED_BLOCKS], after[SED_BLOCKS];
	bool after_known;
};

struct sim_sed1335 {
	struct sim_sed1335_registers registers;
	/* Whether SYSTEM SET has run in full since reset. */
	bool set_up;
	bool display_on;

	/* The command in progress, or NULL. */
	const struct sim_sed1335_command *command;
	unsigned int parameter_count;
	uint8_t low_byte;
	/* MREAD has moved the cursor ahead, by an amount that no sheet states. */
	bool cursor_unsure;
	uint16_t prefetched_address;

	/* When a line began, and a line's parts, in picoseconds. D6 is low in the gap. */
	uint64_t scan_origin_ns;
	uint64_t line_ps, gap_begins_ps, safe_begins_ps, safe_ends_ps;
	struct sim_sed1335_flip flip;

	uint8_t memory[0x10000];
};

extern const struct sim_chip sim_sed1335_chip;
extern const struct sim_rom sim_sed1335_rom;

static inline struct sim_sed1335 *sed1335_of(const struct sim *sim)
{
	return sim->state;
}

/* raster.c */
void sim_sed1335_time_lines(struct sim *sim);
bool sim_sed1335_in_gap(const struct sim *sim);
bool sim_sed1335_in_safe_gap(const struct sim *sim);
/* To be called before SCROLL changes anything. */
void sim_sed1335_note_flip(struct sim *sim);
/* Whether the address was shown before the last SCROLL, and is not now. */
bool sim_sed1335_flipped_out(struct sim *sim, uint16_t address);

/* scan.c */
void sim_sed1335_find_spans(struct sim *sim, struct sim_span spans[SED_BLOCKS]);
void sim_sed1335_scan(struct sim *sim, enum sim_phase phase, uint8_t *rows, size_t stride);
void sim_sed1335_flip_shown_bit(struct sim *sim);

#endif
