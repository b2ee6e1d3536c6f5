/* What a monitoring plug-in prints: TEXT | 'label'=value[unit];warn;crit;min;max ... */
#ifndef TRIPLANE_COLLECT_PLUGIN_H
#define TRIPLANE_COLLECT_PLUGIN_H

#include "clients/sources/latest.h"

/*
 * As latest_take(). A field is the label of an item. With no pick the value is the first item, or
 * else the first line of the text. An item in bytes has its maximum with it.
 */
int plugin_take(struct latest *latest, const struct source *source, struct document *document,
		uint64_t now_ms, struct error *error);

#endif
