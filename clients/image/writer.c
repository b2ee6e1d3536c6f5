/* Writes a 1-bit picture as PNG or PBM. */
#include <errno.h>
#include <limits.h>
#include <png.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "clients/image/image.h"
#include "common/text/printable.h"

static bool encode_pbm(const struct image *image, struct buffer *out)
{
	char header[32];
	size_t row_size = DIV_ROUND_UP(image->width, 8);

	snprintf(header, sizeof(header), "P4\n%d %d\n", image->width, image->height);
	if (!buffer_append(out, header, strlen(header)))
		return false;
	for (int y = 0; y < image->height; y++) {
		if (!buffer_append(out, image->bits + y * image->stride, row_size))
			return false;
		/* Equal pictures make equal files, whatever lay past the end of a row. */
		out->data[out->size - 1] &= 0xff << (row_size * 8 - image->width);
	}
	return true;
}

static void on_png_error(png_structp png, png_const_charp message)
{
	(void)message;
	png_longjmp(png, 1);
}

static void on_png_write(png_structp png, png_bytep data, size_t size)
{
	if (!buffer_append(png_get_io_ptr(png), data, size))
		png_longjmp(png, 1);
}

static void on_png_flush(png_structp png)
{
	(void)png;
}

static bool write_png(png_structp png, png_infop info, const struct image *image,
		      struct buffer *out)
{
	if (setjmp(png_jmpbuf(png)))
		return false;
	png_set_write_fn(png, out, on_png_write, on_png_flush);
	png_set_IHDR(png, info, image->width, image->height, 1, PNG_COLOR_TYPE_GRAY,
		     PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	png_write_info(png, info);
	png_set_invert_mono(png);
	for (int y = 0; y < image->height; y++)
		png_write_row(png, image->bits + y * image->stride);
	png_write_end(png, NULL);
	return true;
}

static bool encode_png(const struct image *image, struct buffer *out)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_png_error, NULL);
	png_infop info = png_create_info_struct(png);
	bool done = info && write_png(png, info, image, out);

	png_destroy_write_struct(&png, &info);
	return done;
}

int image_encode(const struct image *image, enum image_format format, struct buffer *out,
		 struct error *error)
{
	size_t old_size = out->size;

	if (image->width < 1 || image->height < 1)
		return error_set(error, "the picture has no pixels");
	if (format == IMAGE_FORMAT_PNG ? encode_png(image, out) : encode_pbm(image, out))
		return 0;
	out->size = old_size;
	return error_set(error, "out of memory");
}

int image_format_of_path(const char *path, enum image_format *format, struct error *error)
{
	const char *ending = strrchr(path, '.');
	char shown[256];

	if (ending && strcasecmp(ending, ".png") == 0)
		*format = IMAGE_FORMAT_PNG;
	else if (ending && strcasecmp(ending, ".pbm") == 0)
		*format = IMAGE_FORMAT_PBM;
	else
		return error_set(error,
				 "cannot tell the format of %s; end its name in .png or .pbm",
				 printable_copy(shown, sizeof(shown), path));
	return 0;
}

/* Returns 0, or an errno, as write_file() does. */
static int write_and_close(FILE *file, const struct buffer *bytes)
{
	if (!file)
		return errno;

	int failure = fwrite(bytes->data, 1, bytes->size, file) == bytes->size ? 0 : errno;

	if ((file == stdout ? fflush(file) : fclose(file)) != 0 && !failure)
		failure = errno;
	return failure;
}

/* Whether a new file can take its place with nobody the wiser. `old` is zeros if there is none. */
static bool is_replaceable(const char *path, struct stat *old)
{
	*old = (struct stat){ 0 };
	if (lstat(path, old) < 0)
		return errno == ENOENT;
	return S_ISREG(old->st_mode) && old->st_nlink == 1 && old->st_uid == geteuid() &&
	       old->st_gid == getegid() && access(path, W_OK) == 0;
}

/* Where it can, by a rename: a full disk then loses nothing, and no reader gets half a picture. */
static int write_file(const char *path, const struct buffer *bytes)
{
	char draft[PATH_MAX];
	FILE *file = NULL;
	struct stat old;
	int failure;

	if (snprintf(draft, sizeof(draft), "%s.%d~", path, (int)getpid()) < (int)sizeof(draft) &&
	    is_replaceable(path, &old))
		file = fopen(draft, "wbxe");
	if (!file)
		return write_and_close(fopen(path, "wbe"), bytes);
	if (old.st_mode)
		fchmod(fileno(file), old.st_mode & ACCESSPERMS);
	failure = write_and_close(file, bytes);
	if (!failure && rename(draft, path) == 0)
		return 0;
	unlink(draft);
	/* A file that is mounted by itself, as in a container, cannot be renamed over. */
	return failure ? failure : write_and_close(fopen(path, "wbe"), bytes);
}

int image_save(const struct image *image, enum image_format format, const char *path,
	       struct error *error)
{
	struct buffer bytes = { 0 };
	bool is_stdout = strcmp(path, "-") == 0;
	int result = image_encode(image, format, &bytes, error), failure = 0;
	char shown[256] = "to standard output";

	if (result == 0)
		failure = is_stdout ? write_and_close(stdout, &bytes) : write_file(path, &bytes);
	buffer_finish(&bytes);
	if (failure)
		result = error_set(error, "%s", strerror(failure));
	if (result < 0)
		return error_context(error, "cannot write %s",
				     is_stdout ? shown
					       : printable_copy(shown, sizeof(shown), path));
	return 0;
}
