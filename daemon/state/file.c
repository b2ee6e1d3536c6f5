/* Keeps the state file. */
#include "daemon/state/file.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "common/clock.h"

#define FILE_NAME "scene"
#define NEW_NAME "scene.new"

/* Gathers a burst of changes, and leaves most of the promised second for the writing. */
#define DELAY_MS 300
#define RETRY_MS 5000
#define SMALL_FILE_BYTES 16384

/*
 * Readings can change many times a second for years, which would wear an SD card out. A few saves
 * come at once; after those, one in each period.
 */
static const struct pace {
	unsigned int news;
	uint64_t burst, period_ms;
} paces[STATE_PACES] = {
	{ SCENE_READING_CONFIGURED, 30, 60000 },
	{ SCENE_READING_CHANGED, 10, 300000 },
};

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

static bool is_same_node(const struct stat *a, const struct stat *b)
{
	return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool is_same_file(const struct stat *a, const struct stat *b)
{
	return is_same_node(a, b) && a->st_size == b->st_size &&
	       a->st_mtim.tv_sec == b->st_mtim.tv_sec && a->st_mtim.tv_nsec == b->st_mtim.tv_nsec;
}

/* From here to save(), each returns 0 or an errno. */

/* Opens it again if it has been removed or mounted over. */
static int open_folder(struct state_file *file)
{
	struct stat named, opened;

	if (file->folder_fd >= 0) {
		if (stat(file->folder, &named) == 0 && fstat(file->folder_fd, &opened) == 0 &&
		    is_same_node(&named, &opened))
			return 0;
		close(file->folder_fd);
		file->folder_fd = -1;
	}
	make_folders(file->folder);
	if (mkdir(file->folder, 0700) < 0 && errno != EEXIST)
		return errno;

	int fd = open(file->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (fd < 0)
		return errno;
	/* Some file systems have no locks, which is no reason to keep no state. */
	if (flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK) {
		close(fd);
		return EWOULDBLOCK;
	}
	file->folder_fd = fd;
	return 0;
}

static int read_file(int folder_fd, struct buffer *bytes, struct stat *status)
{
	int fd = openat(folder_fd, FILE_NAME, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
	int cause = fd < 0 || fstat(fd, status) < 0 ? errno : 0;

	for (ssize_t size = 1; !cause && size;) {
		uint8_t *room = buffer_reserve(bytes, BUFSIZ);

		size = room ? read(fd, room, BUFSIZ) : -1;
		if (size < 0)
			cause = room ? errno : ENOMEM;
		else
			bytes->size += (size_t)size;
	}
	if (fd >= 0)
		close(fd);
	return cause;
}

/* Renames the file to "scene.SUFFIX", with a number if that is taken, and gives that `name`. */
static int set_aside(int folder_fd, const char *suffix, char name[STATE_NAME_SIZE])
{
	struct stat status;

	snprintf(name, STATE_NAME_SIZE, FILE_NAME ".%s", suffix);
	for (int number = 2; fstatat(folder_fd, name, &status, AT_SYMLINK_NOFOLLOW) == 0; number++)
		snprintf(name, STATE_NAME_SIZE, FILE_NAME ".%s.%d", suffix, number);
	if (errno == ENOENT && renameat(folder_fd, FILE_NAME, folder_fd, name) == 0)
		return 0;
	name[0] = '\0';
	return errno;
}

static int protect_unread_file(struct state_file *file)
{
	struct stat status;

	if (fstatat(file->folder_fd, FILE_NAME, &status, 0) < 0)
		return errno == ENOENT ? 0 : errno;
	if (is_same_file(&status, &file->known))
		return 0;
	return set_aside(file->folder_fd, "unread", file->set_aside);
}

/* The old file stays whole until the new one is. */
static int write_file(struct state_file *file, const struct buffer *bytes)
{
	int folder_fd = file->folder_fd, cause = 0;
	int fd = openat(folder_fd, NEW_NAME, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW,
			0600);

	if (fd < 0)
		return errno;
	for (size_t done = 0; !cause && done < bytes->size;) {
		ssize_t size = write(fd, bytes->data + done, bytes->size - done);

		if (size >= 0)
			done += (size_t)size;
		else if (errno != EINTR)
			cause = errno;
	}
	if (!cause)
		cause = fsync(fd) < 0 ? errno : protect_unread_file(file);
	if (!cause && renameat(folder_fd, NEW_NAME, folder_fd, FILE_NAME) < 0)
		cause = errno;
	close(fd);
	if (cause) {
		unlinkat(folder_fd, NEW_NAME, 0);
		return cause;
	}
	fsync(folder_fd);
	fstatat(folder_fd, FILE_NAME, &file->known, 0);
	return 0;
}

static void save(struct state_file *file)
{
	struct buffer bytes = { 0 };

	if (!file->failure)
		file->failure = open_folder(file);
	if (!file->failure)
		file->failure = saved_state_encode(&file->saved, &bytes) ? write_file(file, &bytes)
									 : ENOMEM;
	buffer_finish(&bytes);
}

static void report(struct state_file *file)
{
	if (file->set_aside[0])
		log_warning(file->log,
			    "%s/" FILE_NAME
			    " was not read at the start, so it is set aside as %s; to "
			    "use it, stop the daemon and rename it to " FILE_NAME,
			    file->folder, file->set_aside);
	if (file->failure && !file->failing)
		log_warning(file->log,
			    "cannot save the state in %s: %s; until that is put right, a restart "
			    "loses what has changed",
			    file->folder, strerror(file->failure));
	else if (!file->failure && file->failing)
		log_info(file->log, "the state is being saved again");
	file->failing = file->failure;
	file->set_aside[0] = '\0';
}

/* As /run is. A save there wears nothing out. */
static bool is_in_memory(int folder_fd)
{
	struct statfs status;

	return fstatfs(folder_fd, &status) == 0 &&
	       ((uint32_t)status.f_type == TMPFS_MAGIC || (uint32_t)status.f_type == RAMFS_MAGIC);
}

/* How long a change of that kind must wait before it may cause a save. */
static uint64_t wait_ms(const struct state_file *file, size_t kind, uint64_t now_ms)
{
	uint64_t limit_ms = now_ms + (paces[kind].burst - 1) * paces[kind].period_ms;

	return file->recovered_ms[kind] - MIN(file->recovered_ms[kind], limit_ms);
}

static void begin_save(struct state_file *file)
{
	struct moment now = moment_now();

	for (size_t i = 0; i < STATE_PACES; i++)
		if ((file->scene->unsaved & paces[i].news) && !wait_ms(file, i, now.monotonic_ms))
			file->recovered_ms[i] =
				MAX(file->recovered_ms[i], now.monotonic_ms) + paces[i].period_ms;
	file->scene->unsaved = 0;
	file->saved_ms = now.monotonic_ms;
	file->failure = saved_state_take(&file->saved, file->scene, now) ? 0 : ENOMEM;
}

static void end_save(struct state_file *file)
{
	saved_state_finish(&file->saved);
	report(file);
	file->in_memory = is_in_memory(file->folder_fd);
	if (file->in_memory)
		memset(file->recovered_ms, 0, sizeof(file->recovered_ms));
	file->must_retry = file->failing;
}

static void on_work(uv_work_t *work)
{
	save(CONTAINER_OF(work, struct state_file, work));
}

/* New values in a small file in memory take less time to save than a thread takes to wake. */
static bool is_quick(const struct state_file *file)
{
	return file->scene->unsaved == SCENE_READING_CHANGED && file->in_memory && !file->failing &&
	       file->known.st_size <= SMALL_FILE_BYTES;
}

static void on_timer(uv_timer_t *timer);

static void schedule(struct state_file *file)
{
	unsigned int unsaved = file->scene->unsaved;
	uint64_t now_ms = clock_now_ms(), delay_ms = unsaved & SCENE_KEPT_CHANGED ? 0 : UINT64_MAX;

	for (size_t i = 0; i < STATE_PACES; i++)
		if (unsaved & paces[i].news)
			delay_ms = MIN(delay_ms, wait_ms(file, i, now_ms));
	if (delay_ms == UINT64_MAX)
		return;
	/* Outside a burst, such a save is not worth a wake-up of its own either. */
	if (!is_quick(file) || now_ms < file->saved_ms + DELAY_MS)
		delay_ms += DELAY_MS;
	if (!uv_is_active((uv_handle_t *)&file->timer) ||
	    uv_timer_get_due_in(&file->timer) > delay_ms)
		uv_timer_start(&file->timer, on_timer, delay_ms, 0);
}

static void on_written(uv_work_t *work, int status)
{
	struct state_file *file = CONTAINER_OF(work, struct state_file, work);

	(void)status;
	file->writing = false;
	end_save(file);
	if (file->must_retry)
		uv_timer_start(&file->timer, on_timer, RETRY_MS, 0);
	schedule(file);
}

static void on_timer(uv_timer_t *timer)
{
	struct state_file *file = CONTAINER_OF(timer, struct state_file, timer);
	bool saves_here = is_quick(file);

	begin_save(file);
	if (saves_here) {
		save(file);
		on_written(&file->work, 0);
		return;
	}
	file->writing = true;
	uv_queue_work(timer->loop, &file->work, on_work, on_written);
}

void state_file_note_change(struct state_file *file)
{
	if (file->scene && !file->writing)
		schedule(file);
}

int state_file_init(struct state_file *file, const char *folder, struct log *log,
		    struct error *error)
{
	*file = (struct state_file){ .folder_fd = -1, .log = log };
	snprintf(file->folder, sizeof(file->folder), "%s", folder);
	file->failure = open_folder(file);
	if (file->failure == EWOULDBLOCK)
		return error_set(error,
				 "another daemon keeps its state in %s; choose another --state-dir",
				 folder);
	report(file);
	return 0;
}

static void report_damage(struct state_file *file, const char *why)
{
	char name[STATE_NAME_SIZE];
	int cause = set_aside(file->folder_fd, "damaged", name);

	if (cause)
		log_error(file->log, "cannot use %s/" FILE_NAME " (%s), nor set it aside (%s)",
			  file->folder, why, strerror(cause));
	else
		log_error(file->log,
			  "the state file %s/" FILE_NAME
			  " is damaged or from a later release (%s); "
			  "it is set aside as %s, and the panel starts empty",
			  file->folder, why, name);
}

static void load(struct state_file *file, struct fonts *fonts)
{
	struct buffer bytes = { 0 };
	struct stat status;
	struct error error;
	int cause = read_file(file->folder_fd, &bytes, &status);

	if (!cause) {
		if (state_decode(file->scene, fonts, moment_now(), bytes.data, bytes.size,
				 &error) == 0)
			file->known = status;
		else if (error.code == TRIPLANE_ERROR_NO_MEMORY)
			cause = ENOMEM;
		else
			report_damage(file, error.text);
	}
	if (cause && cause != ENOENT)
		log_error(file->log,
			  "cannot read %s/" FILE_NAME ": %s; the panel starts empty, and the file "
			  "will be set aside if there is something new to save",
			  file->folder, strerror(cause));
	buffer_finish(&bytes);
}

void state_file_start(struct state_file *file, uv_loop_t *loop, struct scene *scene,
		      struct fonts *fonts)
{
	uint64_t limits[RESOURCES];

	file->scene = scene;
	uv_timer_init(loop, &file->timer);

	/* What was within the limits when it was saved is not lost to lower ones. */
	memcpy(limits, scene->owners.limits, sizeof(limits));
	owners_lift_limits(&scene->owners);
	if (file->folder_fd >= 0)
		load(file, fonts);
	memcpy(scene->owners.limits, limits, sizeof(limits));
}

static bool depends_on_time(const struct scene *scene)
{
	list_for_each(struct surface, surface, &scene->surfaces, link)
		if (surface_is_kept(surface) && (surface->expires_ms || surface->stale_picture))
			return true;
	return !list_empty(&scene->readings.list);
}

void state_file_stop(struct state_file *file)
{
	if (!file->scene)
		return;
	while (file->writing)
		uv_run(file->timer.loop, UV_RUN_ONCE);
	/* Since the last change time has passed, and the wall clock may have been set. */
	if (file->scene->unsaved || file->must_retry || depends_on_time(file->scene)) {
		begin_save(file);
		save(file);
		end_save(file);
	}
	file->scene = NULL;
	uv_close((uv_handle_t *)&file->timer, NULL);
}

void state_file_finish(struct state_file *file)
{
	if (file->folder[0] && file->folder_fd >= 0)
		close(file->folder_fd);
}
