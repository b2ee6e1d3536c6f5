/* The table of widget kinds, and what is done alike for all of them. */
#include "clients/widgets/painter.h"

static struct box take_all_room(struct painter *painter, struct box room)
{
	(void)painter;
	return room;
}

static const struct {
	struct box (*measure)(struct painter *painter, struct box room);
	void (*draw)(struct painter *painter, struct box box);
} kinds[] = {
	[WIDGET_TEXT] = { text_measure_widget, text_draw_widget },
	[WIDGET_BAR] = { bar_measure_widget, bar_draw_widget },
	[WIDGET_GRAPH] = { take_all_room, graph_draw_widget },
	[WIDGET_QR] = { qr_measure_widget, qr_draw_widget },
	[WIDGET_NOTICE] = { notice_measure_widget, notice_draw_widget },
	[WIDGET_LOG] = { take_all_room, log_draw_widget },
};

static bool is_centred(const struct axis *axis)
{
	return axis->anchor == ANCHOR_CENTER && !axis->offset.pixels &&
	       !axis->offset.hundredths_percent && !axis->sized;
}

int widget_place(struct triplane *triplane, const struct widget *widget,
		 const struct geometry *geometry, struct box *box, struct error *error)
{
	struct painter painter = painter_start(triplane, NULL, widget, error);

	painter.placed = !is_centred(&geometry->horizontal) || !is_centred(&geometry->vertical);

	struct box room = geometry_room(geometry, painter.panel);
	struct box content = painter_content(&painter, room);
	struct box natural = kinds[widget->kind].measure(&painter, content);

	*box = geometry_place(geometry, painter.panel, natural.width + room.width - content.width,
			      natural.height + room.height - content.height);
	return painter.failed ? -1 : 0;
}

int widget_draw(struct triplane *triplane, struct triplane_surface *surface, struct box box,
		const struct widget *widget, struct error *error)
{
	struct painter painter = painter_start(triplane, surface, widget, error);
	struct box content = painter_content(&painter, box);

	triplane_set_clip(surface, 0, 0, 0, 0);
	painter_fill(&painter, box, TRIPLANE_INK_CLEAR);
	if (content.width > 0 && content.height > 0) {
		triplane_set_clip(surface, content.x, content.y, content.width, content.height);
		kinds[widget->kind].draw(&painter, content);
		triplane_set_clip(surface, 0, 0, 0, 0);
	}
	if (widget->border && widget->kind != WIDGET_NOTICE)
		painter_rounded_frame(&painter, box);
	if (widget->inverse)
		painter_fill(&painter, box, TRIPLANE_INK_INVERT);
	return painter.failed ? -1 : 0;
}
