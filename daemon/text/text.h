/* UTF-8 text, laid out in a box and drawn. */
#ifndef TRIPLANE_TEXT_TEXT_H
#define TRIPLANE_TEXT_TEXT_H

#include "daemon/draw/draw.h"
#include "daemon/fonts/fonts.h"

/* Bounds the work of one text: its characters times the square of the font's size. */
#define TEXT_AREA_MAX (1 << 24)

/* A call with a job stops at the first step that ends later than this. */
#define TEXT_TURN_NS 4000000
#define TEXT_UNFINISHED 1

enum text_align {
	/* Left or top. */
	TEXT_START = 0,
	TEXT_CENTER = 1,
	TEXT_END = 2,
};

struct text_job;

struct text {
	/* Any bytes: what is not UTF-8, or is in no font, shows as a replacement mark. */
	const char *utf8;
	size_t size;
	/* "NAME[:SIZE]". NULL or empty is the default font. */
	const char *font;
	/*
	 * Text is clipped to it. A width or height of 0 is unbounded, and the text is then aligned
	 * on x or y: it starts there, has its centre there, or ends there.
	 */
	struct rect box;
	enum text_align horizontal, vertical;
	/* Breaks lines that are wider than the box, between words where it can. */
	bool wrap;
	/* Ends with "..." each line that is too wide, and the last that fits where more follow. */
	bool ellipsis;
	/*
	 * NULL to do all of the work in one call. Otherwise *job starts as NULL, and a call that
	 * takes too long returns TEXT_UNFINISHED with its progress there. Call again with the same
	 * arguments until it returns anything else. `fonts` may be used for other texts in between.
	 */
	struct text_job **job;
};

struct text_metrics {
	/*
	 * Of what is laid out, after wrapping and the ellipsis and before clipping. The width
	 * includes ink that reaches past the ends of a line, as far as the box has room for it.
	 */
	int width, height;
	/* Empty text has one line. A newline at the very end does not start another. */
	int lines;
	/* The font's own. In a font under 16 pixels, a line with fallback glyphs may be taller. */
	int line_height, ascent;
};

/*
 * Both return 0, or -1 for an unknown font or size, more than TEXT_AREA_MAX, or lack of memory,
 * each with its error code. INK_COPY clears the box (where unbounded, the text's extent) first.
 */
int text_draw(struct fonts *fonts, const struct canvas *canvas, const struct text *text,
	      enum ink ink, struct error *error);
int text_measure(struct fonts *fonts, const struct text *text, struct text_metrics *metrics,
		 struct error *error);

/* Gives up an unfinished text. The fonts need not exist any more. */
void text_job_destroy(struct text_job *job);

#endif
