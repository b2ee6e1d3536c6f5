/* Reads font names, and remembers the last few. */
#include "daemon/fonts/fonts.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/printable.h"
#include "daemon/fonts/fonts_private.h"

/* Bounds the time that a start or a reload takes, however many fonts there are. */
#define INSPECTED_FILES_MAX 200

static int parse_size(const char *spec, struct font_size *size, struct error *error)
{
	const char *colon = strchr(spec, ':');
	char *end, shown[96];

	*size = (struct font_size){ 0 };
	if (!colon)
		return 0;

	long pixels = strtol(colon + 1, &end, 10);
	size->em = strcasecmp(end, "em") == 0;
	if ((*end && !size->em) || pixels < 1 || pixels > FONT_SIZE_MAX)
		return error_set_code(
			error, TRIPLANE_ERROR_INVALID,
			"bad size in the font '%s'; give a line's height in pixels up to %d, as in 'terminus:16', or an em size, as in 'sans:12em'",
			printable_copy(shown, sizeof(shown), spec), FONT_SIZE_MAX);
	size->pixels = (int)pixels;
	return 0;
}

static int resolve(struct fonts *fonts, const char *spec, struct font *font, struct error *error)
{
	const char *named = *spec && *spec != ':' ? spec : fonts->default_spec;
	char name[NAME_MAX + 1] = "";
	struct typeface typeface;
	struct font_size size;

	memcpy(name, named, MIN(strcspn(named, ":"), NAME_MAX));
	if (parse_size(*spec ? spec : named, &size, error) < 0 ||
	    typeface_find(&fonts->catalog, name, &typeface, error) < 0)
		return -1;
	return typeface_resolve(&fonts->catalog, &fonts->faces, typeface, size, font, error);
}

const struct font *fonts_find(struct fonts *fonts, const char *spec, struct error *error)
{
	struct remembered found;

	if (!spec)
		spec = "";
	for (size_t i = 0; i < REMEMBERED_FONTS && fonts->remembered[i].spec; i++)
		if (strcmp(fonts->remembered[i].spec, spec) == 0)
			return &fonts->remembered[i].font;

	if (resolve(fonts, spec, &found.font, error) < 0)
		return NULL;
	found.spec = strdup(spec);
	if (!found.spec) {
		(void)error_no_memory(error);
		return NULL;
	}
	found.font.id = fonts->next_id++;

	struct remembered *slot = &fonts->remembered[found.font.id % REMEMBERED_FONTS];
	free(slot->spec);
	*slot = found;
	return &slot->font;
}

/* Noto and DejaVu are hundreds of files, whose stems already say their family and style. */
static bool is_worth_inspecting(const struct font_file *file)
{
	return (file->format == FONT_SFNT || file->format == FONT_WOFF) &&
	       fnmatch("Noto*", file->stem, 0) != 0 && fnmatch("DejaVu*", file->stem, 0) != 0;
}

static void inspect_files(struct catalog *catalog)
{
	int left = INSPECTED_FILES_MAX;

	for (int folder = 0; folder < catalog->folder_count; folder++) {
		for (size_t i = 0; i < catalog->count && left; i++) {
			struct font_file *file = &catalog->files[i];

			if (file->folder == folder && is_worth_inspecting(file)) {
				face_inspect(file);
				left--;
			}
		}
	}
}

static int fonts_init(struct fonts *fonts, const struct fonts_config *config, struct error *error)
{
	const char *wanted = config->default_font;
	size_t cache_bytes = config->glyph_cache_bytes;

	faces_init(&fonts->faces);
	if (catalog_scan(&fonts->catalog, config->folders ? config->folders : "",
			 config->system_folders ? config->system_folders : FONTS_SYSTEM_FOLDERS,
			 error) < 0)
		return -1;
	inspect_files(&fonts->catalog);
	fonts->default_spec = strdup(wanted && *wanted ? wanted : FONTS_DEFAULT);
	fonts->glyphs = glyphs_create(&fonts->fallbacks,
				      cache_bytes ? cache_bytes : FONTS_GLYPH_CACHE_BYTES);
	fonts->listing = calloc(family_list(&fonts->catalog, NULL) + 1, sizeof(*fonts->listing));
	if (!fonts->default_spec || !fonts->glyphs || !fonts->listing)
		return error_no_memory(error);
	fonts->listing_count = family_list(&fonts->catalog, fonts->listing);
	if (!fonts_find(fonts, NULL, error))
		return error_context(error, "fonts.default");
	if (fallbacks_init(&fonts->fallbacks, &fonts->catalog, &fonts->faces,
			   config->fallback ? config->fallback : FONTS_FALLBACK, error) < 0)
		return error_context(error, "fonts.fallback");
	return 0;
}

struct fonts *fonts_create(const struct fonts_config *config, struct error *error)
{
	struct fonts *fonts = calloc(1, sizeof(*fonts));

	if (!fonts) {
		(void)error_no_memory(error);
		return NULL;
	}
	if (fonts_init(fonts, config, error) < 0) {
		fonts_destroy(fonts);
		return NULL;
	}
	return fonts;
}

void fonts_destroy(struct fonts *fonts)
{
	if (!fonts)
		return;
	for (size_t i = 0; i < REMEMBERED_FONTS; i++)
		free(fonts->remembered[i].spec);
	glyphs_destroy(fonts->glyphs);
	faces_finish(&fonts->faces);
	shaper_destroy(fonts->shaper);
	bidi_destroy(fonts->bidi);
	catalog_finish(&fonts->catalog);
	free(fonts->listing);
	free(fonts->default_spec);
	free(fonts);
}

bool fonts_list(const struct fonts *fonts, size_t index, struct font_info *info)
{
	if (index >= fonts->listing_count)
		return false;
	*info = fonts->listing[index];
	return true;
}

size_t fonts_cached_bytes(const struct fonts *fonts)
{
	return glyphs_bytes(fonts->glyphs);
}
