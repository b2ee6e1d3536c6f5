#include "clients/actions/action.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "common/value/number.h"

const struct action_type action_types[] = {
	[ACTION_TEXT] = { "text", "text", OPTION_LIST(OPTIONS_OF_TEXT) },
	[ACTION_BAR] = { "bar", "value", OPTION_LIST(OPTIONS_OF_BAR) },
	[ACTION_GRAPH] = { "graph", "value", OPTION_LIST(OPTIONS_OF_GRAPH) },
	[ACTION_NOTIFY] = { "notify", "text", OPTION_LIST(OPTIONS_OF_NOTIFY) },
	[ACTION_IMAGE] = { "image", "image", OPTION_LIST(OPTIONS_OF_IMAGE) },
	[ACTION_PUT] = { "put", "value", OPTION_LIST(OPTION_NAME, OPTIONS_OF_PUT) },
	[ACTION_REMOVE] = { "remove", "name", OPTION_LIST(OPTION_NAME, OPTION_ALL) },
	[ACTION_SCREEN] = { "screen", "screen", OPTION_LIST(OPTION_SCREEN) },
	[ACTION_BACKLIGHT] = { "backlight", "state", NULL },
	[ACTION_POWER] = { "power", "state", NULL },
	[ACTION_CONTRAST] = { "contrast", "percent", NULL },
};

int action_find_kind(const char *path)
{
	size_t length = strcspn(path, "/");

	for (int kind = 0; kind < ACTION_KIND_COUNT; kind++)
		if (strlen(action_types[kind].name) == length &&
		    strncmp(action_types[kind].name, path, length) == 0)
			return kind;
	return -1;
}

void action_init(struct action *action, enum action_kind kind, const char *name)
{
	*action = (struct action){
		.kind = kind,
		.options = { .text[OPTION_NAME] = name,
			     .command = action_types[kind].name,
			     .dialect.no_dashes = true },
	};
}

bool action_takes(enum action_kind kind, const char *member)
{
	int id = option_find(member);

	return id >= 0 && option_listed(action_types[kind].options, id);
}

int action_set(struct action *action, const char *member, const char *text, struct error *error)
{
	const struct action_type *type = &action_types[action->kind];
	int subject = option_find(type->subject);
	char known[320];

	if (action_takes(action->kind, member))
		return options_set_member(&action->options, member, text, error);
	snprintf(known, sizeof(known), "%s", type->subject);
	for (const uint8_t *id = type->options; id && *id != OPTION_COUNT; id++)
		if (*id != subject)
			snprintf(known + strlen(known), sizeof(known) - strlen(known), ", %s",
				 options_spell(&action->options, *id).text);
	return usage_error(error, "there is no member '%.40s' here; there are %s", member, known);
}

int action_set_subject(struct action *action, const char *text, struct error *error)
{
	double percent = TRIPLANE_CONTRAST_DEFAULT;

	action->subject = text;
	if (action->kind == ACTION_BACKLIGHT || action->kind == ACTION_POWER)
		return options_parse_switch(text, &action->setting, error);
	if (action->kind != ACTION_CONTRAST)
		return 0;
	/* Home Assistant sends 40.0 for 40. */
	if (strcasecmp(text, "default") != 0 &&
	    (number_parse_real(text, &percent, &(bool){ false }, error) < 0 || percent < 0 ||
	     percent > 100))
		return usage_error(
			error, "'%.40s' is neither a percentage from 0 to 100 nor 'default'", text);
	action->setting = (int)lround(percent);
	return 0;
}

bool action_is_momentary(const struct action *action)
{
	return action->kind == ACTION_NOTIFY || action->kind == ACTION_REMOVE ||
	       options_has(&action->options, OPTION_NEXT) ||
	       options_has(&action->options, OPTION_PREVIOUS);
}
