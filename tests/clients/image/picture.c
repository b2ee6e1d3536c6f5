/* Scaling, dithering, streams and writing. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/clients/image/sample.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

#define WIDE BYTES("P1 4 2 1100 0110")

START_TEST(scaling)
{
	ck_assert_str_eq(sample_read(WIDE, BOX(8, 8, .scale = IMAGE_SCALE_AUTO)), "##../.##.");
	ck_assert_str_eq(sample_read(WIDE, BOX(8, 8, .scale = IMAGE_SCALE_FIT)),
			 "####..../####..../..####../..####..");
	ck_assert_str_eq(sample_read(WIDE, BOX(4, 4, .scale = IMAGE_SCALE_FILL)),
			 "##../##../####/####");
	ck_assert_str_eq(sample_read(WIDE, BOX(2, 8, .scale = IMAGE_SCALE_CROP)), "#./##");
	ck_assert_str_eq(sample_read(WIDE, BOX(2, 8, .dither = IMAGE_DITHER_THRESHOLD)), "#.");
	ck_assert_str_eq(sample_read(BYTES("P1 1 9 111111111"), BOX(2, 2, .once = false)), "#/#");
	ck_assert_ptr_nonnull(strstr(sample_read(WIDE, BOX(0, 8, .once = false)), "at 0x8"));
}

static int count_of(const char *text, char wanted)
{
	int count = 0;

	for (; *text; text++)
		count += *text == wanted;
	return count;
}

static const char *read_flat(int width, int height, int grey, const struct image_options *options)
{
	char file[32 + 100 * 100];
	int header_size = sprintf(file, "P5 %d %d 255\n", width, height);

	memset(file + header_size, grey, width * height);
	return sample_read(file, header_size + width * height, options);
}

START_TEST(scaling_keeps_a_grey_and_the_box)
{
	struct random random = { 1 };

	for (int round = 0; round < 500; round++) {
		int width = random_between(&random, 1, 100),
		    height = random_between(&random, 1, 100);
		struct image_options options = {
			.width = random_between(&random, 1, 80),
			.height = random_between(&random, 1, 80),
			.scale = random_one_in(&random, 2) ? IMAGE_SCALE_FIT : IMAGE_SCALE_FILL,
			.dither = IMAGE_DITHER_THRESHOLD,
			.threshold = 100 + round % 2,
		};
		const char *rows = read_flat(width, height, 100, &options);
		int spare_x = options.width - (int)strcspn(rows, "/");
		int spare_y = options.height - count_of(rows, '/') - 1;

		ck_assert_int_eq(count_of(rows, round % 2 ? '.' : '#'), 0);
		ck_assert_int_eq(MIN(spare_x, spare_y), 0);
		if (options.scale == IMAGE_SCALE_FILL)
			ck_assert_int_eq(MAX(spare_x, spare_y), 0);
	}
}

START_TEST(dither_keeps_the_tone)
{
	for (int grey = 0; grey <= 255; grey += 15) {
		int ink = count_of(read_flat(64, 64, grey, BOX(64, 64, .dither = _i)), '#');

		ck_assert_int_le(abs(ink * 255 / (64 * 64) - (255 - grey)), 4);
	}
	ck_assert_int_eq(count_of(read_flat(64, 64, 250, BOX(64, 64, .dither = _i)), '#'), 0);
}

START_TEST(colours_go_by_brightness)
{
	ck_assert_str_eq(sample_read(BYTES("P3 4 1 1  1 0 0  0 1 0  0 0 1  1 1 0"),
				     BOX(4, 1, .dither = IMAGE_DITHER_THRESHOLD)),
			 "#.#.");
}

START_TEST(what_is_written_reads_back)
{
	static const uint8_t bits[] = { 0xa5, 0xff, 0xff, 0x0f, 0x3f, 0xff };
	struct image image = { 10, 2, 3, bits };
	struct buffer file = { 0 };
	struct error error;

	ck_assert_int_eq(image_encode(&image, IMAGE_FORMAT_PBM, &file, &error), 0);
	ck_assert_uint_eq(file.size, 12);
	ck_assert_mem_eq(file.data, "P4\n10 2\n\xa5\xc0\x0f\x00", 12);
	file.size = 0;
	ck_assert_int_eq(image_encode(&image, IMAGE_FORMAT_PNG, &file, &error), 0);
	ck_assert_str_eq(sample_read(file.data, file.size, LARGE_BOX), "#.#..#.###/....####..");
	buffer_finish(&file);

	ck_assert_int_eq(image_save(&image, IMAGE_FORMAT_PNG, "/dev/full", &error), -1);
	ck_assert_str_eq(error.text, "cannot write /dev/full: No space left on device");
}

START_TEST(a_failed_save_leaves_the_old_file)
{
	static const uint8_t bits[] = { 0xa5 };
	struct image image = { 8, 1, 1, bits };
	char folder[] = "/tmp/triplane-XXXXXX", path[64];
	struct rlimit limit, before;
	struct error error;
	struct stat status;

	ck_assert_ptr_nonnull(mkdtemp(folder));
	snprintf(path, sizeof(path), "%s/shot.pbm", folder);
	ck_assert_int_eq(image_save(&image, IMAGE_FORMAT_PBM, path, &error), 0);
	ck_assert_int_eq(chmod(path, 0604), 0);

	signal(SIGXFSZ, SIG_IGN);
	getrlimit(RLIMIT_FSIZE, &before);
	limit = (struct rlimit){ 4, before.rlim_max };
	setrlimit(RLIMIT_FSIZE, &limit);

	int result = image_save(&image, IMAGE_FORMAT_PNG, path, &error);

	setrlimit(RLIMIT_FSIZE, &before);
	ck_assert_int_eq(result, -1);
	ck_assert(stat(path, &status) == 0 && status.st_size == sizeof("P4\n8 1\n"));

	ck_assert_int_eq(image_save(&image, IMAGE_FORMAT_PNG, path, &error), 0);
	ck_assert(stat(path, &status) == 0 && status.st_size > 50);
	ck_assert_int_eq(status.st_mode & ACCESSPERMS, 0604);
	ck_assert(unlink(path) == 0 && rmdir(folder) == 0);
}

START_TEST(names)
{
	enum image_format format;
	struct error error;

	ck_assert(image_format_of_path("a.png/B.PBM", &format, &error) == 0 &&
		  format == IMAGE_FORMAT_PBM);
	ck_assert_int_eq(image_format_of_path("shot.jpg", &format, &error), -1);
}

struct trickle {
	int fd;
	const char *rest;
};

/* Writes one more byte each time that the reader would wait. */
static int on_wait(int fd, void *data)
{
	struct trickle *trickle = data;

	(void)fd;
	return *trickle->rest && write(trickle->fd, trickle->rest++, 1) == 1 ? 0 : -1;
}

START_TEST(a_stream_gives_each_frame_at_its_last_byte)
{
	int ends[2];
	struct error error;
	struct image_frame frame;

	ck_assert_int_eq(pipe(ends), 0);

	struct trickle trickle = { ends[1], "P4 2 1\n\x80P5 1 2 255\n\xff\x01P4 8" };
	struct image_reader *reader = image_reader_from_fd(
		ends[0], BOX(8, 8, .wait = on_wait, .wait_data = &trickle), &error);

	ck_assert_int_eq(image_reader_next(reader, &frame, &error), 1);
	ck_assert_str_eq(sample_describe(&frame.image), "#.");
	ck_assert_mem_eq(trickle.rest, "P5", 2);
	ck_assert_int_eq(image_reader_next(reader, &frame, &error), 1);
	ck_assert_str_eq(sample_describe(&frame.image), "./#");
	ck_assert_str_eq(trickle.rest, "P4 8");
	ck_assert_int_eq(image_reader_next(reader, &frame, &error), -1);
	ck_assert_str_eq(error.text, "cannot read: Operation canceled");
	image_reader_destroy(reader);
	close(ends[0]);
	close(ends[1]);
}

Suite *test_suite(void)
{
	Suite *suite = suite_create("image picture");
	TCase *tests = tcase_create("picture");

	tcase_add_test(tests, scaling);
	tcase_add_test(tests, scaling_keeps_a_grey_and_the_box);
	tcase_add_loop_test(tests, dither_keeps_the_tone, IMAGE_DITHER_ORDERED,
			    IMAGE_DITHER_DIFFUSION + 1);
	tcase_add_test(tests, colours_go_by_brightness);
	tcase_add_test(tests, what_is_written_reads_back);
	tcase_add_test(tests, a_failed_save_leaves_the_old_file);
	tcase_add_test(tests, names);
	tcase_add_test(tests, a_stream_gives_each_frame_at_its_last_byte);
	suite_add_tcase(suite, tests);
	return suite;
}
