#include "clients/status/options.h"

#include <string.h>

#define DEFAULT_INTERVAL_MS 2000
#define SHORTEST_INTERVAL_MS 100

static int add_page(struct status_screens *screens, const char *name, size_t length,
		    struct error *error)
{
	for (size_t id = 0; id < STATUS_SCREEN_COUNT; id++) {
		const char *known = status_screen_names[id];

		if (strlen(known) != length || strncmp(known, name, length) != 0)
			continue;
		for (size_t i = 0; i < screens->chosen_count; i++)
			if (screens->chosen[i] == id)
				return error_set(error, "'%s' is named twice", known);
		screens->chosen[screens->chosen_count++] = id;
		return 0;
	}
	return error_set(error,
			 "there is no page '%.*s'; choose from overview, system, network and disk",
			 (int)length, name);
}

static int read_pages(void *field, const char *list, struct error *error)
{
	struct status_screens *screens = field;

	screens->chosen_count = 0;
	do {
		size_t length = strcspn(list, ", ");

		if (add_page(screens, list, length, error) < 0)
			return -1;
		list += length + strspn(list + length, ", ");
	} while (*list);
	return 0;
}

static int read_interval(void *field, const char *text, struct error *error)
{
	if (field_duration(field, text, error) < 0)
		return -1;
	if (*(uint32_t *)field < SHORTEST_INTERVAL_MS)
		return error_set(error, "it must be at least %d ms", SHORTEST_INTERVAL_MS);
	return 0;
}

static int read_disk(void *field, const char *path, struct error *error)
{
	struct machine *machine = field;

	if (machine->disk_count == MACHINE_MAX_DISKS)
		return error_set(error, "at most %d can be shown", MACHINE_MAX_DISKS);
	machine->disks[machine->disk_count++] = path;
	return 0;
}

#define FIELD(name) offsetof(struct status, name)

const struct program_option status_options_table[] = {
	PROGRAM_SERVER_OPTION(FIELD(server)),
	{ "pages", "LIST", read_pages, FIELD(screens),
	  .help = "some of overview,system,network,disk (default: all)" },
	{ "dwell", "SECONDS", field_duration, FIELD(screens.display.dwell_ms),
	  .help = "how long each page stays (default: as the daemon is set)" },
	{ "priority", "N|NAME", field_priority, FIELD(screens.display.priority),
	  .help = "of its screens, such as background (default: normal)" },
	{ "interval", "SECONDS", read_interval, FIELD(machine.interval_ms),
	  .help = "between measurements (default: 2)" },
	{ "at", "X,Y|ANCHOR", field_position, FIELD(screens.display.geometry),
	  .help = "where the pages go" },
	{ "size", "WxH", field_size, FIELD(screens.display.geometry),
	  .help = "how much of the panel they take (default: all that is left)" },
	{ "disk", "PATH", read_disk, FIELD(machine),
	  .help = "a file system to show; up to 4 (default: /)" },
	{ "interface", "NAME", field_string, FIELD(machine.interface),
	  .help = "show only this network interface" },
	{ "sensor", "NAME", field_string, FIELD(machine.sensor),
	  .help = "a thermal zone or hwmon device (default: the processor's)" },
	{ "fahrenheit", NULL, field_true, FIELD(machine.fahrenheit),
	  .help = "show the temperature in Fahrenheit" },
	{ "12-hour", NULL, field_true, FIELD(screens.twelve_hour), .help = "use a 12-hour clock" },
	{ "root", "DIR", field_string, FIELD(machine.root),
	  .help = "read DIR/proc and DIR/sys, as in a container" },
	{ 0 },
};

void status_options_init(struct status *status)
{
	status->machine.root = "/";
	status->machine.interval_ms = DEFAULT_INTERVAL_MS;
	status->screens.display.priority = TRIPLANE_PRIORITY_NORMAL;
	status->screens.display.own_readings = true;
}

int status_options_complete(void *data, struct error *error)
{
	struct status *status = data;
	struct status_screens *screens = &status->screens;
	struct machine *machine = &status->machine;

	if (screens->chosen_count == 0)
		for (size_t id = 0; id < STATUS_SCREEN_COUNT; id++)
			screens->chosen[screens->chosen_count++] = id;
	return machine->disk_count ? 0 : read_disk(machine, machine->root, error);
}
