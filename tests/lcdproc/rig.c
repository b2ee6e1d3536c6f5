#include "tests/lcdproc/rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

#include "clients/lcdproc/commands.h"
#include "clients/lcdproc/keys.h"
#include "clients/lcdproc/render.h"
#include "clients/lcdproc/session.h"
#include "clients/lcdproc/turns.h"

void rig_init(struct rig *rig, int columns, int rows)
{
	struct grid grid = { columns, rows, 5, 8 };

	*rig = (struct rig){ .cells = cells_create(grid) };
	if (!rig->cells)
		abort();
	model_init(&rig->model, grid, 8);
	rig->client = rig_connect(rig);
}

void rig_finish(struct rig *rig)
{
	list_for_each(struct client, client, &rig->model.clients, link)
		session_destroy(client);
	buffer_finish(&rig->answer);
	free(rig->cells);
}

struct client *rig_connect(struct rig *rig)
{
	struct client *client = session_create(&rig->model);

	if (!client)
		abort();
	rig_tell(rig, client, "hello");
	return client;
}

static void append(struct rig *rig, const void *bytes, size_t size)
{
	if (!buffer_append(&rig->answer, bytes, size))
		abort();
}

const char *rig_hear(struct rig *rig, struct client *client)
{
	rig->answer.size = 0;
	append(rig, client->output.data, client->output.size);
	append(rig, "", 1);
	client->output.size = 0;
	return (const char *)rig->answer.data;
}

const char *rig_tell(struct rig *rig, struct client *client, const char *lines)
{
	commands_feed(client, lines, strlen(lines));
	commands_feed(client, "\n", 1);
	turns_take(&rig->model);
	return rig_hear(rig, client);
}

const char *rig_say(struct rig *rig, const char *lines)
{
	return rig_tell(rig, rig->client, lines);
}

const char *rig_press(struct rig *rig, const char *keys)
{
	char name[32];

	for (int size; sscanf(keys, "%31s%n", name, &size) == 1; keys += size) {
		keys_press(&rig->model, name);
		turns_take(&rig->model);
	}
	return rig_hear(rig, rig->client);
}

const char *rig_wait(struct rig *rig, int ticks)
{
	while (ticks-- > 0) {
		model_set_time(&rig->model, rig->model.now_ms + TICK_MS);
		turns_expire(&rig->model);
		turns_take(&rig->model);
	}
	return rig_hear(rig, rig->client);
}

static uint32_t character_of(const struct grid *grid, const struct cell *cell)
{
	if (cell->cursor != CURSOR_OFF)
		return cell->cursor == CURSOR_BLOCK ? '#' : '_';
	switch (cell->kind) {
	case CELL_BLOCK:
		return '#';
	case CELL_HBAR:
		return '-';
	case CELL_VBAR:
		return '|';
	case CELL_PBAR:
		return cell->column * grid->cell_width < (int)cell->value ? '-' : ' ';
	case CELL_ICON:
		return (uint8_t)cell->icon->text[cell->column];
	case CELL_DIGIT:
		return '0' + cell->value;
	default:
		return cell->value;
	}
}

const char *rig_look(struct rig *rig)
{
	const struct screen *shown = rig->model.shown;
	const struct grid *grid = &rig->cells->grid;

	cells_start(rig->cells);
	if (shown)
		render_screen(rig->cells, &rig->model, shown, model_tick(&rig->model, shown));
	rig->answer.size = 0;
	for (int row = 0; row < grid->rows; row++) {
		for (int column = 0; column < grid->columns; column++) {
			uint32_t code = character_of(grid, cells_at(rig->cells, column, row));
			uint8_t bytes[4];

			if (code != TEXT_TAIL)
				append(rig, bytes, u8_uctomb(bytes, code, sizeof(bytes)));
		}
		append(rig, row + 1 < grid->rows ? "|" : "", 1);
	}
	return (const char *)rig->answer.data;
}
