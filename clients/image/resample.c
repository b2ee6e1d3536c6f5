#include "clients/image/resample.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Bounds a row's memory, and keeps products of two lengths well within 64 bits. */
#define MAX_SIDE 1000000

static const struct {
	bool transposed, x_reversed, y_reversed;
} orientations[] = {
	[1] = { false, false, false }, [2] = { false, true, false }, [3] = { false, true, true },
	[4] = { false, false, true },  [5] = { true, false, false }, [6] = { true, false, true },
	[7] = { true, true, true },    [8] = { true, true, false },
};

void resampler_finish(struct resampler *resampler)
{
	free(resampler->sums);
	*resampler = (struct resampler){ 0 };
}

int resampler_check_size(uint32_t width, uint32_t height, struct error *error)
{
	if (!width || !height)
		return error_set(error, "the image has no pixels: it is %" PRIu32 "x%" PRIu32,
				 width, height);
	if ((uint64_t)width * height > IMAGE_MAX_MEGAPIXELS * UINT64_C(1000000))
		return error_set(error,
				 "the image is too large: %" PRIu32 "x%" PRIu32
				 " is past the limit of %d megapixels; scale it down first",
				 width, height, IMAGE_MAX_MEGAPIXELS);
	if (MAX(width, height) > MAX_SIDE)
		return error_set(error,
				 "the image is too large: %" PRIu32 "x%" PRIu32
				 " is past the limit of %d pixels a side; scale it down first",
				 width, height, MAX_SIDE);
	return 0;
}

/* Makes one axis `length` long, and keeps the other in proportion. */
static void scale_to(struct resample_axis *axis, struct resample_axis *other, int length)
{
	axis->scaled = length;
	other->scaled = MAX(1, (other->source * length + axis->source / 2) / axis->source);
}

static void keep_middle(struct resample_axis *axis, int length)
{
	int64_t cut = MAX(0, axis->scaled - length);

	axis->kept = axis->scaled - cut;
	/* An odd pixel goes from the right or the bottom of the upright picture. */
	axis->first_kept = (cut + axis->reversed) / 2;
}

static void plan(struct resample_axis *x, struct resample_axis *y, int box_x, int box_y,
		 enum image_scale scale)
{
	bool fits = x->source <= box_x && y->source <= box_y;
	bool wider = x->source * box_y > y->source * box_x;

	if (scale == IMAGE_SCALE_CROP || (scale == IMAGE_SCALE_AUTO && fits)) {
		x->scaled = x->source;
		y->scaled = y->source;
	} else if (wider != (scale == IMAGE_SCALE_FILL)) {
		scale_to(x, y, box_x);
	} else {
		scale_to(y, x, box_y);
	}
	keep_middle(x, box_x);
	keep_middle(y, box_y);
}

int resampler_plan(struct resampler *resampler, const struct image_options *options, uint32_t width,
		   uint32_t height, int orientation, struct error *error)
{
	if (resampler_check_size(width, height, error) < 0)
		return -1;
	resampler_finish(resampler);
	resampler->transposed = orientations[orientation].transposed;
	resampler->x.source = width;
	resampler->x.reversed = orientations[orientation].x_reversed;
	resampler->y.source = height;
	resampler->y.reversed = orientations[orientation].y_reversed;

	struct resample_axis *across = resampler->transposed ? &resampler->y : &resampler->x;
	struct resample_axis *down = resampler->transposed ? &resampler->x : &resampler->y;

	plan(across, down, options->width, options->height, options->scale);
	resampler->width = across->kept;
	resampler->height = down->kept;
	return 0;
}

size_t resampler_size(const struct resampler *resampler)
{
	return (resampler->y.kept + 1) * resampler->x.kept * sizeof(*resampler->sums);
}

int resampler_begin(struct resampler *resampler, struct error *error)
{
	resampler->sums = calloc(1, resampler_size(resampler));
	if (!resampler->sums)
		return error_set(error, "out of memory");
	resampler->line = resampler->sums + resampler->y.kept * resampler->x.kept;
	return 0;
}

/*
 * Lengths along an axis are in units that make a source pixel `scaled` long and a kept pixel
 * `source` long, so that every overlap is a whole number. They count from the first kept pixel.
 */
struct span {
	int64_t start, end;
};

static struct span span_of(const struct resample_axis *axis, int64_t source_pixel)
{
	int64_t start = source_pixel * axis->scaled - axis->first_kept * axis->source;

	return (struct span){ MAX(start, 0), MIN(start + axis->scaled, axis->kept * axis->source) };
}

static void resample_line(struct resample_axis axis, int first_x, int step, const uint8_t *greys,
			  uint64_t *line)
{
	int64_t edge = axis.source;

	memset(line, 0, axis.kept * sizeof(*line));
	for (int x = first_x; x < axis.source; x += step, greys++) {
		struct span span = span_of(&axis, x);

		while (span.start < span.end) {
			for (; edge <= span.start; edge += axis.source)
				line++;

			int64_t overlap = MIN(span.end, edge) - span.start;

			*line += overlap * *greys;
			span.start += overlap;
		}
	}
}

void resampler_add(struct resampler *resampler, int y, int first_x, int step, const uint8_t *greys)
{
	struct span span = span_of(&resampler->y, y);

	if (span.start < span.end)
		resample_line(resampler->x, first_x, step, greys, resampler->line);
	while (span.start < span.end) {
		int64_t row = span.start / resampler->y.source;
		int64_t overlap = MIN(span.end, (row + 1) * resampler->y.source) - span.start;
		uint64_t *sums = resampler->sums + row * resampler->x.kept;

		for (int x = 0; x < resampler->x.kept; x++)
			sums[x] += resampler->line[x] * overlap;
		span.start += overlap;
	}
}

static int64_t stored_position(const struct resample_axis *axis, int position)
{
	return axis->reversed ? axis->kept - 1 - position : position;
}

int resampler_grey(const struct resampler *resampler, int x, int y)
{
	int64_t column = stored_position(&resampler->x, resampler->transposed ? y : x);
	int64_t row = stored_position(&resampler->y, resampler->transposed ? x : y);
	uint64_t area = resampler->x.source * resampler->y.source;

	return (resampler->sums[row * resampler->x.kept + column] + area / 2) / area;
}
