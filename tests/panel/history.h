/* Random histories of a stage of any size: blends, blink, screens, scrolls and native text. */
#ifndef TRIPLANE_TESTS_HISTORY_H
#define TRIPLANE_TESTS_HISTORY_H

#include "tests/panel/stage.h"

/* Makes a change or a few. A `cell_height` of 0 leaves native text out. */
void history_step(struct stage *stage, int cell_height);

#endif
