/* An intrusive, circular, doubly linked list. */
#ifndef TRIPLANE_COMMON_LIST_H
#define TRIPLANE_COMMON_LIST_H

#include <stdbool.h>

#include "common/macros.h"

/* Both the head of a list and the link in each of its items. */
struct list {
	struct list *previous, *next;
};

static inline void list_init(struct list *list)
{
	list->previous = list->next = list;
}

/* Of a link: whether it is in no list. */
static inline bool list_empty(const struct list *list)
{
	return list->next == list;
}

/* Adds at the end of a list, or before an item when given that item's link. */
static inline void list_append(struct list *list, struct list *link)
{
	link->previous = list->previous;
	link->next = list;
	list->previous->next = link;
	list->previous = link;
}

/* Does nothing to a link that is in no list. */
static inline void list_remove(struct list *link)
{
	link->previous->next = link->next;
	link->next->previous = link->previous;
	list_init(link);
}

static inline void *list_item(const struct list *list, struct list *link, size_t offset)
{
	return link == list ? NULL : (char *)link - offset;
}

#define list_first(list, type, member) \
	((type *)list_item(list, (list)->next, offsetof(type, member)))
#define list_after(list, item, type, member) \
	((item) ? (type *)list_item(list, (item)->member.next, offsetof(type, member)) : NULL)

/* Declares `item`. The body may remove or free it, but no other item. */
#define list_for_each(type, item, list, member)                        \
	for (type *item = list_first(list, type, member),              \
		  *item##_next = list_after(list, item, type, member); \
	     item; item = item##_next, item##_next = list_after(list, item, type, member))

#endif
