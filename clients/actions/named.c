#include "clients/actions/named.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "common/hash.h"
#include "common/text/utf8.h"

#define PAGE " page "
/* As long as WIDGET_MAX_PAGES. */
#define LAST_PAGE "999"

uint64_t named_hash(const char *text)
{
	return hash_bytes(HASH_START, text, strlen(text));
}

/* A name that leaves no room for the number is cut, and a hash of it keeps it apart from others. */
static size_t start_of_pages(char out[NAME_SIZE], const char *name)
{
	int size = TRIPLANE_MAX_NAME - strlen("~0123456789abcdef" PAGE LAST_PAGE);

	if (strlen(name) + strlen(PAGE LAST_PAGE) <= TRIPLANE_MAX_NAME)
		return snprintf(out, NAME_SIZE, "%s" PAGE, name);
	size = (int)utf8_boundary(name, size);
	return snprintf(out, NAME_SIZE, "%.*s~%016" PRIx64 PAGE, size, name, named_hash(name));
}

void named_page(char out[NAME_SIZE], const char *name, int page)
{
	size_t size = start_of_pages(out, name);

	snprintf(out + size, NAME_SIZE - size, "%d", page + 1);
}

/* One that a batch has just made would have replaced the kept one of its name, which goes too. */
void named_remove(struct transaction *transaction, struct kept_surface *kept)
{
	struct triplane_surface *replaced =
		kept->created ? triplane_surface_open(transaction->triplane, kept->name, 0) : NULL;

	if (replaced)
		triplane_surface_remove(replaced);
	triplane_surface_remove(kept->surface);
	kept->surface = NULL;
}

/*
 * Changes each kept surface on `screen` and with a name that starts with `prefix`, passing over
 * other users' and those that have just gone. `screen` may be NULL. Returns how many, or -1.
 */
static int change_matching(struct transaction *transaction, const char *screen, const char *prefix,
			   bool only_notices, named_change *change, struct error *error)
{
	const struct triplane_scene *scene = triplane_list(transaction->triplane);
	int count = 0;

	if (!scene)
		return link_failure(transaction->triplane, error);
	for (size_t i = 0; i < scene->surface_count; i++) {
		const struct triplane_surface_info *info = scene->surfaces[i];
		struct kept_surface *kept;

		if (!info->name[0] || (screen && strcmp(info->screen, screen) != 0) ||
		    (only_notices && !info->queue) ||
		    strncmp(info->name, prefix, strlen(prefix)) != 0)
			continue;
		kept = transaction_open(transaction, info->name, 0, error);
		if (kept) {
			change(transaction, kept);
			count++;
		} else if (error->code != TRIPLANE_ERROR_DENIED &&
			   error->code != TRIPLANE_ERROR_NOT_FOUND) {
			return -1;
		}
	}
	return count;
}

/* Returns how many, or -1. */
static int change_pages(struct transaction *transaction, const char *name, named_change *change,
			struct error *error)
{
	char prefix[NAME_SIZE];
	size_t size = start_of_pages(prefix, name);

	list_for_each(struct kept_surface, kept, &transaction->surfaces, link)
		if (kept->surface && kept->created && strncmp(kept->name, prefix, size) == 0)
			change(transaction, kept);
	return change_matching(transaction, NULL, prefix, true, change, error);
}

int named_remove_pages(struct transaction *transaction, const char *name, struct error *error)
{
	return change_pages(transaction, name, named_remove, error) < 0 ? -1 : 0;
}

int named_change_one(struct transaction *transaction, const char *name, named_change *change,
		     struct error *error)
{
	struct kept_surface *kept = transaction_open(transaction, name, 0, error);
	struct error missing = *error;
	char notices[TRIPLANE_MAX_NAME + 2];
	int count;

	if (kept)
		change(transaction, kept);
	else if (missing.code != TRIPLANE_ERROR_NOT_FOUND)
		return -1;
	count = change_pages(transaction, name, change, error);
	snprintf(notices, sizeof(notices), "%s-", name);
	if (count == 0 && strcmp(name + strlen(transaction->prefix), "notify") == 0)
		count = change_matching(transaction, NULL, notices, true, change, error);
	if (count != 0 || kept)
		return count < 0 ? -1 : 0;
	*error = missing;
	return -1;
}

int named_change_all(struct transaction *transaction, const char *screen, named_change *change,
		     struct error *error)
{
	if (change_matching(transaction, screen, transaction->prefix, false, change, error) < 0)
		return -1;
	/* What a batch has made since its last commit is not in the server's list. */
	list_for_each(struct kept_surface, kept, &transaction->surfaces, link)
		if (!screen && kept->surface)
			change(transaction, kept);
	return 0;
}
