/* Starts the shell, in a session and a process group of its own. */
#ifndef TRIPLANE_COLLECT_SHELL_H
#define TRIPLANE_COLLECT_SHELL_H

#include <sys/types.h>

/*
 * Returns the process's id, or -1 with errno set. Unlike uv_spawn() and posix_spawn(), it does not
 * wait until the shell runs, which takes long on a busy machine. So a failure to run it comes as
 * the exit status 126. `out` and `errors` must be above 2.
 */
pid_t shell_start(const char *command, const char *folder, int out, int errors);

#endif
