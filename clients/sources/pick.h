/* The ways to pick one value from what a source gave. No I/O. */
#ifndef TRIPLANE_SOURCES_PICK_H
#define TRIPLANE_SOURCES_PICK_H

#include "clients/sources/document.h"

enum pick_kind {
	/* The whole text. A JSON object is refused. */
	PICK_ALL,
	/* A path into JSON, or the key of a line "KEY: VALUE" or "KEY=VALUE". */
	PICK_FIELD,
	/* A Perl-compatible regular expression: its first group, or all that it matches. */
	PICK_MATCH,
	/* A series in Prometheus's text format. */
	PICK_METRIC,
};

/* Returned in place of -1 when the document is well formed, but has no such thing. */
enum {
	PICK_ABSENT = -2
};

/* All zeros is PICK_ALL. A PICK_FIELD too may be filled in directly, and needs no finish. */
struct pick {
	enum pick_kind kind;
	const char *text;
	void *expression;
};

/* `text` must outlive the pick. Returns 0, or -1 with nothing to finish. */
int pick_init(struct pick *pick, enum pick_kind kind, const char *text, struct error *error);
void pick_finish(struct pick *pick);

/*
 * Returns 0, PICK_ABSENT or -1. The value is as it was written, so it may have control characters.
 * It lasts until the next pick from that document.
 */
int pick_apply(const struct pick *pick, struct document *document, const char **value,
	       struct error *error);

#endif
