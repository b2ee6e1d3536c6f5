/*
 * The commands of protocol 0.3. Clients match on replies, so these are exactly LCDd's, even
 * where it follows an error with "success".
 */
#ifndef TRIPLANE_LCDPROC_COMMANDS_H
#define TRIPLANE_LCDPROC_COMMANDS_H

#include "clients/lcdproc/model.h"

/* Runs each line that these bytes complete. False if they make it an HTTP client, now finished. */
bool commands_feed(struct client *client, const char *bytes, size_t size);

/* The rest is for the files that implement commands. */

/* `words` start after the command's name, and there are as many as its row in the table allows. */
typedef void command_function(struct client *client, int count, char **words);

command_function command_screen_add, command_screen_del, command_screen_set;
command_function command_widget_add, command_widget_del, command_widget_set;
command_function command_menu_add_item, command_menu_del_item, command_menu_set_item;
command_function command_menu_goto, command_menu_set_main;

/* The index of a word among names, of which some may be NULL, or -1. */
int word_find(const char *word, const char *const *names, size_t count);
#define WORD_FIND(word, names) word_find(word, names, ARRAY_SIZE(names))

/* The digits that it starts with, or 0, held to a range in which no sum of cells overflows. */
int word_number(const char *word);

/* All of it, in C's notation. */
bool word_integer(const char *word, int *value);

/* The dash before an option is optional. */
static inline const char *word_option(const char *word)
{
	return word + (word[0] == '-');
}

/* Takes on, off, toggle, blink, flash and open. */
bool word_backlight(const char *word, enum backlight *backlight);

#endif
