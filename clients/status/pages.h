/* The status screens. */
#ifndef TRIPLANE_STATUS_PAGES_H
#define TRIPLANE_STATUS_PAGES_H

#include "clients/status/machine.h"
#include "clients/widgets/sheet.h"

#define PAGE_COUNT 4

struct page {
	const char *name, *screen;
	/* On a blank sheet. */
	void (*draw)(struct sheet *sheet, const struct machine *machine);
};

extern const struct page pages[PAGE_COUNT];

#endif
