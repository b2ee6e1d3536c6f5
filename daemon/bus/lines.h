/* What is needed of libgpiod, the same over 1.6 (lines_gpiod1.c) and 2.x (lines_gpiod2.c). */
#ifndef TRIPLANE_BUS_LINES_H
#define TRIPLANE_BUS_LINES_H

#include "daemon/bus/pins.h"

/* The name under which the lines are held. */
#define LINES_CONSUMER "triplaned"
/* The kernel's limit on labels and on consumers' names. */
#define LINES_NAME_SIZE 32

/* Each function that returns an int returns 0 or a negative errno. */

struct lines;

struct gpiochip_info {
	char label[LINES_NAME_SIZE];
	unsigned int line_count;
};

const char *lines_library_version(void);

int lines_describe_chip(const char *path, struct gpiochip_info *info);

/* Whether a line is in use and, if so, by whom. The name is empty where the kernel has none. */
bool lines_find_holder(const char *path, unsigned int offset, char holder[LINES_NAME_SIZE]);

/*
 * Takes the wired lines, in pin_map_order, as outputs that start at their idle levels.
 * `turnable` says whether lines_drive_data() will be called. BUSY is an input that is pulled up, so
 * that a loose wire does not look like a chip that is ready.
 */
int lines_request(struct lines **out, const char *path, const struct pin_map *map, bool turnable);
void lines_release(struct lines *lines);

/* As their namesakes in struct pins_operations. */
int lines_set(struct lines *lines, uint32_t mask, uint32_t levels);
int lines_read(struct lines *lines, uint8_t *data);
int lines_read_busy(struct lines *lines, bool *high);
int lines_drive_data(struct lines *lines, bool drive, uint32_t levels);

/* Reads a line and drops its level. A read cannot overtake the writes before it. */
int lines_read_back(struct lines *lines);

#endif
