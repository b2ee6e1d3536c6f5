#include "clients/lcdproc/commands.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "clients/lcdproc/keys.h"
#include "clients/lcdproc/session.h"

#define ANY LINE_MAX_WORDS
#define NUMBER_MAX 1000000

/* Clients decide by this release number which commands they may use. */
#define LCDD_VERSION "0.5.9"

struct command {
	const char *name;
	command_function *run;
	int min_words, max_words;
	const char *usage;
	bool before_hello;
};

int word_find(const char *word, const char *const *names, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (names[i] && strcmp(names[i], word) == 0)
			return i;
	return -1;
}

int word_number(const char *word)
{
	long number = strtol(word, NULL, 10);

	return CLAMP(number, -NUMBER_MAX, NUMBER_MAX);
}

bool word_integer(const char *word, int *value)
{
	char *end;
	long long number = strtoll(word, &end, 0);

	if (end == word || *end)
		return false;
	*value = CLAMP(number, INT_MIN, INT_MAX);
	return true;
}

bool word_backlight(const char *word, enum backlight *backlight)
{
	static const char *const names[] = {
		[BACKLIGHT_OPEN] = "open",   [BACKLIGHT_ON] = "on",	  [BACKLIGHT_OFF] = "off",
		[BACKLIGHT_BLINK] = "blink", [BACKLIGHT_FLASH] = "flash",
	};
	int found = WORD_FIND(word, names);

	if (strcmp(word, "toggle") == 0)
		found = *backlight == BACKLIGHT_OFF ? BACKLIGHT_ON : BACKLIGHT_OFF;
	if (found >= 0)
		*backlight = found;
	return found >= 0;
}

static void command_hello(struct client *client, int count, char **words)
{
	const struct grid *grid = &client->model->grid;

	(void)words;
	if (count)
		client_send(client, "huh? extra parameters ignored");
	client->greeted = true;
	client_send(client,
		    "connect LCDproc %s protocol 0.3 lcd wid %d hgt %d cellwid %d cellhgt %d",
		    LCDD_VERSION, grid->columns, grid->rows, grid->cell_width, grid->cell_height);
}

static void command_bye(struct client *client, int count, char **words)
{
	(void)count, (void)words;
	session_finish(client);
}

static void command_noop(struct client *client, int count, char **words)
{
	(void)count, (void)words;
	client_send(client, "noop complete");
}

static void command_info(struct client *client, int count, char **words)
{
	(void)words;
	if (count)
		client_send(client, "huh? Extra arguments ignored...");
	client_send(client, "%s", PACKAGE_STRING);
}

static void command_test_func(struct client *client, int count, char **words)
{
	for (int i = -1; i < count; i++)
		client_send(client, "test_func_func:  %d -> %s", i + 1, words[i]);
}

static void command_client_set(struct client *client, int count, char **words)
{
	for (int i = 0; i < count; i++) {
		if (strcmp(word_option(words[i]), "name") != 0)
			client_send(client, "huh? invalid parameter (%s)", word_option(words[i]));
		else if (++i == count)
			client_send(client, "huh? internal error: no parameter #%d", i + 1);
		else if (client_set_string(client, &client->name, words[i]))
			client_send(client, "success");
	}
}

static void command_client_add_key(struct client *client, int count, char **words)
{
	bool option = words[0][0] == '-', exclusive = strcmp(words[0], "-exclusively") == 0;

	if (option && !exclusive && strcmp(words[0], "-shared") != 0)
		client_send(client, "huh? Invalid option: %s", words[0]);
	for (int i = option; i < count; i++)
		keys_reserve(client, words[i], exclusive);
	client_send(client, "success");
}

static void command_client_del_key(struct client *client, int count, char **words)
{
	for (int i = 0; i < count; i++)
		keys_release(client, words[i]);
	client_send(client, "success");
}

static void command_backlight(struct client *client, int count, char **words)
{
	(void)count;
	word_backlight(words[0], &client->backlight);
	client_send(client, "success");
}

/* These panels have no spare outputs to set. */
static void command_output(struct client *client, int count, char **words)
{
	int bits;
	bool valid = strcmp(words[0], "on") == 0 || strcmp(words[0], "off") == 0 ||
		     word_integer(words[0], &bits);

	(void)count;
	client_send(client, valid ? "success" : "huh? invalid parameter...");
}

static void command_sleep(struct client *client, int count, char **words)
{
	int seconds;

	(void)count;
	if (!word_integer(words[0], &seconds)) {
		client_send(client, "huh? invalid parameter...");
		return;
	}
	client_send(client, "sleeping %d seconds", CLAMP(seconds, 1, 60));
	client_send(client, "huh? ignored (not fully implemented)");
}

static const struct command commands[] = {
	{ "hello", command_hello, 0, ANY, "", true },
	{ "bye", command_bye, 0, ANY, "", true },
	{ "test_func", command_test_func, 0, ANY, "", true },
	{ "noop", command_noop, 0, ANY, "", false },
	{ "info", command_info, 0, ANY, "", false },
	{ "client_set", command_client_set, 2, 2, "-name <name>", false },
	{ "client_add_key", command_client_add_key, 1, ANY, "[-exclusively|-shared] {<key>}+",
	  false },
	{ "client_del_key", command_client_del_key, 1, ANY, "{<key>}+", false },
	{ "backlight", command_backlight, 1, 1, "{on|off|toggle|blink|flash}", false },
	{ "output", command_output, 1, 1, "{on|off|<num>}", false },
	{ "sleep", command_sleep, 1, 1, "<secs>", false },
	{ "screen_add", command_screen_add, 1, 1, "<screenid>", false },
	{ "screen_del", command_screen_del, 1, 1, "<screenid>", false },
	{ "screen_set", command_screen_set, 1, ANY,
	  "<id> [-name <name>] [-wid <width>] [-hgt <height>] [-priority <prio>] "
	  "[-duration <int>] [-timeout <int>] [-heartbeat <type>] [-backlight <type>] "
	  "[-cursor <type>] [-cursor_x <xpos>] [-cursor_y <ypos>]",
	  false },
	{ "widget_add", command_widget_add, 3, 5, "<screenid> <widgetid> <widgettype> [-in <id>]",
	  false },
	{ "widget_del", command_widget_del, 2, 2, "<screenid> <widgetid>", false },
	{ "widget_set", command_widget_set, 3, ANY, "<screenid> <widgetid> <widget-SPECIFIC-data>",
	  false },
	{ "menu_add_item", command_menu_add_item, 3, ANY,
	  "<menuid> <newitemid> <type> [<text>] [<option>]+", false },
	{ "menu_del_item", command_menu_del_item, 2, 2, "<menuid> <itemid>", false },
	{ "menu_set_item", command_menu_set_item, 3, ANY, "<menuid> <itemid> {<option>}+", false },
	{ "menu_goto", command_menu_goto, 1, 2, "<menuid> [<predecessor_id>]", false },
	{ "menu_set_main", command_menu_set_main, 1, 1, "<menuid>", false },
};

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (strcmp(commands[i].name, name) == 0)
			return &commands[i];
	return NULL;
}

static void run_line(struct client *client, char *line)
{
	char *words[LINE_MAX_WORDS] = { "(null)" };
	int count = line_split(line, words);
	const struct command *command = count > 0 ? find_command(words[0]) : NULL;

	if (count < 0)
		client_send(client, "huh? Could not parse command");
	else if (!command)
		client_send(client, "huh? Invalid command \"%.40s\"", words[0]);
	else if (!client->greeted && !command->before_hello)
		client_send(client, "huh? Function returned error \"%s\"", command->name);
	else if (count - 1 < command->min_words || count - 1 > command->max_words)
		client_send(client, "huh? Usage: %s %s", command->name, command->usage);
	else
		command->run(client, count - 1, words + 1);
}

bool commands_feed(struct client *client, const char *bytes, size_t size)
{
	for (size_t i = 0; i < size && !client->finished; i++) {
		switch (lines_push(&client->lines, bytes[i])) {
		case LINE_READY:
			run_line(client, client->lines.text);
			break;
		case LINE_TOO_LONG:
			client_send(client, "huh? Line too long: the limit is %d bytes",
				    LINE_MAX_BYTES);
			break;
		case LINE_HTTP:
			session_finish(client);
			return false;
		case LINE_INCOMPLETE:
			break;
		}
	}
	return true;
}
