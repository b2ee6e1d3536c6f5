/* Keeps the state file. */
#include "daemon/state/store.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/clock.h"
#include "daemon/state/format.h"

#define FILE_NAME "scene"
#define NEW_NAME "scene.new"

/* Gathers a burst of changes, and leaves most of the promised second for the writing. */
#define DELAY_MS 300
#define RETRY_MS 5000

static struct moment moment_now(void)
{
	return (struct moment){ clock_now_ms(), clock_wall_ms() };
}

static void make_folders(const char *folder)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s", folder);
	for (char *slash = strchr(path + 1, '/'); slash && slash[1];
	     slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		mkdir(path, 0755);
		*slash = '/';
	}
}

/* These three return 0 or an errno. */

static int open_folder(struct store *store)
{
	make_folders(store->folder);
	if (mkdir(store->folder, 0700) < 0 && errno != EEXIST)
		return errno;

	int fd = open(store->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd < 0)
		return errno;
	/* Some file systems have no locks, which is no reason to keep no state. */
	if (flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK) {
		close(fd);
		return EWOULDBLOCK;
	}
	store->folder_fd = fd;
	return 0;
}

static int read_file(int folder_fd, struct buffer *file)
{
	int fd = openat(folder_fd, FILE_NAME, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	int cause = fd < 0 ? errno : 0;

	for (ssize_t size = 1; !cause && size;) {
		uint8_t *room = buffer_reserve(file, BUFSIZ);

		size = room ? read(fd, room, BUFSIZ) : -1;
		if (size < 0)
			cause = room ? errno : ENOMEM;
		else
			file->size += (size_t)size;
	}
	if (fd >= 0)
		close(fd);
	return cause;
}

/* The old file stays whole until the new one is. */
static int write_file(int folder_fd, const struct buffer *file)
{
	int fd = openat(folder_fd, NEW_NAME, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW,
			0600);
	int cause = 0;

	if (fd < 0)
		return errno;
	for (size_t done = 0; !cause && done < file->size;) {
		ssize_t size = write(fd, file->data + done, file->size - done);

		if (size >= 0)
			done += (size_t)size;
		else if (errno != EINTR)
			cause = errno;
	}
	if (!cause && (fsync(fd) < 0 || renameat(folder_fd, NEW_NAME, folder_fd, FILE_NAME) < 0))
		cause = errno;
	close(fd);
	if (cause)
		unlinkat(folder_fd, NEW_NAME, 0);
	else
		fsync(folder_fd);
	return cause;
}

static void save(struct store *store)
{
	store->failure = store->folder_fd < 0 ? open_folder(store) : 0;
	if (!store->failure)
		store->failure =
			store->file.size ? write_file(store->folder_fd, &store->file) : ENOMEM;

	/* The folder was removed under us: the next try makes it again. */
	if (store->failure == ENOENT && store->folder_fd >= 0) {
		close(store->folder_fd);
		store->folder_fd = -1;
	}
	buffer_finish(&store->file);
}

static void report(struct store *store)
{
	if (store->failure && !store->failing)
		log_warning(
			store->log,
			"cannot save the state in %s: %s; until that is mended, a restart loses "
			"what has changed",
			store->folder, strerror(store->failure));
	else if (!store->failure && store->failing)
		log_info(store->log, "the state is being saved again");
	store->failing = store->failure;
	store->behind |= store->failing;
}

static void snapshot(struct store *store)
{
	store->behind = false;
	if (!state_encode(store->scene, moment_now(), &store->file))
		buffer_finish(&store->file);
}

static void on_work(uv_work_t *work)
{
	save(CONTAINER_OF(work, struct store, work));
}

static void on_timer(uv_timer_t *timer);

static void on_written(uv_work_t *work, int status)
{
	struct store *store = CONTAINER_OF(work, struct store, work);

	(void)status;
	store->writing = false;
	report(store);
	if (store->behind)
		uv_timer_start(&store->timer, on_timer, store->failing ? RETRY_MS : DELAY_MS, 0);
}

static void on_timer(uv_timer_t *timer)
{
	struct store *store = CONTAINER_OF(timer, struct store, timer);

	snapshot(store);
	store->writing = true;
	uv_queue_work(timer->loop, &store->work, on_work, on_written);
}

void store_note_change(struct store *store)
{
	store->behind = true;
	if (store->writing || !store->scene)
		return;
	if (!uv_is_active((uv_handle_t *)&store->timer) ||
	    uv_timer_get_due_in(&store->timer) > DELAY_MS)
		uv_timer_start(&store->timer, on_timer, DELAY_MS, 0);
}

int store_init(struct store *store, const char *folder, struct log *log, struct error *error)
{
	*store = (struct store){ .folder_fd = -1, .log = log };
	snprintf(store->folder, sizeof(store->folder), "%s", folder);
	store->failure = open_folder(store);
	if (store->failure == EWOULDBLOCK)
		return error_set(error,
				 "another daemon keeps its state in %s; choose another --state-dir",
				 folder);
	report(store);
	return 0;
}

static void set_aside(struct store *store, const char *why)
{
	char name[40] = FILE_NAME ".damaged";

	for (int number = 2; faccessat(store->folder_fd, name, F_OK, 0) == 0; number++)
		snprintf(name, sizeof(name), FILE_NAME ".damaged.%d", number);
	if (renameat(store->folder_fd, FILE_NAME, store->folder_fd, name) < 0)
		log_error(store->log, "cannot use %s/" FILE_NAME " (%s), nor set it aside (%s)",
			  store->folder, why, strerror(errno));
	else
		log_error(store->log,
			  "the state file %s/" FILE_NAME
			  " is damaged or from a later release (%s); "
			  "it is set aside as %s, and the panel starts empty",
			  store->folder, why, name);
}

void store_start(struct store *store, uv_loop_t *loop, struct scene *scene, struct fonts *fonts)
{
	const struct scene_limits limits = scene->limits;
	struct buffer file = { 0 };
	struct error error;
	int cause = store->folder_fd < 0 ? ENOENT : read_file(store->folder_fd, &file);

	/* What was within the limits of its day is not lost to lower ones. */
	scene->limits.surfaces = scene->limits.memory_bytes = SIZE_MAX;
	if (cause == 0 &&
	    state_decode(scene, fonts, moment_now(), file.data, file.size, &error) < 0)
		set_aside(store, error.text);
	else if (cause != 0 && cause != ENOENT)
		set_aside(store, strerror(cause));
	scene->limits = limits;
	buffer_finish(&file);

	store->scene = scene;
	uv_timer_init(loop, &store->timer);
}

static bool counts_down(const struct scene *scene)
{
	list_for_each(struct surface, surface, &scene->surfaces, link)
		if (surface->expires_ms)
			return true;
	return false;
}

void store_stop(struct store *store)
{
	if (!store->scene)
		return;
	while (store->writing)
		uv_run(store->timer.loop, UV_RUN_ONCE);
	/* Since the last change a notice has used up time, and the wall clock may have been set. */
	if (store->behind || counts_down(store->scene)) {
		snapshot(store);
		save(store);
		report(store);
	}
	store->scene = NULL;
	uv_close((uv_handle_t *)&store->timer, NULL);
}

void store_finish(struct store *store)
{
	if (store->folder[0] && store->folder_fd >= 0)
		close(store->folder_fd);
}
