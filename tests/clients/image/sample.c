#include "tests/clients/image/sample.h"

#include <check.h>
#include <stdio.h>
#include <string.h>

static char text[1 << 17];

static char *describe(char *end, const struct image *image)
{
	ck_assert_int_lt((image->width + 1) * image->height + 1024, text + sizeof(text) - end);
	for (int y = 0; y < image->height; y++) {
		for (int x = 0; x < image->width; x++)
			*end++ = image->bits[y * image->stride + x / 8] & 0x80 >> x % 8 ? '#' : '.';
		*end++ = '/';
	}
	*--end = '\0';
	return end;
}

const char *sample_describe(const struct image *image)
{
	describe(text, image);
	return text;
}

const char *sample_read(const void *data, size_t size, const struct image_options *options)
{
	struct error error;
	struct image_frame frame;
	struct image_reader *reader = image_reader_from_memory(data, size, options, &error);
	char *end = text;
	int result = reader ? 1 : -1;

	for (int i = 0; i < 8 && result > 0; i++) {
		result = image_reader_next(reader, &frame, &error);
		if (result != 0 && i > 0)
			*end++ = ' ';
		if (result > 0)
			end = describe(end, &frame.image);
		if (result > 0 && frame.delay_ms)
			end += sprintf(end, "@%u", frame.delay_ms);
		if (result > 0 && frame.warning)
			end += sprintf(end, " (%s)", frame.warning);
	}
	if (result < 0)
		sprintf(end, "error: %s", error.text);
	image_reader_destroy(reader);
	return text;
}

void sample_assert_refused(const void *data, size_t size, const char *cause)
{
	const char *outcome = sample_read(data, size, LARGE_BOX);

	ck_assert_msg(strncmp(outcome, "error: ", 7) == 0 && strstr(outcome, cause),
		      "%zu bytes gave \"%.200s\", not an error with \"%s\"", size, outcome, cause);
}
