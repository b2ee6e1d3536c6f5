#include "clients/tiles/screens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/text/similar.h"

struct sorter {
	struct screens *screens;
	const struct readings *readings;
	const struct layout *layout;
	/* For each reading, whether it has a tile. */
	bool *placed;
};

static const char *with_owner(char out[LABEL_SIZE], const char *name, const struct reading *reading)
{
	snprintf(out, LABEL_SIZE, "%s (%s)", name, reading_owner(reading));
	return out;
}

/* A name goes before a label, and the right case before another. 0 is no match. */
static int rank_match(const char *written, const struct reading *reading)
{
	enum layout_match name = layout_match(written, reading->name), label = LAYOUT_MATCH_NONE;
	char owned[LABEL_SIZE];

	if (strcmp(reading->label, reading->name) != 0)
		label = layout_match(written, reading->label);
	if (strchr(written, '(')) {
		enum layout_match owned_name =
			layout_match(written, with_owner(owned, reading->name, reading));
		enum layout_match owned_label =
			layout_match(written, with_owner(owned, reading->label, reading));

		name = MAX(name, owned_name);
		label = MAX(label, owned_label);
	}
	return MAX(name ? 2 * (int)name : 0, label ? 2 * (int)label - 1 : 0);
}

/* The section of a screen. NULL if there is none. */
static const struct layout_screen *find_section(const struct layout *layout, const char *screen)
{
	const struct layout_screen *best = NULL;
	enum layout_match best_match = LAYOUT_MATCH_NONE;

	for (size_t i = 0; i < layout->screen_count; i++) {
		enum layout_match match = layout_match(layout->screens[i].name, screen);

		if (match > best_match) {
			best = &layout->screens[i];
			best_match = match;
		}
	}
	return best;
}

static bool is_named(const struct layout_tile *tiles, size_t count, const struct reading *reading)
{
	for (size_t i = 0; i < count; i++)
		if (rank_match(tiles[i].name, reading) ||
		    (tiles[i].second && rank_match(tiles[i].second, reading)))
			return true;
	return false;
}

/* Whether it asks for another screen, whose rows name it. */
static bool belongs_elsewhere(const struct layout *layout, const struct reading *reading,
			      const struct layout_screen *section)
{
	const struct layout_screen *own =
		reading->screen[0] ? find_section(layout, reading->screen) : NULL;

	return own && own != section && own->tile_count &&
	       is_named(&layout->tiles[own->first_tile], own->tile_count, reading);
}

/* Of equals, the oldest keeps the tile. Its owner is named if another's would match as well. */
static void fill_entry(struct sorter *sorter, struct entry *entry, const char *written,
		       const struct layout_screen *section)
{
	struct reading *const *list = sorter->readings->list;
	size_t best = 0;
	int best_rank = 0;
	char text[LABEL_SIZE];

	for (size_t i = 0; i < sorter->readings->count; i++) {
		int rank = rank_match(written, list[i]);

		rank = rank ? 2 * rank - belongs_elsewhere(sorter->layout, list[i], section) : 0;
		if (rank > best_rank) {
			best = i;
			best_rank = rank;
			entry->names_owner = false;
		} else if (rank && rank == best_rank) {
			entry->names_owner |= strcmp(list[i]->owner, list[best]->owner) != 0;
		}
	}
	entry->reading = best_rank ? list[best] : NULL;
	sorter->placed[best] |= best_rank > 0;
	label_init(&entry->label, layout_bare_name(text, written));
}

static void add_written_tiles(struct sorter *sorter, const struct layout_screen *section,
			      struct tile *tiles)
{
	for (size_t i = 0; i < section->tile_count; i++) {
		const struct layout_tile *written = &sorter->layout->tiles[section->first_tile + i];

		tiles[i].written = written;
		tiles[i].entry_count = written->second ? 2 : 1;
		fill_entry(sorter, &tiles[i].entries[0], written->name, section);
		if (written->second)
			fill_entry(sorter, &tiles[i].entries[1], written->second, section);
	}
}

static bool hides_label(const struct layout *layout, const struct layout_screen *section,
			const struct entry *entry)
{
	for (size_t i = 0; i < section->no_label_count; i++) {
		const char *written = layout->no_labels[section->first_no_label + i];

		if (entry->reading ? rank_match(written, entry->reading) > 0
				   : layout_match(written, entry->label.text) > 0)
			return true;
	}
	return entry->reading && entry->reading->no_label;
}

static bool is_ambiguous(const struct screen *screen, const struct reading *reading)
{
	for (size_t i = 0; i < 2 * screen->tile_count; i++) {
		const struct reading *other = entry_at(screen->tiles, i)->reading;

		if (other && strcmp(other->owner, reading->owner) != 0 &&
		    similar_but_for_case(other->label, reading->label))
			return true;
	}
	return false;
}

static void label_entries(const struct layout *layout, struct screen *screen)
{
	char text[LABEL_SIZE];

	for (size_t i = 0; i < 2 * screen->tile_count; i++) {
		struct entry *entry = entry_at(screen->tiles, i);
		const struct reading *reading = entry->reading;

		if ((int)(i % 2) >= screen->tiles[i / 2].entry_count)
			continue;
		entry->demand = reading ? reading->first : demand_of(entry_shown(entry));
		if (hides_label(layout, screen->written, entry))
			label_init(&entry->label, "");
		else if (reading && (entry->names_owner || is_ambiguous(screen, reading)))
			label_init(&entry->label, with_owner(text, reading->label, reading));
		else if (reading)
			label_init(&entry->label, reading->label);
		for (size_t j = 0; j < i && entry->label.text[0]; j++)
			if (entry_at(screen->tiles, j)->label.text[0])
				label_tell_apart(&entry->label, &entry_at(screen->tiles, j)->label);
	}
}

/* [Tiles] is the screen "tiles", if a reading asks for that and none for "Tiles". */
static const char *section_screen(const struct sorter *sorter, const struct layout_screen *section)
{
	enum layout_match best_match = LAYOUT_MATCH_NONE;
	const char *best = section->name;

	for (size_t i = 0; i < sorter->readings->count; i++) {
		const char *screen = reading_screen(sorter->readings->list[i]);
		enum layout_match match = layout_match(section->name, screen);

		if (match > best_match && find_section(sorter->layout, screen) == section) {
			best = screen;
			best_match = match;
		}
	}
	return best;
}

/* The section's rows come first, and then the screen's readings that no row names. */
static void add_screen(struct sorter *sorter, const char *name, const struct layout_screen *section)
{
	struct screens *screens = sorter->screens;
	struct screen *screen = &screens->list[screens->count];
	bool any = false;

	*screen = (struct screen){
		.written = section,
		.tiles = screens->tiles + screens->tile_count,
		.tile_count = section->tile_count,
	};
	snprintf(screen->name, sizeof(screen->name), "%s", name);
	add_written_tiles(sorter, section, screen->tiles);
	for (size_t i = 0; i < sorter->readings->count; i++) {
		struct reading *reading = sorter->readings->list[i];

		if (sorter->placed[i] || !layout_same_name(reading_screen(reading), name))
			continue;
		screen->tiles[screen->tile_count++] =
			(struct tile){ .entries[0].reading = reading, .entry_count = 1 };
		sorter->placed[i] = true;
	}
	for (size_t i = 0; i < 2 * screen->tile_count; i++)
		any |= entry_at(screen->tiles, i)->reading != NULL;
	if (!any)
		return;
	label_entries(sorter->layout, screen);
	screens->tile_count += screen->tile_count;
	screens->count++;
}

int screens_init(struct screens *screens, const struct readings *readings,
		 const struct layout *layout, struct error *error)
{
	static const struct layout_screen unwritten = { .title = "", .priority = -1 };
	struct sorter sorter = { screens, readings, layout,
				 calloc(readings->count + 1, sizeof(bool)) };

	*screens = (struct screens){
		.list = calloc(readings->count + layout->screen_count + 1, sizeof(struct screen)),
		.tiles = calloc(readings->count + layout->tile_count + 1, sizeof(struct tile)),
	};
	if (!sorter.placed || !screens->list || !screens->tiles) {
		free(sorter.placed);
		screens_finish(screens);
		return error_set(error, "out of memory");
	}
	/* A row takes a reading from its own screen, so all rows are filled first. */
	for (size_t i = 0; i < layout->screen_count; i++)
		add_written_tiles(&sorter, &layout->screens[i], screens->tiles);
	for (size_t i = 0; i < layout->screen_count; i++)
		add_screen(&sorter, section_screen(&sorter, &layout->screens[i]),
			   &layout->screens[i]);
	for (size_t i = 0; i < readings->count; i++)
		if (!sorter.placed[i])
			add_screen(&sorter, reading_screen(readings->list[i]), &unwritten);
	free(sorter.placed);
	return 0;
}

void screens_finish(struct screens *screens)
{
	free(screens->list);
	free(screens->tiles);
	*screens = (struct screens){ 0 };
}

static const char *in_lower_case(char out[LABEL_SIZE], const char *text)
{
	snprintf(out, LABEL_SIZE, "%s", text);
	for (char *at = out; *at; at++)
		*at = (char)tolower((unsigned char)*at);
	return out;
}

static bool is_near(const char *written, const char *name)
{
	char first[LABEL_SIZE], second[LABEL_SIZE];

	return similar_distance(in_lower_case(first, written), in_lower_case(second, name)) <=
	       MIN(strlen(name) / 2, 2);
}

static void log_near_name(const struct readings *readings, const struct layout *layout,
			  const char *written, uint64_t id, struct log *log)
{
	const struct reading *near = NULL;

	for (size_t i = 0; written && i < readings->count; i++) {
		const struct reading *reading = readings->list[i];

		if (rank_match(written, reading))
			return;
		if (!near && reading->id > id && is_near(written, reading->name) &&
		    !is_named(layout->tiles, layout->tile_count, reading))
			near = reading;
	}
	if (near)
		log_warning(log, "the layout names '%s', which nobody has put; did you mean '%s'?",
			    written, near->name);
	else if (id == 0 && written && strchr(written, ',') && readings->count > 0)
		log_warning(
			log,
			"the layout names '%s', which nobody has put; for several tiles, put quotes around each name and not around the row",
			written);
}

void screens_log_near_names(const struct readings *readings, const struct layout *layout,
			    uint64_t id, struct log *log)
{
	for (size_t i = 0; i < layout->tile_count; i++) {
		log_near_name(readings, layout, layout->tiles[i].name, id, log);
		log_near_name(readings, layout, layout->tiles[i].second, id, log);
	}
	for (size_t i = 0; i < layout->no_label_count; i++)
		log_near_name(readings, layout, layout->no_labels[i], id, log);
}
