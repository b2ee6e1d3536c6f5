/*
 * histories SEED STEPS INVERTED SERVER...
 *
 * Plays a random history from one client for each server address, and after every commit compares
 * the simulated glass, in both phases of the blink, with a naive composite.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/macros.h"
#include "tests/server/naive.h"

#define CLIENTS_MAX 3
#define SLOTS_EACH 3
#define SLOTS (CLIENTS_MAX * SLOTS_EACH)

static const char *const screens[] = { "", "a", "b", "c" };

struct model {
	bool exists, kept, visible, blink;
	int age, x, y, z, screen;
	enum triplane_blend blend;
	struct naive picture;
};

/* Slot i is that of client i / SLOTS_EACH. */
static struct model committed[SLOTS], staged[SLOTS];
static struct triplane_surface *handles[SLOTS];
static struct triplane *clients[CLIENTS_MAX], *observer;
static struct random chance;
static int width, height, pinned, age, step, comparisons;
static bool inverted;

static void require(bool ok, struct triplane *triplane)
{
	if (ok)
		return;
	fprintf(stderr, "step %d: %s\n", step, triplane_error_text(triplane));
	exit(EXIT_FAILURE);
}

static struct triplane *connect_to(const char *server)
{
	struct triplane *triplane = triplane_create();

	require(triplane_connect(triplane, server, "histories") == 0, triplane);
	return triplane;
}

static int by_height(const void *left, const void *right)
{
	const struct model *a = *(struct model *const *)left, *b = *(struct model *const *)right;

	return a->z != b->z ? a->z - b->z : a->age - b->age;
}

static void composite(struct naive *picture, bool dark)
{
	struct model *order[SLOTS];

	*picture = (struct naive){ .width = width, .height = height };
	for (int i = 0; i < SLOTS; i++)
		order[i] = &committed[i];
	qsort(order, SLOTS, sizeof(order[0]), by_height);
	for (int i = 0; i < SLOTS; i++) {
		const struct model *model = order[i];

		if (model->exists && model->visible && !(dark && model->blink) &&
		    (!model->screen || model->screen == pinned))
			naive_blend(picture, &model->picture, model->x, model->y, model->blend);
	}
}

static void compare(bool dark)
{
	static struct naive expected;
	const struct triplane_picture *glass = triplane_screenshot(
		observer, TRIPLANE_SCREENSHOT_GLASS | (dark ? TRIPLANE_SCREENSHOT_DARK : 0));

	require(glass, observer);
	composite(&expected, dark);
	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			bool ink = glass->bits[y * DIV_ROUND_UP(width, 8) + x / 8] & 0x80 >> x % 8;

			if (ink == (expected.pixels[y][x] != inverted))
				continue;
			fprintf(stderr, "step %d: the glass differs at %d,%d in the %s phase\n",
				step, x, y, dark ? "dark" : "lit");
			exit(EXIT_FAILURE);
		}
	}
	comparisons++;
}

static void present(struct triplane *triplane)
{
	require(triplane_commit(triplane, TRIPLANE_WAIT_PRESENTED) == 0, triplane);
	compare(false);
	compare(true);
}

static const char *name_of(int slot)
{
	static char name[16];

	snprintf(name, sizeof(name), "slot%d", slot);
	return name;
}

static void create(int slot)
{
	struct model *model = &staged[slot];
	bool whole = random_one_in(&chance, 3);

	*model = (struct model){ .exists = true, .visible = true, .age = ++age };
	model->picture.width = whole ? width : random_between(&chance, 1, width + 20);
	model->picture.height = whole ? height : random_between(&chance, 1, MAX(height, 2) / 2);
	handles[slot] = triplane_surface_create(clients[slot / SLOTS_EACH], model->picture.width,
						model->picture.height);
	/* Its age counts from when the daemon hears of it. */
	require(triplane_sync(clients[slot / SLOTS_EACH]) == 0, clients[slot / SLOTS_EACH]);
	model->kept = random_one_in(&chance, 3);
	if (model->kept)
		triplane_surface_keep(handles[slot], name_of(slot), 0, 0);
	for (int i = 0; i < 3; i++)
		naive_draw(&model->picture, handles[slot], &chance);
}

static void change(int slot)
{
	struct triplane_surface *surface = handles[slot];
	struct model *model = &staged[slot];

	switch (random_between(&chance, 0, 15)) {
	case 0:
		model->x = random_between(&chance, -model->picture.width / 2, width);
		model->y = random_between(&chance, -model->picture.height / 2, height);
		triplane_surface_move(surface, model->x, model->y);
		break;
	case 1:
		model->z = random_between(&chance, -1, 1);
		triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, model->z);
		break;
	case 2:
		model->blend = random_between(&chance, TRIPLANE_BLEND_OPAQUE, TRIPLANE_BLEND_XOR);
		triplane_surface_set(surface, TRIPLANE_PROPERTY_BLEND, model->blend);
		break;
	case 3:
	case 4:
		model->visible = !model->visible || random_one_in(&chance, 3);
		triplane_surface_set(surface, TRIPLANE_PROPERTY_VISIBLE, model->visible);
		break;
	case 5:
		model->blink = !model->blink && random_one_in(&chance, 2);
		triplane_surface_set(surface, TRIPLANE_PROPERTY_BLINK, model->blink);
		break;
	case 6:
	case 7:
		model->screen = random_between(&chance, 0, ARRAY_SIZE(screens) - 1);
		triplane_surface_assign(surface, screens[model->screen]);
		break;
	case 8:
		model->exists = false;
		triplane_surface_remove(surface);
		handles[slot] = NULL;
		break;
	default:
		naive_draw(&model->picture, surface, &chance);
	}
}

static uint64_t count_clients(void)
{
	const struct triplane_stat *const *stat = triplane_get_stats(observer);

	require(stat, observer);
	while (strcmp((*stat)->key, "clients") != 0)
		stat++;
	return (*stat)->number;
}

/* It dies with its changes sent and not committed, and its successor opens what was kept. */
static void replace_client(int client, const char *server)
{
	uint64_t before = count_clients();

	require(triplane_sync(clients[client]) == 0, clients[client]);
	triplane_destroy(clients[client]);
	while (count_clients() == before)
		nanosleep(&(struct timespec){ .tv_nsec = 1000000 }, NULL);
	clients[client] = connect_to(server);

	for (int slot = client * SLOTS_EACH; slot < (client + 1) * SLOTS_EACH; slot++) {
		committed[slot].exists &= committed[slot].kept;
		staged[slot] = committed[slot];
		handles[slot] = committed[slot].exists
					? triplane_surface_open(clients[client], name_of(slot), 0)
					: NULL;
		require(handles[slot] || !committed[slot].exists, clients[client]);
	}
	present(observer);
}

static void pin(void)
{
	pinned = random_between(&chance, 1, ARRAY_SIZE(screens) - 1);
	triplane_screen_switch(observer, TRIPLANE_SWITCH_PIN, screens[pinned]);
	present(observer);
}

/* A screen can be pinned only while a surface is on it, so each gets one that is never seen. */
static void anchor_screens(void)
{
	for (size_t i = 1; i < ARRAY_SIZE(screens); i++) {
		struct triplane_surface *anchor = triplane_surface_create(observer, 1, 1);

		triplane_surface_set(anchor, TRIPLANE_PROPERTY_VISIBLE, false);
		triplane_surface_assign(anchor, screens[i]);
	}
	pin();
}

static void take_step(char *servers[], int client_count)
{
	int slot = random_between(&chance, 0, client_count * SLOTS_EACH - 1);
	int client = slot / SLOTS_EACH, first = client * SLOTS_EACH;

	(handles[slot] ? change : create)(slot);
	if (random_one_in(&chance, 40)) {
		replace_client(client, servers[client]);
	} else if (random_one_in(&chance, 10)) {
		require(triplane_sync(clients[client]) == 0, clients[client]);
		pin();
	} else if (!random_one_in(&chance, 3)) {
		memcpy(&committed[first], &staged[first], SLOTS_EACH * sizeof(staged[0]));
		present(clients[client]);
	}
}

int main(int argc, char *argv[])
{
	int client_count = MIN(argc - 4, CLIENTS_MAX);

	if (client_count < 1)
		return EXIT_FAILURE;
	chance.state = strtoull(argv[1], NULL, 10);
	inverted = argv[3][0] == '1';
	observer = connect_to(argv[4]);
	width = triplane_get_info(observer)->width;
	height = triplane_get_info(observer)->height;
	for (int i = 0; i < client_count; i++)
		clients[i] = connect_to(argv[4 + i]);

	anchor_screens();
	for (long steps = strtol(argv[2], NULL, 10); step < steps; step++)
		take_step(argv + 4, client_count);

	for (int i = 0; i < client_count; i++)
		triplane_destroy(clients[i]);
	triplane_destroy(observer);
	printf("%d comparisons\n", comparisons);
	return EXIT_SUCCESS;
}
