/* The shadow of display memory: what it is to hold, and which bytes have yet to be sent. */
#ifndef TRIPLANE_SED1335_MEMORY_H
#define TRIPLANE_SED1335_MEMORY_H

#include "daemon/controllers/sed1335/layers.h"
#include "daemon/controllers/sed1335/picture.h"

/* Memory is kept as one tall picture, so that it compares with frames a word at a time. */
struct memory {
	int pitch;
	struct bitmap *bytes;
	/* Not zero where the controller still holds something else. */
	struct bitmap *unsent;
};

/* All zeros, with nothing to send. False when out of memory. */
bool memory_init(struct memory *memory, const struct geometry *geometry);
void memory_finish(struct memory *memory);

/* A picture has as many lines as its place. */
void memory_load(const struct memory *memory, const struct place *place, struct bitmap *picture);
void memory_store(struct memory *memory, const struct place *place, const struct bitmap *picture);

uint8_t memory_get(const struct memory *memory, int address);
void memory_put(struct memory *memory, int address, uint8_t byte);

/* Has a byte sent again. */
void memory_doubt(struct memory *memory, int address);

/* About how many cycles memory_store() would cost. Gives up at `bound`, with that or more. */
int memory_estimate(const struct memory *memory, const struct place *place,
		    const struct bitmap *picture, int bound);

/* The same for a picture written over another. */
int picture_estimate(const struct bitmap *old, const struct bitmap *picture);

#endif
