/* Decodes JPEG, a row at a time and at no more detail than will show. */
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

#include "clients/image/decoder.h"

/* Encoders write about ten. Each goes over the whole picture, and may take only a few bytes. */
#define MAX_SCANS 100

#define EXIF_MARKER (JPEG_APP0 + 1)
#define EXIF_SIGNATURE "Exif\0"

struct jpeg_job {
	struct jpeg_decompress_struct jpeg;
	struct jpeg_error_mgr errors;
	struct jpeg_source_mgr input;
	struct jpeg_progress_mgr progress;
	jmp_buf escape;
	struct decoding *decoding;
	struct error *error;
	/* 0 until an EXIF block has been seen. */
	int orientation;
	uint8_t *marker;
};

static void on_error(j_common_ptr jpeg)
{
	struct jpeg_job *job = jpeg->client_data;
	char message[JMSG_LENGTH_MAX];

	jpeg->err->format_message(jpeg, message);
	if (jpeg->err->msg_code == JERR_IMAGE_TOO_BIG &&
	    resampler_check_size(job->jpeg.image_width, job->jpeg.image_height, job->error) < 0)
		longjmp(job->escape, 1);
	error_format(job->error, 0, "the JPEG image is damaged or of a rare kind: %s", message);
	longjmp(job->escape, 1);
}

/* libjpeg only warns where it makes pixels up. The warnings that cameras cause are let through. */
static void on_message(j_common_ptr jpeg, int level)
{
	int code = jpeg->err->msg_code;

	if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
	    code != JWRN_ADOBE_XFORM && code != JWRN_NOT_SEQUENTIAL)
		on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg)
{
	struct jpeg_job *job = jpeg->client_data;

	if (job->jpeg.input_scan_number > MAX_SCANS) {
		error_format(job->error, 0, "the JPEG image has over %d scans; save it again",
			     MAX_SCANS);
		longjmp(job->escape, 1);
	}
}

static void on_nothing(j_decompress_ptr jpeg)
{
	(void)jpeg;
}

static boolean on_fill(j_decompress_ptr jpeg)
{
	struct jpeg_job *job = jpeg->client_data;
	struct source *source = &job->decoding->source;

	if (!source_fill(source, 1)) {
		source_error(source, "JPEG", job->error);
		longjmp(job->escape, 1);
	}
	job->input.next_input_byte = source->next;
	job->input.bytes_in_buffer = source->available;
	source_skip(source, source->available);
	return TRUE;
}

static uint8_t take_byte(j_decompress_ptr jpeg)
{
	if (!jpeg->src->bytes_in_buffer)
		on_fill(jpeg);
	jpeg->src->bytes_in_buffer--;
	return *jpeg->src->next_input_byte++;
}

static void on_skip(j_decompress_ptr jpeg, long size)
{
	while (size-- > 0)
		take_byte(jpeg);
}

static boolean on_exif_marker(j_decompress_ptr jpeg)
{
	struct jpeg_job *job = jpeg->client_data;
	int high = take_byte(jpeg);
	int size = (high << 8 | take_byte(jpeg)) - 2;
	int signature_size = sizeof(EXIF_SIGNATURE);

	for (int i = 0; i < size; i++)
		job->marker[i] = take_byte(jpeg);
	if (!job->orientation && size > signature_size &&
	    memcmp(job->marker, EXIF_SIGNATURE, signature_size) == 0)
		job->orientation =
			orientation_of_exif(job->marker + signature_size, size - signature_size);
	return TRUE;
}

static int read_header(struct jpeg_job *job)
{
	struct jpeg_decompress_struct *jpeg = &job->jpeg;

	jpeg_create_decompress(jpeg);
	jpeg->src = &job->input;
	jpeg->progress = &job->progress;
	job->marker = jpeg->mem->alloc_large((j_common_ptr)jpeg, JPOOL_PERMANENT, UINT16_MAX);
	jpeg_set_marker_processor(jpeg, EXIF_MARKER, on_exif_marker);
	jpeg_read_header(jpeg, TRUE);
	return resampler_begin(&job->decoding->picture, &job->decoding->options, jpeg->image_width,
			       jpeg->image_height, MAX(job->orientation, 1), job->error);
}

/* libjpeg can shrink by 2, 4 or 8 for less than nothing. Leave two pixels for each one shown. */
static unsigned int reduction(const struct resampler *picture)
{
	unsigned int factor = 8;

	while (factor > 1 && (picture->x.source < 2 * factor * picture->x.scaled ||
			      picture->y.source < 2 * factor * picture->y.scaled))
		factor /= 2;
	return factor;
}

/* Adobe's programs store how much light each ink lets through, and others how much it stops. */
static void greys_of_cmyk(uint8_t *row, size_t count, bool adobe)
{
	unsigned int flip = adobe ? 0 : 255;

	for (size_t x = 0; x < count; x++) {
		const uint8_t *inks = row + 4 * x;
		unsigned int grey = grey_of_rgb(inks[0] ^ flip, inks[1] ^ flip, inks[2] ^ flip);

		row[x] = (grey * (inks[3] ^ flip) + 127) / 255;
	}
}

static void read_rows(struct jpeg_decompress_struct *jpeg, struct resampler *picture)
{
	bool cmyk = jpeg->out_color_space == JCS_CMYK;

	if (jpeg->jpeg_color_space == JCS_YCbCr)
		jpeg->out_color_space = JCS_GRAYSCALE;
	jpeg->scale_num = 1;
	jpeg->scale_denom = reduction(picture);
	jpeg_start_decompress(jpeg);
	picture->x.source = jpeg->output_width;
	picture->y.source = jpeg->output_height;

	JSAMPARRAY row = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
						 jpeg->output_width * jpeg->output_components, 1);

	for (unsigned int y = 0; y < jpeg->output_height; y++) {
		jpeg_read_scanlines(jpeg, row, 1);
		if (cmyk)
			greys_of_cmyk(*row, jpeg->output_width, jpeg->saw_Adobe_marker);
		else
			greys_of_pixels(*row, jpeg->output_width, jpeg->output_components);
		resampler_add(picture, y, 0, 1, *row);
	}
	jpeg_finish_decompress(jpeg);
}

static int read_picture(struct jpeg_job *job)
{
	if (setjmp(job->escape))
		return -1;
	if (read_header(job) < 0)
		return -1;
	if (job->jpeg.out_color_space == JCS_UNKNOWN)
		return error_set(job->error, "the JPEG image is not grey, RGB or CMYK; convert it");
	read_rows(&job->jpeg, &job->decoding->picture);
	return 1;
}

static int next_frame(struct decoding *decoding, struct error *error)
{
	struct jpeg_job job = {
		.input = {
			.init_source = on_nothing,
			.fill_input_buffer = on_fill,
			.skip_input_data = on_skip,
			.resync_to_restart = jpeg_resync_to_restart,
			.term_source = on_nothing,
		},
		.progress.progress_monitor = on_progress,
		.decoding = decoding,
		.error = error,
	};

	if (decoding->started)
		return 0;
	job.jpeg.client_data = &job;
	job.jpeg.err = jpeg_std_error(&job.errors);
	job.errors.error_exit = on_error;
	job.errors.emit_message = on_message;

	int result = read_picture(&job);

	jpeg_destroy_decompress(&job.jpeg);
	return result;
}

const struct decoder decoder_jpeg = { .next = next_frame };
