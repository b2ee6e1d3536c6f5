/* The changes from one commit to the next, and the kept surfaces that they are made to. */
#ifndef TRIPLANE_ACTIONS_TRANSACTION_H
#define TRIPLANE_ACTIONS_TRANSACTION_H

#include "clients/common/link.h"
#include "clients/widgets/geometry.h"
#include "common/buffer.h"
#include "common/list.h"

struct transaction;

/* A kept surface as the staged changes leave it, which the server cannot yet be asked about. */
struct kept_surface {
	struct list link;
	char name[TRIPLANE_MAX_NAME + 1];
	/* NULL once it is removed. */
	struct triplane_surface *surface;
	struct box box;
	bool grid;
	char screen[TRIPLANE_MAX_NAME + 1];
	struct buffer annotation;
	/* Whether it is new, or has had a widget drawn on it, since the last commit. */
	bool created, drawn;
	/* Drawing that waits until the surface is committed or drawn on. May be NULL. */
	int (*draw_later)(struct transaction *transaction, struct kept_surface *kept,
			  struct error *error);
};

struct transaction {
	/* For the owner to set. */
	struct triplane *triplane;
	/* For warnings to someone who typed a command; may be NULL. */
	struct log *log;
	/* Goes before the name of each surface, so that an action cannot touch another program's.
	 */
	const char *prefix;
	enum triplane_wait wait;
	/* apply() only stages, and the owner commits. */
	bool batched;

	struct list surfaces;
	/* Whether there is something to commit. Holding a surface sets it. */
	bool staged;
	/* Set by a batched action that has sent nothing that the daemon could refuse. */
	bool deferred;
	/* The name of the surface last made, or opened to draw on. */
	char current[TRIPLANE_MAX_NAME + 1];
};

void transaction_init(struct transaction *transaction, const char *prefix, enum triplane_wait wait);

/* For a connection that is ending. The transaction can then be used on another. */
void transaction_forget(struct transaction *transaction);

struct box transaction_panel(const struct transaction *transaction);

/* NULL where no surface of that name has been made, opened or removed since the last commit. */
struct kept_surface *transaction_find(struct transaction *transaction, const char *name);

/* Takes over a new surface, also when it fails. `surface` may be NULL, which fails. */
struct kept_surface *transaction_hold(struct transaction *transaction, const char *name,
				      struct triplane_surface *surface, struct error *error);

/* A kept surface. `flags` are of enum triplane_open_flag. */
struct kept_surface *transaction_open(struct transaction *transaction, const char *name,
				      unsigned int flags, struct error *error);

/* Does the drawing that was left for later, if there is any. */
int transaction_draw_now(struct transaction *transaction, struct kept_surface *kept,
			 struct error *error);

int kept_annotate(struct kept_surface *kept, const void *data, size_t size, struct error *error);

/* Each lets go of every surface. */
int transaction_commit(struct transaction *transaction, struct error *error);
void transaction_discard(struct transaction *transaction);

#endif
