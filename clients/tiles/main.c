/* triplane-tiles: lays out the daemon's readings as tiles, on screens that take turns. */
#include <errno.h>
#include <string.h>

#include "clients/common/loop.h"
#include "clients/common/program.h"
#include "clients/common/watch.h"
#include "clients/tiles/display.h"

#define USUAL_LAYOUT SYSCONFDIR "/triplane/tiles.layout"

struct tiles {
	const char *server, *layout_path;
	bool lists_icons;
	struct display display;
};

static const char *layout_path(const struct tiles *tiles)
{
	return tiles->layout_path ? tiles->layout_path : USUAL_LAYOUT;
}

static int load_layout(struct tiles *tiles, struct error *error)
{
	return display_load_layout(&tiles->display, layout_path(tiles), !tiles->layout_path, error);
}

static void reload_layout(void *data)
{
	struct tiles *tiles = data;
	struct error error;

	if (load_layout(tiles, &error) < 0)
		log_warning(tiles->display.log, "%s; the last good layout stays", error.text);
	else
		log_info(tiles->display.log, "reloaded %s", layout_path(tiles));
}

static int show(struct tiles *tiles, struct error *error)
{
	struct watch watch = { layout_path(tiles), reload_layout, tiles,
			       .log = tiles->display.log };
	struct link *link = NULL;
	struct loop loop;
	int result = -1;

	if (loop_init(&loop, error) < 0)
		return -1;
	watch_start(&watch, &loop.uv);
	if (load_layout(tiles, error) == 0)
		link = link_create(tiles->server, "triplane-tiles", &display_handler,
				   &tiles->display, tiles->display.log, error);
	if (link)
		result = loop_run(&loop, link, display_update, &tiles->display, error);
	loop_finish(&loop);
	link_destroy(link);
	watch_finish(&watch);
	return result;
}

static int list_icons(struct icons *icons, struct error *error)
{
	if (icons_load(icons, error) < 0)
		return -1;
	icons_print(icons, stdout);
	if (fflush(stdout) != 0 && errno != EPIPE)
		return error_set(error, "cannot write to standard output: %s", strerror(errno));
	return 0;
}

static int run(void *data, struct log *log, struct error *error)
{
	struct tiles *tiles = data;
	int result;

	tiles->display.log = log;
	result = tiles->lists_icons ? list_icons(&tiles->display.icons, error) : show(tiles, error);
	display_finish(&tiles->display);
	return result;
}

#define FIELD(name) offsetof(struct tiles, name)

static const struct program_option options[] = {
	PROGRAM_SERVER_OPTION(FIELD(server)),
	{ "layout", "FILE", field_string, FIELD(layout_path),
	  .help = "titles, clocks and rows (default: " USUAL_LAYOUT ")" },
	{ "dwell", "SECONDS", field_duration, FIELD(display.dwell_ms),
	  .help = "how long each page stays (default: as the daemon is set)" },
	{ "priority", "N|NAME", field_priority, FIELD(display.priority),
	  .help = "of its screens, such as background (default: normal)" },
	{ "at", "X,Y|ANCHOR", field_position, FIELD(display.geometry),
	  .help = "where the pages go" },
	{ "size", "WxH", field_size, FIELD(display.geometry),
	  .help = "how much of the panel they take (default: all that is left)" },
	{ "move-every", "SECONDS", field_duration, FIELD(display.move_ms),
	  .help = "how often the pages move by a pixel on an OLED (default: 10m)" },
	{ "icons", NULL, field_true, FIELD(lists_icons), .help = "list the names of the icons" },
	{ 0 },
};

int main(int argc, char **argv)
{
	static const struct program program = {
		.name = "triplane-tiles",
		.summary = "Show the readings that \"triplane put\" sends, as tiles.",
		.table = options,
		.run = run,
	};
	struct tiles tiles = { .display.priority = TRIPLANE_PRIORITY_NORMAL };

	return program_main(&program, &tiles, argc, argv);
}
