/*
 * Takes in a GIF file as it is, still compressed, so that an animation from a pipe can repeat and
 * a truncated one is refused before its first frame is shown.
 */
#ifndef TRIPLANE_IMAGE_GIF_FILE_H
#define TRIPLANE_IMAGE_GIF_FILE_H

#include "clients/image/decoder.h"

/* Fills decoding->file, and the size and counts of decoding->animation. Returns 0, or -1. */
int gif_file_load(struct decoding *decoding, struct error *error);

#endif
