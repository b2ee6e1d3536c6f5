/* The tree of menu items that clients build. */
#ifndef TRIPLANE_LCDPROC_ITEM_H
#define TRIPLANE_LCDPROC_ITEM_H

#include "common/list.h"

/* Where -next and -prev can lead, other than to an item. */
#define ITEM_STAY "_none_"
#define ITEM_CLOSE "_close_"
#define ITEM_QUIT "_quit_"

enum item_type {
	/* These are worked in their menu's list. */
	ITEM_ACTION,
	ITEM_CHECKBOX,
	ITEM_RING,
	/* These open, and then fill the screen. */
	ITEM_SLIDER,
	ITEM_NUMERIC,
	ITEM_ALPHA,
	ITEM_IP,
	ITEM_MENU,
};

enum checkbox {
	CHECKBOX_OFF,
	CHECKBOX_ON,
	CHECKBOX_GRAY,
};

/* Any string but the id may be NULL, which stands for the default. */
struct item {
	struct list link;
	struct item *parent;
	/* NULL for the menu that holds the clients' menus. */
	struct client *client;
	enum item_type type;
	char *id, *text, *next, *previous;
	bool hidden;

	/* A checkbox's enum checkbox, a ring's index, or a number. */
	int value, min, max, step;
	char *min_text, *max_text;
	bool allow_gray;
	/* A ring's, with tabs between them. */
	char *choices;

	/* The value of an alpha or an ip. */
	char *string;
	char *password, *allowed_extra;
	int min_length, max_length;
	bool allow_caps, allow_noncaps, allow_numbers, v6;

	/* A menu's items, which of those not hidden is selected, and the lines scrolled away. */
	struct list children;
	int selected, scroll;
};

/* Fails as client_alloc() does. */
struct item *item_create(struct client *client, struct item *parent, const char *id,
			 enum item_type type);

/* With all that is in it, once it has been taken out of its parent. */
void item_destroy(struct item *item);

/* Among all that is in a menu, which may be NULL. */
struct item *item_find(const struct item *menu, const char *id);

/* These three leave hidden items out. */
int item_count(const struct item *menu);
struct item *item_at(const struct item *menu, int index);
int item_index(const struct item *item);

const char *item_checkbox_name(enum checkbox value);
int item_choice_count(const struct item *ring);

/* The index of the ring's choice, whatever value its client gave. */
int item_choice(const struct item *ring);

static inline bool item_can_open(const struct item *item)
{
	return item->type >= ITEM_SLIDER;
}

#endif
