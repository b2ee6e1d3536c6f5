#include "clients/actions/transaction.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void transaction_init(struct transaction *transaction, const char *prefix, enum triplane_wait wait)
{
	*transaction = (struct transaction){ .prefix = prefix, .wait = wait };
	list_init(&transaction->surfaces);
}

void transaction_forget(struct transaction *transaction)
{
	list_for_each(struct kept_surface, kept, &transaction->surfaces, link) {
		buffer_finish(&kept->annotation);
		free(kept);
	}
	list_init(&transaction->surfaces);
	transaction->staged = false;
}

struct box transaction_panel(const struct transaction *transaction)
{
	const struct triplane_info *info = triplane_get_info(transaction->triplane);

	return (struct box){ .width = info->width, .height = info->height };
}

struct kept_surface *transaction_find(struct transaction *transaction, const char *name)
{
	list_for_each(struct kept_surface, kept, &transaction->surfaces, link)
		if (strcmp(kept->name, name) == 0)
			return kept;
	return NULL;
}

struct kept_surface *transaction_hold(struct transaction *transaction, const char *name,
				      struct triplane_surface *surface, struct error *error)
{
	const struct triplane_surface_info *info;
	struct kept_surface *kept = transaction_find(transaction, name);

	if (!surface) {
		link_failure(transaction->triplane, error);
		return NULL;
	}
	if (!kept) {
		kept = calloc(1, sizeof(*kept));
		if (!kept) {
			triplane_surface_close(surface);
			error_format(error, 0, "out of memory");
			return NULL;
		}
		snprintf(kept->name, sizeof(kept->name), "%s", name);
		list_append(&transaction->surfaces, &kept->link);
	}
	/* Removing one that was never committed frees it at once, where closing it would not. */
	if (kept->surface && kept->created)
		triplane_surface_remove(kept->surface);
	else if (kept->surface)
		triplane_surface_close(kept->surface);
	info = triplane_surface_get_info(surface);
	kept->surface = surface;
	kept->box = (struct box){ info->x, info->y, info->width, info->height };
	kept->grid = info->grid;
	kept->created = !info->name[0];
	kept->drawn = false;
	kept->draw_later = NULL;
	if (!kept->created)
		snprintf(kept->screen, sizeof(kept->screen), "%s", info->screen);
	kept->annotation.size = 0;
	transaction->staged = true;
	if (info->annotation_size &&
	    !buffer_append(&kept->annotation, info->annotation, info->annotation_size)) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	return kept;
}

struct kept_surface *transaction_open(struct transaction *transaction, const char *name,
				      unsigned int flags, struct error *error)
{
	struct kept_surface *kept = transaction_find(transaction, name);

	if (kept && kept->surface)
		return kept;
	if (!kept) {
		kept = transaction_hold(transaction, name,
					triplane_surface_open(transaction->triplane, name, flags),
					error);
		if (kept || error->code != TRIPLANE_ERROR_NOT_FOUND)
			return kept;
	}
	error_format(error, TRIPLANE_ERROR_NOT_FOUND,
		     "no surface is named '%s'; 'triplane list' shows those that there are", name);
	return NULL;
}

int transaction_draw_now(struct transaction *transaction, struct kept_surface *kept,
			 struct error *error)
{
	int result =
		kept->surface && kept->draw_later ? kept->draw_later(transaction, kept, error) : 0;

	kept->draw_later = NULL;
	return result;
}

int kept_annotate(struct kept_surface *kept, const void *data, size_t size, struct error *error)
{
	kept->annotation.size = 0;
	if (!buffer_append(&kept->annotation, data, size))
		return error_set(error, "out of memory");
	triplane_surface_annotate(kept->surface, data, size);
	return 0;
}

static void release_surfaces(struct transaction *transaction)
{
	list_for_each(struct kept_surface, kept, &transaction->surfaces, link)
		if (kept->surface)
			triplane_surface_close(kept->surface);
	transaction_forget(transaction);
}

int transaction_commit(struct transaction *transaction, struct error *error)
{
	if (!transaction->staged)
		return 0;
	list_for_each(struct kept_surface, kept, &transaction->surfaces, link)
		if (transaction_draw_now(transaction, kept, error) < 0)
			return -1;
	release_surfaces(transaction);
	if (triplane_commit(transaction->triplane, transaction->wait) < 0)
		return link_failure(transaction->triplane, error);
	return 0;
}

void transaction_discard(struct transaction *transaction)
{
	release_surfaces(transaction);
	if (transaction->triplane)
		triplane_discard(transaction->triplane);
}
