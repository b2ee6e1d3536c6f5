/* Reads a file, which may be on a mount that hangs, or a sensor that takes a second. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/collect/worker.h"

struct file {
	struct worker worker;
	char path[];
};

static int read_file(struct worker *worker, struct error *error)
{
	const char *path = ((struct file *)worker)->path;
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY), result = 0;
	char chunk[4096];
	ssize_t size;

	if (fd < 0)
		return error_set(error, "cannot open %s: %s", path, strerror(errno));
	while (result == 0 && !worker->is_aborted && (size = read(fd, chunk, sizeof(chunk))) != 0)
		result = size < 0 ? error_set(error, "%s", strerror(errno))
				  : worker_append(worker, chunk, size, error);
	close(fd);
	return result < 0 ? error_context(error, "cannot read %s", path) : 0;
}

static void free_file(struct worker *worker)
{
	free(worker);
}

static struct fetch *file_create(const struct fetch *fetch, struct error *error)
{
	size_t size = strlen(fetch->source->text) + 1;
	struct file *file = malloc(sizeof(*file) + size);

	if (!file) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	file->worker = (struct worker){ .fetch = *fetch, .work = read_file, .destroy = free_file };
	memcpy(file->path, fetch->source->text, size);
	return &file->worker.fetch;
}

const struct fetch_type fetch_file = {
	file_create,	worker_start,	   worker_abort,
	worker_destroy, .every_ms = 10000, .timeout_ms = 10000,
};
