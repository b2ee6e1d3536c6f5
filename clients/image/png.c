/* Decodes PNG, a row at a time, and plays APNG. */
#include <png.h>
#include <stdlib.h>

#include "clients/image/apng.h"
#include "clients/image/decoder.h"

/* At most: libpng's two rows of 16-bit RGBA, and ours. */
#define ROW_BYTES_PER_PIXEL 20

struct png_job {
	struct decoding *decoding;
	struct source *source;
	struct error *error;
	/* Whether what is read is also kept in decoding->file, in case it begins an animation. */
	bool keeps_header;
	/* Whether it is painted on the animation's canvas. */
	bool is_frame;
	bool has_all_pixels, cut_short;
	png_structp png;
	png_infop info;
	uint8_t *row;
};

struct apng_player {
	size_t position;
	struct buffer still;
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

	if (!source_read(job->source, out, size)) {
		job->cut_short = !job->source->failure;
		source_error(job->source, "PNG", job->error);
		png_longjmp(png, 1);
	}
	if (job->keeps_header && decoding_check_room(job->decoding, size, job->error) < 0)
		png_longjmp(png, 1);
	if (job->keeps_header && !buffer_append(&job->decoding->file, out, size))
		png_error(png, "out of memory");
}

static void read_header(struct png_job *job)
{
	png_set_read_fn(job->png, job, on_read);
	/* The resampler has the limits, and better words for them. */
	png_set_user_limits(job->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Text and colour profiles are of no use here, and may inflate to any size. */
	png_set_keep_unknown_chunks(job->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_set_keep_unknown_chunks(job->png, PNG_HANDLE_CHUNK_AS_DEFAULT, (png_const_bytep) "eXIf",
				    1);
	png_read_info(job->png, job->info);
}

static int read_orientation(const struct png_job *job)
{
	png_uint_32 size;
	png_bytep exif;

	return png_get_eXIf_1(job->png, job->info, &size, &exif) ? orientation_of_exif(exif, size)
								 : 1;
}

/* Reads a lattice of pixels: all of them, or one pass of an interlaced file. */
static void read_pass(struct png_job *job, int first_x, int step_x, int first_y, int step_y)
{
	int width = png_get_image_width(job->png, job->info);
	int height = png_get_image_height(job->png, job->info);

	for (int y = first_y; y < height && first_x < width; y += step_y) {
		png_read_row(job->png, job->row, NULL);
		if (job->is_frame)
			animation_paint(&job->decoding->animation, y, first_x, step_x, job->row,
					png_get_channels(job->png, job->info));
		else
			decoding_add(job->decoding, y, first_x, step_x, job->row);
	}
}

static int read_pixels(struct png_job *job, uint32_t width, uint32_t height)
{
	struct decoding *decoding = job->decoding;

	decoding->one_bit = png_get_bit_depth(job->png, job->info) == 1;
	png_set_expand(job->png);
	png_set_scale_16(job->png);
	png_read_update_info(job->png, job->info);
	if (!job->is_frame &&
	    decoding_begin(decoding, width, height, png_get_channels(job->png, job->info),
			   read_orientation(job), job->error) < 0)
		return -1;
	if (decoding_check_room(decoding, (uint64_t)width * ROW_BYTES_PER_PIXEL, job->error) < 0)
		return -1;
	job->row = malloc(png_get_rowbytes(job->png, job->info));
	if (!job->row)
		return error_set(job->error, "out of memory");

	if (png_get_interlace_type(job->png, job->info) == PNG_INTERLACE_NONE)
		read_pass(job, 0, 1, 0, 1);
	else
		for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; pass++)
			read_pass(job, PNG_PASS_START_COL(pass), PNG_PASS_COL_OFFSET(pass),
				  PNG_PASS_START_ROW(pass), PNG_PASS_ROW_OFFSET(pass));
	job->has_all_pixels = true;
	if (!job->is_frame)
		png_read_end(job->png, NULL);
	return 1;
}

/* Returns 1, 0 after only the header of an animation, or -1. */
static int read_picture(struct png_job *job)
{
	if (setjmp(png_jmpbuf(job->png)))
		return -1;
	read_header(job);

	uint32_t width = png_get_image_width(job->png, job->info);
	uint32_t height = png_get_image_height(job->png, job->info);

	if (resampler_check_size(width, height, job->error) < 0)
		return -1;
	if (job->keeps_header && apng_is_announced(&job->decoding->file)) {
		job->decoding->animation = (struct animation){
			.width = (int)width,
			.height = (int)height,
			.orientation = read_orientation(job),
		};
		return 0;
	}
	job->keeps_header = false;
	return read_pixels(job, width, height);
}

static int run(struct png_job *job)
{
	job->png = png_create_read_struct(PNG_LIBPNG_VER_STRING, job, on_error, on_warning);
	job->info = png_create_info_struct(job->png);

	int result = job->info ? read_picture(job) : error_set(job->error, "out of memory");

	png_destroy_read_struct(&job->png, &job->info, NULL);
	free(job->row);
	if (!job->has_all_pixels || !job->cut_short)
		return result;
	job->decoding->warning = WARNING_NO_END("PNG");
	return 1;
}

static int run_on_memory(struct png_job job, const uint8_t *data, size_t size)
{
	struct source source;

	source_init_memory(&source, data, size);
	job.source = &source;
	return run(&job);
}

int decode_png(struct decoding *decoding, const uint8_t *data, size_t size, struct error *error)
{
	return run_on_memory((struct png_job){ .decoding = decoding, .error = error }, data, size);
}

static int paint(struct decoding *decoding, size_t index, struct error *error)
{
	struct png_job job = { .decoding = decoding, .error = error, .is_frame = true };
	struct apng_player *player = decoding->state;
	struct animation_frame frame;

	if (index == 0)
		player->position = 0;
	if (!apng_take_frame(&decoding->file, &player->position, &frame, &player->still))
		return error_set(error, "out of memory");
	if (animation_begin_frame(decoding, &frame, error) < 0)
		return -1;
	return run_on_memory(job, player->still.data, player->still.size) < 0 ? -1 : 0;
}

static int start_animation(struct decoding *decoding, struct error *error)
{
	const struct buffer *file = &decoding->file;
	enum apng_state state;

	if (decoding_load_file(decoding, error) < 0)
		return -1;
	state = apng_check(file, &decoding->animation);
	if (state == APNG_TRUNCATED)
		return source_error(&decoding->source, "PNG", error);
	if (state == APNG_DAMAGED) {
		decoding->warning = "the PNG image's animation is damaged, so it does not play";
		return decode_png(decoding, file->data, file->size, error);
	}
	if (state == APNG_NO_END)
		decoding->warning = WARNING_NO_END("PNG");
	/* The copy of one frame can be as large as the file. */
	if (decoding_check_room(decoding, file->size, error) < 0)
		return -1;
	decoding->claimed += file->size;
	decoding->animation.paint = paint;
	decoding->state = calloc(1, sizeof(struct apng_player));
	return decoding->state ? animation_next(decoding, error)
			       : error_set(error, "out of memory");
}

static int next_frame(struct decoding *decoding, struct error *error)
{
	struct png_job job = { decoding, &decoding->source, error, .keeps_header = true };
	int result;

	if (decoding->started)
		return decoding->animation.paint ? animation_next(decoding, error) : 0;
	result = run(&job);
	return result == 0 ? start_animation(decoding, error) : result;
}

static void finish(void *state)
{
	struct apng_player *player = state;

	if (player)
		buffer_finish(&player->still);
	free(player);
}

const struct image_decoder decoder_png = { .next = next_frame, .finish = finish };
