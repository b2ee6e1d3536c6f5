/*
 * A surface that a long-running command keeps up to date.
 *
 * It is drawn again after the daemon restarts. The command ends once it finds that another has
 * removed or replaced the surface, which it knows by a mark at the start of the annotation.
 */
#ifndef TRIPLANE_CLI_UPDATER_H
#define TRIPLANE_CLI_UPDATER_H

#include "clients/actions/surface.h"
#include "clients/cli/session.h"
#include "common/text/decode.h"

/* Fill in the first group, and leave the rest as zeros. */
struct updater {
	struct session *session;
	const struct options *options;
	/* Draws the present state on what updater_surface() gives. */
	int (*paint)(struct updater *updater, struct error *error);
	void *data;
	/* Whether each change starts the time to live again. */
	bool renews;

	uint8_t mark[SURFACE_MARK_SIZE];
	/* The connection that was last drawn on, or 0 before the first update. */
	unsigned int connection;
	bool changed;
	/* Set by a signal, too. */
	bool ended;
	uint64_t painted_ms, expires_ms;
	/* While painting: the surface as it stands, if there is one. */
	struct kept_surface *kept;
};

/* For paint(): the surface as it stands if it has that size, or else a new one at `box`. */
struct kept_surface *updater_surface(struct updater *updater, struct box box, struct error *error);

/* Notes that there is something new to paint. */
void updater_change(struct updater *updater);

/* Paints now and commits. It fails for want of a daemon only if there never was one. */
int updater_update(struct updater *updater, struct error *error);

/*
 * Paints changes, a few times a second, until `fd` is readable, which gives 1, or until the
 * command has ended or clock_now_ms() reaches `deadline_ms`, which give 0. `fd` may be -1, and
 * `deadline_ms` 0 for none.
 */
int updater_wait(struct updater *updater, int fd, uint64_t deadline_ms, struct error *error);

/* Sees the last change onto the panel. */
int updater_flush(struct updater *updater, struct error *error);

/* Takes what the decoder has, and calls updater_change() if there is something new to paint. */
typedef int updater_input_function(struct updater *updater, struct decoder *decoder,
				   struct error *error);

/* The whole life of a command that shows what it reads from `fd`, in --encoding. */
int updater_follow(struct updater *updater, int fd, updater_input_function *take,
		   struct error *error);

#endif
