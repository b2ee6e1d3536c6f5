/* Keeps the shadow of display memory, and says quickly what a change to it would cost. */
#include "daemon/controllers/sed1335/memory.h"

#include <limits.h>

_Static_assert(ROW_WORDS_MAX * 8 >= PITCH_MAX, "a spare row holds any row");

bool memory_init(struct memory *memory, const struct geometry *geometry)
{
	memory->pitch = geometry->pitch;
	memory->bytes = bitmap_create(geometry->pitch * 8, geometry->rows);
	memory->unsent = bitmap_create(geometry->pitch * 8, geometry->rows);
	return memory->bytes && memory->unsent;
}

void memory_finish(struct memory *memory)
{
	bitmap_destroy(memory->bytes);
	bitmap_destroy(memory->unsent);
}

static const uint64_t *line_of(const struct bitmap *stored, const struct place *place, int y,
			       uint64_t spare[ROW_WORDS_MAX])
{
	return picture_skewed_row(stored, place_row(place, y), place->skew, spare);
}

void memory_load(const struct memory *memory, const struct place *place, struct bitmap *picture)
{
	uint64_t spare[ROW_WORDS_MAX];

	for (int y = 0; y < place->lines; y++)
		memcpy(row_of(picture, y), line_of(memory->bytes, place, y, spare),
		       (size_t)picture->stride * sizeof(uint64_t));
}

/* Turns over the bits of a row that `changes` has, from its pixel x on. */
static void flip_row(struct memory *memory, int row, const uint64_t *changes, int x)
{
	uint64_t *stored = row_of(memory->bytes, row), *unsent = row_of(memory->unsent, row);
	int stride = memory->bytes->stride;

	for (int i = 0; i < stride; i++) {
		uint64_t bits = x ? row_read(changes, stride, 64 * i + x) : changes[i];

		if (i == stride - 1)
			bits &= mask_before(memory->bytes->width);
		unsent[i] |= bits;
		stored[i] ^= bits;
	}
}

void memory_store(struct memory *memory, const struct place *place, const struct bitmap *picture)
{
	for (int y = 0; y < place->lines; y++) {
		uint64_t changes[ROW_WORDS_MAX] = { 0 };
		const uint64_t *stored = line_of(memory->bytes, place, y, changes);

		for (int i = 0; i < picture->stride; i++)
			changes[i] = stored[i] ^ const_row_of(picture, y)[i];
		flip_row(memory, place_row(place, y), changes, -8 * place->skew);
		if (place->skew)
			flip_row(memory, place_row(place, y) + 1, changes,
				 8 * (memory->pitch - place->skew));
	}
}

uint8_t memory_get(const struct memory *memory, int address)
{
	return picture_byte(memory->bytes, address % memory->pitch, address / memory->pitch);
}

void memory_put(struct memory *memory, int address, uint8_t byte)
{
	uint8_t change = memory_get(memory, address) ^ byte;

	picture_flip(memory->bytes, address % memory->pitch, address / memory->pitch, change);
	if (change)
		memory_doubt(memory, address);
}

void memory_doubt(struct memory *memory, int address)
{
	int column = address % memory->pitch;

	row_of(memory->unsent, address / memory->pitch)[column / 8] |= mask_at(column * 8);
}

/*
 * A gap in a run costs its length or a jump, whichever is less, and a jump costs about three
 * cycles. So runs cost about what the changed bytes cover when each is smeared three steps on.
 */
struct smear {
	int across, down;
	/* Of the word before, 1 in each changed byte. */
	uint64_t left;
	/* A byte for each column, with a bit for each of the last four rows that changed there. */
	uint64_t above[ROW_WORDS_MAX];
};

/* Returns whether the smear reaches the next row. */
static bool smear_row(struct smear *smear, const uint64_t *a, const uint64_t *b, int stride)
{
	uint64_t across = 0, down = 0, left = smear->left;

	for (int i = 0; i < stride; i++) {
		uint64_t changed = bytes_set(a[i] ^ b[i]);
		uint64_t above = (smear->above[i] << 1 & 0x0e * EACH_BYTE) | changed;

		across += changed | words_join(left, changed, 56) | words_join(left, changed, 48) |
			  words_join(left, changed, 40);
		down += (above + 0x0f * EACH_BYTE) >> 4 & EACH_BYTE;
		smear->above[i] = above;
		left = changed;
	}
	smear->left = left;
	smear->across += bytes_sum(across);
	smear->down += bytes_sum(down);
	return down != 0;
}

static int estimate(const struct bitmap *stored, const struct place *place,
		    const struct bitmap *picture, int bound)
{
	size_t row_size = (size_t)picture->stride * sizeof(uint64_t);
	struct smear smear = { 0 };
	uint64_t spare[ROW_WORDS_MAX];
	bool smearing = false;

	for (int y = 0; y < place->lines && MIN(smear.across, smear.down) < bound; y++) {
		const uint64_t *old = line_of(stored, place, y, spare);

		if (smearing || memcmp(old, const_row_of(picture, y), row_size) != 0)
			smearing =
				smear_row(&smear, old, const_row_of(picture, y), picture->stride);
	}
	return MIN(smear.across, smear.down);
}

int memory_estimate(const struct memory *memory, const struct place *place,
		    const struct bitmap *picture, int bound)
{
	return estimate(memory->bytes, place, picture, bound);
}

int picture_estimate(const struct bitmap *old, const struct bitmap *picture)
{
	struct place whole = place_at(0, picture->height);

	return estimate(old, &whole, picture, INT_MAX);
}
