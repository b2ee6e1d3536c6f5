#include "clients/actions/apply.h"

#include <unistd.h>

#include "clients/actions/meter.h"
#include "clients/actions/named.h"
#include "clients/actions/picture.h"
#include "clients/actions/put.h"
#include "common/clock.h"

#define CONFLICT_PATIENCE_MS 30000
#define LONGEST_BACK_OFF_US 20000

/* A notice takes the place of another only where it is given the same name. */
static int show_page(struct transaction *transaction, struct options options,
		     const struct widget *notice, struct error *error)
{
	bool named = options_has(&options, OPTION_NAME);
	unsigned int flags = named ? 0 : TRIPLANE_KEEP_UNIQUE;
	char name[NAME_SIZE];
	struct kept_surface *kept;

	/* So that no other owner's notice comes between the pages. */
	if (notice->page > 0 &&
	    triplane_get_info(transaction->triplane)->features & TRIPLANE_FEATURE_ALARMS)
		flags |= TRIPLANE_KEEP_FURTHER_PAGE;
	if (named && notice->page > 0) {
		named_page(name, options_name(&options), notice->page);
		options.text[OPTION_NAME] = name;
	}
	options.ttl_ms = widget_notice_page_ms(
		notice, options_has(&options, OPTION_TTL) ? &options.ttl_ms : NULL);
	kept = surface_show(transaction, &options, notice, flags, error);
	if (!kept)
		return -1;
	widget_queue_notice(kept->surface, notice->urgent);
	if (options_has(&options, OPTION_Z))
		triplane_surface_set(kept->surface, TRIPLANE_PROPERTY_Z, options.number[OPTION_Z]);
	return 0;
}

static int show_notice(struct transaction *transaction, struct options options,
		       struct widget notice, struct error *error)
{
	struct notice_pages pages;

	if (!options_has(&options, OPTION_AT))
		options.geometry.horizontal.anchor = options.geometry.vertical.anchor =
			ANCHOR_CENTER;
	if (widget_notice_split(transaction->triplane, &notice, &options.geometry, &pages, error) <
	    0)
		return -1;
	notice.pages = &pages;
	for (notice.page = 0; notice.page < pages.count; notice.page++)
		if (show_page(transaction, options, &notice, error) < 0)
			return -1;
	return 0;
}

static int show_text(struct transaction *transaction, const struct action *action,
		     struct error *error)
{
	const struct options *options = &action->options;
	bool is_notice = action->kind == ACTION_NOTIFY;
	struct content content;
	int result =
		content_init(&content, is_notice ? WIDGET_NOTICE : WIDGET_TEXT, options, error);

	content.widget.text = action->subject;
	if (result == 0 && is_notice)
		result = show_notice(transaction, *options, content.widget, error);
	else if (result == 0)
		result = surface_show(transaction, options, &content.widget, 0, error) ? 0 : -1;
	content_finish(&content);
	return result;
}

static int show_image(struct transaction *transaction, const struct action *action,
		      struct error *error)
{
	const struct options *options = &action->options;
	struct box box = geometry_place(&options->geometry, transaction_panel(transaction),
					action->picture->width, action->picture->height);
	struct kept_surface *kept = surface_make(transaction, options, box, 0, error);

	if (!kept)
		return -1;
	picture_draw(kept->surface, box, action->picture, options_has(options, OPTION_INVERSE));
	return 0;
}

static int draw(struct transaction *transaction, const struct action *action, struct error *refusal,
		struct error *error)
{
	const struct options *options = &action->options;

	if ((options->dialect.replaces_pages ||
	     (action->kind == ACTION_NOTIFY && options_has(options, OPTION_NAME))) &&
	    named_remove_pages(transaction, options_name(options), error) < 0)
		return -1;
	if (action->kind == ACTION_BAR || action->kind == ACTION_GRAPH)
		return meter_stage(transaction, action, refusal, error);
	return (action->kind == ACTION_IMAGE ? show_image : show_text)(transaction, action, error);
}

static int remove_surfaces(struct transaction *transaction, const struct options *options,
			   struct error *error)
{
	if (options_has(options, OPTION_ALL))
		return named_change_all(transaction, options->text[OPTION_SCREEN], named_remove,
					error);
	if (named_change_one(transaction, options_name(options), named_remove, error) == 0)
		return 0;
	return options->dialect.removes_if_present && error->code == TRIPLANE_ERROR_NOT_FOUND ? 0
											      : -1;
}

static void switch_screen(struct triplane *triplane, const struct options *options)
{
	const char *screen = options->text[OPTION_SCREEN];

	if (screen && screen[0])
		triplane_screen_switch(triplane, TRIPLANE_SWITCH_PIN, screen);
	else if (options_has(options, OPTION_NEXT))
		triplane_screen_switch(triplane, TRIPLANE_SWITCH_NEXT, NULL);
	else if (options_has(options, OPTION_PREVIOUS))
		triplane_screen_switch(triplane, TRIPLANE_SWITCH_PREVIOUS, NULL);
	else
		triplane_screen_switch(triplane, TRIPLANE_SWITCH_AUTO, NULL);
}

static int undo(struct transaction *transaction, const struct action *action, struct error *error)
{
	const struct options *options = &action->options;

	if (action->kind == ACTION_SCREEN)
		switch_screen(transaction->triplane, options);
	else if (action->kind == ACTION_PUT)
		triplane_drop(transaction->triplane, options_name(options),
			      TRIPLANE_DROP_IF_PRESENT);
	else if (action->kind == ACTION_NOTIFY ? options_has(options, OPTION_NAME)
					       : action->kind < ACTION_PUT)
		return remove_surfaces(transaction, options, error);
	return 0;
}

static int stage(struct transaction *transaction, const struct action *action,
		 struct error *refusal, struct error *error)
{
	struct triplane *triplane = transaction->triplane;

	transaction->staged = true;
	if (action->empty)
		return undo(transaction, action, error);
	switch (action->kind) {
	case ACTION_PUT:
		return action_put(triplane, action, error);
	case ACTION_REMOVE:
		return remove_surfaces(transaction, &action->options, error);
	case ACTION_SCREEN:
		switch_screen(triplane, &action->options);
		return 0;
	case ACTION_BACKLIGHT:
		triplane_control(triplane, TRIPLANE_CONTROL_BACKLIGHT, action->setting);
		return 0;
	case ACTION_POWER:
		triplane_control(triplane, TRIPLANE_CONTROL_POWER, action->setting);
		return 0;
	case ACTION_CONTRAST:
		triplane_set_contrast(triplane, action->setting);
		return 0;
	default:
		return draw(transaction, action, refusal, error);
	}
}

static int try_once(struct transaction *transaction, const struct action *action,
		    struct error *error)
{
	struct error refusal = { 0 };
	int result = stage(transaction, action, &refusal, error);

	if (!transaction->batched &&
	    (result < 0 || (result = transaction_commit(transaction, error)) < 0))
		transaction_discard(transaction);
	return result == 0 && refusal.text[0] ? usage_error(error, "%s", refusal.text) : result;
}

int apply(struct transaction *transaction, const struct action *action, struct error *error)
{
	uint64_t deadline_ms = clock_now_ms() + CONFLICT_PATIENCE_MS;
	struct action prefixed = *action;
	struct options *options = &prefixed.options;
	char name[NAME_SIZE];

	snprintf(name, sizeof(name), "%s%s", action->kind == ACTION_PUT ? "" : transaction->prefix,
		 options_name(options));
	*(options_has(options, OPTION_NAME) ? &options->text[OPTION_NAME] : &options->command) =
		name;
	/* Cron starts its jobs at the same instant, and no point of a graph may be lost. */
	while (try_once(transaction, &prefixed, error) < 0) {
		if (error->code != TRIPLANE_ERROR_CONFLICT || transaction->batched ||
		    clock_now_ms() >= deadline_ms)
			return -1;
		usleep(clock_now_ns() % LONGEST_BACK_OFF_US);
	}
	return 0;
}

int apply_message(struct triplane *triplane, const char *prefix, const struct action *action,
		  struct error *error)
{
	struct transaction transaction;

	transaction_init(&transaction, prefix, TRIPLANE_WAIT_APPLIED);
	transaction.triplane = triplane;
	return apply(&transaction, action, error);
}
