#include "clients/mqtt/apply.h"

#include <stdio.h>
#include <string.h>

#include "clients/common/link.h"
#include "clients/mqtt/history.h"
#include "clients/widgets/picture.h"

/* Every surface of the bridge's has it, so that no message can touch another program's. */
#define PREFIX "mqtt-"
#define NOTICES PREFIX "notify-"

/* The pages of a notice are "NAME", "NAME page 2" and so on. */
#define PAGE " page "
#define NAME_SIZE (TRIPLANE_MAX_NAME + 1)

static bool starts_with(const char *text, const char *start)
{
	return strncmp(text, start, strlen(start)) == 0;
}

static struct triplane_surface *draw_image(struct triplane *triplane, const struct command *command,
					   struct error *error)
{
	const struct triplane_info *info = triplane_get_info(triplane);
	struct box panel = { .width = info->width, .height = info->height };
	const struct image *image = command->picture;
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

/* `page` counts from 0. Takes over the surface, which is NULL if drawing has failed. */
static int keep(struct triplane *triplane, struct triplane_surface *surface,
		const struct command *command, const char *name, int page, uint32_t ttl_ms)
{
	bool is_notice = command->kind == COMMAND_NOTIFY;
	bool unique = is_notice && !command->named;
	char page_name[NAME_SIZE];

	if (!surface)
		return -1;
	if (is_notice)
		widget_queue_notice(surface, command->widget.urgent);
	if (command->has_z)
		triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, command->z);
	if (command->blink)
		triplane_surface_set(surface, TRIPLANE_PROPERTY_BLINK, 1);
	triplane_surface_set(surface, TRIPLANE_PROPERTY_BLEND, command->blend);
	triplane_surface_assign(surface, command->screen);
	if (command->configures_screen)
		triplane_screen_configure(triplane, command->screen, command->priority,
					  command->dwell_ms);
	snprintf(page_name, sizeof(page_name), "%.110s" PAGE "%d", name, page + 1);
	triplane_surface_keep(surface, page && !unique ? page_name : name, ttl_ms,
			      unique ? TRIPLANE_KEEP_UNIQUE : 0);
	triplane_surface_close(surface);
	return 0;
}

static int draw_notice(struct triplane *triplane, const struct command *command, const char *name,
		       struct error *error)
{
	struct widget notice = command->widget;
	struct notice_pages pages;

	if (widget_notice_split(triplane, &notice, &command->geometry, &pages, error) < 0)
		return -1;
	notice.pages = &pages;
	for (; notice.page < pages.count; notice.page++)
		if (keep(triplane,
			 widget_create_surface(triplane, &notice, &command->geometry, error),
			 command, name, notice.page,
			 widget_notice_page_ms(&notice,
					       command->has_ttl ? &command->ttl_ms : NULL)) < 0)
			return -1;
	return 0;
}

/* The daemon keeps the stale picture for later, so that it appears with no bridge running. */
static int add_stale_picture(struct triplane *triplane, struct triplane_surface *surface,
			     const struct command *command, struct error *error)
{
	const struct triplane_surface_info *info = triplane_surface_get_info(surface);
	struct box box = { .width = info->width, .height = info->height };
	struct widget stale = command->widget;

	stale.stale = true;
	if (widget_draw(triplane, surface, box, &stale, error) < 0)
		return -1;
	triplane_surface_set_stale(surface, command->stale_ms);
	return widget_draw(triplane, surface, box, &command->widget, error);
}

static int draw_meter(struct triplane *triplane, const struct command *command, const char *name,
		      const struct buffer *annotation, struct error *error)
{
	struct triplane_surface *surface =
		widget_create_surface(triplane, &command->widget, &command->geometry, error);

	if (!surface)
		return -1;
	if (command->stale_ms && add_stale_picture(triplane, surface, command, error) < 0) {
		triplane_surface_close(surface);
		return -1;
	}
	triplane_surface_annotate(surface, annotation->data, annotation->size);
	return keep(triplane, surface, command, name, 0, command->ttl_ms);
}

static bool is_later_page(const char *candidate, const char *name)
{
	const char *rest = starts_with(candidate, name) ? candidate + strlen(name) : "";
	const char *number = starts_with(rest, PAGE) ? rest + strlen(PAGE) : "";

	return *number && !number[strspn(number, "0123456789")];
}

/* The notices that were given no name go by "notify", as they do on the command line. */
static bool is_meant(const struct command *command, const char *name, const char *candidate)
{
	if (command->all)
		return starts_with(candidate, PREFIX);
	if (is_later_page(candidate, name))
		return true;
	/* A new drawing takes the place of the first page by its name. */
	if (command->kind != COMMAND_REMOVE && !command->empty)
		return false;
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

static int load_history(struct triplane *triplane, const char *name, struct history *history,
			struct error *error)
{
	struct triplane_surface *surface = triplane_surface_open(triplane, name, 0);
	const struct triplane_surface_info *info = triplane_surface_get_info(surface);

	if (!surface)
		return triplane_error_code(triplane) == TRIPLANE_ERROR_NOT_FOUND
			       ? 0
			       : link_failure(triplane, error);
	history_decode(history, info->annotation, info->annotation_size);
	triplane_surface_close(surface);
	return 0;
}

static int draw_with_history(struct triplane *triplane, const struct command *command,
			     const char *name, struct error *error)
{
	struct history history = { 0 };
	struct buffer annotation = { 0 };
	struct command whole = { 0 };
	int result = load_history(triplane, name, &history, error);

	if (result == 0)
		result = history_add(&history, command, &whole, error);
	if (result > 0 && (history_encode(&history, &annotation, error) < 0 ||
			   remove_surfaces(triplane, command, name, error) < 0 ||
			   draw_meter(triplane, &whole, name, &annotation, error) < 0))
		result = -1;
	buffer_finish(&annotation);
	command_finish(&whole);
	history_finish(&history);
	return MIN(result, 0);
}

static int draw(struct triplane *triplane, const struct command *command, const char *name,
		struct error *error)
{
	struct triplane_surface *surface;

	/* A bad value ends an old one, and draws nothing where there was none. */
	if (command->replaces_bad_value) {
		surface = triplane_surface_open(triplane, name, 0);
		if (!surface)
			return 0;
		triplane_surface_close(surface);
	}
	if (command->kind == COMMAND_GRAPH || command->stale_ms)
		return draw_with_history(triplane, command, name, error);
	if (remove_surfaces(triplane, command, name, error) < 0)
		return -1;
	if (command->kind == COMMAND_NOTIFY)
		return draw_notice(triplane, command, name, error);
	if (command->kind == COMMAND_IMAGE)
		surface = draw_image(triplane, command, error);
	else
		surface = widget_create_surface(triplane, &command->widget, &command->geometry,
						error);
	return keep(triplane, surface, command, name, 0, command->ttl_ms);
}

static void put(struct triplane *triplane, const struct command *command)
{
	struct triplane_put_fields fields = command->put;

	fields.value = command->value;
	if (command->replayed)
		fields.given |= TRIPLANE_PUT_REPEATED;
	triplane_put(triplane, command->name, &fields);
}

/* An empty message undoes what its topic has done, where that is possible. */
static int stage_empty(struct triplane *triplane, const struct command *command, const char *name,
		       struct error *error)
{
	if (command->kind == COMMAND_SCREEN)
		triplane_screen_switch(triplane, TRIPLANE_SWITCH_AUTO, NULL);
	else if (command->kind == COMMAND_PUT)
		triplane_drop(triplane, command->name, TRIPLANE_DROP_IF_PRESENT);
	else if (command->kind == COMMAND_NOTIFY ? command->named : command->kind < COMMAND_PUT)
		return remove_surfaces(triplane, command, name, error);
	return 0;
}

static int stage(struct triplane *triplane, const struct command *command, struct error *error)
{
	char name[NAME_SIZE];

	snprintf(name, sizeof(name), PREFIX "%s", command->name);
	if (command->empty)
		return stage_empty(triplane, command, name, error);
	switch (command->kind) {
	case COMMAND_PUT:
		put(triplane, command);
		return 0;
	case COMMAND_SCREEN:
		triplane_screen_switch(triplane, command->turn, command->screen);
		return 0;
	case COMMAND_BACKLIGHT:
		triplane_control(triplane, TRIPLANE_CONTROL_BACKLIGHT, command->on);
		return 0;
	case COMMAND_POWER:
		triplane_control(triplane, TRIPLANE_CONTROL_POWER, command->on);
		return 0;
	case COMMAND_CONTRAST:
		triplane_set_contrast(triplane, command->contrast);
		return 0;
	case COMMAND_REMOVE:
		return remove_surfaces(triplane, command, name, error);
	default:
		return draw(triplane, command, name, error);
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
