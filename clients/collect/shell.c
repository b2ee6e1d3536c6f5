#include "clients/collect/shell.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#define CANNOT_RUN 126

/* The parent has threads, so only what a signal handler may call is safe here. */
static void become_shell(const char *command, const char *folder, int out, int errors)
{
	char *const words[] = { "sh", "-c", "--", (char *)command, NULL };
	sigset_t none;

	for (int number = 1; number < NSIG; number++)
		signal(number, SIG_DFL);
	sigemptyset(&none);
	close(STDIN_FILENO);
	if (setsid() >= 0 && open("/dev/null", O_RDONLY) == STDIN_FILENO &&
	    dup2(out, STDOUT_FILENO) >= 0 && dup2(errors, STDERR_FILENO) >= 0 &&
	    sigprocmask(SIG_SETMASK, &none, NULL) == 0 && chdir(folder) == 0)
		execv("/bin/sh", words);
	_exit(CANNOT_RUN);
}

pid_t shell_start(const char *command, const char *folder, int out, int errors)
{
	sigset_t all, before;
	pid_t pid;
	int cause;

	/* In the child, libuv's handlers would pass a signal on to the parent. */
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	pid = fork();
	cause = errno;
	if (pid == 0)
		become_shell(command, folder, out, errors);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	errno = cause;
	return pid;
}
