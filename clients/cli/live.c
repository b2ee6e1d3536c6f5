/* The loop of a long-running drawing command. */
#include "clients/cli/live.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "clients/cli/content.h"
#include "clients/cli/surface.h"
#include "common/clock.h"

/* The glass takes longer than this to change, so a flood gains nothing from more frames. */
#define PAINT_INTERVAL_MS 50

static bool has_ttl(const struct live *live)
{
	return live->options->ttl_ms > 0;
}

void live_change(struct live *live)
{
	live->changed = true;
	if (live->renews || !live->connection)
		live->expires_ms = clock_now_ms() + live->options->ttl_ms;
}

struct held *live_surface(struct live *live, struct box box, struct error *error)
{
	struct held *held = live->held;
	uint64_t now_ms = clock_now_ms();

	if (!held || held->box.width != box.width || held->box.height != box.height) {
		held = surface_make(live->session, live->options, box, 0, error);
		if (!held || held_annotate(held, live->mark, sizeof(live->mark), error) < 0)
			return NULL;
	}
	if (has_ttl(live))
		triplane_surface_keep(held->surface, held->name,
				      live->expires_ms > now_ms ? live->expires_ms - now_ms : 1, 0);
	return held;
}

/* Returns 1 if there is painting to do, 0 if not, or -1. */
static int find_surface(struct live *live, struct error *error)
{
	struct session *session = live->session;
	const struct buffer *annotation;

	if (has_ttl(live) && clock_now_ms() >= live->expires_ms) {
		live->ended = !live->renews;
		return 0;
	}
	live->held =
		session_open(session, surface_name(live->options), TRIPLANE_OPEN_GUARDED, error);
	if (!live->held && error->code == TRIPLANE_ERROR_DENIED) {
		live->ended = true;
	} else if (!live->held) {
		if (error->code != TRIPLANE_ERROR_NOT_FOUND)
			return -1;
		live->ended =
			live->connection == session->connection && !(live->renews && has_ttl(live));
	} else {
		annotation = &live->held->annotation;
		live->ended = annotation->size < LIVE_MARK_SIZE ||
			      memcmp(annotation->data, live->mark, LIVE_MARK_SIZE) != 0;
	}
	return !live->ended;
}

static int paint(struct live *live, struct error *error)
{
	struct session *session = live->session;
	int wanted = 1;

	live->held = NULL;
	if (!session_connect(session, error))
		return -1;
	if (live->connection) {
		wanted = find_surface(live, error);
	} else {
		uint64_t mark = clock_now_ns() ^ (uint64_t)getpid() << 40;

		memcpy(live->mark, &mark, sizeof(live->mark));
		live_change(live);
	}
	if (wanted <= 0) {
		session_discard(session);
		return wanted;
	}
	if (live->paint(live, error) < 0)
		return -1;
	return session->batch ? 0 : session_commit(session, error);
}

int live_update(struct live *live, struct error *error)
{
	struct session *session = live->session;
	int result = paint(live, error);

	live->painted_ms = clock_now_ms();
	/* A daemon that goes away during the first drawing is waited for like any other. */
	if (result < 0 && !live->connection &&
	    (session->batch || !session->connection || error->code != TRIPLANE_ERROR_DISCONNECTED))
		return -1;
	if (result < 0 && error->code == TRIPLANE_ERROR_PANEL) {
		log_warning(session->log, "%s", error->text);
	} else if (result < 0) {
		if (!session_lost(session, error) && error->code != TRIPLANE_ERROR_CONFLICT)
			return -1;
		session_discard(session);
		live->changed = true;
		return 0;
	}
	live->connection = session->connection;
	live->changed = false;
	return 0;
}

static bool is_stale(const struct live *live)
{
	return live->changed || live->connection != live->session->connection;
}

int live_wait(struct live *live, int fd, uint64_t deadline_ms, struct error *error)
{
	if (!deadline_ms)
		deadline_ms = UINT64_MAX;
	for (bool late = false; !live->ended && !late;) {
		uint64_t now_ms = clock_now_ms(), wake_ms = deadline_ms;
		uint64_t due_ms = live->painted_ms + PAINT_INTERVAL_MS;
		enum link_wake wake;

		if (is_stale(live) && live->session->triplane) {
			if (now_ms >= due_ms && live_update(live, error) < 0)
				return -1;
			if (live->ended)
				break;
			wake_ms = MIN(wake_ms, due_ms);
		}
		late = now_ms >= deadline_ms;
		wake = session_wait(live->session, fd, wake_ms);
		if (wake == LINK_WAKE_READABLE)
			return 1;
		live->ended = wake == LINK_WAKE_STOP;
	}
	return 0;
}

int live_flush(struct live *live, struct error *error)
{
	while (!live->ended && is_stale(live))
		if (session_reconnect(live->session, error) < 0 || live_update(live, error) < 0)
			return -1;
	return 0;
}

int live_follow(struct live *live, int fd, live_input_function *take, struct error *error)
{
	struct decoder *decoder = content_create_decoder(live->options, error);
	int result = decoder && live_update(live, error) == 0 ? 1 : -1;

	while (result > 0 && (result = live_wait(live, fd, 0, error)) > 0) {
		result = decoder_read(decoder, fd, error);
		/* That is how a pseudo-terminal ends. */
		if (result < 0 && errno == EIO && fd != STDIN_FILENO)
			result = decoder_feed(decoder, "", 0, error);
		if (result < 0 || take(live, decoder, error) < 0)
			result = fd == STDIN_FILENO ? error_context(error, "standard input") : -1;
	}
	decoder_destroy(decoder);
	return result < 0 ? -1 : live_flush(live, error);
}
