#include "clients/collect/worker.h"

int worker_append(struct worker *worker, const void *data, size_t size, struct error *error)
{
	if (size > FETCH_MAX_SIZE - worker->bytes.size)
		return error_set(error, "it has more than " FETCH_MAX_SIZE_TEXT);
	return buffer_append(&worker->bytes, data, size) ? 0 : error_set(error, "out of memory");
}

static void run_job(struct job *job)
{
	struct worker *worker = CONTAINER_OF(job, struct worker, job);

	worker->has_failed = worker->work(worker, &worker->error) < 0;
}

static void destroy_job(struct job *job)
{
	struct worker *worker = CONTAINER_OF(job, struct worker, job);

	buffer_finish(&worker->bytes);
	worker->destroy(worker);
}

static void on_closed(uv_handle_t *handle)
{
	CONTAINER_OF(handle, struct worker, poll)->fetch.is_busy = false;
}

static void finish_job(struct worker *worker)
{
	job_join(&worker->job);
	worker->has_thread = false;

	const struct fetched fetched = {
		.failure = worker->has_failed ? &worker->error : NULL,
		.data = worker->bytes.data,
		.size = worker->bytes.size,
		.is_unreachable = worker->is_unreachable,
	};

	if (!worker->is_aborted)
		worker->fetch.report(worker->fetch.data, &fetched);
	buffer_finish(&worker->bytes);
}

static void on_done(uv_poll_t *poll, int status, int events)
{
	(void)status, (void)events;
	uv_close((uv_handle_t *)poll, on_closed);
	finish_job(CONTAINER_OF(poll, struct worker, poll));
}

void worker_start(struct fetch *fetch, uint32_t timeout_ms)
{
	struct worker *worker = (struct worker *)fetch;
	struct error error;

	worker->timeout_ms = timeout_ms;
	worker->is_aborted = worker->is_unreachable = false;
	worker->job.run = run_job;
	worker->job.destroy = destroy_job;
	if (job_start(&worker->job, &error) < 0) {
		fetch_fail(fetch, &error);
		return;
	}
	/* Only a kernel that has no memory left refuses to watch it. */
	if (uv_poll_init(fetch->uv, &worker->poll, worker->job.fd) < 0) {
		finish_job(worker);
		return;
	}
	uv_poll_start(&worker->poll, UV_READABLE, on_done);
	worker->has_thread = fetch->is_busy = true;
}

void worker_abort(struct fetch *fetch)
{
	((struct worker *)fetch)->is_aborted = true;
}

void worker_destroy(struct fetch *fetch)
{
	struct worker *worker = (struct worker *)fetch;

	if (worker->has_thread)
		job_cancel(&worker->job);
	else
		destroy_job(&worker->job);
}
