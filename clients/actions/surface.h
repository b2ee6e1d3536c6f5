/* Kept surfaces, made and changed as the common options say. */
#ifndef TRIPLANE_ACTIONS_SURFACE_H
#define TRIPLANE_ACTIONS_SURFACE_H

#include "clients/actions/options.h"
#include "clients/actions/transaction.h"

/* An annotation starts with the mark of the running command that owns the surface, or zeros. */
#define SURFACE_MARK_SIZE 8

/*
 * A blank surface at `box`, or a grid for --native, in place of any other of its name.
 * `keep_flags` are of enum triplane_keep_flag.
 */
struct kept_surface *surface_make(struct transaction *transaction, const struct options *options,
				  struct box box, unsigned int keep_flags, struct error *error);

/* The same, taking all the room that the options give it. */
struct kept_surface *surface_make_blank(struct transaction *transaction,
					const struct options *options, struct error *error);

/* Sets the properties that the options give, apart from the place and the time to live. */
int surface_apply(struct transaction *transaction, struct kept_surface *kept,
		  const struct options *options, struct error *error);

void surface_move(struct kept_surface *kept, struct box box);

/* Sets whichever of --priority and --dwell is given. */
int surface_configure_screen(struct transaction *transaction, const char *screen,
			     const struct options *options, struct error *error);

/* Fills the surface with a widget. */
int surface_draw(struct transaction *transaction, struct kept_surface *kept,
		 const struct widget *widget, struct error *error);

/* Where there is no --name, warns if the options take a surface off the screen that it was on. */
void surface_warn_of_screen(struct transaction *transaction, const struct options *options,
			    const char *old_screen);

/* A blank surface of the widget's size and place. */
struct kept_surface *surface_make_for(struct transaction *transaction,
				      const struct options *options, const struct widget *widget,
				      unsigned int keep_flags, struct error *error);

/* The same, with the widget drawn on it. */
struct kept_surface *surface_show(struct transaction *transaction, const struct options *options,
				  const struct widget *widget, unsigned int keep_flags,
				  struct error *error);

#endif
