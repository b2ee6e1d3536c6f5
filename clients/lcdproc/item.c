#include "clients/lcdproc/item.h"

#include <string.h>

#include "clients/lcdproc/client.h"

struct item *item_create(struct client *client, struct item *parent, const char *id,
			 enum item_type type)
{
	struct item *item = client_alloc(client, sizeof(*item));

	if (!item || !client_set_string(client, &item->id, id)) {
		client_free(client, item);
		return NULL;
	}
	item->parent = parent;
	item->client = client;
	item->type = type;
	item->max = 100;
	item->step = 1;
	item->max_length = 10;
	item->allow_caps = item->allow_numbers = true;
	list_init(&item->children);
	list_append(&parent->children, &item->link);
	return item;
}

void item_destroy(struct item *item)
{
	char *strings[] = { item->id,	    item->text,		item->next,    item->previous,
			    item->min_text, item->max_text,	item->choices, item->string,
			    item->password, item->allowed_extra };

	list_for_each(struct item, child, &item->children, link)
		item_destroy(child);
	for (size_t i = 0; i < ARRAY_SIZE(strings); i++)
		client_free(item->client, strings[i]);
	client_free(item->client, item);
}

struct item *item_find(const struct item *menu, const char *id)
{
	if (!menu)
		return NULL;
	list_for_each(struct item, item, &menu->children, link) {
		struct item *found = strcmp(item->id, id) == 0 ? item : item_find(item, id);

		if (found)
			return found;
	}
	return NULL;
}

int item_count(const struct item *menu)
{
	int count = 0;

	list_for_each(struct item, item, &menu->children, link)
		count += !item->hidden;
	return count;
}

struct item *item_at(const struct item *menu, int index)
{
	list_for_each(struct item, item, &menu->children, link)
		if (!item->hidden && index-- == 0)
			return item;
	return NULL;
}

int item_index(const struct item *item)
{
	int index = 0;

	list_for_each(struct item, sibling, &item->parent->children, link) {
		if (sibling == item)
			break;
		index += !sibling->hidden;
	}
	return index;
}

const char *item_checkbox_name(enum checkbox value)
{
	static const char *const names[] = { "off", "on", "gray" };

	return names[value];
}

int item_choice_count(const struct item *ring)
{
	int count = 1;

	for (const char *c = ring->choices; c && *c; c++)
		count += *c == '\t';
	return count;
}

int item_choice(const struct item *ring)
{
	return MAX(ring->value, 0) % item_choice_count(ring);
}
