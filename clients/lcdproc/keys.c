#include "clients/lcdproc/keys.h"

#include <string.h>
#include <strings.h>

struct key {
	struct list link;
	bool exclusive;
	char name[];
};

static const char *const menu_keys[] = {
	[MENU_KEY_ESCAPE] = "Escape", [MENU_KEY_ENTER] = "Enter", [MENU_KEY_UP] = "Up",
	[MENU_KEY_DOWN] = "Down",     [MENU_KEY_LEFT] = "Left",	  [MENU_KEY_RIGHT] = "Right",
};

static int find_menu_key(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(menu_keys); i++)
		if (strcasecmp(menu_keys[i], name) == 0)
			return i;
	return -1;
}

static struct key *find_key(const struct client *client, const char *name)
{
	list_for_each(struct key, key, &client->keys, link)
		if (strcasecmp(key->name, name) == 0)
			return key;
	return NULL;
}

/* As in LCDd, the menu has Escape to itself and shares its other keys. */
static bool is_available(const struct model *model, const char *name, bool exclusive)
{
	int menu_key = find_menu_key(name);

	if (menu_key == MENU_KEY_ESCAPE || (menu_key >= 0 && exclusive))
		return false;
	list_for_each(struct client, client, &model->clients, link) {
		const struct key *key = find_key(client, name);

		if (key && (exclusive || key->exclusive))
			return false;
	}
	return true;
}

void keys_reserve(struct client *client, const char *name, bool exclusive)
{
	size_t size = strlen(name) + 1;
	struct key *key;

	if (!is_available(client->model, name, exclusive)) {
		client_send(client, "huh? Could not reserve key \"%s\"", name);
		return;
	}
	if (find_key(client, name))
		return;
	key = client_alloc(client, sizeof(*key) + size);
	if (!key)
		return;
	key->exclusive = exclusive;
	memcpy(key->name, name, size);
	list_append(&client->keys, &key->link);
}

void keys_release(struct client *client, const char *name)
{
	list_for_each(struct key, key, &client->keys, link) {
		if (name && strcasecmp(key->name, name) != 0)
			continue;
		list_remove(&key->link);
		client_free(client, key);
	}
}

static bool client_wants(const struct client *client, const struct key *key)
{
	const struct screen *shown = client->model->shown;

	return key->exclusive || (shown && shown->client == client);
}

/*
 * An open menu has its keys at once, so that they are claimed before it can be seen. With no menu
 * to open, Escape is left to other programs.
 */
static bool menu_wants(const struct model *model, int key)
{
	if (model->out_of_sight)
		return false;
	if (model->menu.current)
		return key >= 0;
	return key == MENU_KEY_ESCAPE && !list_empty(&model->menu.root.children);
}

void keys_list_wanted(const struct model *model, void (*want)(void *data, const char *name),
		      void *data)
{
	for (size_t i = 0; i < ARRAY_SIZE(menu_keys); i++)
		if (menu_wants(model, i))
			want(data, menu_keys[i]);
	list_for_each(struct client, client, &model->clients, link)
		list_for_each(struct key, key, &client->keys, link)
			if (client_wants(client, key))
				want(data, key->name);
}

bool keys_press(struct model *model, const char *name)
{
	int menu_key = find_menu_key(name);

	if (menu_wants(model, menu_key)) {
		menu_press(model, menu_key);
		return true;
	}
	list_for_each(struct client, client, &model->clients, link) {
		const struct key *key = find_key(client, name);

		if (key && client_wants(client, key)) {
			client_send(client, "key %s", key->name);
			return true;
		}
	}
	return false;
}
