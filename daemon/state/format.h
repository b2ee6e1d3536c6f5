/*
 * The state file: what of the scene outlives the daemon.
 *
 * It is "TRPS", then records framed as the protocol's messages are, then the CRC-32 of all before
 * it. A release may add records and trailing fields, which older ones skip. Anything else needs a
 * new version, and code that still reads the old.
 */
#ifndef TRIPLANE_STATE_FORMAT_H
#define TRIPLANE_STATE_FORMAT_H

#include "daemon/draw/fonts.h"
#include "daemon/scene/scene.h"

/* The same moment by two clocks. Only the wall's goes on counting across a boot. */
struct moment {
	uint64_t monotonic_ms, wall_ms;
};

/* Appends the file to `out`. False when out of memory. */
bool state_encode(const struct scene *scene, struct moment now, struct buffer *out);

/* Into an empty scene, which stays empty on failure. */
int state_decode(struct scene *scene, struct fonts *fonts, struct moment now, const uint8_t *data,
		 size_t size, struct error *error);

#endif
