#include "clients/lcdproc/menu.h"

#include <string.h>

#include "clients/lcdproc/model.h"

/* Scrolls as little as keeps it in sight. The title is the list's first line. */
static void select_index(const struct model *model, struct item *menu, int index)
{
	int count = item_count(menu), rows = model->grid.rows;

	menu->selected = CLAMP(index, 0, MAX(count - 1, 0));
	menu->scroll = CLAMP(menu->scroll, menu->selected + 2 - rows, menu->selected + 1);
}

void menu_refresh(struct model *model, const struct item *item)
{
	struct item *current = model->menu.current;

	if (current && current->type == ITEM_MENU)
		select_index(model, current, current->selected);
	else if (current && current == item)
		editor_start(&model->menu.editor, current);
	model->menu_screen.changed = true;
}

static void announce(const struct item *item, const char *event)
{
	if (item && item->client)
		client_send(item->client, "menuevent %s %s", event, item->id);
}

static void open_item(struct model *model, struct item *item)
{
	struct item *left = model->menu.current;
	struct screen *screen = &model->menu_screen;

	announce(left, "leave");
	announce(item, "enter");
	model->menu.current = item;
	if (!item && model->shown == screen)
		model_show(model, NULL);
	if (!item)
		list_remove(&screen->link);
	else if (!left)
		list_append(&model->screens, &screen->link);

	/* Only on the way back from one of its items is a menu as it was left. */
	if (item && (!left || left->parent != item))
		item->selected = item->scroll = 0;
	menu_refresh(model, item);
}

void menu_go(struct model *model, struct item *item)
{
	if (!item || !item->parent || item_can_open(item)) {
		open_item(model, item);
		return;
	}
	if (model->menu.current != item->parent)
		open_item(model, item->parent);
	item->parent->selected = item->parent->scroll = item_index(item);
	menu_refresh(model, NULL);
}

static bool is_within(const struct item *item, const struct item *ancestor)
{
	while (item && item != ancestor)
		item = item->parent;
	return item;
}

void menu_remove(struct item *item)
{
	struct model *model = item->client->model;
	struct menu *menu = &model->menu;
	bool had_main = is_within(menu->main, item);

	list_remove(&item->link);
	if (had_main)
		menu->main = &menu->root;
	if (menu->current && list_empty(&menu->root.children))
		open_item(model, NULL);
	else if (is_within(menu->current, item))
		open_item(model, had_main ? NULL : item->parent);
	menu_refresh(model, NULL);
	if (item == item->client->menu)
		item->client->menu = NULL;
	item_destroy(item);
}

/* Goes where the -next or -prev of an item says, or else to `fallback`. */
static void follow(struct model *model, const struct item *item, const char *id,
		   const char *fallback)
{
	struct menu *menu = &model->menu;
	struct item *target = id ? item_find(item->client->menu, id) : NULL;

	if (!id)
		id = fallback;
	if (strcmp(id, ITEM_QUIT) == 0)
		menu_go(model, NULL);
	else if (target)
		menu_go(model, target);
	else if (strcmp(id, ITEM_STAY) != 0)
		menu_go(model, menu->current == menu->main ? NULL : menu->current->parent);
}

static void turn(struct item *item, int direction)
{
	if (item->type == ITEM_CHECKBOX) {
		int states = item->allow_gray ? 3 : 2;

		item->value = (item->value + states + direction) % states;
		client_send(item->client, "menuevent update %s %s", item->id,
			    item_checkbox_name(item->value));
	} else if (item->type == ITEM_RING) {
		int choices = item_choice_count(item);

		item->value = (item_choice(item) + choices + direction) % choices;
		client_send(item->client, "menuevent update %s %d", item->id, item->value);
	}
}

static void choose(struct model *model, struct item *item)
{
	if (item_can_open(item)) {
		menu_go(model, item);
		return;
	}
	if (item->type == ITEM_ACTION)
		announce(item, "select");
	turn(item, 1);
	follow(model, item, item->next, ITEM_STAY);
}

static void press_in_list(struct model *model, struct item *menu, enum menu_key key)
{
	struct item *item = item_at(menu, menu->selected);
	int count = item_count(menu);

	if (key == MENU_KEY_ESCAPE) {
		if (!item || item_can_open(item) || !item->previous)
			item = menu;
		follow(model, item, item->previous, ITEM_CLOSE);
	} else if (!item) {
		return;
	} else if (key == MENU_KEY_ENTER) {
		choose(model, item);
	} else if (key == MENU_KEY_LEFT || key == MENU_KEY_RIGHT) {
		turn(item, key == MENU_KEY_RIGHT ? 1 : -1);
	} else {
		int index = (menu->selected + count + (key == MENU_KEY_DOWN ? 1 : -1)) % count;

		if (key == MENU_KEY_DOWN && index == 0)
			menu->scroll = 0;
		select_index(model, menu, index);
	}
}

static void slide(struct item *item, int direction)
{
	int64_t value = item->value + (int64_t)direction * item->step;

	item->value = CLAMP(value, item->min, item->max);
	client_send(item->client, "menuevent %s %s %d", direction > 0 ? "plus" : "minus", item->id,
		    item->value);
}

/* Enter moves on too, and accepts at the end, so that a knob with a button is enough. */
static void press_in_item(struct model *model, struct item *item, enum menu_key key)
{
	struct editor *editor = &model->menu.editor;
	int direction = key == MENU_KEY_UP || key == MENU_KEY_RIGHT ? 1 : -1;

	if (key == MENU_KEY_ESCAPE) {
		follow(model, item, item->previous, ITEM_CLOSE);
	} else if (key == MENU_KEY_ENTER) {
		if (item->type == ITEM_SLIDER ||
		    (!editor_move(editor, item, 1) && editor_finish(editor, item)))
			follow(model, item, item->next, ITEM_CLOSE);
	} else if (item->type == ITEM_SLIDER) {
		slide(item, direction);
	} else if (key == MENU_KEY_UP || key == MENU_KEY_DOWN) {
		editor_turn(editor, item, direction);
	} else {
		editor_move(editor, item, direction);
	}
}

void menu_press(struct model *model, enum menu_key key)
{
	struct item *current = model->menu.current;

	if (!current)
		menu_go(model, model->menu.main);
	else if (current->type == ITEM_MENU)
		press_in_list(model, current, key);
	else
		press_in_item(model, current, key);
	model->menu_screen.changed = true;
}
