#include "clients/lcdproc/model.h"

#include <string.h>

void model_init(struct model *model, struct grid grid, int max_screens)
{
	*model = (struct model){
		.grid = grid,
		.max_screens = max_screens,
		.menu_screen = { .id = "menu", .serial = 1, .priority = PRIORITY_MENU },
		.last_serial = 1,
		.menu.root = { .type = ITEM_MENU, .text = "LCDproc Menu" },
		.menu.main = &model->menu.root,
	};
	list_init(&model->clients);
	list_init(&model->screens);
	list_init(&model->menu_screen.link);
	list_init(&model->menu.root.children);
}

void model_set_time(struct model *model, uint64_t now_ms)
{
	if (model->shown)
		model->shown->life_ms -= MIN(model->shown->life_ms, now_ms - model->now_ms);
	model->now_ms = now_ms;
}

uint64_t model_tick(const struct model *model, const struct screen *screen)
{
	return screen == model->shown ? (model->now_ms - model->shown_at_ms) / TICK_MS : 0;
}

static void announce(struct screen *screen, const char *what)
{
	if (!screen)
		return;
	screen->changed = true;
	if (screen->client)
		client_send(screen->client, "%s %s", what, screen->id);
}

void model_show(struct model *model, struct screen *screen)
{
	if (screen == model->shown)
		return;
	announce(model->shown, "ignore");
	announce(screen, "listen");
	model->shown = screen;
	model->shown_at_ms = model->now_ms;
}

struct screen *model_find_screen(const struct model *model, uint64_t serial)
{
	list_for_each(struct screen, screen, &model->screens, link)
		if (screen->serial == serial)
			return screen;
	return NULL;
}

struct screen *screen_create(struct client *client, const char *id)
{
	struct model *model = client->model;
	struct screen *screen = client_alloc(client, sizeof(*screen));

	if (!screen || !client_set_string(client, &screen->id, id)) {
		client_free(client, screen);
		return NULL;
	}
	screen->client = client;
	screen->serial = ++model->last_serial;
	screen->priority = PRIORITY_INFO;
	screen->width = model->grid.columns;
	screen->height = model->grid.rows;
	screen->cursor_x = screen->cursor_y = 1;
	screen->changed = true;
	list_init(&screen->widgets);
	list_append(&model->screens, &screen->link);
	return screen;
}

void screen_destroy(struct screen *screen)
{
	struct client *client = screen->client;

	if (client->model->shown == screen)
		model_show(client->model, NULL);
	list_for_each(struct widget, widget, &screen->widgets, link)
		widget_destroy(screen, widget);
	list_remove(&screen->link);
	client_free(client, screen->id);
	client_free(client, screen);
}

struct screen *screen_find(const struct client *client, const char *id)
{
	list_for_each(struct screen, screen, &client->model->screens, link)
		if (screen->client == client && strcmp(screen->id, id) == 0)
			return screen;
	return NULL;
}

struct widget *widget_create(struct screen *screen, struct widget *frame, const char *id,
			     enum widget_type type)
{
	struct widget *widget = client_alloc(screen->client, sizeof(*widget));

	if (!widget || !client_set_string(screen->client, &widget->id, id)) {
		client_free(screen->client, widget);
		return NULL;
	}
	widget->type = type;
	widget->depth = frame ? frame->depth + 1 : 0;
	list_init(&widget->children);
	list_append(frame ? &frame->children : &screen->widgets, &widget->link);
	return widget;
}

void widget_destroy(struct screen *screen, struct widget *widget)
{
	list_for_each(struct widget, child, &widget->children, link)
		widget_destroy(screen, child);
	list_remove(&widget->link);
	client_free(screen->client, widget->id);
	client_free(screen->client, widget->text);
	client_free(screen->client, widget->end_text);
	client_free(screen->client, widget);
	screen->changed = true;
}

struct widget *widget_find(const struct list *widgets, const char *id)
{
	list_for_each(struct widget, widget, widgets, link) {
		struct widget *found =
			strcmp(widget->id, id) == 0 ? widget : widget_find(&widget->children, id);

		if (found)
			return found;
	}
	return NULL;
}
