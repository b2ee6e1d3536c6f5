#include "clients/status/display.h"

#include <string.h>

static int draw_page(struct display *display, size_t index, struct error *error)
{
	struct sheet sheet =
		sheet_start(display->triplane, display->surfaces[index], display->box, error);

	sheet.twelve_hour = display->twelve_hour;
	triplane_clear(sheet.surface);
	display->pages[index]->draw(&sheet, display->machine);
	return sheet.failed ? -1 : 0;
}

static int commit(struct display *display, struct error *error)
{
	if (triplane_commit(display->triplane, TRIPLANE_WAIT_APPLIED) < 0)
		return link_failure(display->triplane, error);
	return 0;
}

static int on_connected(void *data, struct triplane *triplane, struct error *error)
{
	struct display *display = data;
	const struct triplane_info *info = triplane_get_info(triplane);
	struct box panel = { 0, 0, info->width, info->height };
	struct box room = geometry_room(&display->geometry, panel);

	display->triplane = triplane;
	display->box = geometry_place(&display->geometry, panel, room.width, room.height);
	display->shown = -1;
	display->switched_off = false;
	for (size_t i = 0; i < display->page_count; i++) {
		const char *screen = display->pages[i]->screen;

		display->surfaces[i] =
			triplane_surface_create(triplane, display->box.width, display->box.height);
		triplane_surface_move(display->surfaces[i], display->box.x, display->box.y);
		/* Under whatever is put on every screen, even if that was there first. */
		triplane_surface_set(display->surfaces[i], TRIPLANE_PROPERTY_Z, -1);
		triplane_surface_assign(display->surfaces[i], screen);
		triplane_screen_configure(triplane, screen, display->priority, display->dwell_ms);
		/* Once, so that its first turn does not begin blank. */
		if (draw_page(display, i, error) < 0)
			return -1;
	}
	triplane_subscribe(triplane, TRIPLANE_EVENT_SCREEN | TRIPLANE_EVENT_FRAME);
	return commit(display, error);
}

static void on_event(void *data, const struct triplane_event *event)
{
	struct display *display = data;

	if (event->type == TRIPLANE_EVENT_FRAME) {
		display->switched_off = !event->power;
	} else if (event->type == TRIPLANE_EVENT_SCREEN) {
		display->shown = -1;
		for (size_t i = 0; i < display->page_count; i++)
			if (strcmp(event->screen, display->pages[i]->screen) == 0)
				display->shown = i;
		display->stale = true;
	}
}

static void on_disconnected(void *data)
{
	struct display *display = data;

	display->triplane = NULL;
}

const struct link_handler display_handler = { on_connected, on_event, on_disconnected };

int display_refresh(struct display *display, struct error *error)
{
	if (!display->triplane || !display->stale || display->shown < 0 || display->switched_off)
		return 0;
	display->stale = false;
	if (draw_page(display, display->shown, error) == 0 && commit(display, error) == 0)
		return 0;
	triplane_discard(display->triplane);
	/* A lost connection is the link's to report and to mend. */
	return triplane_is_connected(display->triplane) ? -1 : 0;
}
