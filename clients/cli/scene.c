/* The commands that rearrange what is there: show, hide, remove, set and screen. */
#include <stdio.h>
#include <string.h>

#include "clients/cli/commands.h"
#include "clients/cli/surface.h"

#define NOTICES "notify"

typedef void change_function(struct session *session, struct kept_surface *kept);

static void show(struct session *session, struct kept_surface *kept)
{
	(void)session;
	triplane_surface_set(kept->surface, TRIPLANE_PROPERTY_VISIBLE, 1);
}

static void hide(struct session *session, struct kept_surface *kept)
{
	(void)session;
	triplane_surface_set(kept->surface, TRIPLANE_PROPERTY_VISIBLE, 0);
}

/* One that a batch has just made would have replaced the kept one of its name, which goes too. */
static void remove_surface(struct session *session, struct kept_surface *kept)
{
	struct triplane_surface *replaced =
		kept->created ? triplane_surface_open(session->triplane, kept->name, 0) : NULL;

	if (replaced)
		triplane_surface_remove(replaced);
	triplane_surface_remove(kept->surface);
	kept->surface = NULL;
}

/*
 * Changes each kept surface on `screen` and with a name that starts with `prefix`, where those are
 * given, passing over other users' and those that have just gone. Returns how many, or -1.
 */
static int change_matching(struct session *session, const char *screen, const char *prefix,
			   change_function *change, struct error *error)
{
	const struct triplane_scene *scene = triplane_list(session->triplane);
	int count = 0;

	if (!scene)
		return link_failure(session->triplane, error);
	for (size_t i = 0; i < scene->surface_count; i++) {
		const struct triplane_surface_info *info = scene->surfaces[i];
		struct kept_surface *kept;

		if (!info->name[0] || (screen && strcmp(info->screen, screen) != 0) ||
		    (prefix && (!info->queue || strncmp(info->name, prefix, strlen(prefix)) != 0)))
			continue;
		kept = session_open(session, info->name, 0, error);
		if (kept) {
			change(session, kept);
			count++;
		} else if (error->code != TRIPLANE_ERROR_DENIED &&
			   error->code != TRIPLANE_ERROR_NOT_FOUND) {
			return -1;
		}
	}
	return count;
}

/* Returns how many, or -1. */
static int change_pages(struct session *session, const char *name, change_function *change,
			struct error *error)
{
	char prefix[2 * TRIPLANE_MAX_NAME];
	size_t size = snprintf(prefix, sizeof(prefix), "%s" NOTICE_PAGE, name);

	list_for_each(struct kept_surface, kept, &session->surfaces, link)
		if (kept->surface && kept->created && strncmp(kept->name, prefix, size) == 0)
			change(session, kept);
	return change_matching(session, NULL, prefix, change, error);
}

int scene_remove_pages(struct session *session, const char *name, struct error *error)
{
	return change_pages(session, name, remove_surface, error) < 0 ? -1 : 0;
}

static int change_named(struct session *session, const char *name, change_function *change,
			struct error *error)
{
	struct kept_surface *kept = session_open(session, name, 0, error);
	struct error missing = *error;
	int count;

	if (kept)
		change(session, kept);
	else if (missing.code != TRIPLANE_ERROR_NOT_FOUND)
		return -1;
	count = change_pages(session, name, change, error);
	if (count == 0 && !kept && strcmp(name, NOTICES) == 0)
		count = change_matching(session, NULL, NOTICES "-", change, error);
	if (count != 0 || kept)
		return count < 0 ? -1 : 0;
	*error = missing;
	return -1;
}

static int change_all(struct session *session, const char *screen, change_function *change,
		      struct error *error)
{
	if (change_matching(session, screen, NULL, change, error) < 0)
		return -1;
	/* What a batch has made since its last commit is not in the server's list. */
	list_for_each(struct kept_surface, kept, &session->surfaces, link)
		if (!screen && kept->surface)
			change(session, kept);
	return 0;
}

static int run_change(struct session *session, const struct options *options,
		      change_function *change, struct error *error)
{
	bool all = options_has(options, OPTION_ALL);

	if (all == (options->argument_count > 0))
		return usage_error(error, "'%s' needs either the names of surfaces or --all",
				   options->command);
	if (!all && options_has(options, OPTION_SCREEN))
		return usage_error(error, "--screen narrows --all, and does not go with a name");
	for (int i = 0; i < options->argument_count; i++)
		if (options_check_name(options->arguments[i], error) < 0)
			return -1;
	if (!session_connect(session, error))
		return -1;
	for (int i = 0; i < options->argument_count; i++)
		if (change_named(session, options->arguments[i], change, error) < 0)
			return -1;
	return all ? change_all(session, options->text[OPTION_SCREEN], change, error) : 0;
}

int run_show(struct session *session, const struct options *options, struct error *error)
{
	return run_change(session, options, show, error);
}

int run_hide(struct session *session, const struct options *options, struct error *error)
{
	return run_change(session, options, hide, error);
}

int run_remove(struct session *session, const struct options *options, struct error *error)
{
	return run_change(session, options, remove_surface, error);
}

int run_set(struct session *session, const struct options *options, struct error *error)
{
	struct kept_surface *kept;

	if (options_check_name(options->arguments[0], error) < 0 ||
	    options_exclude(options, OPTION_BLINK, OPTION(NO_BLINK), error) < 0 ||
	    !session_connect(session, error))
		return -1;
	kept = session_open(session, options->arguments[0], 0, error);
	if (!kept)
		return -1;
	if (options_has(options, OPTION_AT))
		surface_move(kept, geometry_place(&options->geometry, session_panel(session),
						  kept->box.width, kept->box.height));
	if (options_has(options, OPTION_TTL))
		triplane_surface_keep(kept->surface, kept->name, options->ttl_ms, 0);
	return surface_apply(session, kept, options, error);
}

static int print_shown_screen(struct session *session, struct error *error)
{
	const struct triplane_scene *scene = triplane_list(session->triplane);

	if (!scene)
		return link_failure(session->triplane, error);
	for (size_t i = 0; i < scene->screen_count; i++)
		if (scene->screens[i]->shown)
			puts(scene->screens[i]->name);
	return 0;
}

int run_screen(struct session *session, const struct options *options, struct error *error)
{
	const char *name = options->argument_count ? options->arguments[0] : NULL;
	bool configures =
		options_has(options, OPTION_PRIORITY) || options_has(options, OPTION_DWELL);
	int ways = (name != NULL) + options_has(options, OPTION_AUTO) +
		   options_has(options, OPTION_NEXT) + options_has(options, OPTION_PREVIOUS);
	enum triplane_switch how = name				       ? TRIPLANE_SWITCH_PIN
				   : options_has(options, OPTION_AUTO) ? TRIPLANE_SWITCH_AUTO
				   : options_has(options, OPTION_NEXT) ? TRIPLANE_SWITCH_NEXT
								       : TRIPLANE_SWITCH_PREVIOUS;

	if (ways > 1)
		return usage_error(error, "give only one of a name, --auto, --next and --previous");
	if (configures && !name)
		return usage_error(error, "--priority and --dwell need the name of a screen");
	if ((name && options_check_name(name, error) < 0) || !session_connect(session, error))
		return -1;
	if (ways == 0)
		return print_shown_screen(session, error);
	if (configures)
		return surface_configure_screen(session, name, options, error);
	triplane_screen_switch(session->triplane, how, name);
	session->staged = true;
	return 0;
}
