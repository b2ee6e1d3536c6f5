/* The commands that show one piece of text: text, notify and qr. */
#include "clients/cli/commands.h"
#include "clients/cli/content.h"
#include "clients/cli/live.h"
#include "clients/cli/native.h"
#include "clients/cli/surface.h"
#include "clients/widgets/theme.h"
#include "common/clock.h"

#define MARQUEE_PAUSE_MS 1000
/* Liquid crystal smears anything faster, so a fast marquee takes longer steps instead. */
#define MARQUEE_MAX_FPS 15

struct marquee {
	struct widget *widget;
	int period_pixels, pixels_per_second;
};

static int paint_marquee(struct live *live, struct error *error)
{
	struct marquee *marquee = live->data;
	struct triplane *triplane = live->session->triplane;
	struct box box, panel = session_panel(live->session);
	struct held *held;

	marquee->pixels_per_second = live->options->number[OPTION_SPEED];
	if (!marquee->pixels_per_second)
		marquee->pixels_per_second =
			2 * theme_for_panel(panel.width, panel.height).text_height;
	if (widget_place(triplane, marquee->widget, &live->options->geometry, &box, error) < 0 ||
	    widget_marquee_period(triplane, marquee->widget, box, &marquee->period_pixels, error) <
		    0)
		return -1;
	held = live_surface(live, box, error);
	return held ? surface_draw(live->session, held, marquee->widget, error) : -1;
}

static int run_marquee(struct session *session, const struct options *options,
		       struct widget *widget, struct error *error)
{
	struct marquee marquee = { .widget = widget };
	struct live live = { session, options, .paint = paint_marquee, .data = &marquee };
	uint64_t next_ms;

	if (session->batch)
		return usage_error(error, "a marquee cannot be part of a batch; run it by itself");
	if (live_update(&live, error) < 0)
		return -1;
	next_ms = clock_now_ms() + MARQUEE_PAUSE_MS;
	while (marquee.period_pixels) {
		int step = DIV_ROUND_UP(marquee.pixels_per_second, MARQUEE_MAX_FPS);

		if (live_wait(&live, -1, next_ms, error) < 0)
			return -1;
		if (live.ended)
			break;
		widget->marquee_pixels =
			(widget->marquee_pixels + step) % MAX(marquee.period_pixels, 1);
		next_ms = MAX(next_ms + step * 1000 / marquee.pixels_per_second, clock_now_ms());
		if (live_update(&live, error) < 0)
			return -1;
	}
	return live_flush(&live, error);
}

static int show_text(struct session *session, const struct options *options, struct widget *widget,
		     struct error *error)
{
	struct held *grid;

	if (widget->marquee)
		return run_marquee(session, options, widget, error);
	if (!options_has(options, OPTION_NATIVE))
		return surface_show(session, options, widget, 0, error) ? 0 : -1;
	grid = surface_make(session, options, session_panel(session), 0, error);
	return grid ? native_draw(session, grid, widget, options, NATIVE_FIRST_ROWS, error) : -1;
}

/* A notice takes the place of another only where it is given the same name. */
static int show_notice(struct session *session, const struct options *given, struct widget *widget,
		       struct error *error)
{
	struct options options = *given;
	struct held *held;

	if (!options_has(&options, OPTION_AT))
		options.geometry.horizontal.anchor = options.geometry.vertical.anchor =
			ANCHOR_CENTER;
	if (!options_has(&options, OPTION_TTL))
		options.ttl_ms = widget_notice_ms(widget->text);
	held = surface_show(session, &options, widget,
			    options_has(&options, OPTION_NAME) ? 0 : TRIPLANE_KEEP_UNIQUE, error);
	if (!held)
		return -1;
	widget_queue_notice(held->surface, widget->urgent);
	if (options_has(&options, OPTION_Z))
		triplane_surface_set(held->surface, TRIPLANE_PROPERTY_Z, options.number[OPTION_Z]);
	return 0;
}

static int show(struct session *session, const struct options *options, struct content *content,
		struct error *error)
{
	struct widget *widget = &content->widget;

	if (content_read_text(content, session, options, error) < 0)
		return -1;
	if (widget->kind == WIDGET_QR)
		return surface_show(session, options, widget, 0, error) ? 0 : -1;
	if (content_clean_text(content, error) < 0 || !session_connect(session, error))
		return -1;
	/* The rest could not be seen, except in a marquee, which the server then refuses. */
	if (!widget->marquee)
		content_cut_text(content, session);
	if (widget->kind == WIDGET_NOTICE)
		return show_notice(session, options, widget, error);
	return show_text(session, options, widget, error);
}

static int run(struct session *session, const struct options *options, enum widget_kind kind,
	       struct error *error)
{
	struct content content;
	int result = content_init(&content, kind, options, error);

	if (result == 0)
		result = show(session, options, &content, error);
	content_finish(&content);
	return result;
}

int run_text(struct session *session, const struct options *options, struct error *error)
{
	if (options_has(options, OPTION_SPEED) && !options_has(options, OPTION_MARQUEE))
		return usage_error(error, "only a marquee has a speed; add --marquee");
	return run(session, options, WIDGET_TEXT, error);
}

int run_notify(struct session *session, const struct options *options, struct error *error)
{
	return run(session, options, WIDGET_NOTICE, error);
}

int run_qr(struct session *session, const struct options *options, struct error *error)
{
	return run(session, options, WIDGET_QR, error);
}
