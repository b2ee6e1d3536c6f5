/* The surfaces of the pages: making them, and where they are. */
#include "clients/tiles/update.h"

static void place(const struct display *display, struct triplane_surface *surface)
{
	/* Round the corners of a square of two by two. */
	unsigned int step = display->features & TRIPLANE_FEATURE_INK_IS_LIGHT ? display->rests : 0;

	triplane_surface_move(surface, display->box.x + (int)((step + 1) / 2 % 2),
			      display->box.y + (int)(step / 2 % 2));
}

static struct triplane_surface *create(const struct display *display, const struct page *page)
{
	struct triplane_surface *surface =
		triplane_surface_create(display->triplane, display->box.width, display->box.height);

	place(display, surface);
	/* Under whatever else is on the screen, even if that was there first. */
	triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, -1);
	triplane_surface_assign(surface, page->name);
	return surface;
}

/* A screen that stays keeps its surface, and so its turn. */
static void take_over(struct page *page, struct page *old)
{
	page->surface = old->surface;
	page->blinking = old->blinking;
	page->configured = old->configured;
	page->dwell_ms = old->dwell_ms;
	page->usual_dwell_ms = old->usual_dwell_ms;
	old->surface = old->blinking = NULL;
}

void update_take_surfaces(struct update *update, struct pages *old)
{
	struct display *display = update->display;

	for (size_t i = 0; i < display->pages.count; i++) {
		struct page *page = &display->pages.list[i];

		for (size_t j = 0; j < old->count && !page->surface; j++)
			if (strcmp(old->list[j].name, page->name) == 0)
				take_over(page, &old->list[j]);
		if (!page->surface)
			page->surface = create(display, page);
		page->must_draw = page->must_configure = true;
	}
	update->staged |= old->count > 0;
	surfaces_close(old);
}

/* It is above its page, as the newer of the two. A SED1335 flashes it in a layer of its own. */
void update_set_blinking(struct update *update, struct page *page, bool is_wanted)
{
	if (is_wanted == (page->blinking != NULL))
		return;
	update->staged = true;
	if (!is_wanted) {
		triplane_surface_close(page->blinking);
		page->blinking = NULL;
		return;
	}
	page->blinking = create(update->display, page);
	triplane_surface_set(page->blinking, TRIPLANE_PROPERTY_BLEND, TRIPLANE_BLEND_XOR);
	triplane_surface_set(page->blinking, TRIPLANE_PROPERTY_BLINK,
			     !(update->display->features & TRIPLANE_FEATURE_SLOW));
}

void update_move_surfaces(struct update *update)
{
	const struct display *display = update->display;

	if (!(display->features & TRIPLANE_FEATURE_INK_IS_LIGHT))
		return;
	for (size_t i = 0; i < display->pages.count; i++) {
		place(display, display->pages.list[i].surface);
		if (display->pages.list[i].blinking)
			place(display, display->pages.list[i].blinking);
		update->staged = true;
	}
}

void surfaces_close(struct pages *pages)
{
	for (size_t i = 0; i < pages->count; i++) {
		triplane_surface_close(pages->list[i].surface);
		triplane_surface_close(pages->list[i].blinking);
	}
	pages_finish(pages);
}
