/* Turns the shadow's marks into lists. */
#include "daemon/controllers/sed1335/stale.h"

#include <stdlib.h>

enum {
	FAR = UINT8_MAX
};

bool stale_init(struct stale *stale, const struct geometry *geometry)
{
	size_t bytes = (size_t)geometry->rows * (size_t)geometry->pitch;
	bool complete = true;

	*stale = (struct stale){ .pitch = geometry->pitch, .columns = malloc(bytes) };
	for (enum axis axis = 0; axis < AXES; axis++) {
		struct stale_order *order = &stale->orders[axis];

		order->addresses = malloc(bytes * sizeof(*order->addresses));
		order->steps = malloc(bytes);
		complete = complete && order->addresses && order->steps;
	}
	return complete && stale->columns;
}

void stale_finish(struct stale *stale)
{
	for (enum axis axis = 0; axis < AXES; axis++) {
		free(stale->orders[axis].addresses);
		free(stale->orders[axis].steps);
	}
	free(stale->columns);
}

void stale_take(struct stale *stale, struct memory *memory)
{
	struct stale_order order = stale->orders[AXIS_ACROSS];
	uint8_t *columns = stale->columns;
	int count = 0, previous = -FAR;

	for (int row = 0; row < memory->stale->height; row++) {
		uint64_t *words = row_of(memory->stale, row);

		for (int i = 0; i < memory->stale->stride; i++) {
			uint64_t left = words[i] ? __builtin_bswap64(bytes_set(words[i])) : 0;

			for (words[i] = 0; left; left &= left - 1) {
				int column = i * 8 + __builtin_ctzll(left) / 8;
				int address = row * stale->pitch + column;

				order.addresses[count] = (uint16_t)address;
				order.steps[count] = (uint8_t)MIN(address - previous, FAR);
				columns[count++] = (uint8_t)column;
				previous = address;
			}
		}
	}
	stale->count = count;
}

/* A counting sort by column. */
void stale_sort_down(struct stale *stale)
{
	const uint16_t *addresses = stale->orders[AXIS_ACROSS].addresses;
	const uint8_t *columns = stale->columns;
	struct stale_order order = stale->orders[AXIS_DOWN];
	int next[PITCH_MAX + 1] = { 0 }, previous_row[PITCH_MAX];
	int count = stale->count, row = 0, row_address = 0;

	for (int i = 0; i < count; i++)
		next[columns[i] + 1]++;
	for (int column = 0; column < PITCH_MAX; column++) {
		next[column + 1] += next[column];
		previous_row[column] = -FAR;
	}
	for (int i = 0; i < count; i++) {
		int column = columns[i], index = next[column]++;

		for (; row_address < addresses[i] - column; row++)
			row_address += stale->pitch;
		order.addresses[index] = addresses[i];
		order.steps[index] = (uint8_t)MIN(row - previous_row[column], FAR);
		previous_row[column] = row;
	}
}
