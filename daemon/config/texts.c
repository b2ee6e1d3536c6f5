/* The values that are names, paths or lists of them. */
#include <limits.h>
#include <string.h>

#include "common/net/address.h"
#include "daemon/config/assign.h"
#include "daemon/config/values.h"

static int parse_text(const struct setting_value *value, struct error *error)
{
	(void)error;
	*(const char **)value->field = *value->text ? value->text : NULL;
	return 0;
}

static bool texts_equal(const void *a, const void *b)
{
	const char *first = *(const char *const *)a, *second = *(const char *const *)b;

	return first && second ? strcmp(first, second) == 0 : first == second;
}

/* A relative path in the file starts from the file's folder, wherever the daemon was started. */
static const char *read_path(const struct setting_value *value, struct error *error)
{
	const char *file = value->config->path, *slash = value->in_file ? strrchr(file, '/') : NULL;

	if (value->text[0] == '~' || value->text[0] == '$') {
		error_format(error, 0, "'%c' is not expanded here; write the path out in full",
			     value->text[0]);
		return NULL;
	}
	if (!slash || value->text[0] == '/')
		return value->text;
	return config_format(value->config, error, "%.*s/%s", (int)(slash - file), file,
			     value->text);
}

static int parse_path(const struct setting_value *value, struct error *error)
{
	const char **path = value->field;

	*path = *value->text ? read_path(value, error) : NULL;
	return *value->text && !*path ? -1 : 0;
}

static int add_folder(const struct setting_value *value, struct error *error)
{
	const char **folders = value->field, *folder = read_path(value, error);

	if (!folder)
		return -1;
	if (*folders && strlen(*folders) + strlen(folder) >= PATH_MAX)
		return error_set(error, "longer than %d bytes in all", PATH_MAX);
	*folders =
		*folders ? config_format(value->config, error, "%s:%s", *folders, folder) : folder;
	return *folders ? 0 : -1;
}

static int add_name(const struct setting_value *value, struct error *error)
{
	struct config_list *list = value->field;

	for (size_t i = 0; i < list->count; i++)
		if (strcmp(list->items[i], value->text) == 0)
			return 0;
	if (list->count == CONFIG_LIST_MAX)
		return error_set(error, "more than %d items", CONFIG_LIST_MAX);
	list->items[list->count++] = value->text;
	return 0;
}

static int add_address(const struct setting_value *value, struct error *error)
{
	struct address address;

	return address_parse(value->text, &address, error) < 0 ? -1 : add_name(value, error);
}

static bool lists_equal(const void *a, const void *b)
{
	const struct config_list *first = a, *second = b;

	for (size_t i = 0; i < CONFIG_LIST_MAX; i++)
		if (!texts_equal(&first->items[i], &second->items[i]))
			return false;
	return true;
}

const struct value_type value_text = { parse_text, texts_equal, NULL, true };
const struct value_type value_path = { parse_path, texts_equal, NULL, true };
const struct value_type value_folders = { add_folder, texts_equal, ",:", true };
const struct value_type value_names = { add_name, lists_equal, ",", true };
const struct value_type value_addresses = { add_address, lists_equal, ", \t", false };
