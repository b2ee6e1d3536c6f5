/* Every controller: one row each. */
#include "daemon/controllers/cog/cog.h"
#include "daemon/controllers/kernel/kernel.h"
#include "daemon/controllers/sed1335/sed1335.h"
#include "daemon/controllers/st7920/st7920.h"

const struct controller_type *const controller_types[CONTROLLER_TYPES_MAX + 1] = {
	&sed1335_type,
	&st7920_type,
	&cog_type,
	&kernel_type,
};
