/* Keeps a new descriptor out of the place of a standard one that the program has closed. */
#ifndef TRIPLANE_COMMON_DESCRIPTOR_H
#define TRIPLANE_COMMON_DESCRIPTOR_H

#include <fcntl.h>
#include <unistd.h>

/* Takes `fd` over, and gives it or a copy. -1 with errno set on failure, or when given -1. */
static inline int descriptor_lift(int fd)
{
	if (fd < 0 || fd > STDERR_FILENO)
		return fd;

	int lifted = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);

	close(fd);
	return lifted;
}

#endif
