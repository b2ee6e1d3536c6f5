/* Questions put to the controller, on a bus that can read. Each leaves the cursor anywhere. */
#ifndef TRIPLANE_SED1335_PROBE_H
#define TRIPLANE_SED1335_PROBE_H

#include "daemon/bus/bus.h"

void probe_read(struct bus *bus, int address, uint8_t *data, size_t size);
void probe_write(struct bus *bus, int address, const uint8_t *data, size_t size);

/* Whether the scan runs, which it does not after a reset or in sleep. */
bool probe_is_scanning(struct bus *bus);

/* Each overwrites memory. The first is quick; the second tries every bit and address. */
int probe_controller(struct bus *bus, int memory_bytes, struct error *error);
int probe_memory(struct bus *bus, int memory_bytes, struct error *error);

#endif
