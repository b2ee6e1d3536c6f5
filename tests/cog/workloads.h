/* The updates of a 128x64 COG controller that bytes are counted on, and their targets. */
#ifndef TRIPLANE_TESTS_COG_WORKLOADS_H
#define TRIPLANE_TESTS_COG_WORKLOADS_H

#include "tests/panel/stage.h"

#define COG_WORKLOADS 8
#define COG_UPDATES 40

struct cog_workload {
	const char *name;
	/* Changes the stage for one update. Step 0 sets it up, and is not counted. */
	void (*step)(struct stage *stage, int step, int size);
	int size;
	/* The most commands and data that any one update may take. */
	int target;
};

extern const struct cog_workload cog_workloads[COG_WORKLOADS];

#endif
