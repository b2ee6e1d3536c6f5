/* The watch command: the panel in a terminal, as it changes. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <uniwidth.h>

#include "clients/cli/commands.h"
#include "clients/cli/mosaic.h"
#include "clients/common/signals.h"
#include "common/clock.h"
#include "common/text/printable.h"

#define FRAME_INTERVAL_MS 50
/* Close to the pace of the panel itself. */
#define BLINK_STEP_MS 150
#define BLINK_STEPS 3
#define CAPTION_LINE_SIZE 512

#define WRAP "\033[?7h"
#define NO_WRAP "\033[?7l"
#define ENTER_SCREEN "\033[?1049h\033[?25l" NO_WRAP
#define LEAVE_SCREEN "\033[0m" WRAP "\033[?25h\033[?1049l"
#define CLEAR_SCREEN "\033[0m\033[2J"
#define LIT_COLOURS "\033[38;5;233;48;5;150m"
#define UNLIT_COLOURS "\033[38;5;233;48;5;65m"
#define PLAIN "\033[0m"

struct watcher {
	struct session *session;
	unsigned int screenshot_flags;
	const char *caption;
	/* Whether the picture is drawn over the last one, or printed after it. */
	bool full_screen, coloured;
	bool changed, blinking, backlight, power;
	/* What the terminal shows. With no bits, that is nothing to build on. */
	struct buffer bits;
	uint64_t drawn_ms;
};

/* Takes the first line off `text`, and makes it safe to print. */
static const char *take_line(const char **text, char safe[4 * CAPTION_LINE_SIZE])
{
	char line[CAPTION_LINE_SIZE];
	size_t size = strcspn(*text, "\n");

	snprintf(line, sizeof(line), "%.*s", (int)size, *text);
	*text += size + ((*text)[size] == '\n');
	return printable_copy(safe, 4 * sizeof(line), line);
}

static struct winsize window_size(void)
{
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0 || !size.ws_col || !size.ws_row)
		return (struct winsize){ .ws_row = USHRT_MAX, .ws_col = USHRT_MAX };
	return size;
}

/* The status line, and the caption as the terminal wraps it. */
static int rows_below(const struct watcher *watcher, int columns)
{
	char safe[4 * CAPTION_LINE_SIZE];
	int rows = 1;

	for (const char *text = watcher->caption; *text;) {
		int width = u8_strwidth((const uint8_t *)take_line(&text, safe), "UTF-8");

		rows += MAX(DIV_ROUND_UP(width, columns), 1);
	}
	return rows;
}

/* Each line has a line ending before it, so that the last one does not scroll a full screen. */
static void print_caption(const struct watcher *watcher)
{
	char safe[4 * CAPTION_LINE_SIZE];

	for (const char *text = watcher->caption; *text;)
		printf("\n%s", take_line(&text, safe));
}

static struct mosaic choose_view(const struct watcher *watcher, const struct picture *picture)
{
	struct winsize size = window_size();
	int rows = watcher->full_screen ? size.ws_row - rows_below(watcher, size.ws_col) : INT_MAX;

	return mosaic_fit(picture->width, picture->height, size.ws_col, rows);
}

static bool row_changed(const struct watcher *watcher, const struct mosaic *view,
			const struct picture *picture, int row)
{
	size_t size = picture->stride * picture->height;
	size_t row_size = picture->stride * view->dots_down * view->scale;
	size_t start = row * row_size;

	return watcher->bits.size != size ||
	       memcmp(watcher->bits.data + start, picture->bits + start,
		      MIN(row_size, size - start)) != 0;
}

static void print_status(const struct watcher *watcher, const struct mosaic *view,
			 const struct picture *picture)
{
	int columns = DIV_ROUND_UP(picture->width, 2);

	printf("\033[%dH%dx%d%s. Ctrl-C ends.", view->rows + 1, picture->width, picture->height,
	       watcher->power ? "" : ", switched off");
	if (view->scale > 1)
		printf(" Reduced %d times: every pixel needs %dx%d cells.", view->scale, columns,
		       DIV_ROUND_UP(picture->height, 4) + rows_below(watcher, columns));
	fputs(WRAP, stdout);
	print_caption(watcher);
	fputs(NO_WRAP, stdout);
}

static void print_picture(const struct watcher *watcher, const struct picture *picture)
{
	struct mosaic view = choose_view(watcher, picture);

	if (watcher->full_screen && watcher->bits.size == 0) {
		fputs(CLEAR_SCREEN, stdout);
		print_status(watcher, &view, picture);
	}
	for (int row = 0; row < view.rows; row++) {
		if (watcher->full_screen && !row_changed(watcher, &view, picture, row))
			continue;
		if (watcher->full_screen)
			printf("\033[%dH", row + 1);
		if (watcher->coloured)
			fputs(watcher->backlight && watcher->power ? LIT_COLOURS : UNLIT_COLOURS,
			      stdout);
		mosaic_write_row(stdout, &view, picture, row);
		if (watcher->coloured)
			fputs(PLAIN, stdout);
		if (!watcher->full_screen)
			putchar('\n');
	}
	if (!watcher->full_screen && watcher->caption[0]) {
		print_caption(watcher);
		putchar('\n');
	}
}

static int draw(struct watcher *watcher, struct error *error)
{
	struct triplane *triplane = watcher->session->triplane;
	uint64_t now_ms = clock_now_ms();
	bool dark = watcher->blinking && now_ms / BLINK_STEP_MS % BLINK_STEPS == 0;
	const struct triplane_picture *shot = triplane_screenshot(
		triplane, watcher->screenshot_flags | (dark ? TRIPLANE_SCREENSHOT_DARK : 0));
	struct picture picture;
	size_t size;

	watcher->changed = false;
	watcher->drawn_ms = now_ms;
	if (!shot)
		return link_failure(triplane, error);
	picture = (struct picture){ shot->width, shot->height, DIV_ROUND_UP(shot->width, 8),
				    shot->bits };
	size = picture.stride * picture.height;
	if (watcher->bits.size == size && memcmp(watcher->bits.data, picture.bits, size) == 0)
		return 0;
	print_picture(watcher, &picture);
	watcher->bits.size = 0;
	if (!buffer_append(&watcher->bits, picture.bits, size))
		return error_set(error, "out of memory");
	if (fflush(stdout) != 0)
		return error_set(error, "cannot write to standard output: %s", strerror(errno));
	return 0;
}

static void start_afresh(struct watcher *watcher)
{
	watcher->changed = true;
	watcher->bits.size = 0;
}

static int subscribe(void *data, struct triplane *triplane, struct error *error)
{
	start_afresh(data);
	return triplane_subscribe(triplane, TRIPLANE_EVENT_FRAME) < 0
		       ? link_failure(triplane, error)
		       : 0;
}

static void on_event(void *data, const struct triplane_event *event)
{
	struct watcher *watcher = data;

	if (event->backlight != watcher->backlight || event->power != watcher->power)
		start_afresh(watcher);
	watcher->changed = true;
	watcher->blinking = event->blinking && watcher->full_screen;
	watcher->backlight = event->backlight;
	watcher->power = event->power;
}

/* The window has another size, or the user has typed Ctrl-Z. */
static void take_signal(struct watcher *watcher, int fd)
{
	struct signalfd_siginfo info;

	if (read(fd, &info, sizeof(info)) == sizeof(info) && info.ssi_signo == SIGTSTP) {
		fputs(LEAVE_SCREEN, stdout);
		fflush(stdout);
		raise(SIGSTOP);
		fputs(ENTER_SCREEN, stdout);
	}
	start_afresh(watcher);
}

/* When the next picture is due, or UINT64_MAX. */
static uint64_t due_ms(const struct watcher *watcher)
{
	if (!watcher->session->triplane || (!watcher->changed && !watcher->blinking))
		return UINT64_MAX;
	if (watcher->changed)
		return watcher->drawn_ms + FRAME_INTERVAL_MS;
	return (watcher->drawn_ms / BLINK_STEP_MS + 1) * BLINK_STEP_MS;
}

static int follow(struct watcher *watcher, int signal_fd, struct error *error)
{
	for (;;) {
		enum link_wake wake = session_wait(watcher->session, signal_fd, due_ms(watcher));

		if (wake == LINK_WAKE_STOP)
			return 0;
		if (wake == LINK_WAKE_READABLE)
			take_signal(watcher, signal_fd);
		if (clock_now_ms() >= due_ms(watcher) && draw(watcher, error) < 0 &&
		    !session_lost(watcher->session, error))
			return -1;
	}
}

static int follow_full_screen(struct watcher *watcher, struct error *error)
{
	int result, fd = signals_catch(SIGWINCH, SIGTSTP);

	if (fd < 0)
		return error_set(error, "cannot watch for signals: %s", strerror(errno));
	/* From its first wait on, the link holds back the signals that would skip the clean-up. */
	if (link_wait(watcher->session->link, -1, 0) == LINK_WAKE_STOP) {
		close(fd);
		return 0;
	}
	fputs(ENTER_SCREEN, stdout);
	result = follow(watcher, fd, error);
	fputs(LEAVE_SCREEN, stdout);
	fflush(stdout);
	close(fd);
	return result;
}

int run_watch(struct session *session, const struct options *options, struct error *error)
{
	const char *no_colour = getenv("NO_COLOR");
	struct watcher watcher = {
		.session = session,
		.screenshot_flags =
			options_has(options, OPTION_GLASS) ? TRIPLANE_SCREENSHOT_GLASS : 0,
		.caption =
			options_has(options, OPTION_CAPTION) ? options->text[OPTION_CAPTION] : "",
		.full_screen = isatty(STDOUT_FILENO) && !options_has(options, OPTION_ONCE),
		.coloured = isatty(STDOUT_FILENO) && !(no_colour && no_colour[0]),
		.backlight = true,
		.power = true,
	};
	int result;

	session->connected = subscribe;
	session->event = on_event;
	session->data = &watcher;
	if (!session_connect(session, error))
		return -1;
	if (options_has(options, OPTION_ONCE))
		result = draw(&watcher, error);
	else if (watcher.full_screen)
		result = follow_full_screen(&watcher, error);
	else
		result = follow(&watcher, -1, error);
	buffer_finish(&watcher.bits);
	return result;
}
