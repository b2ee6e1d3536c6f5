#include "clients/status/pages.h"

#include <string.h>

#include "clients/status/tiles.h"
#include "clients/system/addresses.h"

#define SMALLEST_DIGITS 8

/* A panel this low has its parts side by side, and no title. */
static bool is_strip(const struct sheet *sheet)
{
	return sheet->room.height < 6 * sheet->theme.text_height;
}

static int line_height(const struct sheet *sheet)
{
	return sheet->theme.text_height + sheet->theme.gap / 2;
}

/* Of a bar with its heading above it, or beside it on a small panel. */
static int bar_height(const struct sheet *sheet)
{
	return sheet->theme.gap > 1 ? 2 * sheet->theme.text_height + sheet->theme.gap : 9;
}

static void draw_clock(struct sheet *sheet, struct box box)
{
	char text[SHEET_TEXT_SIZE], font[32];
	/* Four digits and a colon are under three times as wide as they are high. */
	int size = MIN(MIN(box.height, box.width / 3), WIDGET_MAX_FONT_SIZE);

	sheet_format_clock(sheet, text);
	snprintf(font, sizeof(font), "digits:%d", size);
	/* A 1 stands at the right of its place, which would leave the time off centre. */
	if (text[0] == '1')
		box.width -= MIN(size / 3, box.width - 1);
	if (size < SMALLEST_DIGITS)
		sheet_line(sheet, box, text, true, TRIPLANE_TEXT_CENTER);
	else
		triplane_draw_text(sheet->surface, box.x, box.y, box.width, box.height, text, font,
				   TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_MIDDLE, TRIPLANE_INK_SET);
}

static void draw_date(struct sheet *sheet, struct box box, unsigned int align)
{
	const char *font = theme_font(sheet->theme.text_height)->regular;
	bool roomy = sheet_text_width(sheet, "Wednesday 30 September", font) <= box.width;
	char weekday[16], month[16], text[SHEET_TEXT_SIZE];

	strftime(weekday, sizeof(weekday), roomy ? "%A" : "%a", &sheet->now);
	strftime(month, sizeof(month), roomy ? "%B" : "%b", &sheet->now);
	snprintf(text, sizeof(text), "%s %d %s", weekday, sheet->now.tm_mday, month);
	sheet_line(sheet, box, text, false, align);
}

static void draw_main_address(struct sheet *sheet, const struct machine *machine, struct box box,
			      unsigned int align)
{
	struct addresses addresses;

	addresses_read(&addresses, machine->interface);
	sheet_line(sheet, box, addresses.count ? addresses.list[0].text : NO_ADDRESS, true, align);
}

static void draw_overview_strip(struct sheet *sheet, const struct machine *machine,
				const char *host)
{
	struct box clock = sheet->room;
	int line = sheet->room.height / 3;

	clock.width = MIN(3 * clock.height, clock.width / 2);
	sheet->room.x += clock.width + 2;
	sheet->room.width -= clock.width + 2;
	draw_clock(sheet, box_inset(clock, 0, 2));
	sheet_take_top(sheet, 1);
	sheet_line(sheet, sheet_take_top(sheet, line), host, true, TRIPLANE_TEXT_LEFT);
	draw_main_address(sheet, machine, sheet_take_top(sheet, line), TRIPLANE_TEXT_LEFT);
	draw_date(sheet, sheet_take_top(sheet, line), TRIPLANE_TEXT_LEFT);
}

static void draw_meters(struct sheet *sheet, const struct machine *machine)
{
	bool high = sheet->room.height >= 11 * sheet->theme.text_height;
	int rows = high || sheet->room.height > sheet->room.width * 3 / 4 ? 2 : 1;
	struct tiles tiles = { 0 };

	tiles_add(&tiles, machine, WIDGET_BAR, MEASURE_CPU);
	tiles_add(&tiles, machine, WIDGET_BAR, MEASURE_MEMORY);
	tiles_add(&tiles, machine, WIDGET_BAR, MEASURE_TEMPERATURE);
	tiles_add_disk(&tiles, machine->disks[0], "Disk");
	tiles_add(&tiles, machine, WIDGET_BAR, MEASURE_LOAD);
	sheet_take_bottom(sheet, sheet->theme.gap / 2);
	tiles_draw(&tiles, sheet, sheet_take_bottom(sheet, rows * bar_height(sheet)),
		   bar_height(sheet));
	sheet_take_bottom(sheet, 2 * (sheet->theme.gap - 1));
}

static void draw_overview(struct sheet *sheet, const struct machine *machine)
{
	int root = machine->root, gap = sheet->theme.gap;
	char host[SHEET_TEXT_SIZE], uptime[SHEET_TEXT_SIZE];

	kernel_read_line(root, "proc/sys/kernel/hostname", host, sizeof(host));
	host[strcspn(host, ".")] = '\0';
	if (is_strip(sheet)) {
		draw_overview_strip(sheet, machine, host);
		return;
	}
	format_uptime(uptime, kernel_read_number(root, "proc/uptime"));
	sheet_title(sheet, host, uptime);
	draw_meters(sheet, machine);
	draw_main_address(sheet, machine, sheet_take_bottom(sheet, line_height(sheet)),
			  TRIPLANE_TEXT_CENTER);
	/* The smallest fonts leave no room under a descender. */
	sheet_take_bottom(sheet, gap == 1 && sheet->room.width > 100);
	draw_date(sheet, sheet_take_bottom(sheet, line_height(sheet)), TRIPLANE_TEXT_CENTER);
	draw_clock(sheet, box_inset(sheet->room, gap, gap > 1 ? 2 * gap : 1));
}

static void draw_title(struct sheet *sheet, const char *title)
{
	char clock[SHEET_TEXT_SIZE];

	sheet_format_clock(sheet, clock);
	if (!is_strip(sheet))
		sheet_title(sheet, title, clock);
}

/* In all the room that is left. The list ends with MEASURE_COUNT. */
static void draw_graphs(struct sheet *sheet, const struct machine *machine,
			const enum measure *measures)
{
	struct tiles tiles = { 0 };

	for (; *measures != MEASURE_COUNT; measures++)
		tiles_add(&tiles, machine, WIDGET_GRAPH, *measures);
	sheet_take_bottom(sheet, sheet->theme.gap / 2);
	if (tiles.count == 0)
		sheet_line(sheet, sheet->room, "no readings", false, TRIPLANE_TEXT_CENTER);
	tiles_draw(&tiles, sheet, sheet->room, 2 * sheet->theme.text_height + 2);
}

static void draw_system(struct sheet *sheet, const struct machine *machine)
{
	draw_title(sheet, "System");
	draw_graphs(sheet, machine,
		    (enum measure[]){ MEASURE_CPU, MEASURE_MEMORY, MEASURE_TEMPERATURE,
				      MEASURE_LOAD, MEASURE_COUNT });
}

/* The address comes first: its interface is named only where that costs it no size. */
static void draw_address(struct sheet *sheet, const char *interface, const char *address)
{
	const char *font = theme_font(sheet->theme.text_height)->regular;
	struct box line = box_inset(sheet_take_top(sheet, line_height(sheet)), sheet->theme.gap, 0);
	bool named =
		sheet_text_width(sheet, interface, font) + sheet_text_width(sheet, address, font) <
		line.width - sheet->theme.gap;

	if (named)
		sheet_line(sheet, line, interface, false, TRIPLANE_TEXT_LEFT);
	sheet_line(sheet, line, address, true, named ? TRIPLANE_TEXT_RIGHT : TRIPLANE_TEXT_CENTER);
}

/* How many lines of that height may go above the graphs. */
static int most_lines(const struct sheet *sheet, int height)
{
	return MAX(sheet->room.height * (sheet->room.width < 120 ? 3 : 4) / 10 / height, 1);
}

static void draw_network(struct sheet *sheet, const struct machine *machine)
{
	struct addresses addresses;

	addresses_read(&addresses, machine->interface);
	draw_title(sheet, "Network");

	int count = MIN(addresses.count, most_lines(sheet, line_height(sheet)));

	for (int i = 0; i < count; i++)
		if (i == 0 || sheet_text_width(sheet, addresses.list[i].text,
					       theme_font(0)->regular) < sheet->room.width)
			draw_address(sheet, addresses.list[i].interface, addresses.list[i].text);
	if (count == 0)
		draw_address(sheet, "", NO_ADDRESS);
	sheet_take_top(sheet, sheet->theme.gap);
	draw_graphs(sheet, machine,
		    (enum measure[]){ MEASURE_RECEIVED, MEASURE_SENT, MEASURE_COUNT });
}

static void draw_disk(struct sheet *sheet, const struct machine *machine)
{
	struct tiles tiles = { 0 };

	draw_title(sheet, "Disk");

	int height = is_strip(sheet) ? bar_height(sheet) : MAX(bar_height(sheet), 16);
	int rows = MIN((int)machine->disk_count, most_lines(sheet, height));

	for (size_t i = 0; i < machine->disk_count; i++)
		tiles_add_disk(&tiles, machine->disks[i], NULL);
	tiles_draw(&tiles, sheet, sheet_take_top(sheet, rows * height), height);
	sheet_take_top(sheet, sheet->theme.gap);
	draw_graphs(sheet, machine,
		    (enum measure[]){ MEASURE_READ, MEASURE_WRITTEN, MEASURE_COUNT });
}

const struct page pages[PAGE_COUNT] = {
	{ "overview", "status-overview", draw_overview },
	{ "system", "status-system", draw_system },
	{ "network", "status-network", draw_network },
	{ "disk", "status-disk", draw_disk },
};
