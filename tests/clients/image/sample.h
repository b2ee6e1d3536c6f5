/* Reads images from memory and gives the outcome as text that a test can compare. */
#ifndef TRIPLANE_TESTS_IMAGE_SAMPLE_H
#define TRIPLANE_TESTS_IMAGE_SAMPLE_H

#include "clients/image/image.h"

#define BOX(w, h, ...) (&(struct image_options){ .width = (w), .height = (h), __VA_ARGS__ })
#define LARGE_BOX BOX(320, 240, .once = false)

/* The arguments for a file given as a string literal. */
#define BYTES(literal) literal, sizeof(literal) - 1

/* Rows of '#' and '.', with '/' between them. Good until the next call of either function. */
const char *sample_describe(const struct image *image);

/* Up to eight frames as "ROWS@DELAY_MS (WARNING)", with spaces between, or "error: TEXT". */
const char *sample_read(const void *data, size_t size, const struct image_options *options);

void sample_assert_refused(const void *data, size_t size, const char *cause);

#endif
