/*
 * Draws SVG with rsvg-convert, in a process with limited memory and time.
 *
 * The file goes to its standard input. A document from there has no address, so librsvg follows
 * none of its links to files or to the network; it reads only "data:" links.
 */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "clients/image/decoder.h"
#include "common/text/printable.h"

#define CONVERTER "rsvg-convert"
#define EXIT_NOT_FOUND 127

/* With the converter's code and two copies of the file, these make IMAGE_MAX_MEMORY_MIB. */
#define MAX_FILE_MIB 4
#define MAX_DATA_MIB 80
#define MAX_OUTPUT_MIB 8

#define MAX_CPU_SECONDS 15

#define PNG_SIZE_OFFSET 16

/* In the child. prlimit() is allowed in the services' sandbox, and setrlimit() is not. */
static _Noreturn void run_converter(const int files[3], char *const arguments[])
{
	static const struct {
		int resource;
		rlim_t most;
	} limits[] = {
		{ RLIMIT_CORE, 0 },
		{ RLIMIT_CPU, MAX_CPU_SECONDS },
		{ RLIMIT_FSIZE, MAX_OUTPUT_MIB << 20 },
		{ RLIMIT_DATA, MAX_DATA_MIB << 20 },
	};
	sigset_t none;

	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	for (int fd = 0; fd < 3; fd++)
		dup2(files[fd], fd);
	close_range(3, ~0u, 0);
	/* This fails only where the limit is lower already. */
	for (size_t i = 0; i < ARRAY_SIZE(limits); i++)
		prlimit(0, limits[i].resource, &(struct rlimit){ limits[i].most, limits[i].most },
			NULL);
	/* Each thread's stack would count as data. */
	execvpe(CONVERTER, arguments,
		(char *[]){ "GIO_USE_VFS=local", "RAYON_NUM_THREADS=1", NULL });
	_exit(errno == ENOENT ? EXIT_NOT_FOUND : EXIT_FAILURE);
}

static int explain_failure(int status, int messages_fd, struct error *error)
{
	char message[256] = "", shown[256];

	if (WIFSIGNALED(status))
		return error_set(error,
				 "the SVG image needs more than the limit of %d MiB of memory or "
				 "%d seconds; convert it to PNG first",
				 IMAGE_MAX_MEMORY_MIB, MAX_CPU_SECONDS);
	if (WEXITSTATUS(status) == EXIT_NOT_FOUND)
		return error_set(error, "cannot read SVG: there is no " CONVERTER
					"; install the package librsvg2-bin");
	if (pread(messages_fd, message, sizeof(message) - 1, 0) <= 0)
		return error_set(error, "cannot draw the SVG image: " CONVERTER " failed");
	message[strcspn(message, "\n")] = '\0';
	return error_set(error, "cannot draw the SVG image: %s",
			 printable_copy(shown, sizeof(shown), message));
}

static int convert(const struct buffer *svg, const int files[3], char *const arguments[],
		   struct buffer *png, struct error *error)
{
	bool ready = files[0] >= 0 && files[1] >= 0 && files[2] >= 0 &&
		     pwrite(files[0], svg->data, svg->size, 0) == (ssize_t)svg->size;
	pid_t child = ready ? fork() : -1;
	int status = 0;
	off_t size;

	if (child < 0)
		return error_set(error, "cannot start " CONVERTER ": %s", strerror(errno));
	if (child == 0)
		run_converter(files, arguments);
	while (waitpid(child, &status, 0) < 0 && errno == EINTR)
		;
	size = lseek(files[1], 0, SEEK_END);
	if (status != 0 || size < PNG_SIZE_OFFSET + 8)
		return explain_failure(status, files[2], error);
	png->size = 0;
	if (!buffer_reserve(png, size) || pread(files[1], png->data, size, 0) != size)
		return error_set(error, "out of memory");
	png->size = size;
	return 0;
}

/* As large as fits, where a side of 0 sets no limit. With `enlarge` false, at most its own size. */
static int draw(const struct buffer *svg, int width, int height, bool enlarge, struct buffer *png,
		struct error *error)
{
	char width_option[32], height_option[32];
	char *arguments[6] = { CONVERTER, "--keep-aspect-ratio" }, **next = arguments + 2;
	int files[3], result;

	snprintf(width_option, sizeof(width_option), "--width=%d", width);
	snprintf(height_option, sizeof(height_option), "--height=%d", height);
	if (width)
		*next++ = width_option;
	if (height)
		*next++ = height_option;
	/* A zoom makes the sides an upper limit, but one of exactly 1 is ignored. */
	if (!enlarge)
		*next = "--zoom=0.999999";
	for (int i = 0; i < 3; i++)
		files[i] = memfd_create("svg", MFD_CLOEXEC);
	result = convert(svg, files, arguments, png, error);
	for (int i = 0; i < 3; i++)
		if (files[i] >= 0)
			close(files[i]);
	return result;
}

static int draw_for_box(const struct buffer *svg, const struct image_options *box,
			struct buffer *png, struct error *error)
{
	const uint8_t *size;

	if (box->scale == IMAGE_SCALE_CROP)
		return draw(svg, 0, 0, false, png, error);
	if (draw(svg, box->width, box->height, box->scale != IMAGE_SCALE_AUTO, png, error) < 0)
		return -1;
	if (box->scale != IMAGE_SCALE_FILL)
		return 0;
	/* That has shown which side falls short of the box. */
	size = png->data + PNG_SIZE_OFFSET;
	if ((size[2] << 8 | size[3]) < box->width)
		return draw(svg, box->width, 0, true, png, error);
	return (size[6] << 8 | size[7]) < box->height ? draw(svg, 0, box->height, true, png, error)
						      : 0;
}

static bool is_svg(const struct buffer *file)
{
	const uint8_t *tag = memmem(file->data, file->size, "<svg", 4);

	if (!tag)
		tag = memmem(file->data, file->size, ":svg", 4);
	return tag && !memmem(file->data, tag - file->data, "<html", 5);
}

static int next_frame(struct decoding *decoding, struct error *error)
{
	struct buffer png = { 0 };
	int result;

	if (decoding->started)
		return 0;
	if (decoding_load_file(decoding, error) < 0)
		return -1;
	if (!is_svg(&decoding->file))
		return error_set(error,
				 "this looks like a web page or other XML, and not an image");
	if (decoding->file.size > MAX_FILE_MIB << 20)
		return error_set(
			error, "the SVG file is past the limit of %d MiB; convert it to PNG first",
			MAX_FILE_MIB);
	result = draw_for_box(&decoding->file, &decoding->options, &png, error);
	decoding->options.scale = IMAGE_SCALE_CROP;
	decoding->claimed += png.size;
	if (result == 0)
		result = decode_png(decoding, png.data, png.size, error);
	buffer_finish(&png);
	return result;
}

const struct image_decoder decoder_svg = { .next = next_frame };
