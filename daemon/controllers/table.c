/* Every controller: one row each. */
#include "daemon/controllers/cog/cog.h"
#include "daemon/controllers/epaper/epaper.h"
#include "daemon/controllers/kernel/kernel.h"
#include "daemon/controllers/sed1335/sed1335.h"
#include "daemon/controllers/st7920/st7920.h"

const struct controller_type *const controller_types[] = {
	&sed1335_type, &st7920_type, &cog_type, &epaper_type, &kernel_type, NULL,
};

_Static_assert(ARRAY_SIZE(controller_types) - 1 <= CONTROLLER_TYPES_MAX,
	       "a config has room for each controller's settings: raise CONTROLLER_TYPES_MAX");
