/* Which client, or the menu, gets a key. Keys have LCDd's names, such as "Up", in any case. */
#ifndef TRIPLANE_LCDPROC_KEYS_H
#define TRIPLANE_LCDPROC_KEYS_H

#include "clients/lcdproc/model.h"

/* Replies only if it fails. */
void keys_reserve(struct client *client, const char *name, bool exclusive);

/* NULL releases all. */
void keys_release(struct client *client, const char *name);

/* Calls `want` with the name of each key that a client or the menu would take now. */
void keys_list_wanted(const struct model *model, void (*want)(void *data, const char *name),
		      void *data);

/* Returns whether anyone took it. */
bool keys_press(struct model *model, const char *name);

#endif
