/* Reads the ST7920 back. Each needs a bus that reads and a started chip, and spoils its memory. */
#ifndef TRIPLANE_ST7920_PROBE_H
#define TRIPLANE_ST7920_PROBE_H

#include "daemon/controllers/st7920/chip.h"

/* Writes bytes to a line of graphics and reads them back. `size` is even, and a line at most. */
void probe_echo(struct chip *chip, const uint8_t *written, uint8_t *read, size_t size);

/* Whether it is there, and whether graphics, text and glyphs hold what is written. 0 or -1. */
int probe_chip(struct chip *chip, struct error *error);
int probe_rows(struct chip *chip, struct error *error);

#endif
