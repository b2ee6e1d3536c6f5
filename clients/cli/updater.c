/* The loop of a long-running drawing command. */
#include "clients/cli/updater.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "clients/actions/surface.h"
#include "clients/cli/input.h"
#include "common/clock.h"

/* The glass takes longer than this to change, so a flood gains nothing from more frames. */
#define PAINT_INTERVAL_MS 50

static bool has_ttl(const struct updater *updater)
{
	return updater->options->ttl_ms > 0;
}

void updater_change(struct updater *updater)
{
	updater->changed = true;
	if (updater->renews || !updater->connection)
		updater->expires_ms = clock_now_ms() + updater->options->ttl_ms;
}

struct kept_surface *updater_surface(struct updater *updater, struct box box, struct error *error)
{
	struct kept_surface *kept = updater->kept;
	uint64_t now_ms = clock_now_ms();

	if (!kept || kept->box.width != box.width || kept->box.height != box.height) {
		kept = surface_make(&updater->session->transaction, updater->options, box, 0,
				    error);
		if (!kept || kept_annotate(kept, updater->mark, sizeof(updater->mark), error) < 0)
			return NULL;
	}
	if (has_ttl(updater))
		triplane_surface_keep(
			kept->surface, kept->name,
			updater->expires_ms > now_ms ? updater->expires_ms - now_ms : 1, 0);
	return kept;
}

/* Returns 1 if there is painting to do, 0 if not, or -1. */
static int find_surface(struct updater *updater, struct error *error)
{
	struct session *session = updater->session;
	const struct buffer *annotation;

	if (has_ttl(updater) && clock_now_ms() >= updater->expires_ms) {
		updater->ended = !updater->renews;
		return 0;
	}
	updater->kept = transaction_open(&session->transaction, options_name(updater->options),
					 TRIPLANE_OPEN_GUARDED, error);
	if (!updater->kept && error->code == TRIPLANE_ERROR_DENIED) {
		updater->ended = true;
	} else if (!updater->kept) {
		if (error->code != TRIPLANE_ERROR_NOT_FOUND)
			return -1;
		updater->ended = updater->connection == session->connection &&
				 !(updater->renews && has_ttl(updater));
	} else {
		annotation = &updater->kept->annotation;
		updater->ended = annotation->size < SURFACE_MARK_SIZE ||
				 memcmp(annotation->data, updater->mark, SURFACE_MARK_SIZE) != 0;
	}
	return !updater->ended;
}

static int paint(struct updater *updater, struct error *error)
{
	struct session *session = updater->session;
	int wanted = 1;

	updater->kept = NULL;
	if (!session_connect(session, error))
		return -1;
	if (updater->connection) {
		wanted = find_surface(updater, error);
	} else {
		uint64_t mark = clock_now_ns() ^ (uint64_t)getpid() << 40;

		memcpy(updater->mark, &mark, sizeof(updater->mark));
		updater_change(updater);
	}
	if (wanted <= 0) {
		session_discard(session);
		return wanted;
	}
	if (updater->paint(updater, error) < 0)
		return -1;
	return session->batch ? 0 : session_commit(session, error);
}

int updater_update(struct updater *updater, struct error *error)
{
	struct session *session = updater->session;
	int result = paint(updater, error);

	updater->painted_ms = clock_now_ms();
	/* A daemon that goes away during the first drawing is waited for like any other. */
	if (result < 0 && !updater->connection &&
	    (session->batch || !session->connection || error->code != TRIPLANE_ERROR_DISCONNECTED))
		return -1;
	if (result < 0 && error->code == TRIPLANE_ERROR_PANEL) {
		log_warning(session->log, "%s", error->text);
	} else if (result < 0) {
		if (!session_lost(session, error) && error->code != TRIPLANE_ERROR_CONFLICT)
			return -1;
		session_discard(session);
		updater->changed = true;
		return 0;
	}
	updater->connection = session->connection;
	updater->changed = false;
	return 0;
}

static bool needs_paint(const struct updater *updater)
{
	return updater->changed || updater->connection != updater->session->connection;
}

int updater_wait(struct updater *updater, int fd, uint64_t deadline_ms, struct error *error)
{
	if (!deadline_ms)
		deadline_ms = UINT64_MAX;
	for (bool late = false; !updater->ended && !late;) {
		uint64_t now_ms = clock_now_ms(), wake_ms = deadline_ms;
		uint64_t due_ms = updater->painted_ms + PAINT_INTERVAL_MS;
		enum link_wake wake;

		if (needs_paint(updater) && updater->session->triplane) {
			if (now_ms >= due_ms && updater_update(updater, error) < 0)
				return -1;
			if (updater->ended)
				break;
			wake_ms = MIN(wake_ms, due_ms);
		}
		late = now_ms >= deadline_ms;
		wake = session_wait(updater->session, fd, wake_ms);
		if (wake == LINK_WAKE_READABLE)
			return 1;
		updater->ended = wake == LINK_WAKE_STOP;
	}
	return 0;
}

int updater_flush(struct updater *updater, struct error *error)
{
	while (!updater->ended && needs_paint(updater))
		if (session_reconnect(updater->session, error) < 0 ||
		    updater_update(updater, error) < 0)
			return -1;
	return 0;
}

int updater_follow(struct updater *updater, int fd, updater_input_function *take,
		   struct error *error)
{
	struct decoder *decoder = input_create_decoder(updater->options, error);
	int result = decoder && updater_update(updater, error) == 0 ? 1 : -1;

	while (result > 0 && (result = updater_wait(updater, fd, 0, error)) > 0) {
		result = decoder_read(decoder, fd, error);
		/* That is how a pseudo-terminal ends. */
		if (result < 0 && errno == EIO && fd != STDIN_FILENO)
			result = decoder_feed(decoder, "", 0, error);
		if (result < 0 || take(updater, decoder, error) < 0)
			result = fd == STDIN_FILENO ? error_context(error, "standard input") : -1;
	}
	decoder_destroy(decoder);
	return result < 0 ? -1 : updater_flush(updater, error);
}
