/* Reads a file of tokens as text. */
#include "common/net/token_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "common/text/decode.h"

#define FILE_MAX_BYTES ((size_t)256 * 1024)

int token_file_read(const char *path, bool required, struct buffer *text, struct error *error)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		return errno == ENOENT && !required ? 0 : error_set(error, "%s", strerror(errno));

	int result = decode_fd(fd, FILE_MAX_BYTES, NULL, text, error);

	close(fd);
	if (result == DECODE_INVALID)
		return error_set(error, "it is not UTF-8 text; save it as that");
	return result;
}
