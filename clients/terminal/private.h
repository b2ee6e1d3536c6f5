/* What cells.c, which keeps the cells, shares with input.c, which feeds libvterm. */
#ifndef TRIPLANE_TERMINAL_PRIVATE_H
#define TRIPLANE_TERMINAL_PRIVATE_H

#include <vterm.h>

#include "clients/terminal/terminal.h"
#include "common/shared_object.h"

#define MAX_SEQUENCE_BYTES 128

/* clang-format off */
#define VTERM_FUNCTIONS(F) \
	F(vterm_new) F(vterm_free) F(vterm_set_utf8) F(vterm_input_write) \
	F(vterm_output_set_callback) F(vterm_obtain_state) F(vterm_state_set_callbacks) \
	F(vterm_state_reset) F(vterm_state_get_cursorpos) F(vterm_state_convert_color_to_rgb) \
	F(vterm_get_attr_type)
/* clang-format on */

struct row {
	/* The cells from here on are blank, whatever they hold. */
	int length;
	struct terminal_cell *cells;
};

struct attributes {
	bool bold, underline, reverse, light_background;
};

struct terminal {
	struct {
		VTERM_FUNCTIONS(SHARED_OBJECT_MEMBER)
	} library;
	VTerm *vterm;
	VTermState *state;
	int fd, columns, row_count;
	/* The rows of the normal screen and then of the alternate one, and the shown ones. */
	struct row *all_rows, *rows;
	struct terminal_cell *cells;
	struct attributes attributes;
	/* What the attributes give to text. */
	uint8_t text_style;
	bool cursor_visible, has_margins, inserts;
	/* The last character written, and whether it has more accents than a cell holds. */
	struct terminal_cell last;
	bool last_is_full;
	/* Where it is, if it filled its row and the cursor is still on it. Or else -1. */
	VTermPos row_end;
	/* The start of an escape sequence whose end has not come. */
	char unfinished[MAX_SEQUENCE_BYTES + 1];
};

static const VTermPos nowhere = { -1, -1 };

/* After a reset: gives a terminal that follows a pipe the modes that it needs. */
void terminal_set_modes(struct terminal *terminal);

#endif
