/* From an action to a reading. */
#ifndef TRIPLANE_ACTIONS_PUT_H
#define TRIPLANE_ACTIONS_PUT_H

#include "clients/actions/action.h"

/* Stages a PUT, for the caller to commit. The value may be any UTF-8: it is cleaned, and cut. */
int action_put(struct triplane *triplane, const struct action *action, struct error *error);

#endif
