/* Clients, their screens and their widgets. It knows no socket, no clock and no panel. */
#ifndef TRIPLANE_LCDPROC_MODEL_H
#define TRIPLANE_LCDPROC_MODEL_H

#include <stdint.h>

#include "clients/lcdproc/cells.h"
#include "clients/lcdproc/client.h"
#include "clients/lcdproc/menu.h"
#include "common/list.h"

/* The protocol counts time in eighths of a second. */
#define TICK_MS 125

enum widget_type {
	WIDGET_STRING,
	WIDGET_TITLE,
	WIDGET_HBAR,
	WIDGET_VBAR,
	WIDGET_PBAR,
	WIDGET_ICON,
	WIDGET_NUM,
	WIDGET_SCROLLER,
	WIDGET_FRAME,
};

/* What widget_set gives, whichever of it the type has. The first column and row are 1. */
struct widget_values {
	int x, y, right, bottom, width, height;
	/* A bar's pixels or thousandths, or a digit. */
	int value;
	/* Ticks a step, or steps a tick if negative. */
	int speed;
	char direction;
	const struct icon *icon;
};

struct widget {
	/* In its screen's or its frame's list, from the bottom up. */
	struct list link;
	char *id;
	enum widget_type type;
	struct widget_values values;
	/* A pbar's labels are these two. */
	char *text, *end_text;
	struct list children;
	/* How many frames it is in. */
	int depth;
};

enum priority {
	PRIORITY_HIDDEN,
	PRIORITY_BACKGROUND,
	PRIORITY_INFO,
	PRIORITY_FOREGROUND,
	PRIORITY_ALERT,
	PRIORITY_INPUT,
	/* Not for clients. */
	PRIORITY_MENU,
};

struct screen {
	struct list link;
	/* NULL for the menu. */
	struct client *client;
	char *id;
	/* Never used twice, so that others can refer to a screen that may have gone. */
	uint64_t serial;
	struct list widgets;
	enum priority priority;
	int width, height;
	/* 0 for the default. */
	int duration_ticks;
	/* How much longer it may be shown, if it has a time-out. */
	bool expires;
	uint64_t life_ms;
	bool heartbeat;
	enum backlight backlight;
	enum cursor cursor;
	int cursor_x, cursor_y;
	/* Set by whatever may alter its look, and cleared by whoever draws it. */
	bool changed;
};

struct model {
	struct grid grid;
	int max_screens;
	struct list clients;
	/* In the order of their turns. */
	struct list screens;
	uint64_t last_serial;
	struct screen *shown;
	/* The screens share a rectangle, which the panel is not showing. */
	bool out_of_sight;
	uint64_t now_ms, shown_at_ms;
	struct menu menu;
	/* Among the screens while the menu is open. */
	struct screen menu_screen;
};

/* The model must stay where it is, and outlive its clients. */
void model_init(struct model *model, struct grid grid, int max_screens);

/* Time passes for the screen that is shown. */
void model_set_time(struct model *model, uint64_t now_ms);

/* How long the screen has been shown in this turn, and 0 for any other. */
uint64_t model_tick(const struct model *model, const struct screen *screen);

/* Tells the clients concerned. Takes NULL. */
void model_show(struct model *model, struct screen *screen);

struct screen *model_find_screen(const struct model *model, uint64_t serial);

/* Both fail as client_alloc() does. `frame` may be NULL. */
struct screen *screen_create(struct client *client, const char *id);
struct widget *widget_create(struct screen *screen, struct widget *frame, const char *id,
			     enum widget_type type);

void screen_destroy(struct screen *screen);
void widget_destroy(struct screen *screen, struct widget *widget);

struct screen *screen_find(const struct client *client, const char *id);

/* Looks in frames too. */
struct widget *widget_find(const struct list *widgets, const char *id);

#endif
