/* A panel on the pin-level simulator, with no thread and a clock that the test moves. */
#ifndef TRIPLANE_TESTS_RIG_H
#define TRIPLANE_TESTS_RIG_H

#include "daemon/controllers/sed1335/config.h"
#include "daemon/controllers/st7920/config.h"
#include "daemon/panel/updater.h"
#include "daemon/sim/sim.h"
#include "tests/panel/stage.h"

/* It must not move once it is open. Whatever goes wrong fails the test. */
struct rig {
	/* The test may change it between rig_configure() and rig_open(). */
	struct panel_config config;
	struct updater updater;
	struct sim *sim;
	/* Of the size that the user sees. */
	struct stage stage;
	uint64_t now_ms;
};

/* The defaults, with repair off. */
void rig_configure(struct rig *rig, const char *model);
void rig_open(struct rig *rig, uint64_t seed);
void rig_close(struct rig *rig);

/* Shows a frame, or the stage's, and checks the glass and the rules. Returns the cycles. */
int rig_show_frame(struct rig *rig, struct frame *frame);
int rig_show(struct rig *rig);

/* Lets time pass, and returns how often the updater had to wake. */
int rig_wait(struct rig *rig, uint64_t duration_ms);

/* Whether the glass shows the last frame: in both phases, or in the one that a timer is in. */
bool rig_is_exact(struct rig *rig);

/* That, and no violation. */
void rig_check(struct rig *rig);

/* What a layer holds, in words. */
const char *rig_layer(struct rig *rig, int layer, char words[64]);

#endif
