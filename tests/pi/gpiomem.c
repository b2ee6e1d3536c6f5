/*
 * Preloaded in the guest, whose kernel has no /dev/gpiomem. There, that name is a second node for
 * /dev/mem, and this moves a mapping of its start to where the GPIO registers are.
 */
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "board.h"

void *mmap(void *addr, size_t len, int prot, int flags, int fd, off_t offset)
{
	struct stat status;

	if (fd >= 0 && fstat(fd, &status) == 0 && status.st_rdev == makedev(1, 1))
		offset += GPIO_ADDRESS;
	return (void *)syscall(SYS_mmap, addr, len, prot, flags, fd, offset);
}
