/* An e-paper panel on the strict simulator, with a state folder and a clock that the test moves. */
#ifndef TRIPLANE_TESTS_EPAPER_FIXTURE_H
#define TRIPLANE_TESTS_EPAPER_FIXTURE_H

#include <string.h>

#include "daemon/controllers/epaper/config.h"
#include "tests/panel/rig.h"
#include "tests/support/suite.h"

#define SECOND_MS UINT64_C(1000)
#define INTERVAL_MS (180 * SECOND_MS)
#define DAY_MS (86400 * SECOND_MS)

#define assert_contains(text, part) ck_assert_msg(strstr(text, part), "got: %s", text)

extern struct fixture {
	struct rig rig;
	char folder[32], state[48], record[64], trace[48];
	/* For the daemons to come, and for the frames to come. */
	bool traced;
	uint32_t alarms;
	/* Of the daemons that have ended. */
	int earlier_refreshes;
	bool open;
} fixture;

void fixture_set_up(void);
void fixture_tear_down(void);

/* As a daemon starts, at the present time. `settings` are lines of the config file. */
void start(const char *model, const char *settings);
/* The daemon ends: normally, with a last frame, or at once. */
void stop(void);
void crash(void);

/* A frame with new noise in it. */
struct frame *new_picture(void);
void submit(struct frame *frame);

/* Lets time pass until the frame that waits is on the glass, checks that, and returns the wait. */
uint64_t await_refresh(void);
/* All three. */
uint64_t show_new(void);

struct sim_epaper_module *glass_module(void);
struct sim_epaper_stats glass_stats(void);
/* By all daemons so far. */
int refreshes(void);

#endif
