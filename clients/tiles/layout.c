#include "clients/tiles/layout.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <uninorm.h>
#include <unistd.h>
#include <unistr.h>

#include "clients/common/choice.h"
#include "clients/common/field.h"
#include "common/text/decode.h"
#include "common/text/printable.h"
#include "common/value/number.h"

#define SEPARATORS ",+*"

static int refuse(const char *text, const char *reason, struct error *error)
{
	char shown[64];

	return error_set(error, "'%s' %s", printable_copy(shown, sizeof(shown), text), reason);
}

/* Cuts off the next name or width. `separator` becomes what follows it, or NUL at the end. */
static char *take_word(char **text, char *separator, struct error *error)
{
	char *word = printable_skip_spaces(*text), *end = word + strcspn(word, SEPARATORS);

	if (word[0] == '"') {
		end = strchr(++word, '"');
		if (!end) {
			refuse(word - 1, "has no closing quote", error);
			return NULL;
		}
		*end = '\0';
		end = printable_skip_spaces(end + 1);
		if (!strchr(SEPARATORS, *end)) {
			refuse(end, "follows a name; put a comma between two tiles", error);
			return NULL;
		}
	}
	*separator = *end;
	*text = end + (*end != '\0');
	*end = '\0';
	return printable_trim(word);
}

static int take_name(char **text, const char **name, char *separator, struct error *error)
{
	char *word = take_word(text, separator, error);

	if (!word)
		return -1;
	if (!word[0])
		return error_set(error,
				 "a name is missing; put quotes around one that has , + or *");
	return field_name(name, word, error);
}

/* NAME [+ NAME] [* WIDTH] */
static int take_tile(char **text, struct layout_tile *tile, char *separator, struct error *error)
{
	int64_t width = 1;
	char *word;

	if (take_name(text, &tile->name, separator, error) < 0 ||
	    (*separator == '+' && take_name(text, &tile->second, separator, error) < 0))
		return -1;
	if (*separator == '+')
		return error_set(error, "a graph holds at most two readings");
	if (*separator == '*') {
		word = take_word(text, separator, error);
		if (!word || number_parse_integer(word, 1, LAYOUT_MAX_WIDTH, &width, error) < 0)
			return error_context(error, "the width");
		if (*separator && *separator != ',')
			return error_set(error, "the width comes last, as in: In + Out * 2");
	}
	tile->width = (int)width;
	return 0;
}

static int read_row(struct layout *layout, struct layout_screen *screen, char *text,
		    struct error *error)
{
	char separator = ',';

	for (bool first = true; separator; first = false) {
		struct layout_tile tile = { .starts_row = first }, *tiles;

		if (take_tile(&text, &tile, &separator, error) < 0)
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

static int read_title(struct layout_screen *screen, char *text, struct error *error)
{
	size_t size = strlen(text);

	if (size >= 2 && text[0] == '"' && strchr(text + 1, '"') == text + size - 1) {
		text[size - 1] = '\0';
		text++;
	}
	return text[0] ? field_name(&screen->title, text, error) : 0;
}

static int read_clock(struct layout_screen *screen, const char *text, struct error *error)
{
	static const struct choice choices[] = {
		{ "no", LAYOUT_CLOCK_NONE },
		{ "yes", LAYOUT_CLOCK_24_HOUR },
		{ "24-hour", LAYOUT_CLOCK_24_HOUR },
		{ "12-hour", LAYOUT_CLOCK_12_HOUR },
		{ 0 },
	};
	int clock;

	if (choice_parse(choices, 0, 0, text, &clock, error) < 0)
		return -1;
	screen->clock = clock;
	return 0;
}

static int read_setting(struct layout *layout, const char *key, char *value, struct error *error)
{
	struct layout_screen *screen = &layout->screens[layout->screen_count - 1];
	int result;

	if (strcasecmp(key, "row") == 0)
		result = read_row(layout, screen, value, error);
	else if (strcasecmp(key, "title") == 0)
		result = read_title(screen, value, error);
	else if (strcasecmp(key, "clock") == 0)
		result = read_clock(screen, value, error);
	else if (strcasecmp(key, "priority") == 0)
		result = field_priority(&screen->priority, value, error);
	else if (strcasecmp(key, "dwell") == 0)
		result = field_duration(&screen->dwell_ms, value, error);
	else
		return refuse(key, "is not a setting; use title, clock, row, dwell or priority",
			      error);
	return result < 0 ? error_context(error, "%s", key) : 0;
}

static int read_screen(struct layout *layout, char *line, struct error *error)
{
	struct layout_screen screen = { .title = "", .priority = -1 }, *screens;
	char *end = line + strlen(line) - 1;

	if (*end != ']')
		return refuse(line, "does not end with ]", error);
	*end = '\0';
	line = printable_trim(line + 1);
	if (!line[0])
		return error_set(error, "a screen needs a name, such as [home]");
	if (field_name(&screen.name, line, error) < 0)
		return -1;
	if (layout_find(layout, screen.name))
		return refuse(screen.name, "is described twice", error);
	screens = reallocarray(layout->screens, layout->screen_count + 1, sizeof(screen));
	if (!screens)
		return error_set(error, "out of memory");
	screen.first_tile = layout->tile_count;
	layout->screens = screens;
	screens[layout->screen_count++] = screen;
	return 0;
}

/* A # or ; that stands alone starts a comment, unless it is within quotes. */
static void cut_comment(char *line)
{
	bool quoted = false;

	for (char *at = line; *at; at++) {
		quoted ^= *at == '"';
		if (!quoted && strchr(" \t", at[0]) && at[1] && strchr("#;", at[1]) &&
		    strchr(" \t", at[2])) {
			*at = '\0';
			return;
		}
	}
}

static int read_line(struct layout *layout, char *line, struct error *error)
{
	char *equals;

	cut_comment(line);
	line = printable_trim(line);
	equals = strchr(line, '=');
	if (!line[0] || line[0] == '#' || line[0] == ';')
		return 0;
	if (line[0] == '[')
		return read_screen(layout, line, error);
	if (!equals)
		return refuse(line, "is neither [SCREEN] nor SETTING = VALUE", error);
	if (layout->screen_count == 0)
		return refuse(line, "belongs to no screen; put a line such as [tiles] above it",
			      error);
	*equals = '\0';
	return read_setting(layout, printable_trim(line), printable_trim(equals + 1), error);
}

/* Takes over `fresh`, whose text was decoded with that result. */
static int replace(struct layout *layout, struct layout *fresh, int result, struct error *error)
{
	char *rest = (char *)fresh->text.data;

	if (result == DECODE_INVALID) {
		struct error cause = *error;

		error_format(error, 0, "%.400s; save the file as UTF-8", cause.text);
	}
	for (int number = 1; rest && result == 0; number++)
		if (read_line(fresh, strsep(&rest, "\n"), error) < 0)
			result = error_context(error, "line %d", number);
	layout_finish(result < 0 ? fresh : layout);
	if (result < 0)
		return -1;
	*layout = *fresh;
	return 0;
}

int layout_parse(struct layout *layout, const void *data, size_t size, struct error *error)
{
	struct layout fresh = { 0 };

	return replace(layout, &fresh, decode_text(data, size, NULL, &fresh.text, error), error);
}

int layout_load(struct layout *layout, const char *path, bool optional, struct error *error)
{
	struct layout fresh = { 0 };
	int fd = open(path, O_RDONLY | O_CLOEXEC), result = 0;

	if (fd < 0 && !(optional && errno == ENOENT))
		return error_set(error, "cannot open %s: %s", path, strerror(errno));
	if (fd >= 0) {
		result = decode_fd(fd, LAYOUT_MAX_BYTES, NULL, &fresh.text, error);
		close(fd);
	}
	return replace(layout, &fresh, result, error) < 0 ? error_context(error, "%s", path) : 0;
}

void layout_finish(struct layout *layout)
{
	free(layout->screens);
	free(layout->tiles);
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

const struct layout_screen *layout_find(const struct layout *layout, const char *name)
{
	for (size_t i = 0; i < layout->screen_count; i++)
		if (layout_same_name(layout->screens[i].name, name))
			return &layout->screens[i];
	return NULL;
}
