#include "clients/mqtt/backlog.h"

#include <stdlib.h>
#include <string.h>

/* What may wait for a daemon that is restarting, and for how long. */
#define MAX_BYTES (2 * ACTION_MAX_PAYLOAD)
#define MAX_WAIT_MS 60000

void backlog_init(struct backlog *backlog)
{
	backlog->bytes = 0;
	list_init(&backlog->list);
}

void backlog_finish(struct backlog *backlog)
{
	list_for_each(struct pending, pending, &backlog->list, link)
		backlog_remove(backlog, pending);
}

static void pending_destroy(struct pending *pending)
{
	if (pending->has_thread)
		job_cancel(&pending->picture->job);
	else if (pending->picture)
		pending->picture->job.destroy(&pending->picture->job);
	action_finish(&pending->action);
	free(pending);
}

/* Returns 1 if the message is to be carried out, 0 if not, or -1. */
static int pending_init(struct pending *pending, const struct message *message, const char *path,
			size_t room, struct error *error)
{
	struct action *action = &pending->action;

	if (action_parse(action, path, message->payload, message->size, NULL, 0, error) < 0)
		return -1;
	if (message->replayed && action_is_momentary(action))
		return 0;
	if (pending->size > room)
		return error_set(error, "too much is waiting for the daemon; send it again later");
	action->replayed = message->replayed;
	pending->retained = message->retained;
	/* If it were given up, the broker's copy would come in its place, and count as fresh. */
	pending->stays =
		action->kind == ACTION_PUT ||
		(message->retained && (action->kind == ACTION_BAR || action->kind == ACTION_GRAPH));
	return 1;
}

/* Whether `later` sets all that `earlier` does. A reading and a graph remember their options. */
static bool replaces(const struct action *later, const struct action *earlier)
{
	const struct options *new = &later->options, *old = &earlier->options;

	if (later->replayed || later->kind != earlier->kind ||
	    strcmp(options_name(new), options_name(old)) != 0)
		return false;
	if (later->empty || earlier->empty)
		return later->empty;
	for (int id = 0; id < OPTION_COUNT; id++)
		if ((options_has(old, id) || old->cleared[id]) &&
		    !(options_has(new, id) || new->cleared[id]))
			return false;
	return later->subject || !earlier->subject;
}

int backlog_add(struct backlog *backlog, const struct message *message, const char *path,
		uint64_t arrival_ms, struct error *error)
{
	size_t topic_size = strlen(message->topic) + 1;
	struct pending *pending = calloc(1, sizeof(*pending) + topic_size);
	int result;

	if (!pending)
		return error_set(error, "out of memory");
	memcpy(pending->topic, message->topic, topic_size);
	pending->size = sizeof(*pending) + topic_size + message->size;
	pending->arrival_ms = arrival_ms;
	pending->expiry_ms = arrival_ms + MAX_WAIT_MS;
	result = pending_init(pending, message, path, MAX_BYTES - backlog->bytes, error);
	if (result <= 0) {
		pending_destroy(pending);
		return result;
	}
	list_for_each(struct pending, earlier, &backlog->list, link)
		if (pending->stays && earlier->stays)
			earlier->stays = !replaces(&pending->action, &earlier->action);
	backlog->bytes += pending->size;
	list_append(&backlog->list, &pending->link);
	return 0;
}

void backlog_remove(struct backlog *backlog, struct pending *pending)
{
	backlog->bytes -= pending->size;
	list_remove(&pending->link);
	pending_destroy(pending);
}

struct pending *backlog_next_to_expire(const struct backlog *backlog)
{
	list_for_each(struct pending, pending, &backlog->list, link)
		if (!pending->stays)
			return pending;
	return NULL;
}

int pending_read_picture(struct pending *pending, const struct triplane_info *info, struct log *log,
			 struct error *error)
{
	struct action *action = &pending->action;
	struct picture *picture = pending->picture;

	if (action->kind != ACTION_IMAGE || action->empty || action->picture)
		return 1;
	if (!picture) {
		picture = picture_create(action, info, error);
		if (!picture)
			return -1;
		pending->picture = picture;
		/* The others are quick, and a camera's frames should wait at the broker. */
		pending->has_thread = image_is_text(picture->file.data, picture->file.size) &&
				      job_start(&picture->job, error) == 0;
		if (!pending->has_thread)
			picture->job.run(&picture->job);
	}
	if (pending->has_thread && !job_is_done(&picture->job))
		return 0;
	if (pending->has_thread)
		job_join(&picture->job);
	pending->has_thread = false;
	*error = picture->error;
	if (error->text[0])
		return -1;
	if (picture->frame.delay_ms || picture->frame.warning)
		log_warning(log, "%s: %s", pending->topic,
			    picture->frame.delay_ms
				    ? "only the first frame of an animation is shown"
				    : picture->frame.warning);
	action->picture = &picture->frame.image;
	return 1;
}
