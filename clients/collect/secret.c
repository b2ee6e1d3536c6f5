#include "clients/collect/secret.h"

#include <stdio.h>
#include <string.h>

#include "clients/sources/source.h"
#include "common/net/token_file.h"
#include "common/text/printable.h"

#define UNRESERVED "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-._~"

static int take_line(struct secret *secret, char *text)
{
	char *line = text + strspn(text, " \t\n"), *rest = line + strcspn(line, "\n");
	char *escaped = secret->escaped;

	if (rest[strspn(rest, " \t\n")])
		return -1;
	*rest = '\0';
	line = printable_trim(line);
	if (!*line || strlen(line) > SECRET_MAX_SIZE || !printable_check(line, strlen(line)))
		return -1;
	memcpy(secret->text, line, strlen(line) + 1);
	for (; *line; line++)
		escaped += sprintf(escaped, strchr(UNRESERVED, *line) ? "%c" : "%%%02X",
				   (unsigned char)*line);
	return 0;
}

int secret_read(struct secret *secret, const char *path, struct error *error)
{
	struct buffer text = { 0 };
	int result = token_file_read(path, true, &text, error);

	if (result < 0)
		error_format_context(error, "cannot read %s", path);
	else if (take_line(secret, (char *)text.data) < 0)
		result = error_set(error, "%s must have one line, with only the secret", path);
	buffer_finish(&text);
	return result < 0 ? -1 : 0;
}

char *secret_insert(const char *text, const char *value)
{
	struct buffer out = { 0 };
	bool has_room = true;

	for (const char *mark; (mark = strstr(text, SOURCE_SECRET_MARK));
	     text = mark + strlen(SOURCE_SECRET_MARK))
		has_room &= buffer_append(&out, text, mark - text) &&
			    buffer_append(&out, value, strlen(value));
	if (!has_room || !buffer_append(&out, text, strlen(text) + 1))
		buffer_finish(&out);
	return (char *)out.data;
}

static void hide(const char *text, char *data, size_t size)
{
	size_t length = strlen(text);
	char *end = data + size;

	while (length > 0 && (data = memmem(data, end - data, text, length))) {
		memset(data, '*', length);
		data += length;
	}
}

void secret_hide(const struct secret *secret, void *data, size_t size)
{
	if (size > 0) {
		hide(secret->text, data, size);
		hide(secret->escaped, data, size);
	}
}
