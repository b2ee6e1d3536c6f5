/* What a widget makes of what people give it, alike on the command line and over MQTT. */
#ifndef TRIPLANE_WIDGETS_RULES_H
#define TRIPLANE_WIDGETS_RULES_H

#include "clients/widgets/widget.h"

/* Text follows its anchor, and sits in the middle of a box that can be seen or that it fills. */
unsigned int rules_align(const struct geometry *geometry);
unsigned int rules_valign(const struct geometry *geometry, const struct widget *text);

/*
 * As number_parse_measurement(), so a word for no value gives NAN. A percentage is a share of the
 * range, whose ends must be set, unless the unit is itself %.
 */
int rules_set_bar(struct widget *bar, const char *text, struct error *error);

#endif
