/* Carries an action out on the panel. */
#ifndef TRIPLANE_ACTIONS_APPLY_H
#define TRIPLANE_ACTIONS_APPLY_H

#include "clients/actions/action.h"
#include "clients/actions/transaction.h"

/*
 * Commits all of it and returns 0, or changes nothing and returns -1. One failure does change
 * something: a bar or a graph that is given text loses its old value. A batched transaction is
 * neither committed nor discarded.
 */
int apply(struct transaction *transaction, const struct action *action, struct error *error);

/* The same in a transaction of its own, which does not wait for the panel. */
int apply_message(struct triplane *triplane, const char *prefix, const struct action *action,
		  struct error *error);

#endif
