/* The commands that show one piece of text: text, notify and qr. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "clients/actions/named.h"
#include "clients/actions/surface.h"
#include "clients/cli/commands.h"
#include "clients/cli/input.h"
#include "clients/cli/native.h"
#include "clients/cli/updater.h"
#include "common/clock.h"
#include "common/value/number.h"

/* While it is hidden, a marquee checks no more often than this whether it still is. */
#define HIDDEN_CHECK_MS 200

struct marquee {
	struct widget *widget;
	struct widget_marquee motion;
	/* In its annotation after the mark, before its place, for the marquee that replaces it. */
	char signature[32];
	bool hidden, scene_changed;
};

static int paint_marquee(struct updater *updater, struct error *error)
{
	struct marquee *marquee = updater->data;
	struct triplane *triplane = updater->session->triplane;
	char annotation[SURFACE_MARK_SIZE + sizeof(marquee->signature) + 16];
	struct kept_surface *kept = updater->kept;
	struct box box;
	int size;

	marquee->hidden = kept && !triplane_surface_get_info(kept->surface)->shown;
	if (marquee->hidden) {
		session_discard(updater->session);
		return 0;
	}
	if (widget_place(triplane, marquee->widget, &updater->options->geometry, &box, error) < 0 ||
	    widget_marquee_period(triplane, marquee->widget, box, &marquee->motion.period_pixels,
				  error) < 0)
		return -1;
	marquee->widget->marquee_pixels = marquee->motion.pixels;
	memcpy(annotation, updater->mark, SURFACE_MARK_SIZE);
	size = snprintf(annotation + SURFACE_MARK_SIZE, sizeof(annotation) - SURFACE_MARK_SIZE,
			"%s%d", marquee->signature, marquee->motion.pixels);
	kept = updater_surface(updater, box, error);
	if (!kept || kept_annotate(kept, annotation, SURFACE_MARK_SIZE + size, error) < 0)
		return -1;
	return surface_draw(&updater->session->transaction, kept, marquee->widget, error);
}

/* Goes on from where a marquee of that name is, if it has the same text. */
static void take_over_place(struct triplane *triplane, struct marquee *marquee, const char *name)
{
	struct triplane_surface *old = triplane_surface_open(triplane, name, 0);
	const struct triplane_surface_info *info = old ? triplane_surface_get_info(old) : NULL;
	char text[sizeof(marquee->signature) + 16] = "";
	struct error ignored;
	int64_t pixels;
	int size;

	size = snprintf(marquee->signature, sizeof(marquee->signature), "marquee %016" PRIx64 " ",
			named_hash(marquee->widget->text));
	if (info && info->annotation_size > SURFACE_MARK_SIZE)
		memcpy(text, (const char *)info->annotation + SURFACE_MARK_SIZE,
		       MIN(info->annotation_size - SURFACE_MARK_SIZE, sizeof(text) - 1));
	if (old)
		triplane_surface_close(old);
	if (strncmp(text, marquee->signature, size) != 0 ||
	    number_parse_integer(text + size, 0, GEOMETRY_MAX_PIXELS, &pixels, &ignored) < 0)
		return;
	marquee->motion.pixels = (int)pixels;
	marquee->motion.next_ms = clock_now_ms();
}

static void note_change(void *data, const struct triplane_event *event)
{
	(void)event;
	((struct marquee *)data)->scene_changed = true;
}

static int watch_scene(void *data, struct triplane *triplane, struct error *error)
{
	note_change(data, NULL);
	if (triplane_subscribe(triplane, TRIPLANE_EVENT_SCENE) < 0)
		return link_failure(triplane, error);
	return 0;
}

static int move_or_rest(struct updater *updater, struct marquee *marquee, struct error *error)
{
	struct session *session = updater->session;

	if (!session->triplane || (marquee->hidden && !marquee->scene_changed)) {
		updater->ended = session_wait(session, -1, UINT64_MAX) == LINK_WAKE_STOP;
		return 0;
	}
	if (marquee->hidden ||
	    widget_marquee_advance(&marquee->motion, session->triplane, clock_now_ms())) {
		marquee->scene_changed = false;
		if (updater_update(updater, error) < 0)
			return -1;
	}
	return updater_wait(updater, -1,
			    marquee->hidden ? clock_now_ms() + HIDDEN_CHECK_MS
					    : marquee->motion.next_ms,
			    error);
}

static int run_marquee(struct session *session, const struct options *options,
		       struct widget *widget, struct error *error)
{
	struct marquee marquee = {
		.widget = widget,
		.motion.pixels_per_second = options->number[OPTION_SPEED],
	};
	struct updater updater = { session, options, .paint = paint_marquee, .data = &marquee };
	int result = -1;

	if (session->batch)
		return usage_error(error, "a marquee cannot be part of a batch; run it by itself");
	session->connected = watch_scene;
	session->event = note_change;
	session->data = &marquee;
	if (session_connect(session, error)) {
		take_over_place(session->triplane, &marquee, options_name(options));
		result = updater_update(&updater, error);
	}
	while (result == 0 && marquee.motion.period_pixels && !updater.ended)
		result = move_or_rest(&updater, &marquee, error);
	if (result == 0)
		result = updater_flush(&updater, error);
	session->connected = NULL;
	session->event = NULL;
	return result;
}

static int show(struct session *session, const struct options *options, struct content *content,
		struct error *error)
{
	struct widget *widget = &content->widget;
	bool is_notice = widget->kind == WIDGET_NOTICE;
	struct action action = { .kind = is_notice ? ACTION_NOTIFY : ACTION_TEXT,
				 .options = *options };
	struct kept_surface *grid;
	size_t limit;

	if (input_read_text(content, session, options, error) < 0 ||
	    (widget->kind != WIDGET_QR && input_clean_text(content, error) < 0))
		return -1;
	if (widget->marquee)
		return run_marquee(session, options, widget, error);
	if (!session_connect(session, error))
		return -1;
	if (widget->kind == WIDGET_QR)
		return surface_show(&session->transaction, options, widget, 0, error) ? 0 : -1;
	if (options_has(options, OPTION_NATIVE)) {
		grid = surface_make(&session->transaction, options,
				    transaction_panel(&session->transaction), 0, error);
		return grid ? native_draw(session, grid, widget, options, NATIVE_FIRST_ROWS, error)
			    : -1;
	}
	limit = triplane_get_info(session->triplane)->max_text;
	if (is_notice && content_shorten((char *)content->text.data, limit, CONTENT_ELLIPSIS))
		log_warning(session->log,
			    "the notice is cut to %zu bytes, which is the daemon's limits.text",
			    limit);
	action.subject = widget->text;
	return session_apply(session, &action, error);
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
