/* Decodes PNG, a row at a time. */
#include <png.h>
#include <stdlib.h>

#include "clients/image/decoder.h"

struct png_job {
	struct decoding *decoding;
	struct error *error;
	png_structp png;
	png_infop info;
	uint8_t *row;
};

static void on_error(png_structp png, png_const_charp message)
{
	struct png_job *job = png_get_error_ptr(png);

	error_format(job->error, 0, "the PNG image is damaged: %s", message);
	png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message)
{
	(void)png;
	(void)message;
}

static void on_read(png_structp png, png_bytep out, size_t size)
{
	struct png_job *job = png_get_io_ptr(png);

	if (!source_read(&job->decoding->source, out, size)) {
		source_error(&job->decoding->source, "PNG", job->error);
		png_longjmp(png, 1);
	}
}

static int read_header(struct png_job *job)
{
	png_uint_32 exif_size;
	png_bytep exif;
	int orientation = 1;

	png_set_read_fn(job->png, job, on_read);
	/* The resampler has the limits, and better words for them. */
	png_set_user_limits(job->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Text and colour profiles are of no use here, and may inflate to any size. */
	png_set_keep_unknown_chunks(job->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_keep_unknown_chunks(job->png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "eXIf",
				    1);
	png_read_info(job->png, job->info);

	if (png_get_eXIf_1(job->png, job->info, &exif_size, &exif))
		orientation = orientation_of_exif(exif, exif_size);
	return resampler_begin(&job->decoding->picture, &job->decoding->options,
			       png_get_image_width(job->png, job->info),
			       png_get_image_height(job->png, job->info), orientation, job->error);
}

/* Reads a lattice of pixels: all of them, or one pass of an interlaced file. */
static void read_pass(struct png_job *job, int first_x, int step_x, int first_y, int step_y)
{
	int width = png_get_image_width(job->png, job->info);
	int height = png_get_image_height(job->png, job->info);

	for (int y = first_y; y < height && first_x < width; y += step_y) {
		png_read_row(job->png, job->row, NULL);
		greys_of_pixels(job->row, DIV_ROUND_UP(width - first_x, step_x),
				png_get_channels(job->png, job->info));
		resampler_add(&job->decoding->picture, y, first_x, step_x, job->row);
	}
}

static int read_picture(struct png_job *job)
{
	if (setjmp(png_jmpbuf(job->png)))
		return -1;
	if (read_header(job) < 0)
		return -1;
	png_set_expand(job->png);
	png_set_scale_16(job->png);
	png_read_update_info(job->png, job->info);
	job->row = malloc(png_get_rowbytes(job->png, job->info));
	if (!job->row)
		return error_set(job->error, "out of memory");

	if (png_get_interlace_type(job->png, job->info) == PNG_INTERLACE_NONE)
		read_pass(job, 0, 1, 0, 1);
	else
		for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++)
			read_pass(job, PNG_PASS_START_COL(pass), PNG_PASS_COL_OFFSET(pass),
				  PNG_PASS_START_ROW(pass), PNG_PASS_ROW_OFFSET(pass));
	png_read_end(job->png, NULL);
	return 1;
}

static int next_frame(struct decoding *decoding, struct error *error)
{
	struct png_job job = { .decoding = decoding, .error = error };

	if (decoding->started)
		return 0;
	job.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &job, on_error, on_warning);
	job.info = png_create_info_struct(job.png);

	int result = job.info ? read_picture(&job) : error_set(error, "out of memory");

	png_destroy_read_struct(&job.png, &job.info, NULL);
	free(job.row);
	return result;
}

const struct decoder decoder_png = { .next = next_frame };
