/* The table of drivers. */
#include "daemon/panel/controller.h"

#include "daemon/panel/sed1335/sed1335.h"
#include "daemon/panel/st7920/st7920.h"

static const struct controller_ops *const drivers[] = {
	[MODEL_SED1335] = &sed1335_ops,
	[MODEL_ST7920] = &st7920_ops,
};

struct controller *controller_create(const struct panel_config *config, struct bus *bus,
				     struct error *error)
{
	const struct controller_ops *ops = drivers[config->model.controller];
	struct controller *controller = ops->create(config, bus);

	if (!controller)
		error_format(error, 0, "out of memory for the driver of %s", config->model.name);
	return controller;
}

void controller_destroy(struct controller *controller)
{
	if (controller)
		controller->ops->destroy(controller);
}
