/*
 * The kept surfaces that a name stands for. The later pages of a notice named "door" are
 * "door page 2" and so on, and "notify" is every notice that was given no name.
 */
#ifndef TRIPLANE_ACTIONS_NAMED_H
#define TRIPLANE_ACTIONS_NAMED_H

#include "clients/actions/transaction.h"

#define NAME_SIZE (TRIPLANE_MAX_NAME + 1)

/* Stands for a text that is too long to keep. */
uint64_t named_hash(const char *text);

typedef void named_change(struct transaction *transaction, struct kept_surface *kept);
named_change named_remove;

/* `name` has the transaction's prefix. It is TRIPLANE_ERROR_NOT_FOUND if nothing has that name. */
int named_change_one(struct transaction *transaction, const char *name, named_change *change,
		     struct error *error);

/* All that the transaction may change, or with a `screen`, those that are on it. */
int named_change_all(struct transaction *transaction, const char *screen, named_change *change,
		     struct error *error);

/* The name of a later page. The first, which is 0, has the notice's own. */
void named_page(char out[NAME_SIZE], const char *name, int page);
int named_remove_pages(struct transaction *transaction, const char *name, struct error *error);

#endif
