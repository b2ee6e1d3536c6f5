/* Edits the value of a numeric, alpha or ip item with a few keys, one character at a time. */
#ifndef TRIPLANE_LCDPROC_EDITOR_H
#define TRIPLANE_LCDPROC_EDITOR_H

#include <stdint.h>

#include "clients/lcdproc/item.h"

#define EDITOR_MAX_LENGTH 255
/* For the value in UTF-8. */
#define EDITOR_STRING_SIZE (4 * EDITOR_MAX_LENGTH + 1)

struct editor {
	/* The first 0 ends the value. The cursor is never beyond it. */
	uint32_t codes[EDITOR_MAX_LENGTH + 1];
	int cursor;
	/* Why the value was refused, or NULL. */
	const char *complaint;
};

void editor_start(struct editor *editor, const struct item *item);

/* Turns the character at the cursor on by 1 or -1. */
void editor_turn(struct editor *editor, const struct item *item, int direction);

/* Moves the cursor by 1 or -1. False where it can go no further. */
bool editor_move(struct editor *editor, const struct item *item, int direction);

/* Stores the value in the item and tells its client, or sets the complaint and returns false. */
bool editor_finish(struct editor *editor, struct item *item);

/* The first `length` characters at most, each replaced by `mask` unless that is 0. */
void editor_format(const struct editor *editor, int length, uint32_t mask,
		   char string[EDITOR_STRING_SIZE]);

#endif
