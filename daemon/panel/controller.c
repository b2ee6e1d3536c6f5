/* The table of drivers. */
#include "daemon/panel/controller.h"

#include "daemon/panel/sed1335/sed1335.h"

static const struct controller_ops *const drivers[] = {
	[MODEL_SED1335] = &sed1335_ops,
	[MODEL_ST7920] = NULL,
};

struct controller *controller_create(const struct panel_config *config, struct bus *bus,
				     struct error *error)
{
	const struct controller_ops *ops = drivers[config->model.controller];
	struct controller *controller = ops ? ops->create(config, bus) : NULL;

	if (!ops)
		error_format(error, 0, "there is no driver for %s", config->model.name);
	else if (!controller)
		error_format(error, 0, "out of memory for the driver of %s", config->model.name);
	return controller;
}

void controller_destroy(struct controller *controller)
{
	if (controller)
		controller->ops->destroy(controller);
}
