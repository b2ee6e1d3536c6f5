/*
 * The state file: what of the scene outlives the daemon.
 *
 * It is "TRPS", then records framed as the protocol's messages are, then the CRC-32 of all before
 * it. A release may add records and trailing fields, which older ones skip. Anything else needs a
 * new version, and code that still reads the old.
 */
#ifndef TRIPLANE_STATE_FORMAT_H
#define TRIPLANE_STATE_FORMAT_H

#include "daemon/fonts/fonts.h"
#include "daemon/scene/scene.h"

/* The same moment by two clocks. Only the wall's goes on counting across a boot. */
struct moment {
	uint64_t monotonic_ms, wall_ms;
};

/* The scene as it was at one moment. All zeros is an empty one. */
struct saved_state {
	/* All of the file but its pictures, which are shared with the scene and not copied. */
	struct buffer records, pictures;
};

/* False when out of memory. Call saved_state_finish() either way, on the same thread. */
bool saved_state_take(struct saved_state *saved, const struct scene *scene, struct moment now);
void saved_state_finish(struct saved_state *saved);

/* Makes the file, on any thread. False when out of memory. */
bool saved_state_encode(const struct saved_state *saved, struct buffer *out);

/*
 * Into an empty scene, which stays empty on failure. The error's code is TRIPLANE_ERROR_NO_MEMORY
 * where the file is not at fault.
 */
int state_decode(struct scene *scene, struct fonts *fonts, struct moment now, const uint8_t *data,
		 size_t size, struct error *error);

#endif
