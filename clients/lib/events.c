/* Subscriptions, events as structs, and the descriptor that says when to look for one. */
#include <errno.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "clients/lib/private.h"
#include "common/clock.h"
#include "common/descriptor.h"

static void read_event(struct triplane *triplane, const union wire_message *message)
{
	struct triplane_event *event = &triplane->event;
	struct arena *arena = &triplane->event_arena;

	arena_reset(arena);
	*event = (struct triplane_event){ .screen = "", .key_name = "", .surface_name = "" };
	switch (message->opcode) {
	case WIRE_frame:
		event->type = TRIPLANE_EVENT_FRAME;
		event->frame = message->frame.frame;
		event->blinking = message->frame.flags & WIRE_FRAME_BLINKING;
		event->backlight = message->frame.flags & WIRE_FRAME_BACKLIGHT;
		event->power = message->frame.flags & WIRE_FRAME_POWER;
		break;
	case WIRE_shown:
		event->type = TRIPLANE_EVENT_SCREEN;
		event->screen = arena_string(arena, message->shown.screen);
		break;
	case WIRE_key:
		event->type = TRIPLANE_EVENT_KEY;
		event->action = message->key.action;
		event->key = message->key.key;
		event->key_name = arena_string(arena, message->key.name);
		event->screen = arena_string(arena, message->key.screen);
		break;
	case WIRE_touch:
		event->type = TRIPLANE_EVENT_TOUCH;
		event->action = message->touch.action;
		event->surface = surface_find(triplane, message->touch.id);
		event->x = message->touch.x;
		event->y = message->touch.y;
		event->raw_x = message->touch.raw_x;
		event->raw_y = message->touch.raw_y;
		event->surface_name = arena_string(arena, message->touch.surface);
		break;
	case WIRE_readings_changed:
		event->type = TRIPLANE_EVENT_READINGS;
		break;
	default:
		event->type = TRIPLANE_EVENT_SCENE;
	}
}

/* Passes over touches on a surface that has since been closed. */
static bool next_message(struct triplane *triplane, union wire_message *message)
{
	while (queue_has_event(triplane)) {
		const uint8_t *bytes = queue_take(triplane);

		wire_decode(wire_message_schema(bytes[0]), bytes, message);
		queue_signal(triplane);
		if (message->opcode != WIRE_touch || message->touch.id == 0 ||
		    surface_find(triplane, message->touch.id))
			return true;
	}
	return false;
}

int triplane_next_event(struct triplane *triplane, int timeout_ms,
			const struct triplane_event **event)
{
	uint64_t end_ms = clock_now_ms() + (uint64_t)MAX(timeout_ms, 0);
	union wire_message message;

	if (!triplane)
		return -TRIPLANE_ERROR_NO_MEMORY;
	for (bool over = false; !next_message(triplane, &message);) {
		if (over)
			return 0;

		uint64_t now_ms = clock_now_ms();
		int left_ms = timeout_ms < 0 ? -1 : (int)(MAX(end_ms, now_ms) - now_ms);
		int result = transport_receive(triplane, left_ms);

		if (result < 0 && !queue_has_event(triplane))
			return result;
		over = result > 0 || left_ms == 0;
	}
	read_event(triplane, &message);
	if (triplane->event_arena.failed)
		return fail(triplane, TRIPLANE_ERROR_NO_MEMORY, "out of memory");
	*event = &triplane->event;
	return 1;
}

static bool watch(int poll_fd, int fd)
{
	return epoll_ctl(poll_fd, EPOLL_CTL_ADD, fd, &(struct epoll_event){ .events = EPOLLIN }) ==
	       0;
}

int triplane_get_fd(struct triplane *triplane)
{
	if (!triplane)
		return -TRIPLANE_ERROR_NO_MEMORY;
	if (triplane->poll_fd >= 0)
		return triplane->poll_fd;
	if (triplane->fd < 0)
		return fail_with(triplane, &triplane->lost);
	if (triplane->queue_fd < 0)
		triplane->queue_fd = descriptor_lift(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));

	int fd = triplane->queue_fd < 0 ? -1 : descriptor_lift(epoll_create1(EPOLL_CLOEXEC));

	if (fd < 0 || !watch(fd, triplane->fd) || !watch(fd, triplane->queue_fd)) {
		int result = fail(triplane, TRIPLANE_ERROR_NO_MEMORY,
				  "cannot make a descriptor to poll: %s", strerror(errno));

		if (fd >= 0)
			close(fd);
		return result;
	}
	triplane->poll_fd = fd;
	queue_signal(triplane);
	return fd;
}

int triplane_subscribe(struct triplane *triplane, unsigned int events)
{
	return transport_ask(triplane, WIRE(subscribe, .events = events));
}

static int claim(struct triplane *triplane, int key, const char *screen, bool release)
{
	if (key < 0 || key > UINT16_MAX)
		return fail(triplane, TRIPLANE_ERROR_INVALID, "%d is not the code of a key", key);
	return transport_ask(triplane, WIRE(claim, .key = key, .screen = wire_string(screen),
					    .release = release));
}

int triplane_claim_key(struct triplane *triplane, int key, const char *screen)
{
	return claim(triplane, key, screen, false);
}

int triplane_release_key(struct triplane *triplane, int key, const char *screen)
{
	return claim(triplane, key, screen, true);
}
