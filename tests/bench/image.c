/* The time and memory that large pictures take on their way to a 320x240 panel. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <jpeglib.h>

#include "clients/image/image.h"
#include "tests/support/random.h"

static const struct sample {
	const char *name;
	int width, height;
	enum {
		JPEG,
		PROGRESSIVE_JPEG,
		PNG
	} kind;
} samples[] = {
	{ "JPEG", 4000, 3000, JPEG },
	{ "JPEG", 8000, 8000, JPEG },
	{ "progressive JPEG", 4000, 3000, PROGRESSIVE_JPEG },
	{ "progressive JPEG", 7000, 5500, PROGRESSIVE_JPEG },
	{ "1-bit PNG", 8000, 8000, PNG },
};

static int write_jpeg(const struct sample *sample, FILE *file)
{
	struct jpeg_error_mgr errors;
	struct jpeg_compress_struct jpeg = { .err = jpeg_std_error(&errors) };
	struct random random = { 1 };
	uint8_t row[8000 * 3];

	jpeg_create_compress(&jpeg);
	jpeg_stdio_dest(&jpeg, file);
	jpeg.image_width = sample->width;
	jpeg.image_height = sample->height;
	jpeg.input_components = 3;
	jpeg.in_color_space = JCS_RGB;
	jpeg_set_defaults(&jpeg);
	if (sample->kind == PROGRESSIVE_JPEG)
		jpeg_simple_progression(&jpeg);
	jpeg_start_compress(&jpeg, TRUE);
	for (int y = 0; y < sample->height; y++) {
		for (int i = 0; i < sample->width * 3; i++)
			row[i] = (i + y) / 128 + random_next(&random) % 32;
		jpeg_write_scanlines(&jpeg, &(JSAMPROW){ row }, 1);
	}
	jpeg_finish_compress(&jpeg);
	jpeg_destroy_compress(&jpeg);
	return 0;
}

static int write_png(const struct sample *sample, FILE *file)
{
	uint8_t row[8000 / 8];
	struct image image = { sample->width, sample->height, 0, memset(row, 0x35, sizeof(row)) };
	struct buffer bytes = { 0 };
	struct error error;
	bool written = image_encode(&image, IMAGE_FORMAT_PNG, &bytes, &error) == 0 &&
		       fwrite(bytes.data, bytes.size, 1, file) == 1 && fflush(file) == 0;

	buffer_finish(&bytes);
	return written ? 0 : -1;
}

static int decode(const struct sample *sample, FILE *file)
{
	struct image_options options = { .width = 320, .height = 240 };
	struct image_frame frame;
	struct error error;
	struct image_reader *reader = image_reader_from_fd(fileno(file), &options, &error);
	int frames = reader ? image_reader_next(reader, &frame, &error) : -1;

	if (frames < 0)
		fprintf(stderr, "%s: %s\n", sample->name, error.text);
	image_reader_destroy(reader);
	return frames < 0 ? -1 : 0;
}

/* In a process of its own, so that its peak of memory is its own too. */
static bool run(int (*job)(const struct sample *, FILE *), const struct sample *sample, FILE *file,
		struct rusage *usage)
{
	pid_t child = lseek(fileno(file), 0, SEEK_SET) < 0 ? -1 : fork();
	int status;

	if (child == 0)
		_exit(job(sample, file) < 0);
	return child > 0 && wait4(child, &status, 0, usage) == child && status == 0;
}

int main(void)
{
	printf("%-18s %10s %8s %9s\n", "picture", "megapixels", "CPU ms", "peak KiB");
	for (const struct sample *sample = samples; sample < samples + ARRAY_SIZE(samples);
	     sample++) {
		FILE *file = tmpfile();
		struct rusage usage;

		if (!file ||
		    !run(sample->kind == PNG ? write_png : write_jpeg, sample, file, &usage) ||
		    !run(decode, sample, file, &usage))
			return EXIT_FAILURE;
		fclose(file);
		printf("%-18s %10d %8.0f %9ld\n", sample->name,
		       sample->width * sample->height / 1000000,
		       (usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1e3 +
			       (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e3,
		       usage.ru_maxrss);
	}
	return EXIT_SUCCESS;
}
