/* The table of short font names, and how a name and a size become a font. */
#include "daemon/draw/family.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "common/printable.h"
#include "daemon/draw/segments.h"

#define USUAL_SIZE 16
#define OUTLINE_SIZE_MIN 6
#define UNIFONT_HEIGHT 16
#define SONG_HEIGHT 24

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
			strikes[count++] = (struct strike){ file, member->height, 1,
							    family->kind == FAMILY_TRACED };
	}
	return count;
}

static bool is_listed(const char *stem)
{
	for (size_t i = 0; i < ARRAY_SIZE(unlisted); i++)
		if (fnmatch(unlisted[i], stem, 0) == 0)
			return false;
	for (size_t i = 0; i < ARRAY_SIZE(families); i++)
		if (strcasecmp(families[i].name, stem) == 0)
			return false;
	return true;
}

static bool describe(const struct catalog *catalog, const struct family *family,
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

size_t family_list(const struct catalog *catalog, struct font_info *infos)
{
	struct font_info info;
	size_t count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(families) + catalog->count; i++) {
		if (i < ARRAY_SIZE(families)) {
			if (!describe(catalog, &families[i], &info))
				continue;
		} else {
			info = (struct font_info){
				.name = catalog->files[i - ARRAY_SIZE(families)].stem
			};
			if (!is_listed(info.name))
				continue;
		}
		if (infos)
			infos[count] = info;
		count++;
	}
	return count;
}

static int unknown_font(const struct catalog *catalog, const char *name, struct error *error)
{
	char names[160] = "", shown[96];
	struct font_info info;
	int length = 0;

	for (size_t i = 0; i < ARRAY_SIZE(families); i++)
		if (describe(catalog, &families[i], &info))
			length += snprintf(names + length, sizeof(names) - (size_t)length, "%s, ",
					   info.name);
	return error_set_code(
		error, TRIPLANE_ERROR_NOT_FOUND,
		"no font is named '%s'; use %s%sthe name of a file in the server's font folders, without its folder or ending",
		printable_copy(shown, sizeof(shown), name), names, length ? "or " : "");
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

		strike.scale = size > largest ? size / strike.height : strike.height <= size;

		int gain = strike.height * strike.scale - best.height * best.scale;
		if (gain > 0 || (gain == 0 && strike.scale && strike.scale < best.scale))
			best = strike;
	}
	return best;
}

static void add_fallback(struct font *font, const struct font_file *file, int height, bool traced)
{
	if (file && file != font->strikes[0].file)
		font->strikes[font->strike_count++] =
			(struct strike){ file, height, MAX(font->height / height, 1), traced };
}

static void add_fallbacks(const struct catalog *catalog, struct font *font)
{
	/* Song's 24-pixel GB2312 comes first where it fills the line at least as well as Unifont.
	 */
	if (font->height >= SONG_HEIGHT &&
	    font->height % SONG_HEIGHT <= font->height % UNIFONT_HEIGHT)
		add_fallback(font, catalog_find(catalog, "gb24st"), SONG_HEIGHT, false);
	add_fallback(font, catalog_find(catalog, "unifont"), UNIFONT_HEIGHT, true);
	add_fallback(font, catalog_find(catalog, "unifont_upper"), UNIFONT_HEIGHT, true);
}

static int resolve(const struct catalog *catalog, struct faces *faces, const struct family *family,
		   int size, struct font *font, struct error *error)
{
	struct strike strikes[FONT_SIZES_MAX], own;
	int count = installed_strikes(catalog, family, strikes);
	bool segments = family->kind == FAMILY_SEGMENTS;

	if (count == 0)
		return error_set_code(
			error, TRIPLANE_ERROR_NOT_FOUND,
			"the font '%s' is not installed on the server; install the package %s",
			family->name, family->package);
	if (family->kind == FAMILY_OUTLINE) {
		if (size < OUTLINE_SIZE_MIN)
			return too_small(family->name, size, OUTLINE_SIZE_MIN, error);
		own = (struct strike){ strikes[0].file, size, 1, false };
	} else {
		own = choose_strike(strikes, count, size);
	}
	if (!own.file)
		return segments ? too_small(family->name, size, strikes[0].height, error)
				: unknown_size(family->name, size, strikes, count, error);

	*font = (struct font){
		.height = segments ? size : own.height * own.scale,
		.ascent = segments ? segments_ascent(size) : faces_ascent(faces, &own, error),
		.segments = segments,
		.strikes = { own },
		.strike_count = 1,
	};
	add_fallbacks(catalog, font);
	return font->ascent < 0 ? -1 : 0;
}

/* A file is a family of its own. */
static int family_of_file(struct faces *faces, const struct font_file *file, struct family *family,
			  struct error *error)
{
	int heights[FONT_SIZES_MAX];
	int count = faces_heights(faces, file, heights, error);

	*family = (struct family){
		.name = file->stem,
		.kind = count > 0 ? FAMILY_BITMAP : FAMILY_OUTLINE,
		.usual_size = count > 0 ? heights[0] : USUAL_SIZE,
		.members = { { file->stem, 0 } },
	};
	for (int i = 0; i < count; i++) {
		family->members[i] = (struct member){ file->stem, heights[i] };
		if (heights[i] <= USUAL_SIZE)
			family->usual_size = MAX(family->usual_size, heights[i]);
	}
	return count < 0 ? -1 : 0;
}

int family_resolve(const struct catalog *catalog, struct faces *faces, const char *name, int size,
		   struct font *font, struct error *error)
{
	const struct family *family = NULL;
	struct family single;

	for (size_t i = 0; i < ARRAY_SIZE(families); i++)
		if (strcasecmp(families[i].name, name) == 0)
			family = &families[i];
	if (!family) {
		const struct font_file *file = catalog_find(catalog, name);

		if (!file)
			return unknown_font(catalog, name, error);
		if (family_of_file(faces, file, &single, error) < 0)
			return -1;
		family = &single;
	}
	return resolve(catalog, faces, family, size ? size : family->usual_size, font, error);
}
