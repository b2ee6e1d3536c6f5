/* A shadow of the ST7920's memory, and the fewest writes that bring the chip up to it. */
#ifndef TRIPLANE_ST7920_SHADOW_H
#define TRIPLANE_ST7920_SHADOW_H

#include "daemon/controllers/st7920/chip.h"

struct shadow_row {
	uint16_t words[ROW_WORDS];
	/* Bit n: whether word n was ever given a value, and whether the chip lacks that. */
	uint16_t known, unsent;
};

/* All zeros is a memory of which nothing is known. */
struct shadow {
	struct shadow_row rows[CHIP_ROWS];
};

void shadow_put(struct shadow *shadow, int row, int word, uint16_t value);

/* Each is of the rows from `first` to before `end`. */

/* What was put is taken to be in the chip already, or to be lost from it. */
void shadow_trust(struct shadow *shadow, int first, int end);
void shadow_doubt(struct shadow *shadow, int first, int end);
bool shadow_has_unsent(const struct shadow *shadow, int first, int end);
void shadow_flush(struct shadow *shadow, struct chip *chip, int first, int end);

/* Where the bus can read: whether a row of the chip holds what is known of it. */
bool shadow_matches(const struct shadow *shadow, struct chip *chip, int row);

#endif
