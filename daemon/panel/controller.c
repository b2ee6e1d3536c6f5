#include "daemon/panel/controller.h"

#include <stdlib.h>

struct controller *controller_create(const struct panel_config *config, struct bus *bus,
				     struct error *error)
{
	const struct model *model = &config->model;
	struct controller *controller = calloc(1, model->type->size);

	if (!controller) {
		error_format(error, 0, "out of memory for the driver of %s", model->name);
		return NULL;
	}
	*controller = (struct controller){
		.type = model->type,
		.config = config,
		.bus = bus,
		.width = model->width,
		.height = model->height,
		.layers = 1,
		.name = model->type->family->name,
	};
	if (model->type->init && model->type->init(controller, error) < 0) {
		controller_destroy(controller);
		return NULL;
	}
	return controller;
}

void controller_destroy(struct controller *controller)
{
	if (controller && controller->type->finish)
		controller->type->finish(controller);
	free(controller);
}
