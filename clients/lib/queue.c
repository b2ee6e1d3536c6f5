/* The events that have been read and not yet handed out. */
#include <sys/eventfd.h>

#include "clients/lib/private.h"

/* A program that subscribes and never looks loses its oldest events, not its memory. */
#define QUEUE_MAX_BYTES (256 * 1024)

bool queue_has_event(const struct triplane *triplane)
{
	return triplane->events_taken < triplane->events.size;
}

void queue_signal(struct triplane *triplane)
{
	bool ready = queue_has_event(triplane) || triplane->fd < 0;
	eventfd_t count;

	if (triplane->queue_fd < 0 || ready == triplane->queue_signalled)
		return;
	triplane->queue_signalled = ready;
	if (ready)
		eventfd_write(triplane->queue_fd, 1);
	else
		eventfd_read(triplane->queue_fd, &count);
}

const uint8_t *queue_take(struct triplane *triplane)
{
	const uint8_t *message = triplane->events.data + triplane->events_taken;

	triplane->events_taken += wire_record_size(message);
	return message;
}

void queue_add(struct triplane *triplane, const uint8_t *message)
{
	struct buffer *events = &triplane->events;

	while (events->size - triplane->events_taken > QUEUE_MAX_BYTES)
		queue_take(triplane);
	if (triplane->events_taken >= events->size / 2) {
		buffer_consume(events, triplane->events_taken);
		triplane->events_taken = 0;
	}
	buffer_append(events, message, wire_record_size(message));
	queue_signal(triplane);
}
