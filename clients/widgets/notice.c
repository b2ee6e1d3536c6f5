/* A framed message with a shadow, which stands out from whatever lies under it. */
#include <string.h>
#include <unistr.h>

#include "clients/widgets/painter.h"

#define SHORTEST_MS 5000
#define LONGEST_MS 30000
#define MS_PER_CHARACTER 80

struct layout {
	/* From the outside in: a blank halo, the frame and its shadow, and the padding. */
	int halo, shadow, padding;
	/* What all of those add to the width and to the height, the title included. */
	int extra_width, extra_height;
	struct heading title;
	int title_height;
	struct font font;
	struct triplane_extents extents;
};

static struct layout lay_out(struct painter *painter, struct box box)
{
	int gap = painter->theme.gap, height = painter->theme.text_height;
	struct layout layout = { .halo = MIN(gap, 2), .shadow = gap / 2 + 1, .padding = 2 * gap };
	int width;

	layout.extra_width = 2 * (layout.halo + 1 + layout.padding) + layout.shadow;
	width = MAX(box.width - layout.extra_width, 1);
	layout.title = heading_fit(painter, "", width, height);
	layout.title_height = layout.title.height ? layout.title.height + gap : 0;
	layout.extra_height = layout.extra_width + layout.title_height;
	for (;; height = theme_font(height - 1)->height) {
		layout.font = painter_font(painter, height, true);
		layout.extents =
			painter_measure(painter, painter->widget->text, &layout.font, width);
		if (layout.extents.height + layout.extra_height <= box.height ||
		    height == theme_font(0)->height)
			return layout;
	}
}

struct box notice_measure_widget(struct painter *painter, struct box room)
{
	struct layout layout = lay_out(painter, box_inset(room, 4 * (painter->theme.gap - 1), 0));
	int width = MAX(layout.extents.width, layout.title.label_width) + layout.extra_width;

	return (struct box){
		.width = MIN(MAX(width, painter->panel.width / 2), room.width),
		.height = MIN(layout.extents.height + layout.extra_height, room.height),
	};
}

void notice_draw_widget(struct painter *painter, struct box box)
{
	unsigned int centred = TRIPLANE_TEXT_CENTER | TRIPLANE_TEXT_MIDDLE | TRIPLANE_TEXT_ELLIPSIS;
	struct layout layout = lay_out(painter, box);
	struct box frame = box_inset(box, layout.halo, layout.halo), title, body;

	frame.width -= layout.shadow;
	frame.height -= layout.shadow;
	painter_fill(painter,
		     (struct box){ frame.x + layout.shadow, frame.y + layout.shadow, frame.width,
				   frame.height },
		     TRIPLANE_INK_SET);
	painter_fill(painter, frame, TRIPLANE_INK_SET);
	title = body = box_inset(frame, 1, 1);
	painter_fill(painter, body, TRIPLANE_INK_CLEAR);

	title.height = layout.title_height;
	painter_text(painter, title, layout.title.label, &layout.title.reading_font, centred);
	painter_fill(painter, title, TRIPLANE_INK_INVERT);

	body.y += title.height;
	body.height -= title.height;
	painter_text(painter, box_inset(body, layout.padding, 0), painter->widget->text,
		     &layout.font, centred | TRIPLANE_TEXT_WRAP);
	if (painter->widget->urgent)
		painter_fill(painter, box_inset(body, 1, 1), TRIPLANE_INK_INVERT);
}

void widget_queue_notice(struct triplane_surface *surface, bool urgent)
{
	triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, TRIPLANE_Z_NOTICE);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_QUEUE,
			     urgent ? TRIPLANE_QUEUE_URGENT : TRIPLANE_QUEUE_NORMAL);
	if (urgent)
		triplane_surface_set(surface, TRIPLANE_PROPERTY_BLINK, 1);
}

uint32_t widget_notice_ms(const char *text)
{
	size_t characters = u8_mbsnlen((const uint8_t *)text, strlen(text));

	return MAX(MIN(characters, LONGEST_MS / MS_PER_CHARACTER) * MS_PER_CHARACTER, SHORTEST_MS);
}
