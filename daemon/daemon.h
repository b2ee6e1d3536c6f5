/* The running daemon: its parts started in order, reloaded, and stopped. */
#ifndef TRIPLANE_DAEMON_DAEMON_H
#define TRIPLANE_DAEMON_DAEMON_H

#include "daemon/config/config.h"

/* Whether the fonts, tokens, certificate and listeners are usable. Opens no socket or device. */
int daemon_check(const struct config *config, struct log *log, struct error *error);

/* Serves until SIGTERM or SIGINT. SIGHUP reads the config again, by `options`. */
int daemon_run(const struct config *config, const struct options *options, struct log *log,
	       struct error *error);

#endif
