/* A font store for each test, and short ways to use it. */
#ifndef TRIPLANE_TESTS_TEXT_TYPESET_H
#define TRIPLANE_TESTS_TEXT_TYPESET_H

#include <string.h>

#include "daemon/text/text.h"
#include "tests/draw/pictures.h"

static struct fonts *fonts;
static struct error error;

static inline void open_fonts_with(struct fonts_config config)
{
	fonts_destroy(fonts);
	fonts = fonts_create(&config, &error);
	ck_assert_msg(fonts, "%s", error.text);
}

static inline void open_fonts(void)
{
	open_fonts_with((struct fonts_config){ 0 });
}

static inline void close_fonts(void)
{
	fonts_destroy(fonts);
	fonts = NULL;
}

/* A string, then any members of struct text. */
#define TEXT(string, ...) ((struct text){ .utf8 = (string), .size = strlen(string), __VA_ARGS__ })

static inline struct bitmap *typeset_on(struct bitmap *picture, struct text text, enum ink ink)
{
	struct canvas canvas = canvas_whole(picture);

	ck_assert_msg(text_draw(fonts, &canvas, &text, ink, &error) == 0, "%s", error.text);
	return picture;
}

static inline struct bitmap *typeset(struct text text)
{
	return typeset_on(picture_blank(320, 100), text, INK_SET);
}

static inline struct text_metrics measure(struct text text)
{
	struct text_metrics metrics;

	ck_assert_msg(text_measure(fonts, &text, &metrics, &error) == 0, "%s", error.text);
	return metrics;
}

static inline bool look_alike(struct text a, struct text b)
{
	return pictures_match(typeset(a), typeset(b));
}

#endif
