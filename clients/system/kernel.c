#include "clients/system/kernel.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/vfs.h>
#include <unistd.h>

#define LINE_SIZE 512
#define READ_SIZE 2048
/* Whatever the disk's own sectors are. */
#define SECTOR_BYTES 512

char *kernel_path(char out[PATH_MAX], const char *root, const char *path)
{
	snprintf(out, PATH_MAX, "%s/%s", strcmp(root, "/") == 0 ? "" : root, path);
	return out;
}

static bool read_all(int fd, struct buffer *text)
{
	for (text->size = 0; buffer_reserve(text, READ_SIZE);) {
		ssize_t size = pread(fd, text->data + text->size, READ_SIZE, (off_t)text->size);

		if (size <= 0)
			return size == 0 && buffer_append(text, "", 1);
		text->size += (size_t)size;
	}
	return false;
}

/* Any other file, such as a copy for a container, may be replaced by a new one. */
static bool is_made_by_kernel(int fd)
{
	struct statfs status;

	return fstatfs(fd, &status) == 0 &&
	       (status.f_type == PROC_SUPER_MAGIC || status.f_type == SYSFS_MAGIC);
}

const char *kernel_read(struct kernel_file *file, const char *root, const char *path)
{
	char whole[PATH_MAX];
	bool is_read;

	if (!file->is_open)
		file->fd = open(kernel_path(whole, root, path), O_RDONLY | O_CLOEXEC);
	if (file->fd < 0)
		return "";
	is_read = read_all(file->fd, &file->text);
	file->is_open = is_read && (file->is_open || is_made_by_kernel(file->fd));
	if (!file->is_open)
		close(file->fd);
	return is_read ? (const char *)file->text.data : "";
}

void kernel_close(struct kernel_file *file)
{
	if (file->is_open)
		close(file->fd);
	buffer_finish(&file->text);
	*file = (struct kernel_file){ 0 };
}

double kernel_parse_number(const char *text)
{
	char *end;
	double number = strtod(text, &end);

	return end > text && fabs(number) < 1e15 ? number : NAN;
}

/* Copies a line, and moves on to the next. False at the end. */
static bool next_line(const char **text, char line[LINE_SIZE])
{
	size_t size = strcspn(*text, "\n");

	if (!**text)
		return false;
	snprintf(line, LINE_SIZE, "%.*s", (int)size, *text);
	*text += size + ((*text)[size] == '\n');
	return true;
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

struct counters kernel_parse_cpu(const char *text)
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

	if (strncmp(text, "cpu ", 4) != 0 || parse_numbers(text + 4, ticks, COUNT) <= IDLE)
		return (struct counters){ 0 };
	return (struct counters){
		ticks[USER] + ticks[NICE] + ticks[SYSTEM] + ticks[IRQ] + ticks[SOFTIRQ] +
			ticks[STEAL],
		ticks[IDLE] + ticks[IOWAIT],
		1,
	};
}

struct counters kernel_parse_memory(const char *text)
{
	const char *total = strstr(text, "MemTotal:"), *available = strstr(text, "MemAvailable:");
	uint64_t total_kib = total ? strtoull(strchr(total, ':') + 1, NULL, 10) : 0;
	uint64_t available_kib =
		available ? strtoull(strchr(available, ':') + 1, NULL, 10) : UINT64_MAX;

	if (!total_kib || available_kib > total_kib)
		return (struct counters){ 0 };
	return (struct counters){ (total_kib - available_kib) * 1024, total_kib * 1024, 1 };
}

static bool is_hardware(const char *root, const char *folder, const char *name)
{
	char path[LINE_SIZE + 32], whole[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s/device", folder, name);
	return access(kernel_path(whole, root, path), F_OK) == 0;
}

static void add(struct counters *sum, uint64_t first, uint64_t second)
{
	sum->first += first;
	sum->second += second;
	sum->sources++;
}

struct counters kernel_parse_network(const char *text, const char *root, const char *interface)
{
	enum {
		RECEIVED = 0,
		SENT = 8,
		COUNT
	};
	struct counters hardware = { 0 }, all = { 0 };
	char line[LINE_SIZE];

	while (next_line(&text, line)) {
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

struct counters kernel_parse_disks(const char *text, const char *root)
{
	enum {
		READ = 2,
		WRITTEN = 6,
		COUNT
	};
	struct counters sum = { 0 };
	char line[LINE_SIZE], name[64];

	while (next_line(&text, line)) {
		uint64_t sectors[COUNT];
		int length = 0;

		if (sscanf(line, "%*s %*s %63s%n", name, &length) == 1 &&
		    parse_numbers(line + length, sectors, COUNT) == COUNT &&
		    is_hardware(root, "sys/block", name))
			add(&sum, sectors[READ] * SECTOR_BYTES, sectors[WRITTEN] * SECTOR_BYTES);
	}
	return sum;
}
