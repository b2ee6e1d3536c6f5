#include "daemon/scene/drafts.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/text/printable.h"

#define MIN_SPAN_MS 1000
#define invalid(error, ...) error_set_code(error, TRIPLANE_ERROR_INVALID, __VA_ARGS__)

static void clear_draft(struct reading_drafts *drafts, struct reading *draft)
{
	drafts->bytes -= draft->earlier.capacity;
	buffer_finish(&draft->earlier);
	draft->value = (struct value){ .meaning = MEANING_NONE };
	draft->label[0] = draft->icon[0] = draft->screen[0] = '\0';
	draft->age_ms = draft->ttl_ms = draft->given = 0;
	draft->puts = draft->no_label = false;
}

static struct reading *get_draft(struct reading_drafts *drafts, const struct owner *owner,
				 struct wire_bytes wanted, struct error *error)
{
	uint64_t limit = owner->all->limits[RESOURCE_READINGS];
	char name[NAME_SIZE];

	if (name_read_required(name, wanted.data, wanted.size, "a reading's name", error) < 0)
		return NULL;

	struct reading *draft = reading_find(&drafts->list, NULL, name);

	if (draft)
		return draft;
	/* Enough to drop all that there are, and to put as many new ones. */
	if (drafts->count >= owner->all->used[RESOURCE_READINGS] + limit) {
		error_format(error, TRIPLANE_ERROR_LIMIT,
			     "one commit names more readings than limits.readings, %zu, allows",
			     (size_t)limit);
		return NULL;
	}
	draft = calloc(1, sizeof(*draft));
	if (!draft) {
		error_out_of_memory(error, "a reading");
		return NULL;
	}
	memcpy(draft->name, name, NAME_SIZE);
	clear_draft(drafts, draft);
	list_append(&drafts->list, &draft->link);
	drafts->count++;
	drafts->bytes += sizeof(*draft);
	return draft;
}

static int read_options(struct reading *options, const struct wire_put *put, struct error *error)
{
	struct meaning *meaning = &options->value.meaning;

	options->no_label = false;
	meaning->style = put->style;
	meaning->min = isnan(put->min) ? NAN : put->min;
	meaning->max = isnan(put->max) ? NAN : put->max;
	meaning->stale_ms = put->stale_ms;
	if (put->given & ~WIRE_PUT_FIELDS || put->style > TRIPLANE_READING_AGE)
		return invalid(error, "the put has a field or a style that is not known");
	if (isinf(put->min) || isinf(put->max))
		return invalid(error, "a reading's minimum and maximum cannot be infinite");
	if (name_read(options->label, put->label.data, put->label.size, "a label", error) < 0 ||
	    name_read(meaning->unit, put->unit.data, put->unit.size, "a unit", error) < 0 ||
	    name_read(options->icon, put->icon.data, put->icon.size, "an icon's name", error) < 0)
		return -1;
	return name_read(options->screen, put->screen.data, put->screen.size, "a screen's name",
			 error);
}

/* `what` is such as "value". */
static int read_text(char *out, size_t out_size, struct wire_bytes text, const char *what,
		     struct error *error)
{
	if (text.size >= out_size)
		return invalid(error, "a reading's %s may have %zu bytes, and this has %zu", what,
			       out_size - 1, text.size);
	if (!printable_check_lines(text.data, text.size))
		return invalid(error, "a reading's %s must be UTF-8 with no control characters",
			       what);
	snprintf(out, out_size, "%.*s", (int)text.size, text.size ? text.data : "");
	return 0;
}

/* Only the history needs it, where a text that is too long for a number is a gap. */
static bool keep_earlier_value(struct reading_drafts *drafts, struct reading *draft)
{
	struct buffer *earlier = &draft->earlier;
	char text[NUMBER_TEXT_SIZE] = "";
	bool kept;

	if (strlen(draft->value.text) < sizeof(text))
		memcpy(text, draft->value.text, strlen(draft->value.text));
	if (earlier->size == TRIPLANE_MAX_HISTORY * sizeof(text))
		buffer_consume(earlier, sizeof(text));
	drafts->bytes -= earlier->capacity;
	kept = buffer_append(earlier, text, sizeof(text));
	drafts->bytes += earlier->capacity;
	return kept;
}

static int add_value(struct reading_drafts *drafts, struct reading *draft, const char *text,
		     bool repeated, struct error *error)
{
	bool is_first = !(draft->given & TRIPLANE_PUT_VALUE);

	if (repeated && !is_first && strcmp(draft->value.text, text) == 0)
		return 0;
	if (!is_first && !keep_earlier_value(drafts, draft))
		return error_out_of_memory(error, "a reading");
	memcpy(draft->value.text, text, strlen(text) + 1);
	draft->repeated = repeated && is_first;
	draft->age_ms = 0;
	draft->given &= ~TRIPLANE_PUT_AGE;
	return 0;
}

int drafts_put(struct reading_drafts *drafts, const struct owner *owner, const struct wire_put *put,
	       struct error *error)
{
	struct reading read, *draft;

	if (read_options(&read, put, error) < 0 ||
	    read_text(read.value.text, VALUE_SIZE, put->value, "value", error) < 0)
		return -1;
	draft = get_draft(drafts, owner, put->name, error);
	if (!draft || (put->given & TRIPLANE_PUT_VALUE &&
		       add_value(drafts, draft, read.value.text, put->given & TRIPLANE_PUT_REPEATED,
				 error) < 0))
		return -1;
	draft->puts = true;
	draft->given |= put->given;
	reading_copy_options(draft, &read, put->given);
	return 0;
}

static int read_list(char out[MEANING_WORDS_SIZE], struct wire_bytes text, const char *what,
		     int (*check)(const char *, struct error *), struct error *error)
{
	if (read_text(out, MEANING_WORDS_SIZE, text, what, error) < 0)
		return -1;
	if (check(out, error) == 0)
		return 0;
	error->code = TRIPLANE_ERROR_INVALID;
	return error_context(error, "a reading's %s", what);
}

static int read_details(struct reading *options, const struct wire_put_details *put,
			struct error *error)
{
	struct meaning *meaning = &options->value.meaning;

	options->no_label = true;
	meaning->multiply = put->multiply == 0 || isnan(put->multiply) ? NAN : put->multiply;
	meaning->decimals = wire_decimals(put->decimals);
	meaning->level = put->level;
	meaning->span_ms = put->span_ms;
	if (put->given & ~WIRE_PUT_DETAILS || put->level > TRIPLANE_LEVEL_CRITICAL)
		return invalid(error, "the put has a field or a level that is not known");
	if (isinf(put->multiply))
		return invalid(error, "a reading cannot be multiplied by infinity");
	if (meaning->decimals > TRIPLANE_MAX_DECIMALS)
		return invalid(error, "a reading may have %d decimals", TRIPLANE_MAX_DECIMALS);
	if (put->span_ms && put->span_ms < MIN_SPAN_MS)
		return invalid(error, "a reading's span must be at least a second");
	if (put->age_ms > READING_MAX_AGE_MS)
		return invalid(error, "a value cannot be more than a hundred years old");
	if (read_list(meaning->words, put->words, "words", meaning_check_words, error) < 0 ||
	    read_list(meaning->warn, put->warn, "warning limits", meaning_check_when, error) < 0)
		return -1;
	return read_list(meaning->critical, put->critical, "critical limits", meaning_check_when,
			 error);
}

int drafts_put_details(struct reading_drafts *drafts, const struct owner *owner,
		       const struct wire_put_details *put, struct error *error)
{
	struct reading read, *draft;

	if (read_details(&read, put, error) < 0)
		return -1;
	draft = get_draft(drafts, owner, put->name, error);
	if (!draft)
		return -1;
	if (put->given & TRIPLANE_PUT_AGE && !(draft->given & TRIPLANE_PUT_VALUE))
		return invalid(error, "an age must come with a value");
	draft->puts = true;
	draft->given |= put->given;
	reading_copy_options(draft, &read, put->given);
	if (put->given & TRIPLANE_PUT_AGE)
		draft->age_ms = put->age_ms;
	if (put->given & TRIPLANE_PUT_TTL)
		draft->ttl_ms = put->ttl_ms;
	return 0;
}

int drafts_drop(struct reading_drafts *drafts, const struct owner *owner,
		const struct wire_drop *drop, struct error *error)
{
	struct reading *draft = get_draft(drafts, owner, drop->name, error);

	if (!draft)
		return -1;
	draft->must_exist |= !draft->puts && !(drop->flags & TRIPLANE_DROP_IF_PRESENT);
	draft->drops = true;
	clear_draft(drafts, draft);
	return 0;
}

void drafts_discard(struct reading_drafts *drafts)
{
	list_for_each(struct reading, draft, &drafts->list, link) {
		buffer_finish(&draft->earlier);
		free(draft);
	}
	list_init(&drafts->list);
	drafts->count = drafts->bytes = 0;
}
