/* Frees a frame. */
#include "daemon/panel/frame.h"

#include <stdlib.h>

#include "daemon/text/grid.h"

void frame_destroy(struct frame *frame)
{
	if (!frame)
		return;
	bitmap_destroy(frame->lit);
	bitmap_destroy(frame->dark);
	bitmap_destroy(frame->under);
	grid_destroy(frame->grid);
	free(frame);
}
