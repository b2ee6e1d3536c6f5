#include "clients/mqtt/apply.h"

#include <string.h>

#include "clients/common/link.h"
#include "clients/widgets/picture.h"

/* Every surface of the bridge's has it, so that no message can touch another program's. */
#define PREFIX "mqtt-"
#define NOTICES PREFIX "notify-"

static bool starts_with(const char *text, const char *start)
{
	return strncmp(text, start, strlen(start)) == 0;
}

static struct triplane_surface *place_image(struct triplane *triplane, struct box panel,
					    const struct command *command,
					    const struct image *image, struct error *error)
{
	struct box box = geometry_place(&command->geometry, panel, image->width, image->height);
	struct triplane_surface *surface = triplane_surface_create(triplane, box.width, box.height);

	if (!surface) {
		link_failure(triplane, error);
		return NULL;
	}
	triplane_surface_move(surface, box.x, box.y);
	picture_draw(surface, box, image, command->widget.inverse);
	return surface;
}

/* Of an animation, the first frame. */
static struct triplane_surface *draw_image(struct triplane *triplane, const struct command *command,
					   struct error *error)
{
	const struct triplane_info *info = triplane_get_info(triplane);
	struct box panel = { .width = info->width, .height = info->height };
	struct image_options options = command->image_options;
	struct triplane_surface *surface = NULL;
	struct image_reader *reader;
	struct image_frame frame;

	picture_set_box(&options, &command->geometry, panel);
	reader =
		image_reader_from_memory(command->image.data, command->image.size, &options, error);
	if (!reader)
		return NULL;
	if (image_reader_next(reader, &frame, error) > 0)
		surface = place_image(triplane, panel, command, &frame.image, error);
	image_reader_destroy(reader);
	return surface;
}

static int draw(struct triplane *triplane, const struct command *command, const char *name,
		struct error *error)
{
	const struct widget *widget = &command->widget;
	bool is_notice = command->kind == COMMAND_NOTIFY;
	uint32_t ttl_ms =
		is_notice && !command->has_ttl ? widget_notice_ms(widget->text) : command->ttl_ms;
	struct triplane_surface *surface =
		command->kind == COMMAND_IMAGE
			? draw_image(triplane, command, error)
			: widget_create_surface(triplane, widget, &command->geometry, error);

	if (!surface)
		return -1;
	if (is_notice)
		widget_queue_notice(surface, widget->urgent);
	if (command->has_z)
		triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, command->z);
	if (command->blink)
		triplane_surface_set(surface, TRIPLANE_PROPERTY_BLINK, 1);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_BLEND, command->blend);
	triplane_surface_assign(surface, command->screen);
	if (command->configures_screen)
		triplane_screen_configure(triplane, command->screen, command->priority,
					  command->dwell_ms);
	triplane_surface_keep(surface, name, ttl_ms,
			      is_notice && !command->named ? TRIPLANE_KEEP_UNIQUE : 0);
	triplane_surface_close(surface);
	return 0;
}

/* The notices that were given no name go by "notify", as they do on the command line. */
static bool is_meant(const struct command *command, const char *name, const char *candidate)
{
	if (command->all)
		return starts_with(candidate, PREFIX);
	return strcmp(candidate, name) == 0 ||
	       (strcmp(command->name, "notify") == 0 && starts_with(candidate, NOTICES));
}

/* What is gone already is no error: of a group's panels, only some may have had it. */
static int remove_surfaces(struct triplane *triplane, const struct command *command,
			   const char *name, struct error *error)
{
	const struct triplane_scene *scene = triplane_list(triplane);

	if (!scene)
		return link_failure(triplane, error);
	for (size_t i = 0; i < scene->surface_count; i++) {
		const char *candidate = scene->surfaces[i]->name;
		struct triplane_surface *surface;

		if (!is_meant(command, name, candidate))
			continue;
		surface = triplane_surface_open(triplane, candidate, 0);
		if (!surface && triplane_error_code(triplane) != TRIPLANE_ERROR_NOT_FOUND)
			return link_failure(triplane, error);
		triplane_surface_remove(surface);
	}
	return 0;
}

static int stage(struct triplane *triplane, const struct command *command, struct error *error)
{
	char name[TRIPLANE_MAX_NAME + 1];

	snprintf(name, sizeof(name), PREFIX "%s", command->name);
	switch (command->kind) {
	case COMMAND_SCREEN:
		triplane_screen_switch(triplane, command->turn, command->screen);
		return 0;
	case COMMAND_BACKLIGHT:
		if (!command->empty)
			triplane_control(triplane, TRIPLANE_CONTROL_BACKLIGHT, command->on);
		return 0;
	case COMMAND_REMOVE:
		return command->empty ? 0 : remove_surfaces(triplane, command, name, error);
	default:
		if (!command->empty)
			return draw(triplane, command, name, error);
		if (command->kind == COMMAND_NOTIFY && !command->named)
			return 0;
		return remove_surfaces(triplane, command, name, error);
	}
}

int apply_command(struct triplane *triplane, const struct command *command, struct error *error)
{
	if (stage(triplane, command, error) < 0) {
		triplane_discard(triplane);
		return -1;
	}
	if (triplane_commit(triplane, TRIPLANE_WAIT_APPLIED) < 0)
		return link_failure(triplane, error);
	return 0;
}
