#include "clients/sources/path.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static json_t *get_child(const json_t *parent, const char *key, size_t size)
{
	if (json_is_array(parent) && size > 0 && strspn(key, "0123456789") == size)
		return json_array_get(parent, strtoul(key, NULL, 10));
	return json_object_getn(parent, key, size);
}

static bool ends_key(char c)
{
	return c == '\0' || c == '.' || c == '[';
}

/* A key may have dots itself, as "PM2.5" has, so the longest key that is there is taken. */
static json_t *take_key(const json_t *parent, const char **path)
{
	const char *key = *path;

	for (size_t size = strlen(key) + 1; size-- > 0;) {
		json_t *child = ends_key(key[size]) ? get_child(parent, key, size) : NULL;

		if (child) {
			*path += size;
			return child;
		}
	}
	return NULL;
}

/* [0], ["key"] or ['key']. */
static json_t *take_brackets(const json_t *parent, const char **path)
{
	const char *key = *path + 1;
	bool is_quoted = *key == '"' || *key == '\'';
	const char *end = is_quoted ? strchr(key + 1, *key) : strchr(key, ']');

	if (!end || end[is_quoted] != ']' || !ends_key(end[is_quoted + 1]))
		return NULL;

	json_t *child = get_child(parent, key + is_quoted, end - key - is_quoted);

	if (child)
		*path = end + is_quoted + 1;
	return child;
}

json_t *path_find(json_t *root, const char *path, json_t **parent)
{
	json_t *child;

	if (path[0] == '$' && path[1] && ends_key(path[1]) && !json_object_get(root, "$"))
		path++;
	/* As jq writes it. */
	if (path[0] == '.' && !take_key(root, &(const char *){ path }))
		path++;
	for (*parent = root;; *parent = child) {
		child = *path == '[' ? take_brackets(*parent, &path) : NULL;
		if (!child)
			child = take_key(*parent, &path);
		if (!child || !*path)
			return child;
		path += *path == '.';
	}
}
