#include "clients/system/kernel.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define LINE_SIZE 512
/* Whatever the disk's own sectors are. */
#define SECTOR_BYTES 512

FILE *kernel_open(int root, const char *path)
{
	int fd = openat(root, path, O_RDONLY | O_CLOEXEC);
	FILE *file = fd < 0 ? NULL : fdopen(fd, "r");

	if (fd >= 0 && !file)
		close(fd);
	return file;
}

void kernel_close(FILE *file)
{
	if (file)
		fclose(file);
}

bool kernel_read_line(int root, const char *path, char *line, size_t size)
{
	FILE *file = kernel_open(root, path);

	if (!file || !fgets(line, size, file))
		line[0] = '\0';
	kernel_close(file);
	line[strcspn(line, "\n")] = '\0';
	return line[0] != '\0';
}

double kernel_read_number(int root, const char *path)
{
	char line[64], *end;

	kernel_read_line(root, path, line, sizeof(line));

	double number = strtod(line, &end);

	return end > line && fabs(number) < 1e15 ? number : NAN;
}

/* Reads up to `most` numbers, and returns how many there were. */
static int parse_numbers(const char *text, uint64_t *numbers, int most)
{
	int count = 0;

	for (char *end; count < most; text = end, count++) {
		numbers[count] = strtoull(text, &end, 10);
		if (end == text)
			break;
	}
	return count;
}

struct counters kernel_parse_cpu(FILE *file)
{
	enum {
		USER,
		NICE,
		SYSTEM,
		IDLE,
		IOWAIT,
		IRQ,
		SOFTIRQ,
		STEAL,
		COUNT
	};
	uint64_t ticks[COUNT] = { 0 };
	char line[LINE_SIZE];

	if (!file || !fgets(line, sizeof(line), file) || strncmp(line, "cpu ", 4) != 0 ||
	    parse_numbers(line + 4, ticks, COUNT) <= IDLE)
		return (struct counters){ 0 };
	return (struct counters){
		ticks[USER] + ticks[NICE] + ticks[SYSTEM] + ticks[IRQ] + ticks[SOFTIRQ] +
			ticks[STEAL],
		ticks[IDLE] + ticks[IOWAIT],
		1,
	};
}

struct counters kernel_parse_memory(FILE *file)
{
	uint64_t total_kib = 0, available_kib = UINT64_MAX;
	char line[LINE_SIZE];

	while (file && fgets(line, sizeof(line), file)) {
		if (strncmp(line, "MemTotal:", 9) == 0)
			parse_numbers(line + 9, &total_kib, 1);
		if (strncmp(line, "MemAvailable:", 13) == 0)
			parse_numbers(line + 13, &available_kib, 1);
	}
	if (!total_kib || available_kib > total_kib)
		return (struct counters){ 0 };
	return (struct counters){ (total_kib - available_kib) * 1024, total_kib * 1024, 1 };
}

static bool is_hardware(int root, const char *folder, const char *name)
{
	char path[LINE_SIZE + 32];

	snprintf(path, sizeof(path), "%s/%s/device", folder, name);
	return faccessat(root, path, F_OK, 0) == 0;
}

static void add(struct counters *sum, uint64_t first, uint64_t second)
{
	sum->first += first;
	sum->second += second;
	sum->sources++;
}

struct counters kernel_parse_network(FILE *file, int root, const char *interface)
{
	enum {
		RECEIVED = 0,
		SENT = 8,
		COUNT
	};
	struct counters hardware = { 0 }, all = { 0 };
	char line[LINE_SIZE];

	while (file && fgets(line, sizeof(line), file)) {
		char *name = line + strspn(line, " "), *colon = strrchr(line, ':');
		uint64_t bytes[COUNT];

		if (!colon || parse_numbers(colon + 1, bytes, COUNT) < COUNT)
			continue;
		*colon = '\0';
		if (interface ? strcmp(name, interface) != 0 : strcmp(name, "lo") == 0)
			continue;
		add(&all, bytes[RECEIVED], bytes[SENT]);
		if (is_hardware(root, "sys/class/net", name))
			add(&hardware, bytes[RECEIVED], bytes[SENT]);
	}
	return hardware.sources ? hardware : all;
}

struct counters kernel_parse_disks(FILE *file, int root)
{
	enum {
		READ = 2,
		WRITTEN = 6,
		COUNT
	};
	struct counters sum = { 0 };
	char line[LINE_SIZE], name[64];

	while (file && fgets(line, sizeof(line), file)) {
		uint64_t sectors[COUNT];
		int length = 0;

		if (sscanf(line, "%*s %*s %63s%n", name, &length) == 1 &&
		    parse_numbers(line + length, sectors, COUNT) == COUNT &&
		    is_hardware(root, "sys/block", name))
			add(&sum, sectors[READ] * SECTOR_BYTES, sectors[WRITTEN] * SECTOR_BYTES);
	}
	return sum;
}
