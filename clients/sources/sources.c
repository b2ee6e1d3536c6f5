#include "clients/sources/sources.h"

#include <stdlib.h>
#include <string.h>

#include "clients/common/field.h"
#include "clients/sources/keys.h"

struct reader {
	struct sources *sources;
	/* One for each source. */
	struct key_lines *lines;
	size_t capacity;
};

static int make_room(struct reader *reader, struct error *error)
{
	struct sources *sources = reader->sources;
	size_t capacity = MAX(2 * reader->capacity, 8);
	void *grown;

	if (sources->count < reader->capacity)
		return 0;
	grown = reallocarray(sources->items, capacity, sizeof(*sources->items));
	if (grown) {
		sources->items = grown;
		grown = reallocarray(reader->lines, capacity, sizeof(*reader->lines));
	}
	if (!grown)
		return error_set(error, "out of memory");
	reader->lines = grown;
	reader->capacity = capacity;
	return 0;
}

static int add_section(struct reader *reader, const struct ini_line *line, struct error *error)
{
	struct sources *sources = reader->sources;
	struct source *source;
	const char *name;

	if (field_name(&name, line->section, error) < 0)
		return -1;
	for (size_t i = 0; i < sources->count; i++)
		if (strcmp(sources->items[i].name, name) == 0)
			return error_set(
				error,
				"[%s] is on line %d already; each reading needs its own name", name,
				sources->items[i].line);
	if (sources->count == SOURCES_MAX)
		return error_set(error, "a file has at most %d sections", SOURCES_MAX);
	if (make_room(reader, error) < 0)
		return -1;
	reader->lines[sources->count] = (struct key_lines){ 0 };
	source = &sources->items[sources->count++];
	*source = (struct source){ .name = name, .line = line->number, .folder = sources->folder };
	action_init(&source->put, ACTION_PUT, name);
	source->put.whole = true;
	return 0;
}

static int take_line(void *data, struct ini_line *line, struct error *error)
{
	struct reader *reader = data;
	size_t count = reader->sources->count;

	if (!line->key)
		return add_section(reader, line, error);
	if (count == 0)
		return error_set(error,
				 "put the name of a reading above it, such as [Temperature]");
	return keys_read(&reader->sources->items[count - 1], &reader->lines[count - 1], line,
			 error);
}

static int begin(struct sources *sources, const char *path, struct error *error)
{
	const char *slash = strrchr(path, '/');

	*sources = (struct sources){ .folder = slash ? strndup(path, MAX(slash - path, 1))
						     : strdup(".") };
	return sources->folder ? 0 : error_set(error, "out of memory");
}

/* `result` is that of reading the lines. */
static int complete(struct reader *reader, const char *path, int result, struct error *error)
{
	struct sources *sources = reader->sources;
	int line;

	for (size_t i = 0; result == 0 && i < sources->count; i++)
		if (keys_complete(&sources->items[i], &reader->lines[i], &line, error) < 0)
			result = error_context(error, "%s%sline %d", path ? path : "",
					       path ? ": " : "", line);
	free(reader->lines);
	if (result < 0)
		sources_finish(sources);
	return result;
}

int sources_load(struct sources *sources, const char *path, struct error *error)
{
	struct reader reader = { .sources = sources };
	struct ini_file file = { .path = path, .take = take_line, .data = &reader };

	if (begin(sources, path, error) < 0)
		return -1;
	return complete(&reader, path, ini_load(&file, &sources->text, error), error);
}

int sources_parse(struct sources *sources, const void *data, size_t size, struct error *error)
{
	struct reader reader = { .sources = sources };
	struct ini_file file = { .take = take_line, .data = &reader };

	if (begin(sources, "", error) < 0)
		return -1;
	return complete(&reader, NULL, ini_parse(&file, data, size, &sources->text, error), error);
}

void sources_finish(struct sources *sources)
{
	for (size_t i = 0; i < sources->count; i++) {
		pick_finish(&sources->items[i].pick);
		pick_finish(&sources->items[i].max_pick);
		free(sources->items[i].paths[0]);
		free(sources->items[i].paths[1]);
	}
	free(sources->items);
	free(sources->folder);
	buffer_finish(&sources->text);
	*sources = (struct sources){ 0 };
}
