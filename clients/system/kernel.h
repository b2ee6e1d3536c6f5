/* Reads the kernel's text files. `root` is the folder that holds proc and sys. */
#ifndef TRIPLANE_SYSTEM_KERNEL_H
#define TRIPLANE_SYSTEM_KERNEL_H

#include <limits.h>

#include "common/buffer.h"

/* A file that is read again and again, and so stays open. All zeros is one that is closed. */
struct kernel_file {
	bool is_open;
	int fd;
	struct buffer text;
};

/* Returns `out`. */
char *kernel_path(char out[PATH_MAX], const char *root, const char *path);

/* All that it has now, until the next call; "" on failure. Close it before `path` changes. */
const char *kernel_read(struct kernel_file *file, const char *root, const char *path);
void kernel_close(struct kernel_file *file);

/* Two running totals, and how many devices they were summed over: 0 if they could not be read. */
struct counters {
	uint64_t first, second;
	int sources;
};

/* The number that the text starts with, or NAN. */
double kernel_parse_number(const char *text);

/* /proc/stat: busy and idle ticks. */
struct counters kernel_parse_cpu(const char *text);

/* /proc/meminfo: the bytes in use, and in all. */
struct counters kernel_parse_memory(const char *text);

/*
 * /proc/net/dev: bytes received and sent by `interface`. NULL means every piece of hardware, so
 * that a bridge or a tunnel does not count twice, or if there is none then all but loopback.
 */
struct counters kernel_parse_network(const char *text, const char *root, const char *interface);

/* /proc/diskstats: bytes read from and written to whole, physical disks. */
struct counters kernel_parse_disks(const char *text, const char *root);

#endif
