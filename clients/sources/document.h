/* What a source gave: the output of a command, a file, a reply or a message. */
#ifndef TRIPLANE_SOURCES_DOCUMENT_H
#define TRIPLANE_SOURCES_DOCUMENT_H

#include "clients/common/json.h"
#include "common/buffer.h"

/* It is decoded and parsed once, however many readings pick from it. */
struct document {
	/* UTF-8 that ends in NUL, with LF for every line end. */
	struct buffer text;
	/* Some bytes were not text, and are now U+FFFD. */
	bool is_damaged;
	json_t *json;
	/* Has text once it is known not to be JSON. */
	struct error json_error;
	/* What was last picked. */
	struct buffer picked;
};

/* NULs at the end are dropped. Returns 0, or -1. It must be finished either way. */
int document_init(struct document *document, const void *data, size_t size, struct error *error);
void document_finish(struct document *document);

/* From the first character that is not a space or a line end. */
const char *document_get_text(const struct document *document);

/* Belongs to the document. NULL if it is not JSON. */
json_t *document_get_json(struct document *document, struct error *error);

#endif
