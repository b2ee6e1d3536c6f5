#include "clients/lcdproc/options.h"

#include <getopt.h>
#include <stdio.h>
#include <string.h>
#include <triplane.h>

#include "clients/lcdproc/page.h"
#include "common/number.h"
#include "common/printable.h"

#define DEFAULT_LISTEN "127.0.0.1:13666"

static const char usage[] =
	"Usage: triplane-lcdproc [OPTION]...\n"
	"Take the place of LCDd, so that LCDproc clients draw on the panel.\n"
	"\n"
	"  --server PATH|HOST:PORT  the daemon (default: $TRIPLANE_SERVER, or its usual socket)\n"
	"  --listen HOST:PORT       for clients (default: " DEFAULT_LISTEN
	"; port 0: any free one)\n"
	"  --font NAME[:SIZE]       (default: the largest that fits the grid, or else 20x4)\n"
	"  --grid COLUMNSxROWS      the size that clients are told (default: as many as fit)\n"
	"  --at X,Y  --size WxH     show the screens in this rectangle, beside other programs\n"
	"  --screen NAME            the rectangle's screen (default: every screen)\n"
	"  --z N                    higher is on top (default: 0)\n"
	"  --no-backlight           ignore what clients ask of the backlight\n"
	"  --help, --version\n";

static const struct option long_options[] = {
	{ "server", required_argument, NULL, 's' }, { "listen", required_argument, NULL, 'l' },
	{ "font", required_argument, NULL, 'f' },   { "grid", required_argument, NULL, 'g' },
	{ "at", required_argument, NULL, 'a' },	    { "size", required_argument, NULL, 'S' },
	{ "screen", required_argument, NULL, 'c' }, { "z", required_argument, NULL, 'z' },
	{ "no-backlight", no_argument, NULL, 'b' }, { "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },	    { 0 },
};

static int parse_grid(struct options *options, const char *text, struct error *error)
{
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

static int take_option(struct options *options, int option, const char *text, struct error *error)
{
	int64_t z;

	options->boxed |= option == 'a' || option == 'S' || option == 'c';
	switch (option) {
	case 'l':
		return address_parse(text, &options->listen, error);
	case 'g':
		return parse_grid(options, text, error);
	case 'a':
		return geometry_parse_position(&options->geometry, text, error);
	case 'S':
		return geometry_parse_size(&options->geometry, text, error);
	case 'z':
		if (number_parse_integer(text, INT32_MIN, INT32_MAX, &z, error) < 0)
			return -1;
		options->z = z;
		break;
	case 's':
		options->server = text;
		break;
	case 'f':
		options->font = text;
		break;
	case 'c':
		if (!*text || strlen(text) > TRIPLANE_MAX_NAME ||
		    !printable_check(text, strlen(text)))
			return error_set(error, "give a name of 1 to %d bytes of printable UTF-8",
					 TRIPLANE_MAX_NAME);
		options->screen = text;
		break;
	default:
		options->backlight = false;
	}
	return 0;
}

int options_parse(struct options *options, int argc, char **argv, struct error *error)
{
	int option, index;

	*options = (struct options){ .backlight = true };
	if (address_parse(DEFAULT_LISTEN, &options->listen, error) < 0)
		return -1;
	while ((option = getopt_long(argc, argv, "h", long_options, &index)) != -1) {
		if (option == 'h' || option == 'V') {
			fputs(option == 'h' ? usage : "triplane-lcdproc " PACKAGE_VERSION "\n",
			      stdout);
			return 0;
		}
		if (option == '?')
			return error_set(error, "see triplane-lcdproc --help");
		if (take_option(options, option, optarg, error) < 0)
			return error_context(error, "--%s", long_options[index].name);
	}
	if (optind < argc)
		return error_set(error, "unexpected '%s'; see triplane-lcdproc --help",
				 argv[optind]);
	return 1;
}
