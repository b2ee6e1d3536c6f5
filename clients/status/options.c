#include "clients/status/options.h"

#include <getopt.h>
#include <string.h>

#include "common/number.h"

#define DEFAULT_INTERVAL_MS 2000
#define SHORTEST_INTERVAL_MS 100

static const char usage[] =
	"Usage: triplane-status [OPTION]...\n"
	"Show this machine's name, addresses, clock and load on screens that take turns.\n"
	"\n"
	"  --server PATH|HOST:PORT  the daemon (default: $TRIPLANE_SERVER, or its usual socket)\n"
	"  --pages LIST             some of overview,system,network,disk (default: all)\n"
	"  --dwell SECONDS          how long each page stays (default: as the daemon is set)\n"
	"  --priority N             of its screens, from 0 to 255 (default: 128)\n"
	"  --interval SECONDS       between readings (default: 2)\n"
	"  --at X,Y  --size WxH     use only part of the panel\n"
	"  --disk PATH              a file system to show; up to 4 (default: /)\n"
	"  --interface NAME         show only this network interface\n"
	"  --sensor NAME            a thermal zone or hwmon device (default: the processor's)\n"
	"  --fahrenheit  --12-hour\n"
	"  --root DIR               read DIR/proc and DIR/sys, as in a container\n"
	"  --help  --version\n";

static const struct option long_options[] = {
	{ "server", required_argument, NULL, 's' },    { "pages", required_argument, NULL, 'p' },
	{ "dwell", required_argument, NULL, 'w' },     { "priority", required_argument, NULL, 'P' },
	{ "interval", required_argument, NULL, 'n' },  { "at", required_argument, NULL, 'a' },
	{ "size", required_argument, NULL, 'z' },      { "disk", required_argument, NULL, 'd' },
	{ "interface", required_argument, NULL, 'i' }, { "sensor", required_argument, NULL, 't' },
	{ "fahrenheit", no_argument, NULL, 'F' },      { "12-hour", no_argument, NULL, '2' },
	{ "root", required_argument, NULL, 'r' },      { "help", no_argument, NULL, 'h' },
	{ "version", no_argument, NULL, 'V' },	       { 0 },
};

static int add_page(struct display *display, const char *name, size_t length, struct error *error)
{
	for (const struct page *page = pages; page < pages + PAGE_COUNT; page++) {
		if (strlen(page->name) != length || strncmp(page->name, name, length) != 0)
			continue;
		for (size_t i = 0; i < display->page_count; i++)
			if (display->pages[i] == page)
				return error_set(error, "'%s' is named twice", page->name);
		display->pages[display->page_count++] = page;
		return 0;
	}
	return error_set(error,
			 "there is no page '%.*s'; choose from overview, system, network and disk",
			 (int)length, name);
}

static int parse_pages(struct display *display, const char *list, struct error *error)
{
	display->page_count = 0;
	do {
		size_t length = strcspn(list, ", ");

		if (add_page(display, list, length, error) < 0)
			return -1;
		list += length + strspn(list + length, ", ");
	} while (*list);
	return 0;
}

static int parse_priority(int *priority, const char *text, struct error *error)
{
	int64_t number;

	if (number_parse_integer(text, 0, 255, &number, error) < 0)
		return -1;
	*priority = number;
	return 0;
}

static int parse_interval(uint32_t *interval_ms, const char *text, struct error *error)
{
	if (number_parse_duration(text, interval_ms, error) < 0)
		return -1;
	if (*interval_ms < SHORTEST_INTERVAL_MS)
		return error_set(error, "it must be at least %d ms", SHORTEST_INTERVAL_MS);
	return 0;
}

static int add_disk(struct machine *machine, const char *path, struct error *error)
{
	if (machine->disk_count == MACHINE_MAX_DISKS)
		return error_set(error, "at most %d can be shown", MACHINE_MAX_DISKS);
	machine->disks[machine->disk_count++] = path;
	return 0;
}

static int apply(struct options *options, int option, const char *value, struct error *error)
{
	switch (option) {
	case 'p':
		return parse_pages(&options->display, value, error);
	case 'w':
		return number_parse_duration(value, &options->display.dwell_ms, error);
	case 'P':
		return parse_priority(&options->display.priority, value, error);
	case 'n':
		return parse_interval(&options->interval_ms, value, error);
	case 'a':
		return geometry_parse_position(&options->display.geometry, value, error);
	case 'z':
		return geometry_parse_size(&options->display.geometry, value, error);
	case 'd':
		return add_disk(&options->machine, value, error);
	case 's':
		options->server = value;
		break;
	case 'i':
		options->machine.interface = value;
		break;
	case 't':
		options->machine.sensor_name = value;
		break;
	case 'F':
		options->machine.fahrenheit = true;
		break;
	case '2':
		options->display.twelve_hour = true;
		break;
	case 'r':
		options->root = value;
		break;
	}
	return 0;
}

int options_parse(struct options *options, int argc, char **argv, struct error *error)
{
	*options = (struct options){
		.root = "/",
		.interval_ms = DEFAULT_INTERVAL_MS,
		.display = { .priority = TRIPLANE_PRIORITY_NORMAL, .machine = &options->machine },
	};
	for (size_t i = 0; i < PAGE_COUNT; i++)
		options->display.pages[options->display.page_count++] = &pages[i];

	for (int option, index;
	     (option = getopt_long(argc, argv, "h", long_options, &index)) != -1;) {
		if (option == 'h' || option == 'V') {
			fputs(option == 'h' ? usage : "triplane-status " PACKAGE_VERSION "\n",
			      stdout);
			return 0;
		}
		if (option == '?')
			return error_set(error, "see triplane-status --help");
		if (apply(options, option, optarg, error) < 0)
			return error_context(error, "--%s", long_options[index].name);
	}
	if (optind < argc)
		return error_set(error, "unexpected '%s'; see triplane-status --help",
				 argv[optind]);
	if (options->machine.disk_count == 0)
		add_disk(&options->machine, options->root, error);
	return 1;
}
