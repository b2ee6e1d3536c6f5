/* Keeps the kernel's text console from drawing on a framebuffer. */
#ifndef TRIPLANE_CONTROLLERS_KERNEL_CONSOLE_H
#define TRIPLANE_CONTROLLERS_KERNEL_CONSOLE_H

#include <stdbool.h>

#include "common/error.h"

struct console_lock {
	/* The console's switch in sysfs, or a connection to the service that holds it, or -1. */
	int fd;
	bool through_service;
};

/* `fd` is an open framebuffer. */
bool console_is_on(int fd);

/* Turns the console off, on every framebuffer. That needs root, or triplane-console.socket. */
int console_lock(struct console_lock *lock, struct error *error);
/* Does nothing where `fd` is -1. */
void console_unlock(struct console_lock *lock);

#endif
