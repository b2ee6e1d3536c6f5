/* Where the user is in the menus, and what the keys do there. */
#ifndef TRIPLANE_LCDPROC_MENU_H
#define TRIPLANE_LCDPROC_MENU_H

#include "clients/lcdproc/editor.h"
#include "clients/lcdproc/item.h"

struct model;

enum menu_key {
	MENU_KEY_ESCAPE,
	MENU_KEY_ENTER,
	MENU_KEY_UP,
	MENU_KEY_DOWN,
	MENU_KEY_LEFT,
	MENU_KEY_RIGHT,
};

struct menu {
	/* Holds each client's menu. */
	struct item root;
	/* What Escape opens. */
	struct item *main;
	/* The item that is open, or NULL. */
	struct item *current;
	struct editor editor;
};

/* Opens the item, or its menu with it selected. NULL closes the menu. */
void menu_go(struct model *model, struct item *item);

void menu_press(struct model *model, enum menu_key key);

/* To be called when items have been added or set. `item` may be NULL. */
void menu_refresh(struct model *model, const struct item *item);

/* Destroys an item and all that is in it. If the user is in there, the menu goes to its parent. */
void menu_remove(struct item *item);

#endif
