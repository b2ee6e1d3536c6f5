/* Walks the font folders. */
#include "daemon/draw/catalog.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "common/printable.h"

/* Deep enough for any font tree, and ends a loop of links. */
#define DEPTH_MAX 6

/* In order of preference: what can be mapped comes before what must be inflated. */
static const char *const suffixes[] = {
	".otb", ".otf", ".ttf", ".ttc", ".pcf", ".bdf", ".pcf.gz", ".bdf.gz",
};

static int add_file(struct catalog *catalog, const char *path, char *stem, size_t suffix, int rank)
{
	if (catalog->count == catalog->capacity) {
		size_t capacity = MAX(256, 2 * catalog->capacity);
		struct font_file *files = reallocarray(catalog->files, capacity, sizeof(*files));

		if (!files) {
			free(stem);
			return -1;
		}
		catalog->files = files;
		catalog->capacity = capacity;
	}

	struct font_file *file = &catalog->files[catalog->count++];
	*file = (struct font_file){
		.path = strdup(path),
		.stem = stem,
		.gzipped = strstr(suffixes[suffix], ".gz") != NULL,
		.rank = rank * (int)ARRAY_SIZE(suffixes) + (int)suffix,
	};
	return file->path && file->stem ? 0 : -1;
}

static int consider_file(struct catalog *catalog, const char *path, const char *name, int rank)
{
	size_t size = strlen(name);

	/* A client could not name these. */
	if (strchr(name, ':') || !printable_check(name, size))
		return 0;
	for (size_t i = 0; i < ARRAY_SIZE(suffixes); i++) {
		size_t length = strlen(suffixes[i]);

		if (size > length && strcasecmp(name + size - length, suffixes[i]) == 0)
			return add_file(catalog, path, strndup(name, size - length), i, rank);
	}
	return 0;
}

/* Returns 0 or an errno. Of the subfolders' troubles, only lack of memory counts. */
static int scan_folder(struct catalog *catalog, const char *folder, int rank, int depth)
{
	DIR *listing = opendir(folder);
	struct dirent *entry;
	int failure = 0;

	if (!listing)
		return errno;
	while (!failure && (entry = readdir(listing))) {
		struct stat status;
		char *path;

		if (entry->d_name[0] == '.')
			continue;
		if (asprintf(&path, "%s/%s", folder, entry->d_name) < 0) {
			failure = ENOMEM;
			break;
		}
		if (stat(path, &status) < 0)
			status.st_mode = 0;
		if (S_ISREG(status.st_mode) &&
		    consider_file(catalog, path, entry->d_name, rank) < 0)
			failure = ENOMEM;
		if (S_ISDIR(status.st_mode) && depth < DEPTH_MAX &&
		    scan_folder(catalog, path, rank, depth + 1) == ENOMEM)
			failure = ENOMEM;
		free(path);
	}
	closedir(listing);
	return failure;
}

static int scan_list(struct catalog *catalog, const char *list, bool optional, int *rank,
		     struct error *error)
{
	char *copy = strdup(list), *rest = copy, *folder;
	int result = 0;

	if (!copy)
		return error_set(error, "out of memory while looking for fonts");
	while (result == 0 && (folder = strsep(&rest, ":"))) {
		int failure = *folder ? scan_folder(catalog, folder, (*rank)++, 0) : 0;

		if (failure == ENOMEM || (failure && !optional))
			result = error_set(
				error, "cannot read the font folder %s: %s; check fonts.folders",
				folder, strerror(failure));
	}
	free(copy);
	return result;
}

static int compare_files(const void *first, const void *second)
{
	const struct font_file *a = first, *b = second;
	int order = strcasecmp(a->stem, b->stem);

	if (order == 0)
		order = a->rank - b->rank;
	return order ? order : strcmp(a->path, b->path);
}

static void sort_and_thin(struct catalog *catalog)
{
	size_t kept = 0;

	qsort(catalog->files, catalog->count, sizeof(*catalog->files), compare_files);
	for (size_t i = 0; i < catalog->count; i++) {
		struct font_file file = catalog->files[i];

		if (kept && strcasecmp(file.stem, catalog->files[kept - 1].stem) == 0) {
			free(file.path);
			free(file.stem);
		} else {
			catalog->files[kept++] = file;
		}
	}
	catalog->count = kept;
}

int catalog_scan(struct catalog *catalog, const char *folders, const char *system_folders,
		 struct error *error)
{
	int rank = 0;

	if (scan_list(catalog, folders, false, &rank, error) < 0 ||
	    scan_list(catalog, system_folders, true, &rank, error) < 0)
		return -1;
	if (catalog->count)
		sort_and_thin(catalog);
	return 0;
}

void catalog_finish(struct catalog *catalog)
{
	for (size_t i = 0; i < catalog->count; i++) {
		free(catalog->files[i].path);
		free(catalog->files[i].stem);
	}
	free(catalog->files);
}

static int compare_stem(const void *stem, const void *file)
{
	return strcasecmp(stem, ((const struct font_file *)file)->stem);
}

const struct font_file *catalog_find(const struct catalog *catalog, const char *stem)
{
	if (!catalog->count)
		return NULL;
	return bsearch(stem, catalog->files, catalog->count, sizeof(*catalog->files), compare_stem);
}
