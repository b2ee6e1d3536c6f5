#include "clients/lcdproc/options.h"

#include <stdio.h>
#include <string.h>

#include "clients/lcdproc/cells.h"
#include "common/value/number.h"

static int read_grid(void *field, const char *text, struct error *error)
{
	struct options *options = field;
	size_t length = strcspn(text, "xX");
	int64_t columns, rows;
	char first[16];

	snprintf(first, sizeof(first), "%.*s", (int)length, text);
	if (!text[length] || number_parse_integer(first, 1, GRID_MAX, &columns, error) < 0 ||
	    number_parse_integer(text + length + 1, 1, GRID_MAX, &rows, error) < 0)
		return error_set(error, "'%s' is not a size such as 20x4, of at most %d each way",
				 text, GRID_MAX);
	options->columns = columns;
	options->rows = rows;
	return 0;
}

/* Even the top left corner is a rectangle, which the geometry alone would not show. */
static int read_position(void *field, const char *text, struct error *error)
{
	struct options *options = field;

	options->boxed = true;
	return geometry_parse_position(&options->geometry, text, error);
}

static int read_size(void *field, const char *text, struct error *error)
{
	struct options *options = field;

	options->boxed = true;
	return geometry_parse_size(&options->geometry, text, error);
}

static int read_screen(void *field, const char *text, struct error *error)
{
	struct options *options = field;

	options->boxed = true;
	return field_name(&options->screen, text, error);
}

#define FIELD(name) offsetof(struct options, name)

const struct program_option options_table[] = {
	PROGRAM_SERVER_OPTION(FIELD(server)),
	{ "listen", "HOST:PORT", field_address, FIELD(listen),
	  .help = "for clients (default: 127.0.0.1:13666; port 0: any free one)" },
	{ "font", "NAME[:SIZE]", field_name, FIELD(font),
	  .help = "(default: the largest that fits the grid, or else 20x4)" },
	{ "grid", "COLUMNSxROWS", read_grid, 0,
	  .help = "the size that clients are told (default: as many as fit)" },
	{ "at", "X,Y|ANCHOR", read_position, 0,
	  .help = "show the screens in a rectangle here, beside other programs" },
	{ "size", "WxH", read_size, 0, .help = "the size of that rectangle" },
	{ "screen", "NAME", read_screen, 0,
	  .help = "the rectangle's screen (default: every screen)" },
	{ "z", "N", field_z, FIELD(z), .help = "higher is on top (default: 0)" },
	{ "no-backlight", NULL, field_false, FIELD(backlight),
	  .help = "ignore what clients ask of the backlight" },
	{ 0 },
};

const struct options options_default = { .listen = { "127.0.0.1", 13666 }, .backlight = true };
