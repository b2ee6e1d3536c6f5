/* The user and the environment that commands run with. */
#ifndef TRIPLANE_COLLECT_ACCOUNT_H
#define TRIPLANE_COLLECT_ACCOUNT_H

#include <stdbool.h>

#include "common/error.h"
#include "common/log.h"

#define ACCOUNT_SERVICE_USER "triplane-collect"

/*
 * Makes root become `user`, or the service's user if that is NULL, and sets PATH and the locale.
 * Call it before any thread starts. Returns 0, or -1.
 */
int account_enter(const char *user, struct log *log, struct error *error);

/* True if the service has a user on this machine, and this process is another's. */
bool account_differs_from_service(void);

#endif
