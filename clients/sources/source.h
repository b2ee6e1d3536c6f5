/* One section of a sources file: where a value comes from, and how its reading is shown. */
#ifndef TRIPLANE_SOURCES_SOURCE_H
#define TRIPLANE_SOURCES_SOURCE_H

#include "clients/actions/action.h"
#include "clients/sources/pick.h"

#define SOURCE_MAX_HEADERS 8
/* Stands for the contents of `secret_file`, in a URL or a header. */
#define SOURCE_SECRET_MARK "{secret}"

enum source_kind {
	SOURCE_SYSTEM,
	SOURCE_COMMAND,
	SOURCE_FILE,
	SOURCE_URL,
	SOURCE_CHECK,
	SOURCE_TOPIC,
};

/* What the section does not say is zero. */
struct source {
	const char *name;
	int line;
	enum source_kind kind;
	/* The command, the path, the topic and so on. */
	const char *text;
	/* Of the sources file. Commands and relative paths start there. */
	const char *folder;
	/* The memory of paths that were relative. A section has at most two. */
	char *paths[2];
	/* Has the name and the options, and is `whole`. */
	struct action put;

	/* `max_pick` and `time_field` are not used while their kind is PICK_ALL. */
	struct pick pick, max_pick;
	bool rate;

	/* For all but a topic. */
	uint32_t every_ms, timeout_ms;
	/* For a command: it keeps running, and each line is a document. */
	bool stream;
	/* For a URL. */
	const char *headers[SOURCE_MAX_HEADERS], *secret_file, *ca_file;
	/* For a topic or a stream. */
	struct pick where;
	const char *where_value;
	/* For a topic. */
	const char *availability;
	struct pick time_field;
};

/* Whether its value may be other than what is picked: a rate, or used and total. */
static inline bool source_calculates(const struct source *source)
{
	return source->rate || source->max_pick.kind != PICK_ALL || source->kind == SOURCE_CHECK;
}

/* False if the source has a `where` that the document does not meet. */
bool source_wants(const struct source *source, struct document *document);

/* Whether both would give the same document. */
bool source_same_fetch(const struct source *a, const struct source *b);

/* Whether both would give the same value. */
bool source_same_value(const struct source *a, const struct source *b);

#endif
