#include "clients/actions/surface.h"

#include <stdio.h>
#include <string.h>

int surface_configure_screen(struct transaction *transaction, const char *screen,
			     const struct options *options, struct error *error)
{
	bool has_priority = options_has(options, OPTION_PRIORITY);
	bool has_dwell = options_has(options, OPTION_DWELL);
	struct triplane_screen_info now = { .priority = TRIPLANE_PRIORITY_NORMAL };

	if (!has_priority && !has_dwell)
		return 0;
	if ((!has_priority || !has_dwell) && !options->dialect.resets_screen) {
		const struct triplane_scene *scene = triplane_list(transaction->triplane);

		if (!scene)
			return link_failure(transaction->triplane, error);
		for (size_t i = 0; i < scene->screen_count; i++)
			if (strcmp(scene->screens[i]->name, screen) == 0)
				now = *scene->screens[i];
	}
	triplane_screen_configure(transaction->triplane, screen,
				  has_priority ? options->number[OPTION_PRIORITY] : now.priority,
				  has_dwell ? options->dwell_ms : now.dwell_ms);
	transaction->staged = true;
	return 0;
}

int surface_apply(struct transaction *transaction, struct kept_surface *kept,
		  const struct options *options, struct error *error)
{
	struct triplane_surface *surface = kept->surface;

	if (options_has(options, OPTION_Z))
		triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, options->number[OPTION_Z]);
	if (options_has(options, OPTION_BLEND))
		triplane_surface_set(surface, TRIPLANE_PROPERTY_BLEND,
				     options->number[OPTION_BLEND]);
	if (options_has(options, OPTION_BLINK) || options_has(options, OPTION_NO_BLINK))
		triplane_surface_set(surface, TRIPLANE_PROPERTY_BLINK,
				     options_has(options, OPTION_BLINK));
	if (options_has(options, OPTION_HIDDEN))
		triplane_surface_set(surface, TRIPLANE_PROPERTY_VISIBLE, 0);
	if (!options_has(options, OPTION_SCREEN))
		return 0;
	triplane_surface_assign(surface, options->text[OPTION_SCREEN]);
	snprintf(kept->screen, sizeof(kept->screen), "%s", options->text[OPTION_SCREEN]);
	return surface_configure_screen(transaction, options->text[OPTION_SCREEN], options, error);
}

void surface_move(struct kept_surface *kept, struct box box)
{
	triplane_surface_move(kept->surface, box.x, box.y);
	kept->box.x = box.x;
	kept->box.y = box.y;
}

void surface_warn_of_screen(struct transaction *transaction, const struct options *options,
			    const char *old_screen)
{
	const char *screen =
		options_has(options, OPTION_SCREEN) ? options->text[OPTION_SCREEN] : "";

	if (transaction->log && !options_has(options, OPTION_NAME) && old_screen[0] &&
	    strcmp(old_screen, screen) != 0)
		log_warning(transaction->log,
			    "this takes '%s' off the screen '%s'; to keep both, give each a --name",
			    options->command, old_screen);
}

static void check_replaced(struct transaction *transaction, const struct options *options)
{
	struct kept_surface *kept = transaction_find(transaction, options->command);
	struct triplane_surface *old;

	if (kept && kept->surface)
		surface_warn_of_screen(transaction, options, kept->screen);
	if (kept)
		return;
	old = triplane_surface_open(transaction->triplane, options->command, 0);
	if (!old)
		return;
	surface_warn_of_screen(transaction, options, triplane_surface_get_info(old)->screen);
	triplane_surface_close(old);
}

struct kept_surface *surface_make(struct transaction *transaction, const struct options *options,
				  struct box box, unsigned int keep_flags, struct error *error)
{
	const char *name = options_name(options);
	struct triplane_surface *surface;
	struct kept_surface *kept;

	if (transaction->log && !options_has(options, OPTION_NAME) && !keep_flags)
		check_replaced(transaction, options);
	surface = options_has(options, OPTION_NATIVE)
			  ? triplane_grid_create(transaction->triplane)
			  : triplane_surface_create(transaction->triplane, box.width, box.height);
	kept = transaction_hold(transaction, name, surface, error);
	if (!kept)
		return NULL;
	kept->screen[0] = '\0';
	/* The daemon gives such a surface a name of its own, so the next does not replace it. */
	kept->created = !(keep_flags & TRIPLANE_KEEP_UNIQUE);
	/* A grid covers the panel, so it starts under a title bar that is there already. */
	if (kept->grid)
		triplane_surface_set(surface, TRIPLANE_PROPERTY_Z, -1);
	else
		surface_move(kept, box);
	triplane_surface_keep(surface, name, options->ttl_ms, keep_flags);
	if (!(keep_flags & TRIPLANE_KEEP_UNIQUE))
		memcpy(transaction->current, kept->name, sizeof(transaction->current));
	return surface_apply(transaction, kept, options, error) < 0 ? NULL : kept;
}

struct kept_surface *surface_make_blank(struct transaction *transaction,
					const struct options *options, struct error *error)
{
	struct box panel = transaction_panel(transaction);
	struct box room = geometry_room(&options->geometry, panel);

	return surface_make(transaction, options,
			    geometry_place(&options->geometry, panel, room.width, room.height), 0,
			    error);
}

int surface_draw(struct transaction *transaction, struct kept_surface *kept,
		 const struct widget *widget, struct error *error)
{
	struct box box = { .width = kept->box.width, .height = kept->box.height };

	kept->drawn = true;
	return widget_draw(transaction->triplane, kept->surface, box, widget, error);
}

struct kept_surface *surface_make_for(struct transaction *transaction,
				      const struct options *options, const struct widget *widget,
				      unsigned int keep_flags, struct error *error)
{
	struct box box;

	if (widget_place(transaction->triplane, widget, &options->geometry, &box, error) < 0)
		return NULL;
	return surface_make(transaction, options, box, keep_flags, error);
}

struct kept_surface *surface_show(struct transaction *transaction, const struct options *options,
				  const struct widget *widget, unsigned int keep_flags,
				  struct error *error)
{
	struct kept_surface *kept =
		surface_make_for(transaction, options, widget, keep_flags, error);

	return kept && surface_draw(transaction, kept, widget, error) == 0 ? kept : NULL;
}
