/* The image command: a still picture, an animation or a stream of frames. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/actions/picture.h"
#include "clients/cli/commands.h"
#include "clients/cli/updater.h"
#include "common/clock.h"

struct player {
	struct updater updater;
	/* A copy, because it may have to be painted again while the next frame is half read. */
	struct image frame;
	struct buffer bits;
	/* Of painting while the reader waits. */
	struct error error;
	bool failed;
};

static int paint(struct updater *updater, struct error *error)
{
	const struct image *frame = &((struct player *)updater->data)->frame;
	struct box box = geometry_place(&updater->options->geometry,
					transaction_panel(&updater->session->transaction),
					frame->width, frame->height);
	struct kept_surface *kept = updater_surface(updater, box, error);

	if (!kept)
		return -1;
	picture_draw(kept->surface, box, frame, options_has(updater->options, OPTION_INVERSE));
	return 0;
}

static int wait_for_input(int fd, void *data)
{
	struct player *player = data;
	int result;

	if (!player->updater.connection)
		return 0;
	result = updater_wait(&player->updater, fd, 0, &player->error);
	player->failed = result < 0;
	return result > 0 ? 0 : -1;
}

static int take_frame(struct player *player, const struct image *image, struct error *error)
{
	size_t row_size = DIV_ROUND_UP(image->width, 8);

	player->bits.size = 0;
	for (int y = 0; y < image->height; y++)
		if (!buffer_append(&player->bits, image->bits + y * image->stride, row_size))
			return error_set(error, "out of memory");
	player->frame = (struct image){ image->width, image->height, row_size, player->bits.data };
	return 0;
}

static int play(struct player *player, struct image_reader *reader, const char *source,
		struct error *error)
{
	struct updater *updater = &player->updater;
	int64_t fps = updater->options->number[OPTION_FPS];
	uint64_t due_us = 0;
	struct image_frame frame;
	int result;

	while ((result = image_reader_next(reader, &frame, error)) > 0) {
		if (due_us && updater_wait(updater, -1, due_us / 1000, error) < 0)
			return -1;
		if (updater->ended)
			return 0;
		if (frame.warning)
			log_warning(updater->session->log, "%s: %s", source, frame.warning);
		if (frame.delay_ms && updater->session->batch)
			log_warning(updater->session->log,
				    "%s: a batch shows only the first frame of an animation",
				    source);
		if (take_frame(player, &frame.image, error) < 0)
			return -1;
		/* Each frame of a stream starts the time to live again; an animation's do not. */
		updater->renews = frame.delay_ms == 0;
		updater_change(updater);
		due_us = MAX(due_us, clock_now_ns() / 1000 - 1000) +
			 (fps ? 1000000 / fps : frame.delay_ms * INT64_C(1000));
		if (updater_update(updater, error) < 0)
			return -1;
		if (updater->session->batch)
			return 0;
	}
	if (player->failed)
		*error = player->error;
	else if (result < 0 && !updater->ended)
		error_format_context(error, "%s", source);
	else
		return updater_flush(updater, error);
	return -1;
}

static int show(struct session *session, const struct options *options, int fd, const char *source,
		struct error *error)
{
	struct player player = { .updater = { session, options, .paint = paint, .data = &player } };
	struct image_options settings;
	struct image_reader *reader;
	int result;

	if (!session_connect(session, error))
		return -1;
	settings = picture_options(options, triplane_get_info(session->triplane));
	settings.wait = wait_for_input;
	settings.wait_data = &player;
	reader = image_reader_from_fd(fd, &settings, error);
	if (!reader)
		return -1;
	result = play(&player, reader, source, error);
	image_reader_destroy(reader);
	buffer_finish(&player.bits);
	return result;
}

int run_image(struct session *session, const struct options *options, struct error *error)
{
	const char *path = options->arguments[0];
	int fd, result;

	if (strcmp(path, "-") == 0 && session->batch)
		return usage_error(error, "in a batch, 'image' needs a file");
	if (strcmp(path, "-") == 0)
		return show(session, options, STDIN_FILENO, "standard input", error);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return error_set(error, "cannot open %s: %s", path, strerror(errno));
	result = show(session, options, fd, path, error);
	close(fd);
	return result;
}
