/* The tail command: the latest lines of standard input, scrolling up. */
#include <string.h>
#include <unistd.h>

#include "clients/actions/surface.h"
#include "clients/cli/commands.h"
#include "clients/cli/input.h"
#include "clients/cli/native.h"
#include "clients/cli/updater.h"
#include "clients/terminal/terminal.h"

/*
 * The terminal is much wider than the panel, so that lines can be wrapped between words when they
 * are drawn. It has one more column, which takes all that is cut off, and one more row than can be
 * seen, where the cursor waits after the last line.
 */
#define KEPT_COLUMNS 1000
#define NARROWEST_CHARACTER_PIXELS 2
/* The more text the terminal gets at once, the more of it can be passed over as never seen. */
#define WAITING_BYTES (256 * 1024)

struct tail {
	struct content content;
	struct terminal *terminal;
	/* Goes to the terminal when it is next drawn, or at WAITING_BYTES. */
	struct buffer waiting;
	/* How many lines can be seen, and the most characters that one could show. */
	int rows, columns;
	/* Lines are counted only until the warning about one that is not text. */
	size_t lines;
	bool warned;
};

static void check_text(struct tail *tail, struct log *log, const char *text)
{
	const char *mark = strstr(text, "\uFFFD");

	for (; (text = strchr(text, '\n')) && (!mark || text < mark); text++)
		tail->lines++;
	if (mark)
		log_warning(log,
			    "line %zu has bytes that are not text, shown as marks; "
			    "if it is not UTF-8, name its encoding with --encoding",
			    tail->lines + 1);
	tail->warned = mark;
}

static void write_waiting(struct tail *tail)
{
	if (tail->waiting.size)
		terminal_write(tail->terminal, (const char *)tail->waiting.data);
	tail->waiting.size = 0;
}

static int take_text(struct updater *updater, struct decoder *decoder, struct error *error)
{
	struct tail *tail = updater->data;
	const char *text;

	/* The decoder keeps the text until a daemon has told the panel's size. */
	if (!tail->terminal && updater_flush(updater, error) < 0)
		return -1;
	text = decoder_take_all(decoder, error);
	if (!text || !text[0] || !tail->terminal)
		return text ? 0 : -1;
	if (!tail->warned)
		check_text(tail, updater->session->log, text);
	if (!buffer_append(&tail->waiting, text, strlen(text) + 1))
		return error_set(error, "out of memory");
	if (--tail->waiting.size >= WAITING_BYTES)
		write_waiting(tail);
	updater_change(updater);
	return 0;
}

/* Appends the rows from `first` to before `end`, with a line feed after each. */
static int join_rows(const struct terminal *terminal, int first, int end, int columns,
		     struct buffer *out, struct error *error)
{
	bool fits = true;

	out->size = 0;
	for (int row = first; fits && row < end; row++)
		fits = terminal_text(terminal, row, 0,
				     MIN(terminal_row_length(terminal, row), columns), out) &&
		       buffer_append(out, "\n", 1);
	return fits && buffer_append(out, "", 1) ? 0 : error_set(error, "out of memory");
}

/* Makes the widget's text of the last lines, leaving out most of what cannot be seen. */
static int gather(struct tail *tail, struct error *error)
{
	struct widget *widget = &tail->content.widget;
	int columns = widget->no_wrap ? MIN(tail->columns, KEPT_COLUMNS) : KEPT_COLUMNS;
	int end = terminal_used_rows(tail->terminal), first = end;

	for (int rows = 0; first > 0 && rows < tail->rows;) {
		int length = terminal_row_length(tail->terminal, --first);

		rows += MAX(MIN(length, columns) / tail->columns, 1);
	}
	if (join_rows(tail->terminal, first, end, columns, &tail->content.text, error) < 0)
		return -1;
	widget->text = (const char *)tail->content.text.data;
	return 0;
}

/* After a restart the panel may have another size, and a new terminal then takes over the lines. */
static int fit_terminal(struct tail *tail, int rows, struct error *error)
{
	struct terminal *old = tail->terminal;
	struct buffer *text = &tail->content.text;

	if (old && tail->rows == rows)
		return 0;
	if (old && join_rows(old, 0, terminal_used_rows(old), KEPT_COLUMNS, text, error) < 0)
		return -1;
	tail->terminal = terminal_create(KEPT_COLUMNS + 1, rows + 1, -1, error);
	tail->rows = rows;
	if (old && tail->terminal)
		terminal_write(tail->terminal, (const char *)text->data);
	terminal_destroy(old);
	return tail->terminal ? 0 : -1;
}

static int paint_native(struct updater *updater, struct tail *tail, struct error *error)
{
	struct kept_surface *kept;
	struct box cells;

	if (native_find_cells(updater->session, &updater->options->geometry, &cells, error) < 0)
		return -1;
	tail->columns = cells.width;
	if (fit_terminal(tail, cells.height, error) < 0 || gather(tail, error) < 0)
		return -1;
	kept = updater_surface(updater, transaction_panel(&updater->session->transaction), error);
	if (!kept)
		return -1;
	return native_draw(updater->session, kept, &tail->content.widget, updater->options,
			   NATIVE_LAST_ROWS, error);
}

static int paint(struct updater *updater, struct error *error)
{
	struct tail *tail = updater->data;
	struct triplane *triplane = updater->session->triplane;
	struct widget *widget = &tail->content.widget;
	struct widget_cells cells;
	struct kept_surface *kept;
	struct box box;

	write_waiting(tail);
	if (options_has(updater->options, OPTION_NATIVE))
		return paint_native(updater, tail, error);
	if (widget_place(triplane, widget, &updater->options->geometry, &box, error) < 0 ||
	    widget_log_cells(triplane, widget, box, &cells, error) < 0)
		return -1;
	tail->columns = box.width / NARROWEST_CHARACTER_PIXELS + 1;
	if (fit_terminal(tail, MAX(cells.box.height / cells.height, 1), error) < 0 ||
	    gather(tail, error) < 0)
		return -1;
	kept = updater_surface(updater, box, error);
	return kept ? surface_draw(&updater->session->transaction, kept, widget, error) : -1;
}

int run_tail(struct session *session, const struct options *options, struct error *error)
{
	struct tail tail = { 0 };
	struct updater updater = { session, options, paint, &tail, .renews = true };
	int result = content_init(&tail.content, WIDGET_LOG, options, error);

	if (result == 0)
		result = updater_follow(&updater, STDIN_FILENO, take_text, error);
	terminal_destroy(tail.terminal);
	buffer_finish(&tail.waiting);
	content_finish(&tail.content);
	return result;
}
