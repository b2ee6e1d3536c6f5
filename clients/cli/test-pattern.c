/* A picture in which each kind of wiring fault leaves its own mark. */
#include "clients/actions/surface.h"
#include "clients/cli/commands.h"
#include "clients/cli/grey.h"
#include "clients/widgets/theme.h"

#define GREY_STEPS 8

/* One dot for each data line: a swapped line breaks the slope, and a stuck one makes stripes. */
static const uint8_t slope[8] = { 0x80, 0x40, 0x20, 0x10, 0x08, 0x04, 0x02, 0x01 };

/* A wrong size loses an edge, and a wrong rotation moves the corner mark from the top left. */
static void draw_frame(struct triplane_surface *surface, int width, int height)
{
	int corner = MIN(width, height) / 8;

	triplane_draw_rect(surface, 0, 0, width, height, TRIPLANE_INK_SET);
	triplane_draw_line(surface, 0, 0, width - 1, height - 1, TRIPLANE_INK_SET);
	triplane_draw_line(surface, 0, height - 1, width - 1, 0, TRIPLANE_INK_SET);
	triplane_draw_circle(surface, width / 2, height / 2, MIN(width, height) / 3,
			     TRIPLANE_INK_SET);
	triplane_fill_rect(surface, 0, 0, corner, corner, TRIPLANE_INK_SET);
}

static void draw_band(struct triplane_surface *surface, struct box box, const uint8_t pattern[8])
{
	triplane_fill_rect(surface, box.x, box.y, box.width, box.height, TRIPLANE_INK_CLEAR);
	triplane_fill_pattern(surface, box.x, box.y, box.width, box.height, pattern,
			      TRIPLANE_INK_SET);
}

static void draw_bands(struct triplane_surface *surface, int width, int height)
{
	int step = width * 5 / 8 / GREY_STEPS, band = height / 8;
	struct box top = { (width - step * GREY_STEPS) / 2, 2, step * GREY_STEPS, band };

	draw_band(surface, top, slope);
	for (int i = 0; i < GREY_STEPS; i++) {
		uint8_t pattern[8];

		grey_pattern(100.0 * (i + 1) / GREY_STEPS, pattern);
		draw_band(surface, (struct box){ top.x + i * step, height - 2 - band, step, band },
			  pattern);
	}
}

static int draw_caption(struct session *session, struct kept_surface *kept, struct error *error)
{
	const struct triplane_info *info = triplane_get_info(session->triplane);
	char text[128];
	struct widget caption = {
		.text = text,
		.align = TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_MIDDLE,
		.font_size = theme_for_panel(info->width, info->height).small_height,
		.border = true,
		.no_wrap = true,
	};
	struct box box;

	snprintf(text, sizeof(text), "%dx%d\n%s", info->width, info->height, info->controller);
	if (widget_place(session->triplane, &caption, &(struct geometry){ 0 }, &box, error) < 0)
		return -1;
	box.x = (kept->box.width - box.width) / 2;
	box.y = (kept->box.height - box.height) / 2;
	return widget_draw(session->triplane, kept->surface, box, &caption, error);
}

int run_test_pattern(struct session *session, const struct options *options, struct error *error)
{
	struct kept_surface *kept;

	if (!session_connect(session, error))
		return -1;
	kept = surface_make_blank(&session->transaction, options, error);
	if (!kept)
		return -1;
	draw_frame(kept->surface, kept->box.width, kept->box.height);
	draw_bands(kept->surface, kept->box.width, kept->box.height);
	return draw_caption(session, kept, error);
}
