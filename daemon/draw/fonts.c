/* The font store: reads font names, and remembers the last few. */
#include "daemon/draw/fonts.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "common/printable.h"
#include "daemon/draw/store.h"

#define REMEMBERED_FONTS 64

struct remembered {
	char *spec;
	struct font font;
};

struct fonts {
	struct catalog catalog;
	struct faces *faces;
	struct glyphs *glyphs;
	struct font_info *listing;
	size_t listing_count;
	char *default_spec;
	/* A ring, indexed by font id. */
	struct remembered remembered[REMEMBERED_FONTS];
	uint32_t next_id;
};

/* Returns the size in a spec, 0 where it has none, or -1. */
static int parse_size(const char *spec, struct error *error)
{
	const char *colon = strchr(spec, ':');
	char *end, shown[96];

	if (!colon)
		return 0;

	long size = strtol(colon + 1, &end, 10);
	if (*end || size < 1 || size > FONT_SIZE_MAX)
		return error_set_code(
			error, TRIPLANE_ERROR_INVALID,
			"bad size in the font '%s'; give a height in pixels up to %d, as in 'terminus:16'",
			printable_copy(shown, sizeof(shown), spec), FONT_SIZE_MAX);
	return (int)size;
}

static int resolve(struct fonts *fonts, const char *spec, struct font *font, struct error *error)
{
	const char *named = *spec && *spec != ':' ? spec : fonts->default_spec;
	int size = parse_size(*spec ? spec : named, error);
	char name[NAME_MAX + 1] = "";

	if (size < 0)
		return -1;
	/* A stem is shorter than NAME_MAX, so a name that is cut short here matches none. */
	memcpy(name, named, MIN(strcspn(named, ":"), NAME_MAX));
	return family_resolve(&fonts->catalog, fonts->faces, name, size, font, error);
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

static int fonts_init(struct fonts *fonts, const struct fonts_config *config, struct error *error)
{
	const char *wanted = config->default_font;
	size_t cache_bytes = config->glyph_cache_bytes;

	if (catalog_scan(&fonts->catalog, config->folders ? config->folders : "",
			 config->system_folders ? config->system_folders : FONTS_SYSTEM_FOLDERS,
			 error) < 0)
		return -1;
	fonts->default_spec = strdup(wanted && *wanted ? wanted : FONTS_DEFAULT);
	fonts->faces = faces_create();
	fonts->glyphs =
		glyphs_create(fonts->faces, cache_bytes ? cache_bytes : FONTS_GLYPH_CACHE_BYTES);
	fonts->listing = calloc(family_list(&fonts->catalog, NULL) + 1, sizeof(*fonts->listing));
	if (!fonts->default_spec || !fonts->faces || !fonts->glyphs || !fonts->listing)
		return error_no_memory(error);
	fonts->listing_count = family_list(&fonts->catalog, fonts->listing);
	if (!fonts_find(fonts, NULL, error))
		return error_context(error, "fonts.default");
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
	faces_destroy(fonts->faces);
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

struct glyphs *fonts_glyphs(struct fonts *fonts)
{
	return fonts->glyphs;
}
