/* triplane-tiles: lays out the daemon's readings as tiles, on screens that take turns. */
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "clients/common/loop.h"
#include "clients/common/program.h"
#include "clients/tiles/display.h"

#define USUAL_LAYOUT SYSCONFDIR "/triplane/tiles.layout"

struct tiles {
	const char *server, *layout_path;
	bool lists_icons;
	struct display display;

	/* Watches the layout's folder, since editors replace a file. */
	int watch_fd;
	uv_poll_t watch;
	uv_signal_t hangup;
};

static const char *layout_path(const struct tiles *tiles)
{
	return tiles->layout_path ? tiles->layout_path : USUAL_LAYOUT;
}

static int load_layout(struct tiles *tiles, struct error *error)
{
	return display_load_layout(&tiles->display, layout_path(tiles), !tiles->layout_path, error);
}

static void reload_layout(struct tiles *tiles)
{
	struct error error;

	if (load_layout(tiles, &error) < 0)
		log_warning(tiles->display.log, "%s; the last good layout stays", error.text);
	else
		log_info(tiles->display.log, "reloaded %s", layout_path(tiles));
}

static void on_hangup(uv_signal_t *signal, int number)
{
	(void)number;
	reload_layout(signal->data);
}

static void on_folder_changed(uv_poll_t *poll, int status, int events)
{
	struct tiles *tiles = poll->data;
	const char *slash = strrchr(layout_path(tiles), '/');
	const char *name = slash ? slash + 1 : layout_path(tiles);
	_Alignas(struct inotify_event) char buffer[4096];
	ssize_t size = read(tiles->watch_fd, buffer, sizeof(buffer));
	const struct inotify_event *event;
	bool changed = false;

	(void)status, (void)events;
	for (ssize_t at = 0; at < size; at += (ssize_t)(sizeof(*event) + event->len)) {
		event = (const struct inotify_event *)(const void *)(buffer + at);
		changed |= event->len && strcmp(event->name, name) == 0;
	}
	if (changed)
		reload_layout(tiles);
}

/* Not uv_fs_event, which also tells of a file that is half written. */
static void watch_layout(struct tiles *tiles, uv_loop_t *uv)
{
	char folder[PATH_MAX];

	tiles->hangup.data = tiles->watch.data = tiles;
	if (uv_signal_init(uv, &tiles->hangup) == 0)
		uv_signal_start(&tiles->hangup, on_hangup, SIGHUP);
	snprintf(folder, sizeof(folder), "%s", layout_path(tiles));
	tiles->watch_fd = inotify_init1(IN_CLOEXEC | IN_NONBLOCK);
	if (tiles->watch_fd >= 0 &&
	    inotify_add_watch(tiles->watch_fd, dirname(folder),
			      IN_CLOSE_WRITE | IN_MOVED_TO | IN_DELETE) >= 0 &&
	    uv_poll_init(uv, &tiles->watch, tiles->watch_fd) == 0)
		uv_poll_start(&tiles->watch, UV_READABLE, on_folder_changed);
	else if (errno != ENOENT)
		log_warning(tiles->display.log,
			    "cannot watch %s: %s; send SIGHUP after changing it",
			    layout_path(tiles), strerror(errno));
}

static int show(struct tiles *tiles, struct error *error)
{
	struct link *link = NULL;
	struct loop loop;
	int result = -1;

	if (loop_init(&loop, error) < 0)
		return -1;
	watch_layout(tiles, &loop.uv);
	if (load_layout(tiles, error) == 0)
		link = link_create(tiles->server, "triplane-tiles", &display_handler,
				   &tiles->display, tiles->display.log, error);
	if (link)
		result = loop_run(&loop, link, display_update, &tiles->display, error);
	loop_finish(&loop);
	link_destroy(link);
	if (tiles->watch_fd >= 0)
		close(tiles->watch_fd);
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
