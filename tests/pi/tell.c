/* In the guest: passes its arguments, as one line, to tests/pi/replay on the host. */
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>

#include "tests/pi/board.h"

int main(int argc, char **argv)
{
	int fd = open("/dev/mem", O_RDWR | O_SYNC);
	volatile uint32_t *words =
		mmap(NULL, GPIO_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, GPIO_ADDRESS);

	if (words == MAP_FAILED) {
		perror("tell: /dev/mem");
		return 1;
	}
	for (int i = 1; i < argc; i++) {
		for (const char *at = argv[i]; *at; at++)
			words[GPIO_MESSAGE / 4] = (uint8_t)*at;
		words[GPIO_MESSAGE / 4] = i + 1 < argc ? ' ' : '\n';
	}
	return 0;
}
