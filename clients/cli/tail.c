/* The tail command: the latest lines of standard input, scrolling up. */
#include <string.h>

#include "clients/cli/commands.h"
#include "clients/cli/content.h"
#include "clients/cli/live.h"
#include "clients/cli/native.h"
#include "clients/cli/scrollback.h"
#include "clients/cli/surface.h"

/* What is kept is enough for any panel, so that another may be there after a restart. */
#define KEPT_LINES 128
#define KEPT_COLUMNS 1000
#define MAX_LINE_BYTES (1024 * 1024)
#define SHORTEST_LINE_PIXELS 6

struct tail {
	struct content content;
	struct scrollback *lines;
	bool warned;
};

static int take_line(struct live *live, struct decoded_line *line, struct error *error)
{
	struct tail *tail = live->data;

	(void)error;
	if (!tail->warned && strstr(line->text, "\uFFFD")) {
		log_warning(
			live->session->log,
			"line %zu has bytes that are not text, shown as marks; if it is not UTF-8, name its encoding with --encoding",
			line->number);
		tail->warned = true;
	}
	scrollback_write(tail->lines, line->text, line->size);
	scrollback_write(tail->lines, "\n", 1);
	return 0;
}

/* Makes the widget's text of the last lines, of which no more than `rows` can be seen. */
static int gather(struct tail *tail, const struct session *session, int rows, struct error *error)
{
	int count = scrollback_count(tail->lines), first = count;

	for (size_t size = 0; first > 0 && count - first < rows; first--) {
		size += strlen(scrollback_row(tail->lines, first - 1)) + 1;
		if (size > triplane_get_info(session->triplane)->max_text && first < count)
			break;
	}
	if (!scrollback_join(tail->lines, first, "\n", &tail->content.text))
		return error_set(error, "out of memory");
	content_cut_text(&tail->content, session);
	/* A line ending at the very end starts no line, so a blank last line needs one more. */
	if (count > 0 && !scrollback_row(tail->lines, count - 1)[0] &&
	    !buffer_append(&tail->content.text, "\n", 2))
		return error_set(error, "out of memory");
	tail->content.widget.text = (const char *)tail->content.text.data;
	return 0;
}

static int paint(struct live *live, struct error *error)
{
	struct tail *tail = live->data;
	struct session *session = live->session;
	struct widget *widget = &tail->content.widget;
	bool native = options_has(live->options, OPTION_NATIVE);
	struct held *held;
	struct box box;

	if (widget_place(session->triplane, widget, &live->options->geometry, &box, error) < 0 ||
	    gather(tail, session, DIV_ROUND_UP(box.height, SHORTEST_LINE_PIXELS), error) < 0)
		return -1;
	held = live_surface(live, native ? session_panel(session) : box, error);
	if (!held)
		return -1;
	if (native)
		return native_draw(session, held, widget, live->options, NATIVE_LAST_ROWS, error);
	return surface_draw(session, held, widget, error);
}

int run_tail(struct session *session, const struct options *options, struct error *error)
{
	struct tail tail = { .lines = scrollback_create(KEPT_COLUMNS, KEPT_LINES, false) };
	struct live live = { session, options, paint, &tail, .renews = true };
	struct decode_options decoding = {
		.encoding = options->text[OPTION_ENCODING],
		.max_line_size = MAX_LINE_BYTES,
		.lenient = true,
	};
	int result = content_init(&tail.content, WIDGET_LOG, options, error);

	if (result == 0 && !tail.lines)
		result = error_set(error, "out of memory");
	if (result == 0)
		result = live_follow(&live, &decoding, take_line, error);
	scrollback_destroy(tail.lines);
	content_finish(&tail.content);
	return result;
}
