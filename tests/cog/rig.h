/* Opens each kind of COG module on the simulator. */
#ifndef TRIPLANE_TESTS_COG_RIG_H
#define TRIPLANE_TESTS_COG_RIG_H

#include "tests/panel/rig.h"
#include "tests/support/suite.h"

#define MODULE_COUNT 25

/* A model, and an interface. */
extern const char *const modules[MODULE_COUNT][2];

/* With no repair, and with `settings`, which are lines of a config file. */
void open_panel(struct rig *rig, const char *model, const char *interface, uint64_t seed,
		const char *settings);
void open_module(struct rig *rig, size_t module, const char *settings);
void set_repair(struct rig *rig, int interval_s);

/* Each returns the update's bytes. A contrast of -1 is the default. */
int show_noise(struct rig *rig);
int show_with(struct rig *rig, bool power, int contrast);

#endif
