/* The one syntax of the config, layout and sources files. docs/configuration.md describes it. */
#ifndef TRIPLANE_COMMON_SETTINGS_INI_H
#define TRIPLANE_COMMON_SETTINGS_INI_H

#include "common/buffer.h"
#include "common/error.h"

struct ini_line {
	/* From 1. */
	int number;
	/* "" above the first [section]. */
	const char *section;
	/* NULL on the line of a [section]. */
	const char *key;
	/* What ini_value() and ini_item() have not taken yet. */
	char *rest;
	/* What followed the last item that was taken, or NUL if the value has ended. */
	char separator;
};

struct ini_file {
	/* May be NULL for ini_parse(). */
	const char *path;
	/* A file that is not there is empty. */
	bool optional;
	/* An error starts with "PATH:3", in place of "PATH: line 3". */
	bool terse;
	/* Called for each [section] and each KEY = VALUE. Its error gets the place put in front. */
	int (*take)(void *data, struct ini_line *line, struct error *error);
	void *data;
};

/* Every string points into `text`, which the caller finishes, after a failure too. */
int ini_load(const struct ini_file *file, struct buffer *text, struct error *error);
int ini_parse(const struct ini_file *file, const void *data, size_t size, struct buffer *text,
	      struct error *error);

/* Quotes may go around any value. Where there are none, its kind says what # and ; mean. */
enum ini_kind {
	/* A number or a choice. Either starts a comment. */
	INI_WORD,
	/* A path or an owner. Either starts a comment if it stands alone, and else is refused. */
	INI_NAME,
	/* A label or a URL. Either starts a comment if it stands alone, and else is text. */
	INI_TEXT,
	/* A regular expression. As text, but one that stands alone after one space is refused. */
	INI_PATTERN,
	/* Both are left to the shell. */
	INI_COMMAND,
};

/* The value, which may be empty, without its quotes and its comment. NULL on failure. */
char *ini_value(struct ini_line *line, enum ini_kind kind, struct error *error);

/* The same for the next item of a list. Call it again while line->separator is set. */
char *ini_item(struct ini_line *line, enum ini_kind kind, const char *separators,
	       struct error *error);

/* Whether the line has this key, in any case, with - and _ alike. */
bool ini_has_key(const struct ini_line *line, const char *key);

/* 1 for yes, on, true and 1, in any case; 0 for their opposites; else -1. */
int ini_switch(const char *text);

#endif
