/* What the bus's suites share: two modules, and enough of a driver to put a picture on each. */
#ifndef TRIPLANE_TESTS_BUS_RIG_H
#define TRIPLANE_TESTS_BUS_RIG_H

#include <string.h>

#include "daemon/bus/bus.h"
#include "daemon/bus/pins.h"
#include "daemon/controllers/sed1335/config.h"
#include "daemon/controllers/sed1335/signalling.h"
#include "daemon/controllers/st7920/config.h"
#include "daemon/controllers/st7920/signalling.h"
#include "daemon/sim/sim.h"
#include "tests/support/suite.h"

#define RIG_ROW_BYTES 40
#define RIG_FRAME_BYTES (RIG_ROW_BYTES * 240)
#define RIG_TCR 0x44

#define assert_contains(text, part) \
	ck_assert_msg(strstr(text, part), "\"%s\" is not in \"%s\"", part, text)

enum rig_interface {
	RIG_8080,
	RIG_6800,
	RIG_8BIT,
	RIG_4BIT,
	RIG_SERIAL,
};

void rig_set_model(struct panel_config *config, const char *name);

/*
 * A 320x240 SED1335 at 6 MHz or a 128x64 ST7920, whichever has the interface. Not yet resolved, so
 * that a test can change it.
 */
struct panel_config rig_config(enum rig_interface interface);
void rig_resolve(struct panel_config *config);

/* Resolves and opens. */
struct bus *rig_open(struct panel_config *config);

/* Resets the controller, and turns graphics on. */
void rig_start(struct bus *bus);

/* Fills the top `rows` with noise. */
void rig_draw(struct bus *bus, int rows, uint64_t seed);
bool rig_shows(struct sim *sim, const struct bus_config *config, int rows, uint64_t seed);

void rig_assert_no_violation(const struct sim *sim);

/* rig_start(), rig_draw(), and the two checks. */
void rig_assert_draws(struct bus *bus, struct sim *sim, int rows);

#endif
