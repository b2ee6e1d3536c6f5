#include "clients/tiles/pages.h"

#include <stdlib.h>
#include <string.h>

static bool is_taken(const struct pages *pages, const char *name)
{
	for (size_t i = 0; i < pages->count; i++)
		if (strcmp(pages->list[i].name, name) == 0)
			return true;
	return false;
}

/* A number that is some other screen's name is passed over. */
static void name_further_page(const struct pages *pages, struct page *page)
{
	const char *screen = page->screen->name;
	int size = (int)strnlen(screen, TRIPLANE_MAX_NAME - sizeof("-2147483647"));
	char name[NAME_SIZE];

	while ((screen[size] & 0xc0) == 0x80)
		size--;
	for (int number = page->number + 1;; number++) {
		snprintf(name, sizeof(name), "%.*s-%d", size, screen, number);
		if (!is_taken(pages, name))
			break;
	}
	memcpy(page->name, name, sizeof(name));
}

static void add_pages(struct pages *pages, struct screen *screen)
{
	struct page *first = pages->list + pages->count;

	for (struct tile *tile = screen->tiles; tile < screen->tiles + screen->tile_count; tile++) {
		struct page *next = pages->list + pages->count;

		if (tile->starts_page) {
			*next = (struct page){ .screen = screen,
					       .number = (int)(next - first),
					       .tiles = tile };
			pages->count++;
		}
		pages->list[pages->count - 1].tile_count++;
	}
	memcpy(first->name, screen->name, NAME_SIZE);
}

int pages_init(struct pages *pages, struct screens *screens, struct error *error)
{
	size_t count = 1;

	for (size_t i = 0; i < screens->count; i++)
		count += (size_t)screens->list[i].page_count;
	*pages = (struct pages){ .list = calloc(count, sizeof(struct page)) };
	if (!pages->list)
		return error_set(error, "out of memory");
	for (size_t i = 0; i < screens->count; i++)
		add_pages(pages, &screens->list[i]);
	for (size_t i = 0; i < pages->count; i++)
		if (pages->list[i].number > 0)
			name_further_page(pages, &pages->list[i]);
	return 0;
}

void pages_finish(struct pages *pages)
{
	free(pages->list);
	*pages = (struct pages){ 0 };
}

/* That of its oldest reading, so that nobody loses a page for what others add to it. */
static const char *page_owner(const struct page *page)
{
	const struct reading *oldest = NULL;

	for (size_t i = 0; i < 2 * page->tile_count; i++) {
		const struct reading *reading = entry_at(page->tiles, i)->reading;

		if (reading && (!oldest || reading->id < oldest->id))
			oldest = reading;
	}
	return oldest ? oldest->owner : "";
}

/* Only the last page of a screen can go. Of equals, it is the newest. */
static struct page *find_least_needed(const struct pages *pages)
{
	struct page *end = pages->list + pages->count, *found = pages->list;
	size_t most = 0;

	for (struct page *page = pages->list; page < end; page++) {
		size_t count = 0;

		if (page->number + 1 < page->screen->page_count)
			continue;
		for (const struct page *other = pages->list; other < end; other++)
			count += strcmp(other->owner, page->owner) == 0;
		if (count > most || (count == most && page->number >= found->number)) {
			found = page;
			most = count;
		}
	}
	return found;
}

size_t pages_limit(struct pages *pages, size_t most)
{
	size_t before = pages->count;

	for (size_t i = 0; i < pages->count; i++)
		pages->list[i].owner = page_owner(&pages->list[i]);
	while (pages->count > most) {
		struct page *page = find_least_needed(pages);

		page->screen->page_count--;
		memmove(page, page + 1,
			(size_t)(pages->list + --pages->count - page) * sizeof(*page));
	}
	return before - pages->count;
}
