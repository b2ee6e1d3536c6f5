#include "clients/image/source.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void source_init_memory(struct source *source, const void *data, size_t size)
{
	*source = (struct source){ .next = data, .available = size, .fd = -1, .complete = true };
}

void source_init_fd(struct source *source, int fd, const struct image_options *options)
{
	struct stat status;

	*source = (struct source){
		.next = source->storage,
		.fd = fd,
		.complete = fstat(fd, &status) == 0 && S_ISREG(status.st_mode),
		.wait = options->wait,
		.wait_data = options->wait_data,
	};
}

static bool read_more(struct source *source)
{
	while (!source->wait || source->wait(source->fd, source->wait_data) == 0) {
		ssize_t size = read(source->fd, source->storage + source->available,
				    sizeof(source->storage) - source->available);

		if (size >= 0) {
			source->available += size;
			return size > 0;
		}
		if (errno == EAGAIN) {
			if (!source->wait)
				poll(&(struct pollfd){ .fd = source->fd, .events = POLLIN }, 1, -1);
		} else if (errno != EINTR) {
			source->failure = errno;
			return false;
		}
	}
	source->failure = ECANCELED;
	return false;
}

bool source_fill(struct source *source, size_t size)
{
	while (source->available < size) {
		if (source->fd < 0 || source->failure)
			return false;
		source->next = memmove(source->storage, source->next, source->available);
		if (!read_more(source))
			return false;
	}
	return true;
}

bool source_read(struct source *source, void *out, size_t size)
{
	for (size_t done = 0; done < size;) {
		if (!source_fill(source, 1))
			return false;

		size_t part = MIN(size - done, source->available);

		memcpy((uint8_t *)out + done, source->next, part);
		source_skip(source, part);
		done += part;
	}
	return true;
}

int source_error(const struct source *source, const char *format_name, struct error *error)
{
	if (source->failure)
		return error_set(error, "cannot read: %s", strerror(source->failure));
	return error_set(error, "the %s image is truncated; copy or download it again, in full",
			 format_name);
}
