/* Decodes and plays WebP through libwebp, which is loaded when the first such file comes. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>
#include <webp/demux.h>

#include "clients/image/decoder.h"
#include "common/shared_object.h"

#define CHANNELS 4
#define FORMAT_LOSSLESS 2
#define RIFF_HEADER_SIZE 8

/* The demuxer keeps a record of about this size for each chunk. */
#define CHUNK_RECORD_SIZE 128

/* clang-format off */
#define WEBP_FUNCTIONS(F) \
	F(WebPDemuxInternal) F(WebPDemuxDelete) F(WebPDemuxGetI) F(WebPDemuxGetFrame) \
	F(WebPDemuxGetChunk) F(WebPInitDecoderConfigInternal) F(WebPGetFeaturesInternal) \
	F(WebPDecode)
/* clang-format on */

struct webp {
	WEBP_FUNCTIONS(SHARED_OBJECT_MEMBER)
};

struct webp_player {
	struct webp webp;
	WebPDemuxer *demuxer;
	struct buffer pixels;
};

/*
 * libwebp has no limit of its own, and a small file can ask for hundreds of megabytes of tables.
 * So the kernel limits the process while libwebp runs. Returns the limit to put back.
 */
static struct rlimit limit_growth(size_t room)
{
	FILE *sizes = fopen("/proc/self/statm", "re");
	char line[128], *next = line;
	unsigned long long data_pages = 0;
	struct rlimit before, during;

	prlimit(0, RLIMIT_DATA, NULL, &before);
	if (sizes && fgets(line, sizeof(line), sizes)) {
		for (int field = 0; field < 6; field++)
			data_pages = strtoull(next, &next, 10);
		during = before;
		during.rlim_cur = MIN(before.rlim_cur, data_pages * getpagesize() + room);
		prlimit(0, RLIMIT_DATA, &during, NULL);
	}
	if (sizes)
		fclose(sizes);
	return before;
}

static int damaged(struct error *error)
{
	return error_set(error, "the WebP image is damaged");
}

/* Into player->pixels. */
static int decode(struct decoding *decoding, const WebPIterator *frame, struct error *error)
{
	struct webp_player *player = decoding->state;
	const struct webp *webp = &player->webp;
	size_t stride = (size_t)frame->width * CHANNELS, size = stride * frame->height;
	WebPDecoderConfig config;
	VP8StatusCode status;
	struct rlimit limit;

	if (!webp->WebPInitDecoderConfigInternal(&config, WEBP_DECODER_ABI_VERSION) ||
	    webp->WebPGetFeaturesInternal(frame->fragment.bytes, frame->fragment.size,
					  &config.input, WEBP_DECODER_ABI_VERSION) != VP8_STATUS_OK)
		return damaged(error);
	decoding->lossy |= config.input.format != FORMAT_LOSSLESS;
	/* libwebp keeps a copy of its own of a lossless picture. */
	if (decoding_check_room(decoding, config.input.format == FORMAT_LOSSLESS ? 2 * size : size,
				error) < 0)
		return -1;
	decoding->claimed -= player->pixels.capacity;
	if (!buffer_reserve(&player->pixels, size))
		return error_set(error, "out of memory");
	decoding->claimed += player->pixels.capacity;

	config.output.colorspace = MODE_RGBA;
	config.output.is_external_memory = 1;
	config.output.u.RGBA = (WebPRGBABuffer){ player->pixels.data, (int)stride, size };
	limit = limit_growth(decoding_room(decoding));
	errno = 0;
	status = webp->WebPDecode(frame->fragment.bytes, frame->fragment.size, &config);
	prlimit(0, RLIMIT_DATA, &limit, NULL);
	/* Some versions report a lack of memory as damage. */
	if (status == VP8_STATUS_OUT_OF_MEMORY || (status != VP8_STATUS_OK && errno == ENOMEM))
		return decoding_too_large(error);
	return status == VP8_STATUS_OK ? 0 : damaged(error);
}

static const uint8_t *row_of(const struct webp_player *player, const WebPIterator *frame, int y)
{
	return player->pixels.data + (size_t)y * frame->width * CHANNELS;
}

static int paint(struct decoding *decoding, size_t index, struct error *error)
{
	struct webp_player *player = decoding->state;
	WebPIterator frame;

	if (!player->webp.WebPDemuxGetFrame(player->demuxer, (int)index + 1, &frame))
		return damaged(error);

	struct animation_frame area = {
		.x = frame.x_offset,
		.y = frame.y_offset,
		.width = frame.width,
		.height = frame.height,
		.disposal = frame.dispose_method == WEBP_MUX_DISPOSE_BACKGROUND ? DISPOSAL_CLEAR
										: DISPOSAL_KEEP,
		.replaces = frame.blend_method == WEBP_MUX_NO_BLEND,
		.delay_ms = frame.duration,
	};

	if (decode(decoding, &frame, error) < 0 ||
	    animation_begin_frame(decoding, &area, error) < 0)
		return -1;
	for (int y = 0; y < frame.height; y++)
		animation_paint(&decoding->animation, y, 0, 1, row_of(player, &frame, y), CHANNELS);
	return 0;
}

static int show_still(struct decoding *decoding, int orientation, struct error *error)
{
	struct webp_player *player = decoding->state;
	WebPIterator frame;

	if (!player->webp.WebPDemuxGetFrame(player->demuxer, 1, &frame))
		return damaged(error);
	if (decoding_begin(decoding, frame.width, frame.height, CHANNELS, orientation, error) < 0 ||
	    decode(decoding, &frame, error) < 0)
		return -1;
	for (int y = 0; y < frame.height; y++)
		decoding_add(decoding, y, 0, 1, row_of(player, &frame, y));
	return 1;
}

static int read_orientation(const struct webp_player *player)
{
	WebPChunkIterator exif;
	size_t skipped;

	if (!player->webp.WebPDemuxGetChunk(player->demuxer, "EXIF", 1, &exif))
		return 1;
	/* Some programs copy JPEG's signature too. */
	skipped = exif.chunk.size > 6 && memcmp(exif.chunk.bytes, "Exif", 4) == 0 ? 6 : 0;
	return orientation_of_exif(exif.chunk.bytes + skipped, exif.chunk.size - skipped);
}

static int open_file(struct decoding *decoding, struct webp_player *player, struct error *error)
{
	const struct buffer *file = &decoding->file;
	uint64_t records_size = 0;

	if (shared_object_load("libwebpdemux.so.2", "libwebpdemux2",
			       WEBP_FUNCTIONS(SHARED_OBJECT_NAME), &player->webp, error) < 0)
		return error_context(error, "cannot read WebP");
	if (decoding_load_file(decoding, error) < 0)
		return -1;
	if (little_endian(file->data + 4, 4) > file->size - RIFF_HEADER_SIZE)
		return source_error(&decoding->source, "WebP", error);
	/* The chunks inside a frame count too. */
	for (uint64_t at = 12; at + RIFF_HEADER_SIZE <= file->size; at += RIFF_HEADER_SIZE) {
		uint64_t size = little_endian(file->data + at + 4, 4);

		at += memcmp(file->data + at, "ANMF", 4) == 0 ? 16 : size + size % 2;
		records_size += CHUNK_RECORD_SIZE;
	}
	if (decoding_check_room(decoding, records_size, error) < 0)
		return -1;
	decoding->claimed += records_size;
	player->demuxer = player->webp.WebPDemuxInternal(&(WebPData){ file->data, file->size }, 0,
							 NULL, WEBP_DEMUX_ABI_VERSION);
	return player->demuxer ? 0 : damaged(error);
}

static int start(struct decoding *decoding, struct error *error)
{
	struct webp_player *player = decoding->state = calloc(1, sizeof(*player));
	const struct webp *webp;

	if (!player)
		return error_set(error, "out of memory");
	if (open_file(decoding, player, error) < 0)
		return -1;
	webp = &player->webp;
	if (!(webp->WebPDemuxGetI(player->demuxer, WEBP_FF_FORMAT_FLAGS) & ANIMATION_FLAG))
		return show_still(decoding, read_orientation(player), error);
	decoding->animation = (struct animation){
		.width = (int)webp->WebPDemuxGetI(player->demuxer, WEBP_FF_CANVAS_WIDTH),
		.height = (int)webp->WebPDemuxGetI(player->demuxer, WEBP_FF_CANVAS_HEIGHT),
		.orientation = read_orientation(player),
		.frame_count = webp->WebPDemuxGetI(player->demuxer, WEBP_FF_FRAME_COUNT),
		.repeats = (int)webp->WebPDemuxGetI(player->demuxer, WEBP_FF_LOOP_COUNT) - 1,
		.paint = paint,
	};
	return decoding->animation.frame_count ? animation_next(decoding, error) : damaged(error);
}

static int next_frame(struct decoding *decoding, struct error *error)
{
	if (!decoding->started)
		return start(decoding, error);
	return decoding->animation.paint ? animation_next(decoding, error) : 0;
}

static void finish(void *state)
{
	struct webp_player *player = state;

	if (!player)
		return;
	if (player->demuxer)
		player->webp.WebPDemuxDelete(player->demuxer);
	buffer_finish(&player->pixels);
	free(player);
}

const struct image_decoder decoder_webp = { .next = next_frame, .finish = finish };
