/* screen_add, screen_del and screen_set. */
#include <string.h>

#include "clients/lcdproc/commands.h"

#define SUCCESS "success"

static int count_screens(const struct model *model)
{
	int count = 0;

	list_for_each(struct screen, screen, &model->screens, link)
		count += screen->client != NULL;
	return count;
}

void command_screen_add(struct client *client, int count, char **words)
{
	(void)count;
	if (screen_find(client, words[0]))
		client_send(client, "huh? Screen already exists");
	else if (count_screens(client->model) >= client->model->max_screens)
		client_send(client, "huh? Too many screens: the limit is %d for all clients",
			    client->model->max_screens);
	else if (screen_create(client, words[0]))
		client_send(client, SUCCESS);
}

void command_screen_del(struct client *client, int count, char **words)
{
	struct screen *screen = screen_find(client, words[0]);

	(void)count;
	if (screen)
		screen_destroy(screen);
	client_send(client, screen ? SUCCESS : "huh? Unknown screen id");
}

/* Each of these returns its reply. */

/* Only LCDd's own menus show a screen's name. */
static const char *set_name(struct screen *screen, const char *value)
{
	(void)screen, (void)value;
	return SUCCESS;
}

static const char *set_width(struct screen *screen, const char *value)
{
	screen->width = word_number(value);
	return SUCCESS;
}

static const char *set_height(struct screen *screen, const char *value)
{
	screen->height = word_number(value);
	return SUCCESS;
}

static const char *set_priority(struct screen *screen, const char *value)
{
	static const char *const names[] = {
		[PRIORITY_HIDDEN] = "hidden", [PRIORITY_BACKGROUND] = "background",
		[PRIORITY_INFO] = "info",     [PRIORITY_FOREGROUND] = "foreground",
		[PRIORITY_ALERT] = "alert",   [PRIORITY_INPUT] = "input",
	};
	int number = word_number(value), priority = WORD_FIND(value, names);

	if (number > 192)
		priority = PRIORITY_BACKGROUND;
	else if (number > 64)
		priority = PRIORITY_INFO;
	else if (number > 0)
		priority = PRIORITY_FOREGROUND;
	if (priority < 0)
		return "huh? invalid argument at -priority";
	screen->priority = priority;
	return SUCCESS;
}

static const char *set_duration(struct screen *screen, const char *value)
{
	if (word_number(value) > 0)
		screen->duration_ticks = word_number(value);
	return SUCCESS;
}

static const char *set_timeout(struct screen *screen, const char *value)
{
	if (word_number(value) > 0) {
		screen->expires = true;
		screen->life_ms = (uint64_t)word_number(value) * TICK_MS;
	}
	return SUCCESS;
}

static const char *set_heartbeat(struct screen *screen, const char *value)
{
	static const char *const names[] = { "on", "off", "open" };

	if (WORD_FIND(value, names) >= 0)
		screen->heartbeat = strcmp(value, "on") == 0;
	return SUCCESS;
}

static const char *set_backlight(struct screen *screen, const char *value)
{
	return word_backlight(value, &screen->backlight) ? SUCCESS
							 : "huh? unknown backlight mode\n" SUCCESS;
}

static const char *set_cursor(struct screen *screen, const char *value)
{
	static const char *const names[] = {
		[CURSOR_OFF] = "off",
		[CURSOR_UNDER] = "under",
		[CURSOR_BLOCK] = "block",
	};
	int cursor = strcmp(value, "on") == 0 ? CURSOR_BLOCK : WORD_FIND(value, names);

	if (cursor >= 0)
		screen->cursor = cursor;
	return SUCCESS;
}

static const char *move_cursor(int *position, int limit, int value)
{
	if (value < 1 || value > limit)
		return "huh? Cursor position outside screen";
	*position = value;
	return SUCCESS;
}

static const char *set_cursor_x(struct screen *screen, const char *value)
{
	return move_cursor(&screen->cursor_x, screen->width, word_number(value));
}

static const char *set_cursor_y(struct screen *screen, const char *value)
{
	return move_cursor(&screen->cursor_y, screen->height, word_number(value));
}

static const struct attribute {
	const char *name;
	const char *(*set)(struct screen *screen, const char *value);
} attributes[] = {
	{ "name", set_name },		{ "wid", set_width },		{ "hgt", set_height },
	{ "priority", set_priority },	{ "duration", set_duration },	{ "timeout", set_timeout },
	{ "heartbeat", set_heartbeat }, { "backlight", set_backlight }, { "cursor", set_cursor },
	{ "cursor_x", set_cursor_x },	{ "cursor_y", set_cursor_y },
};

static const struct attribute *find_attribute(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++)
		if (strcmp(attributes[i].name, name) == 0)
			return &attributes[i];
	return NULL;
}

/* Each attribute gets a reply of its own. */
void command_screen_set(struct client *client, int count, char **words)
{
	struct screen *screen = screen_find(client, words[0]);

	if (count == 1 || !screen) {
		client_send(client, count == 1 ? "huh? What do you want to set?"
					       : "huh? Unknown screen id");
		return;
	}
	for (int i = 1; i < count; i++) {
		const struct attribute *attribute = find_attribute(word_option(words[i]));

		if (!attribute)
			client_send(client, "huh? invalid parameter");
		else if (++i == count)
			client_send(client, "huh? -%s requires a parameter", attribute->name);
		else
			client_send(client, "%s", attribute->set(screen, words[i]));
	}
	screen->changed = true;
}
