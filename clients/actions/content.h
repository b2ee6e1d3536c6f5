/* The widget that some options describe, with its texts decoded. */
#ifndef TRIPLANE_ACTIONS_CONTENT_H
#define TRIPLANE_ACTIONS_CONTENT_H

#include "clients/actions/options.h"

#define CONTENT_ELLIPSIS "…"

/* All zeros may be finished. The widget's strings point into the buffers. */
struct content {
	struct widget widget;
	struct buffer text, label, unit, reading;
};

int content_init(struct content *content, enum widget_kind kind, const struct options *options,
		 struct error *error);
void content_finish(struct content *content);

/* Cuts a text that has more than `most` bytes, between characters, and says whether it did. */
bool content_shorten(char *text, size_t most, const char *ending);

#endif
