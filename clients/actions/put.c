#include "clients/actions/put.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clients/actions/content.h"
#include "common/text/printable.h"

static unsigned int given_fields(const struct action *action)
{
	static const unsigned int fields[OPTION_COUNT] = {
		[OPTION_LABEL] = TRIPLANE_PUT_LABEL,   [OPTION_UNIT] = TRIPLANE_PUT_UNIT,
		[OPTION_ICON] = TRIPLANE_PUT_ICON,     [OPTION_AS] = TRIPLANE_PUT_STYLE,
		[OPTION_MIN] = TRIPLANE_PUT_MIN,       [OPTION_MAX] = TRIPLANE_PUT_MAX,
		[OPTION_SCREEN] = TRIPLANE_PUT_SCREEN, [OPTION_STALE] = TRIPLANE_PUT_STALE,
	};
	unsigned int given = (action->subject ? TRIPLANE_PUT_VALUE : 0) |
			     (action->replayed ? TRIPLANE_PUT_REPEATED : 0);

	for (int id = 0; id < OPTION_COUNT; id++)
		if (action->whole || options_has(&action->options, id) ||
		    action->options.cleared[id])
			given |= fields[id];
	return given;
}

static int stage(struct triplane *triplane, const struct action *action, char *value,
		 struct content *content, struct error *error)
{
	const struct options *options = &action->options;
	struct triplane_put_fields fields = {
		.given = given_fields(action),
		.value = value,
		.icon = options->text[OPTION_ICON],
		.style = options->number[OPTION_AS],
		.min = options->range.has_min ? options->range.min : NAN,
		.max = options->range.has_max ? options->range.max : NAN,
		.screen = options->text[OPTION_SCREEN],
		.stale_ms = options->stale_ms,
	};

	if (options_decode(options, OPTION_LABEL, &content->label, &fields.label, error) < 0 ||
	    options_decode(options, OPTION_UNIT, &content->unit, &fields.unit, error) < 0)
		return -1;
	if (fields.label)
		printable_flatten((char *)content->label.data);
	printable_flatten(value);
	content_shorten(value, TRIPLANE_MAX_VALUE,
			options->dialect.no_ellipsis ? "" : CONTENT_ELLIPSIS);
	triplane_put(triplane, options_name(options), &fields);
	return 0;
}

int action_put(struct triplane *triplane, const struct action *action, struct error *error)
{
	char *value = strdup(action->subject ? action->subject : "");
	struct content content = { 0 };
	int result = value ? stage(triplane, action, value, &content, error)
			   : error_set(error, "out of memory");

	content_finish(&content);
	free(value);
	return result;
}
