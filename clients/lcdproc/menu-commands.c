/* The menu_ commands, and the options of items. */
#include <string.h>

#include "clients/lcdproc/commands.h"

#define MAX_MENU_DEPTH 32
#define NO_MENU "huh? Cannot find menu id"
#define NO_ITEM "huh? Cannot find item"

#define ONLY(type) (1U << ITEM_##type)
#define NUMBERS (ONLY(SLIDER) | ONLY(NUMERIC))
#define ALL (~0U)
#define AT(member) offsetof(struct item, member)

enum value_kind {
	VALUE_STRING,
	VALUE_INTEGER,
	VALUE_BOOLEAN,
	VALUE_CHECKBOX,
	VALUE_RESULT,
	VALUE_NEXT,
	VALUE_PREVIOUS,
};

static const struct item_option {
	const char *name;
	unsigned int types;
	enum value_kind kind;
	size_t offset;
} item_options[] = {
	{ "-text", ALL, VALUE_STRING, AT(text) },
	{ "-is_hidden", ALL, VALUE_BOOLEAN, AT(hidden) },
	{ "-next", ALL, VALUE_NEXT, AT(next) },
	{ "-prev", ALL, VALUE_PREVIOUS, AT(previous) },
	{ "-parent", ONLY(MENU), VALUE_PREVIOUS, AT(previous) },
	{ "-menu_result", ONLY(ACTION), VALUE_RESULT, AT(next) },
	{ "-value", ONLY(CHECKBOX), VALUE_CHECKBOX, AT(value) },
	{ "-value", ONLY(RING) | NUMBERS, VALUE_INTEGER, AT(value) },
	{ "-value", ONLY(ALPHA) | ONLY(IP), VALUE_STRING, AT(string) },
	{ "-allow_gray", ONLY(CHECKBOX), VALUE_BOOLEAN, AT(allow_gray) },
	{ "-strings", ONLY(RING), VALUE_STRING, AT(choices) },
	{ "-minvalue", NUMBERS, VALUE_INTEGER, AT(min) },
	{ "-maxvalue", NUMBERS, VALUE_INTEGER, AT(max) },
	{ "-stepsize", ONLY(SLIDER), VALUE_INTEGER, AT(step) },
	{ "-mintext", ONLY(SLIDER), VALUE_STRING, AT(min_text) },
	{ "-maxtext", ONLY(SLIDER), VALUE_STRING, AT(max_text) },
	{ "-password_char", ONLY(ALPHA), VALUE_STRING, AT(password) },
	{ "-minlength", ONLY(ALPHA), VALUE_INTEGER, AT(min_length) },
	{ "-maxlength", ONLY(ALPHA), VALUE_INTEGER, AT(max_length) },
	{ "-allow_caps", ONLY(ALPHA), VALUE_BOOLEAN, AT(allow_caps) },
	{ "-allow_noncaps", ONLY(ALPHA), VALUE_BOOLEAN, AT(allow_noncaps) },
	{ "-allow_numbers", ONLY(ALPHA), VALUE_BOOLEAN, AT(allow_numbers) },
	{ "-allowed_extra", ONLY(ALPHA), VALUE_STRING, AT(allowed_extra) },
	{ "-v6", ONLY(IP), VALUE_BOOLEAN, AT(v6) },
};

static const char *const type_names[] = {
	[ITEM_ACTION] = "action", [ITEM_CHECKBOX] = "checkbox", [ITEM_RING] = "ring",
	[ITEM_SLIDER] = "slider", [ITEM_NUMERIC] = "numeric",	[ITEM_ALPHA] = "alpha",
	[ITEM_IP] = "ip",	  [ITEM_MENU] = "menu",
};

static const char *const result_names[] = { "none", "close", "quit" };
static const char *const result_targets[] = { ITEM_STAY, ITEM_CLOSE, ITEM_QUIT };

/* "" is the client's own menu. */
static struct item *find_menu(const struct client *client, const char *id)
{
	return *id ? item_find(client->menu, id) : client->menu;
}

static void set_target(struct item *item, enum value_kind kind, const char *id)
{
	struct client *client = item->client;

	if (WORD_FIND(id, result_targets) < 0 && !item_find(client->menu, id))
		client_send(client, "huh? Cannot find %s '%s' for item '%s'",
			    kind == VALUE_NEXT ? "successor" : "predecessor", id, item->id);
	else if (kind == VALUE_NEXT && item->type == ITEM_MENU)
		client_send(client, "huh? Cannot set successor of '%s': wrong type 'menu'",
			    item->id);
	else
		client_set_string(client, kind == VALUE_NEXT ? &item->next : &item->previous, id);
}

static bool read_checkbox(const char *word, int *value)
{
	for (int state = CHECKBOX_OFF; state <= CHECKBOX_GRAY; state++) {
		if (strcmp(word, item_checkbox_name(state)) == 0) {
			*value = state;
			return true;
		}
	}
	return false;
}

/* False if the word is not a value of the option's kind. */
static bool set_option(struct item *item, const struct item_option *option, const char *word)
{
	static const char *const booleans[] = { "false", "true" };
	void *member = (char *)item + option->offset;
	int found;

	switch (option->kind) {
	case VALUE_STRING:
		client_set_string(item->client, member, word);
		return true;
	case VALUE_INTEGER:
		return word_integer(word, member);
	case VALUE_CHECKBOX:
		return read_checkbox(word, member);
	case VALUE_BOOLEAN:
		found = WORD_FIND(word, booleans);
		if (found >= 0)
			*(bool *)member = found;
		return found >= 0;
	case VALUE_RESULT:
		found = WORD_FIND(word, result_names);
		if (found >= 0)
			client_set_string(item->client, member, result_targets[found]);
		return found >= 0;
	default:
		set_target(item, option->kind, word);
		return true;
	}
}

/* Replies if the item has no such option. */
static const struct item_option *find_option(const struct item *item, const char *word)
{
	const char *complaint = word[0] == '-' ? "Unknown option" : "Found non-option";

	for (size_t i = 0; i < ARRAY_SIZE(item_options); i++) {
		if (strcmp(item_options[i].name, word) != 0)
			continue;
		if (item_options[i].types & 1U << item->type)
			return &item_options[i];
		complaint = "Option not valid for menuitem type";
	}
	client_send(item->client, "huh? %s: \"%.40s\"", complaint, word);
	return NULL;
}

static void set_options(struct item *item, int count, char **words)
{
	struct client *client = item->client;

	for (int i = 0; i < count; i++) {
		const struct item_option *option = find_option(item, words[i]);

		if (!option)
			continue;
		if (++i == count) {
			client_send(client, "huh? Missing value at option: \"%s\"", option->name);
		} else if (!set_option(item, option, words[i])) {
			client_send(client, "huh? Could not interpret value at option: \"%s\"",
				    option->name);
			/* LCDd reads a bad result again, as an option. */
			i -= option->kind == VALUE_RESULT;
		}
	}
	menu_refresh(client->model, item);
	client_send(client, "success");
}

static int depth_of(const struct item *item)
{
	int depth = 0;

	for (; item; item = item->parent)
		depth++;
	return depth;
}

static bool create_client_menu(struct client *client)
{
	client->menu = item_create(client, &client->model->menu.root, "_client_menu_", ITEM_MENU);
	return client->menu && client_set_string(client, &client->menu->text, client->name);
}

/* Why an item cannot be added, or NULL. */
static const char *check_new_item(const struct client *client, char **words)
{
	const struct item *menu = find_menu(client, words[0]);

	if (!client->name)
		return "huh? You need to give your client a name first";
	if (*words[0] && (!menu || menu->type != ITEM_MENU))
		return NO_MENU;
	if (item_find(client->menu, words[1]))
		return "huh? Item id already in use";
	if (WORD_FIND(words[2], type_names) < 0)
		return "huh? Invalid menuitem type";
	return depth_of(menu) > MAX_MENU_DEPTH ? "huh? Menus are nested too deeply" : NULL;
}

void command_menu_add_item(struct client *client, int count, char **words)
{
	const char *complaint = check_new_item(client, words);
	bool labelled = count > 3 && words[3][0] != '-';
	struct item *item;

	if (complaint) {
		client_send(client, "%s", complaint);
		return;
	}
	if (!client->menu && !create_client_menu(client))
		return;
	item = item_create(client, find_menu(client, words[0]), words[1],
			   WORD_FIND(words[2], type_names));
	if (!item)
		return;
	if (labelled)
		client_set_string(client, &item->text, words[3]);
	set_options(item, count - 3 - labelled, words + 3 + labelled);
}

/* Takes a menu's id and an item's. Replies if either is unknown. */
static struct item *find_item(struct client *client, char **words)
{
	struct item *menu = find_menu(client, words[0]), *item = item_find(menu, words[1]);

	if (!item)
		client_send(client, menu ? NO_ITEM : NO_MENU);
	return item;
}

void command_menu_del_item(struct client *client, int count, char **words)
{
	struct item *item;

	(void)count;
	if (!client->menu) {
		client_send(client, "huh? Client has no menu");
		return;
	}
	item = find_item(client, words);
	if (!item)
		return;
	menu_remove(item);
	if (list_empty(&client->menu->children))
		menu_remove(client->menu);
	client_send(client, "success");
}

void command_menu_set_item(struct client *client, int count, char **words)
{
	struct item *item = find_item(client, words);

	if (item)
		set_options(item, count - 2, words + 2);
}

void command_menu_goto(struct client *client, int count, char **words)
{
	struct item *item = find_menu(client, words[0]);

	if (item && count > 1)
		set_target(item, VALUE_PREVIOUS, words[1]);
	if (item)
		menu_go(client->model, item);
	client_send(client, item ? "success" : NO_MENU);
}

void command_menu_set_main(struct client *client, int count, char **words)
{
	struct menu *menu = &client->model->menu;
	struct item *item = find_menu(client, words[0]);

	(void)count;
	if (!item && *words[0] && strcmp(words[0], "_main_") != 0) {
		client_send(client, NO_MENU);
		return;
	}
	menu->main = item ? item : &menu->root;
	client_send(client, "success");
}
