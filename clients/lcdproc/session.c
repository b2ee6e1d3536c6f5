#include "clients/lcdproc/session.h"

#include <stdlib.h>

#include "clients/lcdproc/keys.h"

struct client *session_create(struct model *model)
{
	struct client *client = calloc(1, sizeof(*client));

	if (!client)
		return NULL;
	client->model = model;
	list_init(&client->keys);
	list_append(&model->clients, &client->link);
	return client;
}

void session_finish(struct client *client)
{
	client->finished = true;
	list_for_each(struct screen, screen, &client->model->screens, link)
		if (screen->client == client)
			screen_destroy(screen);
	if (client->menu)
		menu_remove(client->menu);
	keys_release(client, NULL);
}

void session_destroy(struct client *client)
{
	session_finish(client);
	list_remove(&client->link);
	buffer_finish(&client->output);
	free(client->name);
	free(client);
}
