/* The virtual Pi 3's GPIO block, as the guest and the host both see it. */
#ifndef TRIPLANE_TESTS_PI_BOARD_H
#define TRIPLANE_TESTS_PI_BOARD_H

#define GPIO_ADDRESS 0x3f200000
#define GPIO_SIZE 0x1000

#define GPIO_SELECT_LAST 0x08
#define GPIO_SET 0x1c
#define GPIO_CLEAR 0x28
/* Reserved on the chip. The guest writes its messages here, so they keep their place in the log. */
#define GPIO_MESSAGE 0x18

#endif
