/* Reads the kernel's text files. `root` is a descriptor of the folder that holds proc and sys. */
#ifndef TRIPLANE_SYSTEM_KERNEL_H
#define TRIPLANE_SYSTEM_KERNEL_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Two running totals, and how many devices they were summed over: 0 if they could not be read. */
struct counters {
	uint64_t first, second;
	int sources;
};

/* Each parser takes NULL, for a file that is not there. */

/* /proc/stat: busy and idle ticks. */
struct counters kernel_parse_cpu(FILE *file);

/* /proc/meminfo: the bytes in use, and in all. */
struct counters kernel_parse_memory(FILE *file);

/*
 * /proc/net/dev: bytes received and sent by `interface`. NULL means every piece of hardware, so
 * that a bridge or a tunnel does not count twice, or if there is none then all but loopback.
 */
struct counters kernel_parse_network(FILE *file, int root, const char *interface);

/* /proc/diskstats: bytes read from and written to whole, physical disks. */
struct counters kernel_parse_disks(FILE *file, int root);

/* NULL if it cannot be opened. kernel_close() takes that too. */
FILE *kernel_open(int root, const char *path);
void kernel_close(FILE *file);

/* A file's first line, without its end. False, with "", if there is none. */
bool kernel_read_line(int root, const char *path, char *line, size_t size);

/* The number that a file starts with, or NAN. */
double kernel_read_number(int root, const char *path);

#endif
