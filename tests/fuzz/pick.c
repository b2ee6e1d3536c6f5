/* An input is the text of a pick, a newline, and a document. Every kind of pick is tried. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "clients/sources/pick.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void try_pick(enum pick_kind kind, const char *text, struct document *document)
{
	struct error error = { 0 };
	struct pick pick;
	const char *value;

	if (pick_init(&pick, kind, text, &error) == 0 &&
	    pick_apply(&pick, document, &value, &error) == 0)
		assert(!u8_check((const uint8_t *)value, strlen(value)));
	else
		assert(error.text[0]);
	pick_finish(&pick);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const uint8_t *end = memchr(data, '\n', size);
	char *text = end ? strndup((const char *)data, end - data) : NULL;
	struct document document;
	struct error error;

	if (!text)
		return 0;
	if (document_init(&document, end + 1, size - (end + 1 - data), &error) == 0)
		for (enum pick_kind kind = PICK_ALL; kind <= PICK_METRIC; kind++)
			try_pick(kind, text, &document);
	document_finish(&document);
	free(text);
	return 0;
}
