/* The term command: runs a program on a pseudo-terminal, and draws that terminal's cells. */
#include <errno.h>
#include <fcntl.h>
#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "clients/actions/surface.h"
#include "clients/cli/commands.h"
#include "clients/cli/input.h"
#include "clients/cli/native.h"
#include "clients/cli/updater.h"
#include "clients/terminal/terminal.h"
#include "common/clock.h"
#include "common/descriptor.h"

#define TERMINAL_TYPE "xterm-256color"
#define UTF8_LOCALE "C.UTF-8"
/* In narrower cells, a second stroke fills the holes of the letters. */
#define NARROWEST_BOLD_PIXELS 5
#define LONGEST_RUN 256
#define HANG_UP_PATIENCE_MS 2000
#define EXIT_POLL_MS 10
#define SIGNAL_STATUS 128

struct term {
	struct content content;
	struct terminal *terminal;
	int columns, rows;
	/* The pseudo-terminal's master, and the program, which is 0 unless it is running. */
	int fd;
	pid_t pid;
	/* On a grid, only the box is used, and it counts cells. */
	struct widget_cells cells;
	/* Whether all characters are one cell wide, so that many can go in one request. */
	bool fixed_width;
};

static int open_terminal(struct term *term, struct error *error)
{
	term->fd = descriptor_lift(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK));
	if (term->fd < 0 || unlockpt(term->fd) < 0)
		return error_set(error, "cannot open a pseudo-terminal: %s", strerror(errno));
	return 0;
}

/* The program leads a new session, so the first terminal that it opens becomes its own. */
static int spawn(struct term *term, char *const *words)
{
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t none, all;
	int result;

	sigemptyset(&none);
	sigfillset(&all);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, &none);
	posix_spawnattr_setsigdefault(&attributes, &all);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK |
						      POSIX_SPAWN_SETSIGDEF);
	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_addopen(&files, STDIN_FILENO, ptsname(term->fd), O_RDWR, 0);
	posix_spawn_file_actions_adddup2(&files, STDIN_FILENO, STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&files, STDIN_FILENO, STDERR_FILENO);
	result = posix_spawnp(&term->pid, words[0], &files, &attributes, words, environ);
	posix_spawn_file_actions_destroy(&files);
	posix_spawnattr_destroy(&attributes);
	return result;
}

/* A service has no locale, and over SSH it may have one that is not installed. */
static void choose_utf8_locale(void)
{
	locale_t locale = newlocale(LC_ALL_MASK, "", (locale_t)0);
	const char *all = getenv("LC_ALL");

	if (!locale || strcmp(nl_langinfo_l(CODESET, locale), "UTF-8") != 0) {
		setenv(!locale || (all && all[0]) ? "LC_ALL" : "LC_CTYPE", UTF8_LOCALE, true);
		setenv("LANG", UTF8_LOCALE, false);
	}
	if (locale)
		freelocale(locale);
}

static int start_program(struct term *term, const struct options *options, struct error *error)
{
	char **words = calloc(options->argument_count + 1, sizeof(*words));
	int result = ENOMEM;

	/* Programs believe these before the terminal's own size. */
	unsetenv("COLUMNS");
	unsetenv("LINES");
	if (!options_has(options, OPTION_ENCODING))
		choose_utf8_locale();
	signal(SIGCHLD, SIG_DFL);
	if (words && setenv("TERM", TERMINAL_TYPE, true) == 0) {
		memcpy(words, options->arguments, options->argument_count * sizeof(*words));
		result = spawn(term, words);
	}
	free(words);
	if (result == 0)
		return 0;
	term->pid = 0;
	return error_set(error, "cannot run '%.200s': %s", options->arguments[0], strerror(result));
}

/* After a restart the panel may have another size. The program is told so, and draws again. */
static int fit_terminal(struct term *term, int columns, int rows, struct error *error)
{
	struct winsize size = { .ws_col = columns, .ws_row = rows };

	if (term->terminal && term->columns == columns && term->rows == rows)
		return 0;
	if (columns < 2 || rows < 1)
		return error_set(error, "there is no room for two characters; use a larger --size "
					"or a smaller --font");
	terminal_destroy(term->terminal);
	term->terminal = terminal_create(columns, rows, term->fd, error);
	term->columns = columns;
	term->rows = rows;
	ioctl(term->fd, TIOCSWINSZ, &size);
	return term->terminal ? 0 : -1;
}

static bool is_ascii(struct terminal_cell cell)
{
	return cell.width == 1 && !cell.text[1];
}

/*
 * The end of the cells from `start` on that one request can draw. Any character beyond ASCII goes
 * alone, since it may come from a font of another width, or run from right to left.
 */
static int run_end(const struct term *term, int start, int row)
{
	struct terminal_cell first = terminal_cell(term->terminal, start, row);
	int end = start + first.width;
	int limit = MIN(terminal_row_length(term->terminal, row), start + LONGEST_RUN);

	for (; term->fixed_width && is_ascii(first) && end < limit; end++) {
		struct terminal_cell next = terminal_cell(term->terminal, end, row);

		if (!is_ascii(next) || next.style != first.style)
			break;
	}
	return end;
}

/* `run` is in cells. */
static void draw_run(const struct term *term, struct kept_surface *kept, struct box run,
		     const char *text, unsigned int style)
{
	const struct widget_cells *cells = &term->cells;
	bool inverse = (bool)(style & TERMINAL_INVERSE) != term->content.widget.inverse;
	enum triplane_ink ink = inverse ? TRIPLANE_INK_CLEAR : TRIPLANE_INK_SET;
	int strokes = style & TERMINAL_BOLD && cells->width >= NARROWEST_BOLD_PIXELS ? 2 : 1;
	struct box box = { cells->box.x + run.x * cells->width,
			   cells->box.y + run.y * cells->height, run.width * cells->width,
			   cells->height };

	if (kept->grid) {
		triplane_grid_write(kept->surface, cells->box.x + run.x, cells->box.y + run.y, text,
				    inverse ? TRIPLANE_CELL_INVERSE : 0);
		return;
	}
	if (style & TERMINAL_INVERSE)
		triplane_fill_rect(kept->surface, box.x, box.y, box.width, box.height,
				   TRIPLANE_INK_INVERT);
	for (int i = 0; i < strokes && text[strspn(text, " ")]; i++)
		triplane_draw_text(kept->surface, box.x + i, box.y, box.width - i, box.height, text,
				   cells->font, 0, ink);
	if (style & TERMINAL_UNDERLINE)
		triplane_fill_rect(kept->surface, box.x, box.y + box.height - 1, box.width, 1, ink);
}

static int draw_cells(struct term *term, struct kept_surface *kept, struct error *error)
{
	struct buffer *text = &term->content.text;

	for (int row = 0; row < term->rows; row++) {
		for (int start = 0, end; start < terminal_row_length(term->terminal, row);
		     start = end) {
			end = run_end(term, start, row);
			text->size = 0;
			if (!terminal_text(term->terminal, row, start, end, text))
				return error_set(error, "out of memory");
			draw_run(term, kept, (struct box){ start, row, end - start, 1 },
				 (const char *)text->data,
				 terminal_cell(term->terminal, start, row).style);
		}
	}
	return 0;
}

static struct kept_surface *prepare_grid(struct updater *updater, struct term *term,
					 struct error *error)
{
	struct box *cells = &term->cells.box;
	struct kept_surface *kept;
	int column, row;
	bool visible;

	if (native_find_cells(updater->session, &updater->options->geometry, cells, error) < 0 ||
	    fit_terminal(term, cells->width, cells->height, error) < 0)
		return NULL;
	kept = updater_surface(updater, transaction_panel(&updater->session->transaction), error);
	if (!kept || native_draw(updater->session, kept, &term->content.widget, updater->options,
				 NATIVE_FIRST_ROWS, error) < 0)
		return NULL;
	term->fixed_width = true;
	visible = terminal_cursor(term->terminal, &column, &row);
	triplane_grid_set_cursor(kept->surface, cells->x + column, cells->y + row,
				 visible ? updater->options->number[OPTION_CURSOR]
					 : TRIPLANE_CURSOR_NONE);
	return kept;
}

static struct kept_surface *prepare_picture(struct updater *updater, struct term *term,
					    struct error *error)
{
	struct triplane *triplane = updater->session->triplane;
	const struct widget *widget = &term->content.widget;
	const struct triplane_extents *narrow;
	struct widget_cells *cells = &term->cells;
	struct kept_surface *kept;
	struct box box;

	if (widget_place(triplane, widget, &updater->options->geometry, &box, error) < 0 ||
	    widget_log_cells(triplane, widget, (struct box){ 0, 0, box.width, box.height }, cells,
			     error) < 0 ||
	    fit_terminal(term, cells->box.width / cells->width, cells->box.height / cells->height,
			 error) < 0)
		return NULL;
	narrow = triplane_measure_text(triplane, 0, 0, "i. l", cells->font, 0);
	term->fixed_width = narrow && narrow->width == 4 * cells->width;
	kept = updater_surface(updater, box, error);
	return kept && surface_draw(&updater->session->transaction, kept, widget, error) == 0
		       ? kept
		       : NULL;
}

/* The widget has no text, and so draws only the blank surface with its border. */
static int paint(struct updater *updater, struct error *error)
{
	struct term *term = updater->data;
	struct kept_surface *kept = options_has(updater->options, OPTION_NATIVE)
					    ? prepare_grid(updater, term, error)
					    : prepare_picture(updater, term, error);

	if (!kept || (!term->pid && start_program(term, updater->options, error) < 0))
		return -1;
	return draw_cells(term, kept, error);
}

static int take_output(struct updater *updater, struct decoder *decoder, struct error *error)
{
	struct term *term = updater->data;
	const char *text = decoder_take_all(decoder, error);

	if (text && text[0]) {
		terminal_write(term->terminal, text);
		updater_change(updater);
	}
	return text ? 0 : -1;
}

/* A program may close its terminal a little before it ends, or long before. */
static int await_exit(struct updater *updater, struct term *term, struct error *error)
{
	int status = 0;

	while (term->pid && waitpid(term->pid, &status, WNOHANG) == 0) {
		if (updater_wait(updater, -1, clock_now_ms() + EXIT_POLL_MS, error) < 0)
			return -1;
		if (updater->ended)
			return 0;
	}
	term->pid = 0;
	updater->session->exit_status =
		WIFSIGNALED(status) ? SIGNAL_STATUS + WTERMSIG(status) : WEXITSTATUS(status);
	return 0;
}

/* Closing the terminal sends SIGHUP to the program, as closing a window does. */
static void hang_up(struct term *term)
{
	uint64_t deadline_ms = clock_now_ms() + HANG_UP_PATIENCE_MS;

	if (term->fd >= 0)
		close(term->fd);
	while (term->pid && waitpid(term->pid, NULL, WNOHANG) == 0) {
		if (clock_now_ms() >= deadline_ms) {
			kill(-term->pid, SIGKILL);
			return;
		}
		usleep(EXIT_POLL_MS * 1000);
	}
}

int run_term(struct session *session, const struct options *options, struct error *error)
{
	struct term term = { .fd = -1 };
	struct updater updater = { session, options, paint, &term, .renews = true };
	int result = -1;

	if (content_init(&term.content, WIDGET_LOG, options, error) == 0 &&
	    open_terminal(&term, error) == 0 &&
	    updater_follow(&updater, term.fd, take_output, error) == 0)
		result = updater.ended ? 0 : await_exit(&updater, &term, error);
	hang_up(&term);
	terminal_destroy(term.terminal);
	content_finish(&term.content);
	return result;
}
