/* The part of the self-test that reads: it names a faulty line, then tests memory. */
#ifndef TRIPLANE_PANEL_SELFTEST_H
#define TRIPLANE_PANEL_SELFTEST_H

#include "daemon/panel/controller.h"

/* On a bus that can read. Tells `out` what passes, and `error` what does not. */
int self_test_read_back(struct controller *controller, struct bus *bus, FILE *out,
			struct error *error);

/* The whole test: the walk for a meter, then that. It stops early for a signal that is pending. */
int self_test_run(struct controller *controller, struct bus *bus, FILE *out, struct error *error);

#endif
