/*
 * The ST7920's 8-bit, 4-bit and serial signalling. Each byte first waits for the one before: by
 * the busy flag, or by the clock.
 */
#ifndef TRIPLANE_ST7920_SIGNALLING_H
#define TRIPLANE_ST7920_SIGNALLING_H

#include "daemon/bus/bus.h"

extern const struct signalling st7920_parallel_signalling, st7920_serial_signalling;

/* A command of the start-up, for which the busy flag is not asked: it gets at least this long. */
void st7920_command_slow(struct bus *bus, uint8_t command, uint32_t duration_ns);

/*
 * Parallel: one command strobe with `nibble` on D7 to D4, for a chip whose interface width
 * or nibble phase is not known. The busy flag is not asked, and timing.clear_ns is allowed for
 * whatever instruction the strobe completes. It counts and is traced as the command nibble << 4.
 */
void st7920_command_nibble(struct bus *bus, uint8_t nibble);

/* Serial: brings the chip's bit counter back in step. Nothing on other interfaces. */
void st7920_resynchronise(struct bus *bus);

#endif
