/* The updates of a 128x64 ST7920 that writes are counted on, and their targets. */
#ifndef TRIPLANE_TESTS_ST7920_WORKLOADS_H
#define TRIPLANE_TESTS_ST7920_WORKLOADS_H

#include "tests/panel/stage.h"

#define ST7920_WORKLOADS 5
#define ST7920_UPDATES 60

struct st7920_workload {
	const char *name;
	/* Changes the stage for one update. Step 0 sets it up, and is not counted. */
	void (*step)(struct stage *stage, int step);
	/* The most writes that any one update may take. */
	int target;
};

extern const struct st7920_workload st7920_workloads[ST7920_WORKLOADS];

/* Puts a grid of 8x16 cells on all of the stage if it has none, and writes to it with wrapping. */
void st7920_write(struct stage *stage, int column, int row, const char *utf8, unsigned int flags);

#endif
