/*
 * A call that may block for minutes, such as a name lookup or a connect, on a thread of its own.
 * libuv's thread pool does not suit, because a program waits for it when it exits.
 */
#ifndef TRIPLANE_CLIENTS_JOB_H
#define TRIPLANE_CLIENTS_JOB_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "common/error.h"

/* A member of a struct on the heap, which only the thread may touch until job_join(). */
struct job {
	void (*run)(struct job *job);
	/* Frees that struct, after job_cancel(). May be called on either thread. */
	void (*destroy)(struct job *job);
	/* Readable once run() has returned. */
	int fd;
	pthread_t thread;
	/* Set by the thread at its end, and by job_cancel(). The second to set it frees the job. */
	atomic_bool released;
};

/* The thread gets no signals. Returns 0, or -1. */
int job_start(struct job *job, struct error *error);

bool job_is_done(const struct job *job);

/* Waits for the thread, and closes `fd`. */
void job_join(struct job *job);

/* In place of job_join(), when the result is no longer wanted. It does not wait for run(). */
void job_cancel(struct job *job);

#endif
