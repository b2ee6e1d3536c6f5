#include "daemon/fonts/bidi.h"

#include <fribidi.h>
#include <stdlib.h>
#include <string.h>
#include <unictype.h>

#include "common/shared_object.h"
#include "daemon/fonts/unicode.h"

#define FIRST_RIGHT_TO_LEFT 0x590
#define RIGHT_TO_LEFT_ISOLATE 0x2067

#define FRIBIDI_FUNCTIONS(F)                   \
	F(fribidi_get_bidi_types)              \
	F(fribidi_get_bracket_types)           \
	F(fribidi_get_par_embedding_levels_ex) \
	F(fribidi_shape_mirroring)             \
	F(fribidi_reorder_line)

struct bidi {
	FRIBIDI_FUNCTIONS(SHARED_OBJECT_MEMBER)
};

static bool changes_order(uint32_t code)
{
	int class = uc_bidi_class(code);

	return class == UC_BIDI_R || class == UC_BIDI_AL || class == UC_BIDI_AN ||
	       class == UC_BIDI_RLE || class == UC_BIDI_RLO || code == RIGHT_TO_LEFT_ISOLATE;
}

bool bidi_is_needed(const uint32_t *codes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (codes[i] >= FIRST_RIGHT_TO_LEFT && !unicode_is_east_asian(codes[i]) &&
		    changes_order(codes[i]))
			return true;
	return false;
}

struct bidi *bidi_create(struct error *error)
{
	struct bidi *bidi = malloc(sizeof(*bidi));

	if (!bidi)
		(void)error_set(error, "out of memory");
	else if (shared_object_load("libfribidi.so.0", "libfribidi0",
				    FRIBIDI_FUNCTIONS(SHARED_OBJECT_NAME), bidi, error) == 0)
		return bidi;
	free(bidi);
	return NULL;
}

void bidi_destroy(struct bidi *bidi)
{
	free(bidi);
}

static bool resolve_paragraph(struct bidi_text *text, const struct bidi *bidi, uint32_t *codes,
			      size_t start, int size, FriBidiBracketType *brackets)
{
	FriBidiParType direction = FRIBIDI_PAR_ON;

	bidi->fribidi_get_bidi_types(codes + start, size, text->types + start);
	bidi->fribidi_get_bracket_types(codes + start, size, text->types + start, brackets);
	if (!bidi->fribidi_get_par_embedding_levels_ex(text->types + start, brackets, size,
						       &direction, text->levels + start))
		return false;
	bidi->fribidi_shape_mirroring(text->levels + start, size, codes + start);
	memset(text->paragraph_levels + start, FRIBIDI_DIR_TO_LEVEL(direction), (size_t)size);
	return true;
}

bool bidi_text_init(struct bidi_text *text, const struct bidi *bidi, uint32_t *codes, size_t count)
{
	FriBidiBracketType *brackets = calloc(count + 1, sizeof(*brackets));

	*text = (struct bidi_text){
		.levels = calloc(count + 1, 1),
		.paragraph_levels = calloc(count + 1, 1),
		.types = calloc(count + 1, sizeof(*text->types)),
		.order = calloc(count + 1, sizeof(*text->order)),
	};

	bool done =
		brackets && text->levels && text->paragraph_levels && text->types && text->order;
	for (size_t start = 0, end = 0; start < count && done; start = ++end) {
		while (end < count && !unicode_is_newline(codes[end]))
			end++;
		if (end > start)
			done = resolve_paragraph(text, bidi, codes, start, (int)(end - start),
						 brackets);
	}
	free(brackets);
	return done;
}

void bidi_text_finish(struct bidi_text *text)
{
	free(text->levels);
	free(text->paragraph_levels);
	free(text->types);
	free(text->order);
}

bool bidi_order_line(struct bidi_text *text, const struct bidi *bidi, size_t start, size_t end)
{
	FriBidiParType direction =
		text->paragraph_levels[start] ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR;

	for (size_t i = start; i < end; i++)
		text->order[i] = (int)i;
	return end == start ||
	       bidi->fribidi_reorder_line(0, text->types + start, (int)(end - start), 0, direction,
					  text->levels + start, NULL, text->order + start);
}
