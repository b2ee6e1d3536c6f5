/* What the simulator's suites share. Each call fails the test rather than return an error. */
#ifndef TRIPLANE_TESTS_SIM_FIXTURE_H
#define TRIPLANE_TESTS_SIM_FIXTURE_H

#include "tests/sim/player.h"
#include "tests/support/suite.h"

/* A 32x16 SED1335 with four addresses a line, and blocks at 0000, 0100, 0200 and 0300. */
#define SMALL_SED1335 .chip = &sim_sed1335_chip, .width = 32, .height = 16
#define SMALL_SYSTEM_SET "C 40; D 30 87 07 03 20 0F 04 00;"
#define SMALL_SCROLL "C 44; D 00 00 10 00 01 10 00 02 00 03;"

void start(struct host *host, struct sim_config config);
/* With its blocks cleared, two graphics layers, and the display on. */
void start_sed1335(struct host *host, struct sim_config config);
/* With text and graphics cleared and showing, in the extended set. */
void start_st7920(struct host *host, struct sim_config config);
/* Also checks that there was no violation. */
void finish(struct host *host);

void play(struct host *host, const char *format, ...) PRINTF(2, 3);
void fill(struct host *host, uint8_t byte, int count);

/* Scans the lit phase, and gives the 32 pixels from (x, y) on, the first as the top bit. */
uint32_t pixels_at(struct host *host, int x, int y);
int count_ink(struct host *host, enum sim_phase phase);

/* There were violations of that kind only, the first with those words. Forgets them. */
void expect_violation(struct host *host, enum sim_violation kind, const char *words);
void expect_no_violation(const struct host *host);

#endif
