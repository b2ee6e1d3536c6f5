#include "clients/lcdproc/client.h"

#include <malloc.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void client_send(struct client *client, const char *format, ...)
{
	va_list arguments;
	char *line;
	int size;

	if (client->finished || client->output.size >= CLIENT_MAX_OUTPUT)
		return;
	va_start(arguments, format);
	size = vasprintf(&line, format, arguments);
	va_end(arguments);
	if (size < 0)
		return;
	line[size] = '\n';
	buffer_append(&client->output, line, size + 1);
	free(line);
}

void *client_alloc(struct client *client, size_t size)
{
	void *memory = client->bytes + size <= CLIENT_MAX_BYTES ? calloc(1, size) : NULL;

	if (!memory)
		client_send(client, "huh? Out of memory: delete screens, widgets or menu items");
	client->bytes += malloc_usable_size(memory);
	return memory;
}

void client_free(struct client *client, void *memory)
{
	client->bytes -= malloc_usable_size(memory);
	free(memory);
}

bool client_set_string(struct client *client, char **string, const char *value)
{
	size_t size = strlen(value) + 1;
	char *copy = client_alloc(client, size);

	if (!copy)
		return false;
	memcpy(copy, value, size);
	client_free(client, *string);
	*string = copy;
	return true;
}
