#include "clients/tiles/layout.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <uninorm.h>
#include <unistr.h>

#include "clients/common/choice.h"
#include "clients/common/field.h"
#include "common/settings/ini.h"
#include "common/text/printable.h"
#include "common/text/similar.h"
#include "common/value/number.h"

#define SEPARATORS ",+*"
#define MOST_COUNT 1000

static int refuse(const char *text, const char *reason, struct error *error)
{
	char shown[64];

	return error_set(error, "'%s' %s", printable_copy(shown, sizeof(shown), text), reason);
}

static int take_name(struct ini_line *line, const char **name, struct error *error)
{
	char *word = ini_item(line, INI_TEXT, SEPARATORS, error);

	if (!word)
		return -1;
	/* A name cannot hold a tab, so there a comment is certain. */
	if (strstr(word, "\t#")) {
		*strstr(word, "\t#") = '\0';
		line->separator = '\0';
	}
	word = printable_trim(word);
	if (!word[0])
		return error_set(error,
				 "a name is missing; put quotes around one that has , + or *");
	return field_name(name, word, error);
}

/* NAME [+ NAME] [* WIDTH] */
static int take_tile(struct ini_line *line, struct layout_tile *tile, struct error *error)
{
	int64_t width = 1;
	char *word;

	if (take_name(line, &tile->name, error) < 0 ||
	    (line->separator == '+' && take_name(line, &tile->second, error) < 0))
		return -1;
	if (line->separator == '+')
		return error_set(error, "a graph holds at most two readings");
	if (line->separator == '*') {
		word = ini_item(line, INI_TEXT, SEPARATORS, error);
		if (word && strchr(word, '#')) {
			word = printable_trim(strsep(&word, "#"));
			line->separator = '\0';
		}
		if (!word || number_parse_integer(word, 1, LAYOUT_MAX_WIDTH, &width, error) < 0)
			return error_context(error, "the width");
		if (line->separator && line->separator != ',')
			return error_set(error, "the width comes last, as in: In + Out * 2");
	}
	tile->width = (int)width;
	return 0;
}

static int read_row(struct layout *layout, struct layout_screen *screen, struct ini_line *line,
		    enum layout_row row, struct error *error)
{
	for (bool first = true; first || line->separator; first = false) {
		struct layout_tile tile = { .starts_row = first, .row = row }, *tiles;

		if (take_tile(line, &tile, error) < 0)
			return -1;
		tiles = reallocarray(layout->tiles, layout->tile_count + 1, sizeof(tile));
		if (!tiles)
			return error_set(error, "out of memory");
		layout->tiles = tiles;
		tiles[layout->tile_count++] = tile;
		screen->tile_count++;
	}
	return 0;
}

static int read_no_labels(struct layout *layout, struct layout_screen *screen,
			  struct ini_line *line, struct error *error)
{
	do {
		const char *name, **names;

		if (take_name(line, &name, error) < 0)
			return -1;
		if (line->separator && line->separator != ',')
			return error_set(error, "put commas between the names");
		names = reallocarray(layout->no_labels, layout->no_label_count + 1, sizeof(name));
		if (!names)
			return error_set(error, "out of memory");
		layout->no_labels = names;
		names[layout->no_label_count++] = name;
		screen->no_label_count++;
	} while (line->separator);
	return 0;
}

static int read_count(void *field, const char *text, struct error *error)
{
	int64_t count;

	if (number_parse_integer(text, 1, MOST_COUNT, &count, error) < 0)
		return -1;
	*(int *)field = (int)count;
	return 0;
}

static int read_switch(void *field, const char *text, struct error *error)
{
	int on = ini_switch(text);

	*(bool *)field = on > 0;
	return on < 0 ? refuse(text, "is neither yes nor no", error) : 0;
}

static int read_title(void *field, const char *text, struct error *error)
{
	return text[0] ? field_name(field, text, error) : 0;
}

static int read_clock(void *field, const char *text, struct error *error)
{
	static const struct choice choices[] = {
		{ "no", LAYOUT_CLOCK_NONE },
		{ "yes", LAYOUT_CLOCK_24_HOUR },
		{ "24-hour", LAYOUT_CLOCK_24_HOUR },
		{ "12-hour", LAYOUT_CLOCK_12_HOUR },
		{ 0 },
	};
	int on = ini_switch(text);

	return choice_parse(choices, 0, 0, on < 0 ? text : choices[on].name, field, error);
}

static const struct {
	const char *key;
	enum ini_kind kind;
	field_reader *read;
	size_t offset;
} settings[] = {
	{ "title", INI_TEXT, read_title, offsetof(struct layout_screen, title) },
	{ "clock", INI_WORD, read_clock, offsetof(struct layout_screen, clock) },
	{ "seconds", INI_WORD, read_switch, offsetof(struct layout_screen, has_seconds) },
	{ "per_page", INI_WORD, read_count, offsetof(struct layout_screen, per_page) },
	{ "pages", INI_WORD, read_count, offsetof(struct layout_screen, most_pages) },
	{ "priority", INI_WORD, field_priority, offsetof(struct layout_screen, priority) },
	{ "dwell", INI_WORD, field_duration, offsetof(struct layout_screen, dwell_ms) },
};

static const char *const row_keys[] = {
	[LAYOUT_ROW_USUAL] = "row",
	[LAYOUT_ROW_SLIM] = "slim",
	[LAYOUT_ROW_LARGE] = "large",
};

static int read_setting(struct layout *layout, struct ini_line *line, struct error *error)
{
	struct layout_screen *screen = &layout->screens[layout->screen_count - 1];

	for (size_t row = 0; row < ARRAY_SIZE(row_keys); row++)
		if (ini_has_key(line, row_keys[row]))
			return read_row(layout, screen, line, row, error) < 0
				       ? error_context(error, "%s", row_keys[row])
				       : 0;
	if (ini_has_key(line, "no_label"))
		return read_no_labels(layout, screen, line, error) < 0
			       ? error_context(error, "no_label")
			       : 0;
	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		const char *text;

		if (!ini_has_key(line, settings[i].key))
			continue;
		text = ini_value(line, settings[i].kind, error);
		if (!text || settings[i].read((char *)screen + settings[i].offset, text, error) < 0)
			return error_context(error, "%s", line->key);
		return 0;
	}
	return refuse(line->key,
		      "is not a setting; use title, clock, seconds, row, slim, large, no_label, "
		      "per_page, pages, dwell or priority",
		      error);
}

static int read_screen(struct layout *layout, const char *name, struct error *error)
{
	struct layout_screen screen = { .title = "", .priority = -1 }, *screens;

	if (!name[0])
		return error_set(error, "a screen needs a name, such as [home]");
	if (field_name(&screen.name, name, error) < 0)
		return -1;
	for (size_t i = 0; i < layout->screen_count; i++)
		if (layout_same_name(layout->screens[i].name, screen.name))
			return refuse(screen.name, "is described twice", error);
	screens = reallocarray(layout->screens, layout->screen_count + 1, sizeof(screen));
	if (!screens)
		return error_set(error, "out of memory");
	screen.first_tile = layout->tile_count;
	screen.first_no_label = layout->no_label_count;
	layout->screens = screens;
	screens[layout->screen_count++] = screen;
	return 0;
}

static int take_line(void *data, struct ini_line *line, struct error *error)
{
	struct layout *layout = data;

	if (!line->key)
		return read_screen(layout, line->section, error);
	if (layout->screen_count == 0)
		return refuse(line->key,
			      "belongs to no screen; put a line such as [tiles] above it", error);
	return read_setting(layout, line, error);
}

/* Takes over `fresh`, which was read with that result. */
static int replace(struct layout *layout, struct layout *fresh, int result)
{
	layout_finish(result < 0 ? fresh : layout);
	if (result == 0)
		*layout = *fresh;
	return result;
}

int layout_parse(struct layout *layout, const void *data, size_t size, struct error *error)
{
	struct layout fresh = { 0 };
	struct ini_file file = { .take = take_line, .data = &fresh };

	return replace(layout, &fresh, ini_parse(&file, data, size, &fresh.text, error));
}

int layout_load(struct layout *layout, const char *path, bool optional, struct error *error)
{
	struct layout fresh = { 0 };
	struct ini_file file = { path, optional, .take = take_line, .data = &fresh };

	return replace(layout, &fresh, ini_load(&file, &fresh.text, error));
}

void layout_finish(struct layout *layout)
{
	free(layout->screens);
	free(layout->tiles);
	free(layout->no_labels);
	buffer_finish(&layout->text);
	*layout = (struct layout){ 0 };
}

bool layout_same_name(const char *a, const char *b)
{
	int order = strcmp(a, b);

	if (order != 0 && u8_mbsnlen((const uint8_t *)a, strlen(a)) < strlen(a))
		u8_normcmp((const uint8_t *)a, strlen(a), (const uint8_t *)b, strlen(b),
			   UNINORM_NFD, &order);
	return order == 0;
}

const char *layout_bare_name(char out[TRIPLANE_MAX_NAME + 1], const char *written)
{
	snprintf(out, TRIPLANE_MAX_NAME + 1, "%s", written);
	for (char *at = out; *at; at++) {
		if (at[0] == ' ' && at[1] && strchr("#;", at[1]) &&
		    !isdigit((unsigned char)at[2])) {
			*at = '\0';
			printable_trim(out);
			break;
		}
	}
	return out;
}

enum layout_match layout_match(const char *written, const char *name)
{
	char bare[TRIPLANE_MAX_NAME + 1];

	if (layout_same_name(written, name))
		return LAYOUT_MATCH_WHOLE;
	if (layout_same_name(layout_bare_name(bare, written), name))
		return LAYOUT_MATCH_BEFORE_COMMENT;
	if (similar_but_for_case(written, name) || similar_but_for_case(bare, name))
		return LAYOUT_MATCH_OTHER_CASE;
	return LAYOUT_MATCH_NONE;
}
