#include "clients/collect/publisher.h"

#include <stdlib.h>

#include "clients/actions/put.h"

/* How long a result waits for others that started with it, and the least between two commits. */
#define GATHER_MS 50
/* A value that is younger counts as new. */
#define MIN_AGE_MS 1000
/* After this, an answer is awaited again. That also finds a daemon that has stopped answering. */
#define TRUST_MS 10000

static struct action make_put(const struct publisher *publisher, const struct reading *reading)
{
	uint64_t age_ms = uv_now(publisher->collector->uv) - reading->result.taken_ms;
	struct action put = reading_to_put(reading);

	if (reading->result.exists && age_ms >= MIN_AGE_MS)
		put.age_ms = age_ms;
	return put;
}

/*
 * At the start, the value from an earlier run stays until there is a new one. One that was
 * calculated must not, because its unit, and a check's level, are not known yet.
 */
static bool keeps_value(const struct publisher *publisher, const struct reading *reading)
{
	return !reading->result.exists && !publisher->has_synced &&
	       !source_calculates(reading->source);
}

int publisher_sync(struct publisher *publisher, struct triplane *triplane, struct error *error)
{
	const struct collector *collector = publisher->collector;
	struct action *puts = calloc(collector->count + 1, sizeof(*puts));
	int result;

	if (!puts)
		return error_set(error, "out of memory");
	for (size_t i = 0; i < collector->count; i++) {
		struct reading *reading = &collector->readings[i];

		reading->trusted_until_ms = 0;
		puts[i] = make_put(publisher, reading);
		puts[i].replayed = true;
		if (reading->result.is_new || keeps_value(publisher, reading)) {
			puts[i].subject = NULL;
			puts[i].age_ms = 0;
		}
	}
	result = roster_apply(publisher->roster, triplane, puts, collector->count, error);
	publisher->has_synced |= result == 0;
	free(puts);
	return result;
}

static int stage(const struct publisher *publisher, struct triplane *triplane,
		 const struct reading *reading, struct error *error)
{
	struct action put = make_put(publisher, reading);

	return action_put(triplane, &put, error);
}

/* Waiting for the answer costs a wake-up. Without it, the next commit tells of a refusal. */
static bool needs_answer(const struct reading *reading, uint64_t now_ms)
{
	return now_ms >= reading->trusted_until_ms || reading->source->stream;
}

/* A reading that is refused fails the whole commit, so it is left out of this one. */
static void send_together(struct publisher *publisher, struct triplane *triplane, bool waits)
{
	struct reading *first = publisher->collector->readings;
	struct reading *end = first + publisher->collector->count;
	uint64_t now_ms = uv_now(publisher->collector->uv);
	struct error error;
	int result = 0;

	for (struct reading *reading = first; reading < end && result == 0; reading++) {
		if (reading->result.is_new && !reading->is_refused) {
			result = stage(publisher, triplane, reading, &error);
			waits |= needs_answer(reading, now_ms);
		}
	}
	if (result == 0)
		result = triplane_commit(triplane,
					 waits ? TRIPLANE_WAIT_APPLIED : TRIPLANE_WAIT_NONE);
	if (result < 0)
		triplane_discard(triplane);
	for (struct reading *reading = first; reading < end; reading++) {
		if (result < 0) {
			reading->trusted_until_ms = 0;
		} else if (reading->result.is_new && !reading->is_refused) {
			reading->result.is_new = false;
			if (waits)
				reading->trusted_until_ms = now_ms + TRUST_MS;
		}
	}
}

static void send_alone(struct publisher *publisher, struct triplane *triplane,
		       struct reading *reading)
{
	struct error error;
	int result = stage(publisher, triplane, reading, &error);

	if (result < 0)
		triplane_discard(triplane);
	else if (triplane_commit(triplane, TRIPLANE_WAIT_APPLIED) < 0)
		result = link_failure(triplane, &error);
	if (!triplane_is_connected(triplane))
		return;
	if (result < 0 && !reading->is_refused)
		log_warning(publisher->log, "[%s] %s", reading->source->name, error.text);
	reading->is_refused = result < 0;
	reading->result.is_new = false;
}

uint64_t publisher_send(struct publisher *publisher, struct triplane *triplane)
{
	struct collector *collector = publisher->collector;
	uint64_t now_ms = uv_now(collector->uv), oldest_ms = UINT64_MAX, due_ms;

	for (size_t i = 0; i < collector->count; i++)
		if (collector->readings[i].result.is_new)
			oldest_ms = MIN(oldest_ms, collector->readings[i].result.taken_ms);
	if (oldest_ms == UINT64_MAX || !triplane || !triplane_is_connected(triplane))
		return UINT64_MAX;
	due_ms = publisher->committed_ms + GATHER_MS;
	if (collector_awaits(collector, now_ms - GATHER_MS))
		due_ms = MAX(due_ms, oldest_ms + GATHER_MS);
	if (due_ms > now_ms)
		return due_ms;
	publisher->committed_ms = now_ms;
	send_together(publisher, triplane, false);
	for (size_t i = 0; i < collector->count; i++)
		if (collector->readings[i].result.is_new)
			send_alone(publisher, triplane, &collector->readings[i]);
	return UINT64_MAX;
}

void publisher_leave(struct publisher *publisher, struct triplane *triplane)
{
	const struct collector *collector = publisher->collector;
	const struct error cause = { .text = "the program has stopped" };

	for (size_t i = 0; i < collector->count; i++)
		if (!collector->readings[i].source->put.options.stale_ms)
			reading_fail(&collector->readings[i], &cause, uv_now(collector->uv), NULL);
	if (triplane)
		send_together(publisher, triplane, true);
}
