/* Shares the event loop's time among connections. */
#include "daemon/listen/turns.h"

#include "common/clock.h"
#include "daemon/server/requests.h"

/* For all the clients of one owner together, in each pass of the loop. */
#define OWNER_TURN_NS 3000000
/* Time enough for the others, even where a turn was long because the machine stalled. */
#define PAUSE_MAX_NS 50000000

static void on_resume(uv_idle_t *idle);

static bool has_time(const struct turn *turn)
{
	return turn->session->stage.owner->busy_ns < OWNER_TURN_NS;
}

static void pause_until(struct turns *turns, struct turn *turn, uint64_t resume_ns)
{
	turn->resume_ns = resume_ns;
	list_append(&turns->paused, &turn->link);
	uv_idle_start(&turns->resume, on_resume);
}

/* One that uses up its turn is paused for as long as that took, so that the others catch up. */
void turns_run(struct turns *turns, struct turn *turn)
{
	list_remove(&turn->link);
	if (!has_time(turn)) {
		pause_until(turns, turn, 0);
		return;
	}

	uint64_t start_ns = clock_now_ns();
	bool late = requests_run(turn->session, start_ns + TURN_NS);
	uint64_t end_ns = clock_now_ns();

	turn->session->stage.owner->busy_ns += end_ns - start_ns;
	if (late)
		pause_until(turns, turn, end_ns + MIN(end_ns - start_ns, PAUSE_MAX_NS));
}

static void on_timer(uv_timer_t *timer)
{
	uv_idle_start(&CONTAINER_OF(timer, struct turns, timer)->resume, on_resume);
}

/* Once in each pass of the loop. Whoever has had a turn goes to the back of the list. */
static void on_resume(uv_idle_t *idle)
{
	struct turns *turns = CONTAINER_OF(idle, struct turns, resume);
	uint64_t now_ns = clock_now_ns(), next_ns = UINT64_MAX;

	list_for_each(struct turn, turn, &turns->paused, link)
		if (turn->resume_ns <= now_ns && has_time(turn))
			turns->on_due(turn);
	list_for_each(struct turn, turn, &turns->paused, link)
		next_ns = MIN(next_ns, turn->resume_ns);
	now_ns = clock_now_ns();
	if (next_ns <= now_ns)
		return;
	uv_idle_stop(idle);
	if (next_ns != UINT64_MAX) {
		uv_update_time(idle->loop);
		uv_timer_start(&turns->timer, on_timer, DIV_ROUND_UP(next_ns - now_ns, 1000000), 0);
	}
}

static void on_end_of_pass(uv_check_t *check)
{
	struct turns *turns = CONTAINER_OF(check, struct turns, end_of_pass);

	turns->handshake_ns = 0;
	list_for_each(struct owner, owner, &turns->owners->list, link)
		owner->busy_ns = 0;
}

void turns_init(struct turns *turns, uv_loop_t *loop, struct owners *owners,
		void (*on_due)(struct turn *turn))
{
	*turns = (struct turns){ .owners = owners, .on_due = on_due };
	list_init(&turns->paused);
	uv_timer_init(loop, &turns->timer);
	uv_idle_init(loop, &turns->resume);
	uv_check_init(loop, &turns->end_of_pass);
	uv_check_start(&turns->end_of_pass, on_end_of_pass);
}

void turns_stop(struct turns *turns)
{
	uv_close((uv_handle_t *)&turns->timer, NULL);
	uv_close((uv_handle_t *)&turns->resume, NULL);
	uv_close((uv_handle_t *)&turns->end_of_pass, NULL);
}
