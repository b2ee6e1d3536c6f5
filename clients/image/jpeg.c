/* Decodes JPEG and streams of it, a row at a time and at no more detail than will show. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>

#include <jerror.h>

#include "clients/image/decoder.h"

/* Encoders write about ten. Each goes over the whole picture, and may take only a few bytes. */
#define MAX_SCANS 100

#define EXIF_MARKER (JPEG_APP0 + 1)
#define EXIF_SIGNATURE "Exif\0"
#define MULTI_PICTURE_MARKER (JPEG_APP0 + 2)

/* A file of frames does not say its speed. This is what ffmpeg assumes. */
#define FILE_DELAY_MS 40

/* Of the text before a frame, as a web camera sends it. */
#define MAX_PART_HEADER 1024

struct jpeg_stream {
	size_t frame_count;
	bool has_ended;
};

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
	/* Whether the source has ended, and libjpeg was given an end marker in its place. */
	bool cut_short;
};

static _Noreturn void fail_truncated(struct jpeg_job *job)
{
	source_error(&job->decoding->source, "JPEG", job->error);
	longjmp(job->escape, 1);
}

static void on_error(j_common_ptr jpeg)
{
	struct jpeg_job *job = jpeg->client_data;
	char message[JMSG_LENGTH_MAX];

	if (job->cut_short)
		fail_truncated(job);
	if (jpeg->err->msg_code == JERR_NO_BACKING_STORE) {
		error_format(job->error, 0,
			     "the progressive JPEG image needs more than the limit of %d MiB of "
			     "memory; scale it down first, or save it as a baseline JPEG",
			     IMAGE_MAX_MEMORY_MIB);
		longjmp(job->escape, 1);
	}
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
		/* Arithmetic coding gives no sign of data that is missing. */
		if (job->cut_short || source->failure || jpeg->arith_code)
			fail_truncated(job);
		job->cut_short = true;
		job->input.next_input_byte = (const uint8_t *)"\xff\xd9";
		job->input.bytes_in_buffer = 2;
		return TRUE;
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

static boolean on_marker(j_decompress_ptr jpeg)
{
	struct jpeg_job *job = jpeg->client_data;
	struct jpeg_stream *stream = job->decoding->state;
	int high = take_byte(jpeg);
	int size = (high << 8 | take_byte(jpeg)) - 2;
	int signature_size = sizeof(EXIF_SIGNATURE);

	for (int i = 0; i < size; i++)
		job->marker[i] = take_byte(jpeg);
	if (!job->orientation && size > signature_size &&
	    memcmp(job->marker, EXIF_SIGNATURE, signature_size) == 0)
		job->orientation =
			orientation_of_exif(job->marker + signature_size, size - signature_size);
	/* Phones put more pictures after a photograph, such as its depth. Those are not frames. */
	if (size >= 4 && (memcmp(job->marker, "MPF", 4) == 0 ||
			  memmem(job->marker, size, "Container:Directory", 19)))
		stream->has_ended = true;
	return TRUE;
}

static int read_header(struct jpeg_job *job)
{
	struct jpeg_decompress_struct *jpeg = &job->jpeg;

	jpeg_create_decompress(jpeg);
	jpeg->src = &job->input;
	jpeg->progress = &job->progress;
	job->marker = jpeg->mem->alloc_large((j_common_ptr)jpeg, JPOOL_PERMANENT, UINT16_MAX);
	jpeg_set_marker_processor(jpeg, EXIF_MARKER, on_marker);
	jpeg_set_marker_processor(jpeg, MULTI_PICTURE_MARKER, on_marker);
	jpeg_read_header(jpeg, TRUE);
	if (jpeg->jpeg_color_space == JCS_YCbCr)
		jpeg->out_color_space = JCS_GRAYSCALE;
	return decoding_begin(job->decoding, jpeg->image_width, jpeg->image_height,
			      jpeg->out_color_space == JCS_RGB ? 3 : 1, MAX(job->orientation, 1),
			      job->error);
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

/* A file that is cut between two scans gives a blurred picture, and no error. */
static bool has_all_scans(const struct jpeg_decompress_struct *jpeg)
{
	for (int component = 0; component < jpeg->num_components; component++) {
		if (!jpeg->comp_info[component].quant_table)
			return false;
		for (int i = 0; jpeg->progressive_mode && i < DCTSIZE2; i++)
			if (jpeg->coef_bits[component][i] != 0)
				return false;
	}
	return true;
}

static void read_rows(struct jpeg_decompress_struct *jpeg, struct decoding *decoding)
{
	struct resampler *picture = &decoding->picture;

	jpeg->mem->max_memory_to_use = (long)decoding_room(decoding);
	jpeg->scale_num = 1;
	jpeg->scale_denom = reduction(picture);
	jpeg_start_decompress(jpeg);
	picture->x.source = jpeg->output_width;
	picture->y.source = jpeg->output_height;

	JSAMPARRAY row = jpeg->mem->alloc_sarray((j_common_ptr)jpeg, JPOOL_IMAGE,
						 jpeg->output_width * jpeg->output_components, 1);

	for (unsigned int y = 0; y < jpeg->output_height; y++) {
		jpeg_read_scanlines(jpeg, row, 1);
		if (jpeg->out_color_space == JCS_CMYK)
			greys_of_cmyk(*row, jpeg->output_width, jpeg->saw_Adobe_marker);
		decoding_add(decoding, (int)y, 0, 1, *row);
	}
}

static int read_picture(struct jpeg_job *job)
{
	if (setjmp(job->escape))
		return -1;
	if (read_header(job) < 0)
		return -1;
	if (job->jpeg.out_color_space == JCS_UNKNOWN)
		return error_set(job->error, "the JPEG image is not grey, RGB or CMYK; convert it");
	read_rows(&job->jpeg, job->decoding);

	bool whole = has_all_scans(&job->jpeg);

	jpeg_finish_decompress(&job->jpeg);
	if (job->cut_short && !whole)
		fail_truncated(job);
	if (job->cut_short)
		job->decoding->warning = WARNING_NO_END("JPEG");
	else
		source_put_back(&job->decoding->source, job->input.bytes_in_buffer);
	return 1;
}

/* Skips padding, and the boundary and headers of multipart HTTP. Returns whether a frame follows.
 */
static bool find_frame(struct source *source)
{
	for (int text_size = 0; source_fill(source, 2); source_skip(source, 1)) {
		uint8_t byte = source->next[0];

		if (byte == 0xff && source->next[1] == 0xd8)
			return true;
		if (text_size || (byte == '-' && source->next[1] == '-')) {
			if (++text_size > MAX_PART_HEADER)
				return false;
		} else if (byte != 0 && byte != 0xff && byte != '\r' && byte != '\n') {
			return false;
		}
	}
	return false;
}

static int read_frame(struct decoding *decoding, struct error *error)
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

	job.jpeg.client_data = &job;
	job.jpeg.err = jpeg_std_error(&job.errors);
	job.errors.error_exit = on_error;
	job.errors.emit_message = on_message;

	int result = read_picture(&job);

	jpeg_destroy_decompress(&job.jpeg);
	return result;
}

/* Cameras add data of their own after a photograph, but between frames it is damage. */
static int end_stream(const struct decoding *decoding, struct error *error)
{
	const struct jpeg_stream *stream = decoding->state;

	if (decoding->source.failure)
		return source_error(&decoding->source, "JPEG", error);
	if (stream->frame_count == 0)
		return error_set(error, "this is not an image, nor a stream of JPEG frames");
	if (stream->frame_count > 1 && decoding->source.available > 1)
		return error_set(error, "the JPEG stream is damaged after frame %zu",
				 stream->frame_count);
	return 0;
}

static int next_frame(struct decoding *decoding, struct error *error)
{
	struct source *source = &decoding->source;
	struct jpeg_stream *stream = decoding->state;

	if (!stream && !(stream = decoding->state = calloc(1, sizeof(*stream))))
		return error_set(error, "out of memory");
	if (stream->has_ended)
		return 0;
	if (!find_frame(source))
		return end_stream(decoding, error);
	if (read_frame(decoding, error) < 0)
		return -1;
	if (stream->frame_count++ > 0 || !source->complete || stream->has_ended)
		return 1;
	if (find_frame(source))
		decoding->delay_ms = FILE_DELAY_MS;
	else
		stream->has_ended = true;
	return 1;
}

const struct image_decoder decoder_jpeg = { .next = next_frame, .finish = free };
