/* Turns the shadow's marks into lists. */
#include "daemon/controllers/sed1335/unsent.h"

#include <stdlib.h>

enum {
	FAR = UINT8_MAX
};

bool unsent_init(struct unsent *unsent, const struct geometry *geometry)
{
	size_t bytes = (size_t)geometry->rows * (size_t)geometry->pitch;
	bool complete = true;

	*unsent = (struct unsent){ .pitch = geometry->pitch, .columns = malloc(bytes) };
	for (enum axis axis = 0; axis < AXES; axis++) {
		struct unsent_order *order = &unsent->orders[axis];

		order->addresses = malloc(bytes * sizeof(*order->addresses));
		order->steps = malloc(bytes);
		complete = complete && order->addresses && order->steps;
	}
	return complete && unsent->columns;
}

void unsent_finish(struct unsent *unsent)
{
	for (enum axis axis = 0; axis < AXES; axis++) {
		free(unsent->orders[axis].addresses);
		free(unsent->orders[axis].steps);
	}
	free(unsent->columns);
}

void unsent_take(struct unsent *unsent, struct memory *memory)
{
	struct unsent_order order = unsent->orders[AXIS_ACROSS];
	uint8_t *columns = unsent->columns;
	int count = 0, previous = -FAR;

	for (int row = 0; row < memory->unsent->height; row++) {
		uint64_t *words = row_of(memory->unsent, row);

		for (int i = 0; i < memory->unsent->stride; i++) {
			uint64_t left = words[i] ? __builtin_bswap64(bytes_set(words[i])) : 0;

			for (words[i] = 0; left; left &= left - 1) {
				int column = i * 8 + __builtin_ctzll(left) / 8;
				int address = row * unsent->pitch + column;

				order.addresses[count] = (uint16_t)address;
				order.steps[count] = (uint8_t)MIN(address - previous, FAR);
				columns[count++] = (uint8_t)column;
				previous = address;
			}
		}
	}
	unsent->count = count;
}

/* A counting sort by column. */
void unsent_sort_down(struct unsent *unsent)
{
	const uint16_t *addresses = unsent->orders[AXIS_ACROSS].addresses;
	const uint8_t *columns = unsent->columns;
	struct unsent_order order = unsent->orders[AXIS_DOWN];
	int next[PITCH_MAX + 1] = { 0 }, previous_row[PITCH_MAX];
	int count = unsent->count, row = 0, row_address = 0;

	for (int i = 0; i < count; i++)
		next[columns[i] + 1]++;
	for (int column = 0; column < PITCH_MAX; column++) {
		next[column + 1] += next[column];
		previous_row[column] = -FAR;
	}
	for (int i = 0; i < count; i++) {
		int column = columns[i], index = next[column]++;

		for (; row_address < addresses[i] - column; row++)
			row_address += unsent->pitch;
		order.addresses[index] = addresses[i];
		order.steps[index] = (uint8_t)MIN(row - previous_row[column], FAR);
		previous_row[column] = row;
	}
}
