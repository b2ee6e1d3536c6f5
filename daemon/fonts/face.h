/*
 * Font files as FreeType reads them. They are opened when needed, and only a few stay open.
 *
 * Work on fonts can be given a time limit. It then fails with ERROR_UNFINISHED once the time is
 * over, and can be tried again: what was opened or cached stays so.
 */
#ifndef TRIPLANE_FONTS_FACE_H
#define TRIPLANE_FONTS_FACE_H

#include <ft2build.h>
#include FT_FREETYPE_H

#include "common/buffer.h"
#include "common/clock.h"
#include "common/list.h"
#include "daemon/fonts/catalog.h"
#include "daemon/fonts/charset.h"
#include "protocol/triplane-protocol.h"

/* An error code that no client hears of. */
#define ERROR_UNFINISHED (-1)

#define error_unfinished(error) error_set_code(error, ERROR_UNFINISHED, "the text is unfinished")
#define error_no_memory(error) \
	error_set_code(error, TRIPLANE_ERROR_NO_MEMORY, "out of memory for text")

struct face {
	const struct font_file *file;
	FT_Face handle;
	struct charset charset;
	/* What FreeType is set to: the em of outlines, or the height of bitmaps. */
	int size;

	/* The rest is for face.c. With a library of its own, any thread can open the face. */
	FT_Library library;
	struct buffer contents;
	/* The file's size, where it is held in memory and not mapped. */
	size_t bytes;
	/* Why it could not be opened: words, or else an errno. */
	const char *trouble;
	int failure;
	uint32_t last_turn;
	struct list link;
};

struct faces {
	/* The most recently used comes last. */
	struct list open;
	size_t open_count, bytes;
	/* The thread that is opening a file, or NULL. */
	struct opener *opener;
	uint32_t turn;
	int early_closes;
	/* When the turn ends, or 0 for never. */
	uint64_t deadline_ns;
	/* Set by whatever may have been slow, so that cached text need not read the clock. */
	bool worked;
};

void faces_init(struct faces *faces);
void faces_finish(struct faces *faces);

/* No face that is used in a turn is closed in that turn. A `limit_ns` of 0 is no limit. */
void faces_begin_turn(struct faces *faces, uint64_t limit_ns);

/* Call it between two steps of work. The first step of a turn is always allowed. */
static inline int faces_check_time(struct faces *faces, struct error *error)
{
	if (!faces->worked)
		return 0;
	faces->worked = false;
	if (faces->deadline_ns && clock_now_ns() >= faces->deadline_ns)
		return error_unfinished(error);
	return 0;
}

/* Valid until the turn ends. NULL for a file that cannot be read, or is still being read. */
struct face *faces_open(struct faces *faces, const struct font_file *file, struct error *error);

/* The height of a line of outlines, in the font's units. */
long face_line_units(const struct face *face);

/* Fills in what the catalog can only learn from inside a file. A damaged file is passed over. */
void face_inspect(struct font_file *file);

#endif
