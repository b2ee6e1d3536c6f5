/* Shortens a label as a person would, and keeps what tells it from the others. */
#ifndef TRIPLANE_TILES_LABEL_H
#define TRIPLANE_TILES_LABEL_H

#include "clients/tiles/text.h"

/* Room for a name, and an owner's name after it. */
#define LABEL_SIZE (2 * TRIPLANE_MAX_NAME + 8)

struct label {
	char text[LABEL_SIZE];
	struct shape shape;
	/* For each byte of the text, whether it is where another label first differs. */
	bool tells[LABEL_SIZE];
	/* From this byte on, another label ends in the same way. */
	size_t shared_end;
};

void label_init(struct label *label, const char *text);

/* Notes in both where they differ. */
void label_tell_apart(struct label *first, struct label *second);

/* "Bedroom 1 temperature" becomes "Bedr. 1 temp.", or beside its like "Bedroom 1", and then "B1".
 */
const char *label_shorten(const struct label *label, const struct canvas *canvas,
			  const struct crisp_font *font, int width, char out[LABEL_SIZE]);

#endif
