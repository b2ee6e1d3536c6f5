/* The table of short font names, and how a name and a size become a font. */
#include "daemon/fonts/family.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "common/text/printable.h"
#include "daemon/fonts/segments.h"

#define USUAL_SIZE 16
#define NEAREST_NAMES 3

enum family_kind {
	FAMILY_BITMAP,
	FAMILY_TRACED,
	FAMILY_OUTLINE,
	/* Seven segments; the members supply the other characters. */
	FAMILY_SEGMENTS,
};

struct family {
	const char *name, *package;
	enum family_kind kind;
	int usual_size;
	/* From the smallest, up to one with no stem. */
	struct member {
		const char *stem;
		int height;
	} members[FONT_SIZES_MAX + 1];
};

/* clang-format off */
#define TER(height, weight) { "ter-u" #height weight "_unicode", height }
#define TERMINUS(w) TER(12, w), TER(14, w), TER(16, w), TER(18, w), TER(20, w), TER(22, w), \
	TER(24, w), TER(28, w), TER(32, w)

static const struct family families[] = {
	{ "terminus", "xfonts-terminus", FAMILY_BITMAP, 16, { TERMINUS("n") } },
	{ "terminus-bold", "xfonts-terminus", FAMILY_BITMAP, 16, { TERMINUS("b") } },
	{ "tiny", "xfonts-base", FAMILY_BITMAP, 6, { { "4x6", 6 } } },
	{ "fixed", "xfonts-base", FAMILY_BITMAP, 13, {
		{ "4x6", 6 }, { "5x7", 7 }, { "5x8", 8 }, { "6x9", 9 }, { "6x10", 10 },
		{ "6x12", 12 }, { "6x13", 13 }, { "7x14", 14 }, { "9x15", 15 }, { "9x18", 18 },
		{ "10x20", 20 } } },
	{ "unifont", "fonts-unifont", FAMILY_TRACED, 16, { { "unifont", UNIFONT_HEIGHT } } },
	/* The sizes at which a fallback's ideographs fill the line. */
	{ "chinese", "xfonts-terminus", FAMILY_BITMAP, 16, { TER(16, "n"), TER(24, "n") } },
	{ "digits", "xfonts-terminus", FAMILY_SEGMENTS, 48, {
		{ "5x8", SEGMENTS_HEIGHT_MIN }, { "6x10", 10 }, TERMINUS("b") } },
	{ "sans", "fonts-dejavu-core", FAMILY_OUTLINE, 16, { { "DejaVuSans", 0 } } },
	{ "sans-bold", "fonts-dejavu-core", FAMILY_OUTLINE, 16, { { "DejaVuSans-Bold", 0 } } },
	{ "mono", "fonts-dejavu-core", FAMILY_OUTLINE, 16, { { "DejaVuSansMono", 0 } } },
};
/* clang-format on */

/* Hundreds of X11 files repeat another font in an older encoding. They work, but are not listed. */
static const char *const unlisted[] = { "*-ISO8859-*", "*-KOI8-*", "*-JISX0201*", "ter-u[0-9]*" };

/* The strikes of a family whose files are installed. Returns how many. */
static int installed_strikes(const struct catalog *catalog, const struct family *family,
			     struct strike strikes[FONT_SIZES_MAX])
{
	int count = 0;

	for (const struct member *member = family->members; member->stem; member++) {
		const struct font_file *file = catalog_find(catalog, member->stem);

		if (file)
			strikes[count++] =
				(struct strike){ .file = file,
						 .height = member->height,
						 .scale = 1,
						 .traced = family->kind == FAMILY_TRACED };
	}
	return count;
}

static const struct family *family_named(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(families); i++)
		if (strcasecmp(families[i].name, name) == 0)
			return &families[i];
	return NULL;
}

static bool describe_file(const struct catalog *catalog, const struct font_file *file,
			  struct font_info *info)
{
	*info = (struct font_info){ .name = file->stem };
	for (size_t i = 0; i < FONT_CRISP_SIZES && file->crisp_sizes[i]; i++)
		info->sizes[info->size_count++] = file->crisp_sizes[i];
	for (size_t i = 0; i < ARRAY_SIZE(unlisted); i++)
		if (fnmatch(unlisted[i], file->stem, 0) == 0)
			return false;
	return !catalog_is_hidden(catalog, file) && !family_named(file->stem);
}

static bool describe_family(const struct catalog *catalog, const struct family *family,
			    struct font_info *info)
{
	struct strike strikes[FONT_SIZES_MAX];
	int count = installed_strikes(catalog, family, strikes);

	*info = (struct font_info){ .name = family->name };
	if (family->kind != FAMILY_OUTLINE && family->kind != FAMILY_SEGMENTS)
		for (int i = 0; i < count; i++)
			info->sizes[info->size_count++] = strikes[i].height;
	return count > 0;
}

/* The families and then the files. Returns whether that one is listed. */
static bool describe(const struct catalog *catalog, size_t index, struct font_info *info)
{
	if (index < ARRAY_SIZE(families))
		return describe_family(catalog, &families[index], info);
	return describe_file(catalog, &catalog->files[index - ARRAY_SIZE(families)], info);
}

size_t family_list(const struct catalog *catalog, struct font_info *infos)
{
	struct font_info info;
	size_t count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(families) + catalog->count; i++) {
		if (!describe(catalog, i, &info))
			continue;
		if (infos)
			infos[count] = info;
		count++;
	}
	return count;
}

/* Returns how many there are. The nearest comes first. */
static int nearest_names(const struct catalog *catalog, const char *typed,
			 const char *names[NEAREST_NAMES + 1])
{
	int distances[NEAREST_NAMES + 1], count = 0;
	struct font_info info;

	for (size_t i = 0; i < ARRAY_SIZE(families) + catalog->count; i++) {
		int distance =
			describe(catalog, i, &info) ? catalog_distance(typed, info.name) : -1;
		int at = count;

		if (distance < 0)
			continue;
		for (; at > 0 && distances[at - 1] > distance; at--) {
			distances[at] = distances[at - 1];
			names[at] = names[at - 1];
		}
		distances[at] = distance;
		names[at] = info.name;
		count = MIN(count + 1, NEAREST_NAMES);
	}
	return count;
}

static int unknown_font(const struct catalog *catalog, const char *name, struct error *error)
{
	const char *nearest[NEAREST_NAMES + 1], *slash = strrchr(name, '/');
	char names[NEAREST_NAMES * 72] = "", shown[96];
	int count = nearest_names(catalog, slash ? slash + 1 : name, nearest), length = 0;
	struct font_info info;

	printable_copy(shown, sizeof(shown), name);
	for (int i = 0; i < count; i++)
		length += snprintf(names + length, sizeof(names) - (size_t)length, "%s%.64s",
				   i ? ", " : "", nearest[i]);
	if (count)
		return error_set_code(error, TRIPLANE_ERROR_NOT_FOUND,
				      "no font is named '%s'; the nearest %s %s", shown,
				      count > 1 ? "names are" : "name is", names);
	for (size_t i = 0; i < ARRAY_SIZE(families); i++)
		if (describe(catalog, i, &info))
			length += snprintf(names + length, sizeof(names) - (size_t)length, "%s, ",
					   info.name);
	return error_set_code(
		error, TRIPLANE_ERROR_NOT_FOUND,
		"no font is named '%s'; use %s%sthe family or name of a file in the server's font folders, without its folder",
		shown, names, length ? "or " : "");
}

int typeface_find(const struct catalog *catalog, const char *name, struct typeface *typeface,
		  struct error *error)
{
	struct font_info info;

	*typeface = (struct typeface){ .family = family_named(name) };
	if (!typeface->family) {
		typeface->file = catalog_match(catalog, name);
		return typeface->file ? 0 : unknown_font(catalog, name, error);
	}
	if (describe_family(catalog, typeface->family, &info))
		return 0;
	return error_set_code(
		error, TRIPLANE_ERROR_NOT_FOUND,
		"the font '%s' is not installed on the server; install the package %s",
		typeface->family->name, typeface->family->package);
}

static int unknown_size(const char *name, int size, const struct strike *strikes, int count,
			struct error *error)
{
	char sizes[8 * FONT_SIZES_MAX] = "";
	int length = 0;

	for (int i = 0; i < count; i++)
		length += snprintf(sizes + length, sizeof(sizes) - (size_t)length, "%d, ",
				   strikes[i].height);
	return error_set_code(error, TRIPLANE_ERROR_NOT_FOUND,
			      "the font '%s' has no size as small as %d; it has %sand multiples",
			      name, size, sizes);
}

static int too_small(const char *name, int size, int smallest, struct error *error)
{
	return error_set_code(error, TRIPLANE_ERROR_NOT_FOUND,
			      "the font '%s' has no size as small as %d; it has any from %d to %d",
			      name, size, smallest, FONT_SIZE_MAX);
}

/* The tallest that is not over `size`; beyond the largest, the tallest multiple. May be empty. */
static struct strike choose_strike(const struct strike *strikes, int count, int size)
{
	struct strike best = { 0 };
	int largest = 0;

	for (int i = 0; i < count; i++)
		largest = MAX(largest, strikes[i].height);
	for (int i = 0; i < count; i++) {
		struct strike strike = strikes[i];

		strike.scale =
			size > largest ? size / MAX(strike.height, 1) : strike.height <= size;

		int gain = strike.height * strike.scale - best.height * best.scale;
		if (gain > 0 || (gain == 0 && strike.scale && strike.scale < best.scale))
			best = strike;
	}
	return best;
}

/* The strikes that a typeface has. One of any size has one strike, with no height. */
struct strikes {
	struct strike all[FONT_SIZES_MAX];
	int count, usual_size;
};

static int find_strikes(const struct catalog *catalog, struct faces *faces,
			struct typeface typeface, struct strikes *strikes, struct error *error)
{
	int heights[FONT_SIZES_MAX] = { 0 };

	*strikes = (struct strikes){ 0 };
	if (typeface.family) {
		strikes->count = installed_strikes(catalog, typeface.family, strikes->all);
		strikes->usual_size = typeface.family->usual_size;
		return 0;
	}

	const struct face *face = faces_open(faces, typeface.file, error);
	if (!face)
		return -1;
	strikes->count = MAX(face_heights(face, heights), 1);
	strikes->usual_size = heights[0] ? heights[0] : USUAL_SIZE;
	for (int i = 0; i < strikes->count; i++) {
		strikes->all[i] =
			(struct strike){ .file = typeface.file, .height = heights[i], .scale = 1 };
		if (heights[i] <= USUAL_SIZE)
			strikes->usual_size = MAX(strikes->usual_size, heights[i]);
	}
	return 0;
}

static int size_outlines(struct faces *faces, const char *name, struct font_size size,
			 struct strike *strike, struct error *error)
{
	if (!size.em) {
		strike->height = size.pixels;
		if (size.pixels < FONT_OUTLINE_SIZE_MIN)
			return too_small(name, size.pixels, FONT_OUTLINE_SIZE_MIN, error);
		return 0;
	}

	const struct face *face = faces_open(faces, strike->file, error);
	if (!face)
		return -1;
	strike->em = size.pixels;
	strike->height = MAX(face_height_at(face, size.pixels), 1);
	if (strike->height > FONT_SIZE_MAX)
		return error_set_code(
			error, TRIPLANE_ERROR_INVALID,
			"a line of the font '%s' at %dem would be %d pixels high; the most is %d",
			name, size.pixels, strike->height, FONT_SIZE_MAX);
	return 0;
}

int typeface_resolve(const struct catalog *catalog, struct faces *faces, struct typeface typeface,
		     struct font_size size, struct font *font, struct error *error)
{
	const char *name = typeface.family ? typeface.family->name : typeface.file->stem;
	bool segments = typeface.family && typeface.family->kind == FAMILY_SEGMENTS;
	struct strikes strikes;

	if (find_strikes(catalog, faces, typeface, &strikes, error) < 0)
		return -1;
	if (!size.pixels)
		size.pixels = strikes.usual_size;

	struct strike own = strikes.all[0];
	if (own.height)
		own = choose_strike(strikes.all, strikes.count, size.pixels);
	else if (size_outlines(faces, name, size, &own, error) < 0)
		return -1;
	if (!own.file)
		return segments
			       ? too_small(name, size.pixels, strikes.all[0].height, error)
			       : unknown_size(name, size.pixels, strikes.all, strikes.count, error);

	const struct face *face = strike_open(faces, &own, error);
	if (!face)
		return -1;
	*font = (struct font){
		.height = segments ? size.pixels : own.height * own.scale,
		.ascent = segments ? segments_ascent(size.pixels) : strike_ascent(face, &own),
		.segments = segments,
		.bold = strcasestr(name, "bold") != NULL,
		.strike = own,
	};
	return 0;
}

int typeface_fit(const struct catalog *catalog, struct faces *faces, struct typeface typeface,
		 int height, struct strike *strike, struct error *error)
{
	struct strikes strikes;

	if (find_strikes(catalog, faces, typeface, &strikes, error) < 0)
		return -1;
	*strike = strikes.all[0];
	if (strike->height) {
		struct strike fitting = choose_strike(strikes.all, strikes.count, height);

		if (fitting.file)
			*strike = fitting;
		return 0;
	}
	strike->height = height;
	for (size_t i = 0; strike->file && i < FONT_CRISP_SIZES; i++) {
		int crisp = strike->file->crisp_sizes[i];

		if (crisp <= height && 2 * crisp > height)
			strike->height = crisp;
	}
	return 0;
}
