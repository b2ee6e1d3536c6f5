#include "daemon/fonts/fallback.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <strings.h>
#include <unictype.h>

#include "daemon/fonts/unicode.h"

#define SONG_HEIGHT 24
/* Font Awesome 4 is drawn on a grid of 14 pixels. Its few glyphs below the icons are blank. */
#define ICON_HEIGHT 14
#define ICON_FIRST 0xf000
#define ICON_LAST 0xf2e0
#define NOTO_THAI_HEIGHT_MIN 24

enum step {
	STEP_OWN,
	STEP_FIXED,
	STEP_SMALLER_FIXED,
	STEP_CONFIGURED,
	STEP_SONG = STEP_CONFIGURED + FALLBACKS_MAX,
	STEP_UNIFONT,
	STEP_UNIFONT_UPPER,
	STEP_END,
};

static int add_fallback(struct fallbacks *fallbacks, const char *name, struct error *error)
{
	struct fallback fallback = { .kind = FALLBACK_TYPEFACE };

	if (!*name || strcasecmp(name, "none") == 0)
		return 0;
	if (fallbacks->configured_count == FALLBACKS_MAX)
		return error_set(error, "there are more than %d names", FALLBACKS_MAX);
	if (strchr(name, ':'))
		return error_set(error, "give names without sizes, with commas between them");
	if (strcasecmp(name, "noto") == 0) {
		fallback.kind = FALLBACK_NOTO;
	} else if (strcasecmp(name, "fontawesome") == 0 || strcasecmp(name, "font awesome") == 0) {
		const struct font_file *file = catalog_find(fallbacks->catalog, "FontAwesome");

		fallback.kind = FALLBACK_ICONS;
		fallback.typeface.file =
			file ? file : catalog_find(fallbacks->catalog, "fontawesome-webfont");
	} else if (typeface_find(fallbacks->catalog, name, &fallback.typeface, error) < 0) {
		return -1;
	}
	fallbacks->configured[fallbacks->configured_count++] = fallback;
	return 0;
}

int fallbacks_init(struct fallbacks *fallbacks, const struct catalog *catalog, struct faces *faces,
		   const char *names, struct error *error)
{
	*fallbacks = (struct fallbacks){
		.catalog = catalog,
		.faces = faces,
		.song = catalog_find(catalog, "gb24st"),
		.unifont = catalog_find(catalog, "unifont"),
		.unifont_upper = catalog_find(catalog, "unifont_upper"),
	};
	if (typeface_find(catalog, "fixed", &fallbacks->fixed, error) < 0)
		fallbacks->fixed = (struct typeface){ 0 };
	while (*(names += strspn(names, ", \t"))) {
		size_t size = strcspn(names, ",");
		char name[NAME_MAX + 1];

		while (size && isblank((uint8_t)names[size - 1]))
			size--;
		snprintf(name, sizeof(name), "%.*s", (int)size, names);
		if (add_fallback(fallbacks, name, error) < 0)
			return -1;
		names += size;
	}
	return 0;
}

/* Noto's files are named after Unicode's scripts, so none need be opened to find the right one. */
static const struct font_file *noto_file(const struct catalog *catalog, uint32_t code, bool bold)
{
	const uc_script_t *script = uc_script(code);
	const struct font_file *file = NULL;
	char name[48] = "", stem[80];
	size_t size = 0;

	if (!script || strcmp(script->name, "Han") == 0)
		return NULL;
	for (const char *at = script->name; *at && size < sizeof(name) - 1; at++)
		if (*at != '_')
			name[size++] = *at;
	for (int i = bold ? 0 : 2; i < 4 && !file; i++) {
		snprintf(stem, sizeof(stem), "Noto%s%s-%s", i % 2 ? "Serif" : "Sans", name,
			 i < 2 ? "Bold" : "Regular");
		file = catalog_find(catalog, stem);
	}
	return file;
}

/* Noto's own lines leave room for the tallest stacks of marks, which would make it too small. */
static struct strike noto_strike(const struct catalog *catalog, const struct search *search)
{
	int height = MAX(search->font->height, search->flags & SEARCH_COMPACT ? 0 : UNIFONT_HEIGHT);
	bool stacked = unicode_is_thai_or_lao(search->code);

	/* In a small line, only Unifont keeps the two marks apart. */
	if (stacked && height < NOTO_THAI_HEIGHT_MIN)
		return (struct strike){ 0 };
	return (struct strike){ .file = noto_file(catalog, search->code, search->font->bold),
				.height = height,
				.scale = 1,
				.em = ((stacked ? 7 : 8) * height + 5) / 10 };
}

static struct strike icon_strike(const struct font_file *file, const struct search *search)
{
	int height = search->font->height, spare = height % ICON_HEIGHT;

	if (search->code < ICON_FIRST || search->code > ICON_LAST)
		return (struct strike){ 0 };
	if (spare <= height / 8)
		height -= spare;
	return (struct strike){ .file = file, .height = height, .scale = 1 };
}

static int choose_configured(const struct fallbacks *fallbacks, const struct fallback *fallback,
			     struct search *search, struct error *error)
{
	if (fallback->kind == FALLBACK_TYPEFACE)
		return typeface_fit(fallbacks->catalog, fallbacks->faces, fallback->typeface,
				    search->font->height, &search->strike, error);
	search->strike = fallback->kind == FALLBACK_NOTO
				 ? noto_strike(fallbacks->catalog, search)
				 : icon_strike(fallback->typeface.file, search);
	return 0;
}

/* The tallest size of "fixed" that fits the line, or the one below it. They differ in coverage. */
static int choose_fixed(const struct fallbacks *fallbacks, struct search *search, int step,
			struct error *error)
{
	int height = search->font->height;

	for (int i = STEP_FIXED; i <= step; i++) {
		if (typeface_fit(fallbacks->catalog, fallbacks->faces, fallbacks->fixed, height,
				 &search->strike, error) < 0)
			return -1;
		if (search->strike.height > height)
			search->strike.file = NULL;
		height = search->strike.height - 1;
	}
	return 0;
}

static struct strike magnified(const struct font_file *file, int height, const struct font *font)
{
	return (struct strike){ .file = file,
				.height = height,
				.scale = MAX(font->height / height, 1),
				.traced = height == UNIFONT_HEIGHT };
}

/* Song's 24-pixel GB2312 is used where it fills the line at least as well as Unifont. */
static bool suits_song(int height)
{
	return height >= SONG_HEIGHT && height % SONG_HEIGHT <= height % UNIFONT_HEIGHT;
}

/* Sets the strike, with no file where the step has nothing for this search. */
static int choose(const struct fallbacks *fallbacks, struct search *search, int step,
		  struct error *error)
{
	const struct font *font = search->font;

	search->strike = (struct strike){ 0 };
	if (step == STEP_OWN) {
		search->strike = font->strike;
	} else if (step < STEP_CONFIGURED) {
		if (search->flags & SEARCH_COMPACT && fallbacks->fixed.family)
			return choose_fixed(fallbacks, search, step, error);
	} else if (step < STEP_SONG) {
		int index = step - STEP_CONFIGURED;

		if (index < fallbacks->configured_count && !(search->flags & SEARCH_BUILT_IN))
			return choose_configured(fallbacks, &fallbacks->configured[index], search,
						 error);
	} else if (step == STEP_SONG) {
		if (suits_song(font->height))
			search->strike = magnified(fallbacks->song, SONG_HEIGHT, font);
	} else {
		search->strike = magnified(step == STEP_UNIFONT ? fallbacks->unifont
								: fallbacks->unifont_upper,
					   UNIFONT_HEIGHT, font);
	}
	return 0;
}

int fallbacks_next(const struct fallbacks *fallbacks, struct search *search, struct error *error)
{
	while (search->step < STEP_END) {
		int step = search->step++;

		if (choose(fallbacks, search, step, error) < 0)
			return -1;
		if (!search->strike.file ||
		    (step != STEP_OWN && search->strike.file == search->font->strike.file))
			continue;
		search->face = strike_open(fallbacks->faces, &search->strike, error);
		return search->face ? 1 : -1;
	}
	return 0;
}
