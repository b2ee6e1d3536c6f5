/* LCDproc clients, from their bytes to the pixels of graphics. A few bytes stand for events. */
#include <stdlib.h>

#include "clients/lcdproc/commands.h"
#include "clients/lcdproc/graphics.h"
#include "clients/lcdproc/keys.h"
#include "clients/lcdproc/render.h"
#include "clients/lcdproc/session.h"
#include "clients/lcdproc/turns.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char *const keys[] = { "Escape", "Enter", "Up", "Down", "Left", "Right", "A" };

enum event {
	FIRST_KEY = 0x10,
	OTHER_CLIENT = FIRST_KEY + ARRAY_SIZE(keys),
	TIME_PASSES,
	RECONNECT,
};

static void require(bool condition)
{
	if (!condition)
		abort();
}

static void look(struct model *model, struct cells *cells)
{
	const struct grid *grid = &cells->grid;

	turns_expire(model);
	require(turns_take(model) > model->now_ms);
	if (!model->shown)
		return;
	render_screen(cells, model, model->shown, model_tick(model, model->shown));
	for (int i = 0; i < grid->columns * grid->rows; i++) {
		const struct cell *cell = &cells->all[i];

		if (cell_is_tail(cell))
			require(i % grid->columns && cell[-1].kind == CELL_TEXT &&
				cell[-1].value > '~');
		graphics_pixel(grid, cell, i % grid->cell_width, i % grid->cell_height);
	}
}

static struct client *connect_client(struct model *model)
{
	struct client *client = session_create(model);

	require(client && commands_feed(client, "hello\n", 6));
	return client;
}

/* Replies are whole lines, and all the memory that was counted comes back. */
static void disconnect_client(struct client *client)
{
	require(client->output.data[client->output.size - 1] == '\n');
	session_finish(client);
	client_free(client, client->name);
	client->name = NULL;
	require(client->bytes == 0);
	session_destroy(client);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct grid grids[] = {
		{ 20, 4, 5, 8 },
		{ 1, 1, 1, 1 },
		{ 8, 2, 16, 32 },
		{ 3, 7, 4, 6 },
	};
	struct grid grid = grids[size % ARRAY_SIZE(grids)];
	struct cells *cells = cells_create(grid);
	struct client *clients[2];
	struct model model;
	int turn = 0;

	require(cells);
	model_init(&model, grid, 4);
	clients[0] = connect_client(&model);
	clients[1] = connect_client(&model);
	for (const uint8_t *byte = data; byte < data + size; byte++) {
		if (*byte < FIRST_KEY || *byte > RECONNECT) {
			commands_feed(clients[turn], (const char *)byte, 1);
		} else if (*byte < OTHER_CLIENT) {
			keys_press(&model, keys[*byte - FIRST_KEY]);
			turns_take(&model);
		} else if (*byte == OTHER_CLIENT) {
			turn = !turn;
		} else if (*byte == TIME_PASSES) {
			model_set_time(&model, model.now_ms + 3ULL * TICK_MS);
			look(&model, cells);
		} else {
			disconnect_client(clients[turn]);
			clients[turn] = connect_client(&model);
		}
	}
	look(&model, cells);
	disconnect_client(clients[0]);
	disconnect_client(clients[1]);
	require(list_empty(&model.screens) && !model.shown && !model.menu.current);
	free(cells);
	return 0;
}
