/* Plays text in the format of triplaned --trace into a simulated module. */
#ifndef TRIPLANE_TESTS_SIM_PLAYER_H
#define TRIPLANE_TESTS_SIM_PLAYER_H

#include <stdio.h>

#include "tests/sim/host.h"

/*
 * Reads are made, but their bytes are not compared. The DL bit of an ST7920's function sets is made
 * to suit the host's interface, so any trace plays on any of them.
 */

/* Lines end with a newline or a semicolon. Returns how many FRAME lines there were, or -1. */
int player_play_text(struct host *host, const char *text, struct error *error);

/* Stops after `frames` FRAME lines, or at the end if that is 0. Returns how many it met, or -1. */
int player_play_file(struct host *host, FILE *file, int frames, struct error *error);

#endif
