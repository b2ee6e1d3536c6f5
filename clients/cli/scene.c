/* The commands that rearrange what is there: show, hide, remove, set and screen. */
#include <stdio.h>

#include "clients/actions/named.h"
#include "clients/actions/surface.h"
#include "clients/cli/commands.h"

static void show(struct transaction *transaction, struct kept_surface *kept)
{
	(void)transaction;
	triplane_surface_set(kept->surface, TRIPLANE_PROPERTY_VISIBLE, 1);
}

static void hide(struct transaction *transaction, struct kept_surface *kept)
{
	(void)transaction;
	triplane_surface_set(kept->surface, TRIPLANE_PROPERTY_VISIBLE, 0);
}

static int run_change(struct session *session, const struct options *options, named_change *change,
		      struct error *error)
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
		if (named_change_one(&session->transaction, options->arguments[i], change, error) <
		    0)
			return -1;
	return all ? named_change_all(&session->transaction, options->text[OPTION_SCREEN], change,
				      error)
		   : 0;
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
	return run_change(session, options, named_remove, error);
}

int run_set(struct session *session, const struct options *options, struct error *error)
{
	struct kept_surface *kept;

	if (options_check_name(options->arguments[0], error) < 0 ||
	    options_exclude(options, OPTION_BLINK, OPTION_LIST(OPTION_NO_BLINK), error) < 0 ||
	    !session_connect(session, error))
		return -1;
	kept = transaction_open(&session->transaction, options->arguments[0], 0, error);
	if (!kept)
		return -1;
	if (options_has(options, OPTION_AT))
		surface_move(kept, geometry_place(&options->geometry,
						  transaction_panel(&session->transaction),
						  kept->box.width, kept->box.height));
	if (options_has(options, OPTION_TTL))
		triplane_surface_keep(kept->surface, kept->name, options->ttl_ms, 0);
	return surface_apply(&session->transaction, kept, options, error);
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
	struct action action = { .kind = ACTION_SCREEN, .options = *options };

	if (ways > 1)
		return usage_error(error, "give only one of a name, --auto, --next and --previous");
	if (configures && !name)
		return usage_error(error, "--priority and --dwell need the name of a screen");
	if ((name && options_check_name(name, error) < 0) || !session_connect(session, error))
		return -1;
	if (ways == 0)
		return print_shown_screen(session, error);
	if (configures)
		return surface_configure_screen(&session->transaction, name, options, error);
	action.options.text[OPTION_SCREEN] = name;
	return session_apply(session, &action, error);
}
