#include "clients/common/job.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/descriptor.h"

static void *run_thread(void *data)
{
	struct job *job = data;

	job->run(job);
	eventfd_write(job->fd, 1);
	if (atomic_exchange(&job->released, true)) {
		close(job->fd);
		job->destroy(job);
	}
	return NULL;
}

int job_start(struct job *job, struct error *error)
{
	sigset_t all, before;
	int cause;

	job->fd = descriptor_lift(eventfd(0, EFD_CLOEXEC));
	if (job->fd < 0)
		return error_set(error, "cannot start a thread: %s", strerror(errno));
	atomic_init(&job->released, false);
	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	cause = pthread_create(&job->thread, NULL, run_thread, job);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (!cause)
		return 0;
	close(job->fd);
	return error_set(error, "cannot start a thread: %s", strerror(cause));
}

bool job_is_done(const struct job *job)
{
	return poll(&(struct pollfd){ .fd = job->fd, .events = POLLIN }, 1, 0) > 0;
}

void job_join(struct job *job)
{
	pthread_join(job->thread, NULL);
	close(job->fd);
}

void job_cancel(struct job *job)
{
	pthread_t thread = job->thread;

	if (job_is_done(job) || atomic_exchange(&job->released, true)) {
		job_join(job);
		job->destroy(job);
	} else {
		pthread_detach(thread);
	}
}
