/* The last picture for a glass that keeps it. */
#include "daemon/panel/stopped.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/text/text.h"

enum {
	MARGIN = 3,
	/* From this width up, the mark has larger type. */
	WIDE = 320,
};

/* A dark band: at the bottom, or in the middle of an empty glass. Without a font it has no words.
 */
static void draw_mark(struct bitmap *picture, struct fonts *fonts)
{
	const struct canvas canvas = canvas_whole(picture);
	struct text_metrics metrics = { .height = 2 * MARGIN };
	time_t now = time(NULL);
	struct error ignored;
	char words[64];
	struct tm local;

	tzset();
	strftime(words, sizeof(words), "Stopped %Y-%m-%d %H:%M", localtime_r(&now, &local));

	struct text text = {
		.utf8 = words,
		.size = strlen(words),
		.font = picture->width >= WIDE ? "terminus-bold:24" : "terminus-bold:16",
		.box.width = picture->width,
		.horizontal = TEXT_CENTER,
		.vertical = TEXT_CENTER,
		.wrap = true,
	};

	if (text_measure(fonts, &text, &metrics, &ignored) < 0) {
		text.font = NULL;
		text_measure(fonts, &text, &metrics, &ignored);
	}
	text.box.height = metrics.height + 2 * MARGIN;
	text.box.y = (picture->height - text.box.height) / (bitmap_is_blank(picture) ? 2 : 1);
	draw_fill(&canvas, text.box, INK_SET);
	text_draw(fonts, &canvas, &text, INK_CLEAR, &ignored);
}

struct frame *stopped_frame(const struct frame *last, bool power, struct fonts *fonts)
{
	struct frame *frame = malloc(sizeof(*frame));

	if (!frame)
		return NULL;
	*frame = (struct frame){
		.number = last->number + 1,
		.lit = bitmap_clone(last->lit),
		.power = power,
		.reinits = last->reinits,
		.alarms = last->alarms,
		.is_last = true,
	};
	if (!frame->lit) {
		frame_destroy(frame);
		return NULL;
	}
	draw_mark(frame->lit, fonts);
	return frame;
}
