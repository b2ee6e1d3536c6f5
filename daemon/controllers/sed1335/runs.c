/*
 * Chooses runs. Along one axis the cheapest choice is exact, by dynamic programming, and it stays
 * exact when each byte may instead be left out at a price. So one axis quotes its prices, the
 * other takes the bytes that it can send for less, and the first covers what remains.
 */
#include "daemon/controllers/sed1335/runs.h"

#include <stdlib.h>

#include "daemon/controllers/sed1335/unsent.h"

enum {
	/* Costs are in sixteenths of a cycle. */
	CYCLE = 16,
	/* A jump costs 3 cycles within 256 addresses and 4 beyond. Runs across are nearer. */
	JUMP_ACROSS = 3 * CYCLE + 3,
	JUMP_DOWN = 3 * CYCLE + 9,
	/* More than a run of one byte costs. */
	PRICE_OF_MUST = 255,
	/* With this many unsent bytes, a second way to mix the axes is not worth its time. */
	MANY_BYTES = 2048,
};

/* What the cheapest cover of the bytes up to one does with it. */
enum {
	ENDS_A_RUN = 1,
	/* Given that it is in a run: that run holds the byte before as well. */
	EXTENDS_A_RUN = 2,
};

/* Indices into the order of an axis. */
struct run {
	uint16_t first, last;
};

struct cover {
	enum axis axis;
	/* From the last to the first. */
	struct run *runs;
	int count;
	/* Of the runs alone. */
	int cost;
};

struct runs {
	struct unsent unsent;
	uint8_t *choices;
	/* By address: what it costs to leave a byte out. */
	uint8_t *prices;
	int *next_in_block;
	/* For each axis, a cover of its own and one that it shares with the other. */
	struct cover alone[AXES], shared[AXES];
};

struct runs *runs_create(const struct geometry *geometry)
{
	size_t bytes = (size_t)geometry->rows * (size_t)geometry->pitch;
	struct runs *runs = calloc(1, sizeof(*runs));
	bool complete;

	if (!runs)
		return NULL;
	runs->choices = malloc(bytes);
	runs->prices = malloc(bytes);
	runs->next_in_block = malloc(bytes * sizeof(int));
	complete = unsent_init(&runs->unsent, geometry) && runs->choices && runs->prices &&
		   runs->next_in_block;
	for (enum axis axis = 0; axis < AXES; axis++) {
		runs->alone[axis] =
			(struct cover){ axis, .runs = malloc(bytes * sizeof(struct run)) };
		runs->shared[axis] =
			(struct cover){ axis, .runs = malloc(bytes * sizeof(struct run)) };
		complete = complete && runs->alone[axis].runs && runs->shared[axis].runs;
	}
	if (!complete) {
		runs_destroy(runs);
		return NULL;
	}
	return runs;
}

void runs_destroy(struct runs *runs)
{
	if (!runs)
		return;
	for (enum axis axis = 0; axis < AXES; axis++) {
		free(runs->alone[axis].runs);
		free(runs->shared[axis].runs);
	}
	unsent_finish(&runs->unsent);
	free(runs->choices);
	free(runs->prices);
	free(runs->next_in_block);
	free(runs);
}

static int jump_of(enum axis axis)
{
	return axis == AXIS_DOWN ? JUMP_DOWN : JUMP_ACROSS;
}

static int length_of(const struct runs *runs, enum axis axis, struct run run)
{
	const uint16_t *addresses = runs->unsent.orders[axis].addresses;
	int distance = addresses[run.last] - addresses[run.first];

	return 1 + (axis == AXIS_DOWN ? distance / runs->unsent.pitch : distance);
}

static int cost_of(const struct runs *runs, enum axis axis, struct run run)
{
	return jump_of(axis) + length_of(runs, axis, run) * CYCLE;
}

static void add_run(const struct runs *runs, struct cover *cover, int first, int last)
{
	struct run run = { (uint16_t)first, (uint16_t)last };

	cover->runs[cover->count++] = run;
	cover->cost += cost_of(runs, cover->axis, run);
}

/* With nothing left out, a gap is simply bridged where that is no dearer than a jump. */
static void cover_all(const struct runs *runs, struct cover *cover)
{
	const uint8_t *steps = runs->unsent.orders[cover->axis].steps;
	int longest_step = jump_of(cover->axis) / CYCLE + 1;

	cover->count = cover->cost = 0;
	for (int i = runs->unsent.count - 1, last = i; i >= 0; i--) {
		if (steps[i] > longest_step) {
			add_run(runs, cover, i, last);
			last = i - 1;
		}
	}
}

/* Finds the runs for which their cost, plus the prices of the bytes left out, is least. */
static void cover_by_price(const struct runs *runs, struct cover *cover)
{
	struct unsent_order order = runs->unsent.orders[cover->axis];
	const uint8_t *prices = runs->prices;
	uint8_t *choices = runs->choices;
	int count = runs->unsent.count, first_byte = jump_of(cover->axis) + CYCLE;
	/* The least cost of the bytes so far, and the least with the last of them in a run. */
	int best = 0, in_run = 0;

	for (int i = 0; i < count; i++) {
		int extended = in_run + order.steps[i] * CYCLE, started = best + first_byte;
		int left_out = best + prices[order.addresses[i]];

		in_run = MIN(extended, started);
		best = MIN(in_run, left_out);
		choices[i] = (uint8_t)((extended < started) * EXTENDS_A_RUN | (in_run < left_out));
	}
	cover->count = cover->cost = 0;
	for (int i = count - 1; i >= 0; i--) {
		int last = i;

		if (!(choices[i] & ENDS_A_RUN))
			continue;
		while (choices[i] & EXTENDS_A_RUN)
			i--;
		add_run(runs, cover, i, last);
	}
}

static void set_prices(struct runs *runs, enum axis axis, int first, int last, int price)
{
	const uint16_t *addresses = runs->unsent.orders[axis].addresses;
	uint8_t *prices = runs->prices;

	for (int i = first; i <= last; i++)
		prices[addresses[i]] = (uint8_t)price;
}

/* Each byte costs its share of its run. */
static void quote_prices(struct runs *runs, const struct cover *cover)
{
	for (int i = 0; i < cover->count; i++) {
		struct run run = cover->runs[i];

		set_prices(runs, cover->axis, run.first, run.last,
			   cost_of(runs, cover->axis, run) / (run.last - run.first + 1));
	}
}

static void cover_the_rest(struct runs *runs, const struct cover *given, struct cover *rest)
{
	const uint16_t *addresses = runs->unsent.orders[AXIS_ACROSS].addresses;

	memset(runs->prices + addresses[0], PRICE_OF_MUST,
	       (size_t)(addresses[runs->unsent.count - 1] - addresses[0]) + 1);
	for (int i = 0; i < given->count; i++)
		set_prices(runs, given->axis, given->runs[i].first, given->runs[i].last, 0);
	cover_by_price(runs, rest);
}

/* Leaves in `shared` the two axes' runs, with `taker` choosing first, and returns their cost. */
static int share(struct runs *runs, enum axis taker)
{
	struct cover *taken = &runs->shared[taker], *rest = &runs->shared[!taker];

	quote_prices(runs, &runs->alone[!taker]);
	cover_by_price(runs, taken);
	cover_the_rest(runs, taken, rest);
	/* The rest may have bridged over bytes that had been taken. */
	cover_the_rest(runs, rest, taken);
	return taken->cost + rest->cost + CYCLE;
}

/* Sends next, where it can, a run that a short CSRW reaches. */
static void send_cover(struct runs *runs, const struct cover *cover, const struct memory *memory,
		       struct script *script)
{
	const uint16_t *addresses = runs->unsent.orders[cover->axis].addresses;
	int first_in_block[256], lowest = 0;
	int step = cover->axis == AXIS_DOWN ? memory->pitch : 1;

	memset(first_in_block, -1, sizeof(first_in_block));
	/* Of a block's runs, those that also end there go in last, and so come out first. */
	for (int stays = 0; stays < 2; stays++) {
		for (int i = 0; i < cover->count; i++) {
			struct run run = cover->runs[i];
			int block = addresses[run.first] >> 8;

			if (((addresses[run.last] + step) >> 8 == block) != stays)
				continue;
			runs->next_in_block[i] = first_in_block[block];
			first_in_block[block] = i;
		}
	}
	for (int sent = 0; sent < cover->count; sent++) {
		int block = MAX(script->cursor, 0) >> 8;
		struct run run;

		while (first_in_block[lowest] < 0)
			lowest++;
		if (first_in_block[block] < 0)
			block = lowest;
		run = cover->runs[first_in_block[block]];
		first_in_block[block] = runs->next_in_block[first_in_block[block]];
		script_write(script, memory, cover->axis, addresses[run.first],
			     length_of(runs, cover->axis, run));
	}
}

/* Whether sharing beats `cost`. If so, `shared` holds the better way to. */
static bool share_for_less(struct runs *runs, enum axis cheaper, int cost)
{
	int first, second;

	if (runs->unsent.count >= MANY_BYTES)
		return share(runs, !cheaper) < cost;
	first = share(runs, cheaper);
	second = share(runs, !cheaper);
	if (first < MIN(second, cost))
		share(runs, cheaper);
	return MIN(first, second) < cost;
}

void runs_send(struct runs *runs, struct memory *memory, struct script *script)
{
	struct cover *alone = runs->alone;
	enum axis present = script->axis == AXIS_DOWN ? AXIS_DOWN : AXIS_ACROSS, cheaper;

	unsent_take(&runs->unsent, memory);
	cover_all(runs, &alone[AXIS_ACROSS]);
	/* Within a sixty-fourth of a cycle a byte, there is nothing left to gain. */
	if (alone[AXIS_ACROSS].cost <=
	    JUMP_ACROSS + runs->unsent.count * CYCLE + runs->unsent.count / 4) {
		send_cover(runs, &alone[AXIS_ACROSS], memory, script);
		return;
	}
	unsent_sort_down(&runs->unsent);
	cover_all(runs, &alone[AXIS_DOWN]);
	cheaper = alone[!present].cost + CYCLE < alone[present].cost ? !present : present;
	if (share_for_less(runs, cheaper, alone[cheaper].cost)) {
		send_cover(runs, &runs->shared[present], memory, script);
		send_cover(runs, &runs->shared[!present], memory, script);
	} else {
		send_cover(runs, &alone[cheaper], memory, script);
	}
}
