#include "clients/sources/roster.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "clients/actions/put.h"
#include "clients/common/link.h"
#include "clients/sources/sources.h"
#include "common/buffer.h"
#include "common/hash.h"
#include "common/text/decode.h"
#include "common/text/printable.h"

#define FIRST_LINE "triplane readings 1\n"
#define MAX_FILE_SIZE (SOURCES_MAX * (TRIPLANE_MAX_NAME + 2))

struct roster {
	struct log *log;
	/* "" if there is no folder for it. */
	char path[PATH_MAX];
	/* As they were last applied. Each ends in a line feed, which no name has. */
	struct buffer names;
};

static const char *get_variable(const char *name)
{
	const char *value = getenv(name);

	return value && *value ? value : NULL;
}

static void choose_path(struct roster *roster, const char *program, const char *path,
			const char *server)
{
	const char *folder = get_variable("STATE_DIRECTORY"), *below = "";
	/* Links are not followed: pointing one at another file is a change of the same file. */
	char *start = *path == '/' ? NULL : get_current_dir_name(), whole[PATH_MAX];
	uint64_t hash;

	snprintf(whole, sizeof(whole), "%s%s%s", start ? start : "", start ? "/" : "",
		 path + (strncmp(path, "./", 2) == 0 ? 2 : 0));
	free(start);
	server = server ? server : getenv("TRIPLANE_SERVER");
	hash = hash_text(hash_text(HASH_START, whole), server ? server : "");
	if (!folder && (folder = get_variable("XDG_STATE_HOME")))
		below = "/triplane";
	if (!folder && (folder = get_variable("HOME")))
		below = "/.local/state/triplane";
	if (folder)
		snprintf(roster->path, sizeof(roster->path), "%s%s/%s-%016" PRIx64, folder, below,
			 program, hash);
}

/* A file that is missing or damaged remembers nothing. */
static void load(struct roster *roster)
{
	struct buffer *names = &roster->names;
	int fd = open(roster->path, O_RDONLY | O_CLOEXEC);
	struct error error;

	if (fd < 0)
		return;
	if (decode_fd(fd, MAX_FILE_SIZE, "utf-8", names, &error) == 0 &&
	    strncmp((const char *)names->data, FIRST_LINE, strlen(FIRST_LINE)) == 0 &&
	    names->data[names->size - 1] == '\n')
		buffer_consume(names, strlen(FIRST_LINE));
	else
		names->size = 0;
	close(fd);
}

static void make_folders(char *path)
{
	for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
		*slash = '\0';
		mkdir(path, 0700);
		*slash = '/';
	}
}

static bool write_names(const char *path, const struct buffer *names)
{
	FILE *file = fopen(path, "we");
	bool written = file && fputs(FIRST_LINE, file) >= 0 &&
		       (!names->size || fwrite(names->data, names->size, 1, file) == 1) &&
		       fflush(file) == 0 && fsync(fileno(file)) == 0;

	return file && fclose(file) == 0 && written;
}

static void save(struct roster *roster)
{
	char temporary[PATH_MAX + 8];

	if (!roster->path[0])
		return;
	snprintf(temporary, sizeof(temporary), "%s.new", roster->path);
	make_folders(temporary);
	if (!write_names(temporary, &roster->names) || rename(temporary, roster->path) < 0)
		log_warning(roster->log,
			    "cannot write %s: %s; so if a section is removed while this program is "
			    "stopped, its reading will stay",
			    roster->path, strerror(errno));
}

struct roster *roster_create(const char *program, const char *path, const char *server,
			     struct log *log, struct error *error)
{
	struct roster *roster = calloc(1, sizeof(*roster));

	if (!roster) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	roster->log = log;
	choose_path(roster, program, path, server);
	load(roster);
	return roster;
}

void roster_destroy(struct roster *roster)
{
	if (roster)
		buffer_finish(&roster->names);
	free(roster);
}

/* Copies the name at *offset, and moves on. False at the end. */
static bool next_name(const struct buffer *names, size_t *offset, char name[TRIPLANE_MAX_NAME + 1])
{
	if (*offset >= names->size)
		return false;

	const char *start = (const char *)names->data + *offset;
	size_t size = (const char *)memchr(start, '\n', names->size - *offset) - start;

	snprintf(name, TRIPLANE_MAX_NAME + 1, "%.*s", (int)size, start);
	*offset += size + 1;
	return true;
}

static const char *get_name(const struct action *put)
{
	return options_name(&put->options);
}

static void drop_removed(const struct roster *roster, struct triplane *triplane,
			 const struct action *puts, size_t count)
{
	char name[TRIPLANE_MAX_NAME + 1];

	for (size_t offset = 0; next_name(&roster->names, &offset, name);) {
		size_t i = 0;

		while (i < count && strcmp(get_name(&puts[i]), name) != 0)
			i++;
		if (i == count && *name && printable_check(name, strlen(name)))
			triplane_drop(triplane, name, TRIPLANE_DROP_IF_PRESENT);
	}
}

static bool exists(const struct triplane_readings *readings, const char *name)
{
	for (size_t i = 0; i < readings->count; i++)
		if (strcmp(readings->readings[i]->name, name) == 0)
			return true;
	return false;
}

/* How many of the first readings are in their order already. */
static size_t count_in_order(const struct roster *roster, const struct triplane_readings *readings,
			     const struct action *puts, size_t count)
{
	char name[TRIPLANE_MAX_NAME + 1];
	size_t found = 0;

	for (size_t offset = 0; found < count && next_name(&roster->names, &offset, name);)
		found += strcmp(get_name(&puts[found]), name) == 0 && exists(readings, name);
	return found;
}

/* Those from `first_moved` on go to the end. */
static int commit_puts(struct triplane *triplane, const struct action *puts, size_t count,
		       size_t first_moved)
{
	static const struct triplane_put_details last = { .fields.given = TRIPLANE_PUT_LAST };
	bool can_move = triplane_get_info(triplane)->features & TRIPLANE_FEATURE_DETAILS;
	struct error error;

	for (size_t i = 0; i < count; i++)
		if (action_put(triplane, &puts[i], &error) == 0 && i >= first_moved && can_move)
			triplane_put_detailed(triplane, get_name(&puts[i]), &last);
	return triplane_commit(triplane, TRIPLANE_WAIT_APPLIED);
}

static int remember(struct roster *roster, const struct action *puts, size_t count,
		    struct error *error)
{
	struct buffer names = { 0 }, before = roster->names;

	for (size_t i = 0; i < count; i++) {
		const char *name = get_name(&puts[i]);

		if (!buffer_append(&names, name, strlen(name)) || !buffer_append(&names, "\n", 1)) {
			buffer_finish(&names);
			return error_set(error, "out of memory");
		}
	}
	roster->names = names;
	if (names.size != before.size ||
	    (names.size && memcmp(names.data, before.data, names.size) != 0))
		save(roster);
	buffer_finish(&before);
	return 0;
}

int roster_apply(struct roster *roster, struct triplane *triplane, const struct action *puts,
		 size_t count, struct error *error)
{
	const struct triplane_readings *readings = triplane_get_readings(triplane, 0);
	size_t in_order;

	if (!readings)
		return link_failure(triplane, error);
	in_order = count_in_order(roster, readings, puts, count);
	drop_removed(roster, triplane, puts, count);
	if (commit_puts(triplane, puts, count, in_order) < 0) {
		/* One that is refused fails the whole commit. */
		drop_removed(roster, triplane, puts, count);
		triplane_commit(triplane, TRIPLANE_WAIT_APPLIED);
		for (size_t i = 0; i < count; i++)
			commit_puts(triplane, &puts[i], 1, i < in_order);
	}
	if (!triplane_is_connected(triplane))
		return link_failure(triplane, error);
	return remember(roster, puts, count, error);
}
