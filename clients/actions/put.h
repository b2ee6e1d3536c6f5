/* From an action to a reading. */
#ifndef TRIPLANE_ACTIONS_PUT_H
#define TRIPLANE_ACTIONS_PUT_H

#include "clients/actions/action.h"
#include "common/value/shown.h"

/*
 * Stages a PUT, for the caller to commit. The value may be any UTF-8: it is cleaned, and cut. A
 * daemon of 1.1 is asked for nothing new, unless the action gives a new option.
 */
int action_put(struct triplane *triplane, const struct action *action, struct error *error);

/* What a whole PUT would show. It needs no daemon. */
int action_show(const struct action *action, struct shown *shown, struct error *error);

#endif
