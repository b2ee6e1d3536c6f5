/* Signals as a descriptor, for a program that waits in poll(). */
#ifndef TRIPLANE_CLIENTS_SIGNALS_H
#define TRIPLANE_CLIENTS_SIGNALS_H

#include <signal.h>
#include <sys/signalfd.h>

#include "common/descriptor.h"

/* Blocks both, and returns a signalfd for them. Or returns -1 with errno set, and blocks none. */
static inline int signals_catch(int first, int second)
{
	sigset_t signals;
	int fd;

	sigemptyset(&signals);
	sigaddset(&signals, first);
	sigaddset(&signals, second);
	fd = descriptor_lift(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK));
	if (fd >= 0)
		sigprocmask(SIG_BLOCK, &signals, NULL);
	return fd;
}

#endif
