/* Walks the font folders, and finds a file by any of its names. */
#include "daemon/fonts/catalog.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "common/text/printable.h"

/* Deep enough for any font tree, and ends a loop of links. */
#define DEPTH_MAX 6

/* In order of preference: what can be mapped comes before what must be inflated. */
static const struct suffix {
	const char *text;
	enum font_format format;
} suffixes[] = {
	{ ".otb", FONT_SFNT },	 { ".otf", FONT_SFNT },	   { ".ttf", FONT_SFNT },
	{ ".ttc", FONT_SFNT },	 { ".pcf", FONT_PCF },	   { ".bdf", FONT_BDF },
	{ ".pcf.gz", FONT_PCF }, { ".bdf.gz", FONT_BDF },  { ".woff", FONT_WOFF },
	{ ".woff2", FONT_WOFF }, { ".psf", FONT_PSF },	   { ".psfu", FONT_PSF },
	{ ".psf.gz", FONT_PSF }, { ".psfu.gz", FONT_PSF },
};

/* NULL for a name that is not a font file's. */
static const struct suffix *suffix_of(const char *name)
{
	size_t size = strlen(name);

	for (size_t i = 0; i < ARRAY_SIZE(suffixes); i++) {
		size_t length = strlen(suffixes[i].text);

		if (size > length && strcasecmp(name + size - length, suffixes[i].text) == 0)
			return &suffixes[i];
	}
	return NULL;
}

static int add_file(struct catalog *catalog, const char *path, const char *name)
{
	const struct suffix *suffix = suffix_of(name);

	/* A client could not give a name with a colon or a control character. */
	if (!suffix || strchr(name, ':') || !printable_check(name, strlen(name)))
		return 0;
	if (catalog->count == catalog->capacity) {
		size_t capacity = MAX(256, 2 * catalog->capacity);
		struct font_file *files = reallocarray(catalog->files, capacity, sizeof(*files));

		if (!files)
			return -1;
		catalog->files = files;
		catalog->capacity = capacity;
	}

	struct font_file *file = &catalog->files[catalog->count++];
	*file = (struct font_file){
		.path = strdup(path),
		.stem = strndup(name, strlen(name) - strlen(suffix->text)),
		.format = suffix->format,
		.gzipped = strstr(suffix->text, ".gz") != NULL,
		.folder = catalog->folder_count,
	};
	return file->path && file->stem ? 0 : -1;
}

/* Returns 0 or an errno. Of the subfolders' troubles, only lack of memory counts. */
static int scan_folder(struct catalog *catalog, const char *folder, int depth)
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
		if (S_ISREG(status.st_mode) && add_file(catalog, path, entry->d_name) < 0)
			failure = ENOMEM;
		if (S_ISDIR(status.st_mode) && depth < DEPTH_MAX &&
		    scan_folder(catalog, path, depth + 1) == ENOMEM)
			failure = ENOMEM;
		free(path);
	}
	closedir(listing);
	return failure;
}

static int scan_list(struct catalog *catalog, const char *list, bool optional, struct error *error)
{
	char *copy = strdup(list), *rest = copy, *folder;
	int result = 0;

	if (!copy)
		return error_set(error, "out of memory while looking for fonts");
	while (result == 0 && (folder = strsep(&rest, ":"))) {
		int failure = *folder ? scan_folder(catalog, folder, 0) : 0;

		catalog->folder_count++;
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
		order = a->folder - b->folder;
	if (order == 0)
		order = (int)(suffix_of(a->path) - suffix_of(b->path));
	return order ? order : strcmp(a->path, b->path);
}

int catalog_scan(struct catalog *catalog, const char *folders, const char *system_folders,
		 struct error *error)
{
	if (scan_list(catalog, folders, false, error) < 0 ||
	    scan_list(catalog, system_folders, true, error) < 0)
		return -1;
	if (catalog->count)
		qsort(catalog->files, catalog->count, sizeof(*catalog->files), compare_files);
	return 0;
}

void catalog_finish(struct catalog *catalog)
{
	for (size_t i = 0; i < catalog->count; i++) {
		free(catalog->files[i].path);
		free(catalog->files[i].stem);
		free(catalog->files[i].full_name);
	}
	free(catalog->files);
}

static int compare_stem(const void *stem, const void *file)
{
	return strcasecmp(stem, ((const struct font_file *)file)->stem);
}

bool catalog_is_hidden(const struct catalog *catalog, const struct font_file *file)
{
	return file > catalog->files && strcasecmp(file->stem, file[-1].stem) == 0;
}

const struct font_file *catalog_find(const struct catalog *catalog, const char *stem)
{
	const struct font_file *file = NULL;

	if (catalog->count)
		file = bsearch(stem, catalog->files, catalog->count, sizeof(*file), compare_stem);
	while (file && catalog_is_hidden(catalog, file))
		file--;
	return file;
}

/* The letters and digits in lower case, without a last word that means "not bold or italic". */
static size_t simplify(char out[NAME_MAX + 1], const char *name)
{
	static const char *const plain_styles[] = { "regular", "book" };
	size_t size = 0;

	for (const uint8_t *at = (const uint8_t *)name; *at && size < NAME_MAX; at++)
		if (*at >= 0x80 || isalnum(*at))
			out[size++] = (char)tolower(*at);
	for (size_t i = 0; i < ARRAY_SIZE(plain_styles); i++) {
		size_t length = strlen(plain_styles[i]);

		if (size > length && memcmp(out + size - length, plain_styles[i], length) == 0)
			size -= length;
	}
	out[size] = '\0';
	return size;
}

static bool simplifies_to(const char *name, const char *wanted)
{
	char simple[NAME_MAX + 1];

	return name && simplify(simple, name) && strcmp(simple, wanted) == 0;
}

const struct font_file *catalog_match(const struct catalog *catalog, const char *name)
{
	const struct font_file *best = catalog_find(catalog, name);
	char wanted[NAME_MAX + 1];
	int best_rank = INT_MAX;

	if (best || strchr(name, '/'))
		return best;
	simplify(wanted, name);
	for (size_t i = 0; i < catalog->count; i++) {
		const struct font_file *file = &catalog->files[i];
		int rank = INT_MAX;

		if (strcasecmp(strrchr(file->path, '/') + 1, name) == 0)
			rank = file->folder;
		else if (simplifies_to(file->stem, wanted))
			rank = catalog->folder_count + 2 * file->folder;
		else if (simplifies_to(file->full_name, wanted))
			rank = catalog->folder_count + 2 * file->folder + 1;
		if (rank < best_rank) {
			best = file;
			best_rank = rank;
		}
	}
	return best;
}

/* How many letters must be added, taken out or changed to make `a` into `b`. */
static int edit_distance(const char *a, const char *b, size_t b_size)
{
	int row[NAME_MAX + 1];

	for (size_t j = 0; j <= b_size; j++)
		row[j] = (int)j;
	for (; *a; a++) {
		int diagonal = row[0]++;

		for (size_t j = 1; j <= b_size; j++) {
			int changed = diagonal + (*a != b[j - 1]);

			diagonal = row[j];
			row[j] = MIN(changed, MIN(row[j], row[j - 1]) + 1);
		}
	}
	return row[b_size];
}

int catalog_distance(const char *typed, const char *name)
{
	const struct suffix *suffix = suffix_of(typed);
	char stem[NAME_MAX + 1], a[NAME_MAX + 1], b[NAME_MAX + 1];

	snprintf(stem, sizeof(stem), "%.*s",
		 (int)(strlen(typed) - (suffix ? strlen(suffix->text) : 0)), typed);

	int a_size = (int)simplify(a, stem), b_size = (int)simplify(b, name);
	int most = a_size / 3;

	if (a_size >= 3 && strstr(b, a))
		return b_size - a_size;
	if (abs(a_size - b_size) > most)
		return -1;

	int distance = edit_distance(a, b, (size_t)b_size);
	return distance <= most ? distance : -1;
}
