/* The commands for the panel as a whole: its switches and its picture. */
#include <string.h>
#include <unistd.h>

#include "clients/cli/commands.h"

static int control(struct session *session, const struct options *options, enum action_kind kind,
		   struct error *error)
{
	struct action action = { .kind = kind, .options = *options };

	if (action_set_subject(&action, options->arguments[0], error) < 0)
		return -1;
	return session_apply(session, &action, error);
}

int run_backlight(struct session *session, const struct options *options, struct error *error)
{
	return control(session, options, ACTION_BACKLIGHT, error);
}

int run_contrast(struct session *session, const struct options *options, struct error *error)
{
	return control(session, options, ACTION_CONTRAST, error);
}

int run_power(struct session *session, const struct options *options, struct error *error)
{
	return control(session, options, ACTION_POWER, error);
}

int run_reinit(struct session *session, const struct options *options, struct error *error)
{
	(void)options;
	if (!session_connect(session, error))
		return -1;
	triplane_control(session->triplane, TRIPLANE_CONTROL_REINIT, true);
	session->transaction.staged = true;
	return 0;
}

static int choose_format(const struct options *options, enum image_format *format,
			 struct error *error)
{
	const char *path = options->arguments[0];

	*format = options_has(options, OPTION_FORMAT) ? options->number[OPTION_FORMAT]
						      : IMAGE_FORMAT_PNG;
	if (strcmp(path, "-") == 0 && isatty(STDOUT_FILENO))
		return usage_error(error,
				   "a terminal cannot show that file; try 'triplane watch --once'");
	if (strcmp(path, "-") == 0 || options_has(options, OPTION_FORMAT) ||
	    image_format_of_path(path, format, error) == 0)
		return 0;
	return as_usage_error(error);
}

int run_screenshot(struct session *session, const struct options *options, struct error *error)
{
	unsigned int flags = (options_has(options, OPTION_GLASS) ? TRIPLANE_SCREENSHOT_GLASS : 0) |
			     (options_has(options, OPTION_DARK) ? TRIPLANE_SCREENSHOT_DARK : 0);
	const struct triplane_picture *picture;
	enum image_format format;
	struct image image;

	if (choose_format(options, &format, error) < 0 || !session_connect(session, error))
		return -1;
	picture = triplane_screenshot(session->triplane, flags);
	if (!picture)
		return link_failure(session->triplane, error);
	image = (struct image){ picture->width, picture->height, DIV_ROUND_UP(picture->width, 8),
				picture->bits };
	return image_save(&image, format, options->arguments[0], error);
}
