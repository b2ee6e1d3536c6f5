#include "clients/common/link.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "clients/common/job.h"
#include "clients/common/signals.h"
#include "common/descriptor.h"

#define FIRST_RETRY_MS 50
#define LONGEST_RETRY_MS 2000
/* Signals wait while a call does, so none may wait long. */
#define CALL_TIMEOUT_MS 15000

/* One try to connect. It has its own strings, since its thread may outlive the link. */
struct attempt {
	struct job job;
	char *server, *name;
	struct triplane *triplane;
};

struct link {
	const char *server, *name;
	const struct link_handler *handler;
	void *data;
	struct log *log;

	struct triplane *triplane;
	struct attempt *attempt;
	bool has_tried;
	/* An epoll of the connection, the attempt, and the timer for the next one. */
	int fd, timer_fd, signal_fd;
	int retry_ms;
	/* Why there is no connection, as last logged. */
	struct error logged;
};

/* 0 stops the timer. */
static void set_timer(struct link *link, long long delay_ns)
{
	struct itimerspec timer = { .it_value = { delay_ns / 1000000000, delay_ns % 1000000000 } };

	timerfd_settime(link->timer_fd, 0, &timer, NULL);
}

static int watch(struct link *link, int fd)
{
	return epoll_ctl(link->fd, EPOLL_CTL_ADD, fd, &(struct epoll_event){ .events = EPOLLIN });
}

struct link *link_create(const char *server, const char *name, const struct link_handler *handler,
			 void *data, struct log *log, struct error *error)
{
	struct link *link = malloc(sizeof(*link));

	if (!link) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	*link = (struct link){
		.server = server,
		.name = name,
		.handler = handler,
		.data = data,
		.log = log,
		.fd = descriptor_lift(epoll_create1(EPOLL_CLOEXEC)),
		.timer_fd = descriptor_lift(
			timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK)),
		.signal_fd = -1,
		.retry_ms = FIRST_RETRY_MS,
	};
	if (link->fd < 0 || link->timer_fd < 0 || watch(link, link->timer_fd) < 0) {
		error_format(error, 0, "cannot make a timer: %s", strerror(errno));
		link_destroy(link);
		return NULL;
	}
	set_timer(link, 1);
	return link;
}

void link_destroy(struct link *link)
{
	if (!link)
		return;

	const int fds[] = { link->fd, link->timer_fd, link->signal_fd };

	if (link->attempt)
		job_cancel(&link->attempt->job);
	triplane_destroy(link->triplane);
	for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
		if (fds[i] >= 0)
			close(fds[i]);
	free(link);
}

static void retry_later(struct link *link)
{
	set_timer(link, link->retry_ms * 1000000LL);
	link->retry_ms = MIN(2 * link->retry_ms, LONGEST_RETRY_MS);
}

static void drop(struct link *link)
{
	if (link->handler->disconnected)
		link->handler->disconnected(link->data);
	triplane_destroy(link->triplane);
	link->triplane = NULL;
	retry_later(link);
}

static void attempt_run(struct job *job)
{
	struct attempt *attempt = CONTAINER_OF(job, struct attempt, job);

	triplane_set_timeout(attempt->triplane, CALL_TIMEOUT_MS);
	triplane_connect(attempt->triplane, attempt->server, attempt->name);
}

static void attempt_destroy(struct job *job)
{
	struct attempt *attempt = CONTAINER_OF(job, struct attempt, job);

	triplane_destroy(attempt->triplane);
	free(attempt->server);
	free(attempt->name);
	free(attempt);
}

static struct attempt *attempt_create(const struct link *link, struct error *error)
{
	struct attempt *attempt = malloc(sizeof(*attempt));

	if (attempt) {
		*attempt = (struct attempt){
			.job = { .run = attempt_run, .destroy = attempt_destroy },
			.server = strdup(link->server ? link->server : ""),
			.name = strdup(link->name ? link->name : ""),
			.triplane = triplane_create(),
		};
		if (attempt->server && attempt->name && attempt->triplane)
			return attempt;
		attempt_destroy(&attempt->job);
	}
	error_format(error, 0, "out of memory");
	return NULL;
}

static int start_attempt(struct link *link, struct error *error)
{
	struct attempt *attempt = attempt_create(link, error);

	if (!attempt)
		return -1;
	if (job_start(&attempt->job, error) < 0) {
		attempt_destroy(&attempt->job);
		return -1;
	}
	if (watch(link, attempt->job.fd) < 0) {
		error_format(error, 0, "cannot watch a thread: %s", strerror(errno));
		job_cancel(&attempt->job);
		return -1;
	}
	link->attempt = attempt;
	return 0;
}

/* Takes over an attempt that has run. */
static int finish_attempt(struct link *link, struct attempt *attempt, struct error *error)
{
	struct triplane *triplane = attempt->triplane;

	link->has_tried = true;
	if (!triplane_is_connected(triplane) || triplane_get_fd(triplane) < 0) {
		link_failure(triplane, error);
	} else if (watch(link, triplane_get_fd(triplane)) < 0) {
		error_format(error, 0, "cannot watch the connection: %s", strerror(errno));
	} else {
		link->triplane = triplane;
		attempt->triplane = NULL;
	}
	attempt_destroy(&attempt->job);
	if (!link->triplane) {
		retry_later(link);
		return -1;
	}
	if (link->handler->connected &&
	    link->handler->connected(link->data, link->triplane, error) < 0) {
		drop(link);
		return -1;
	}
	if (link->logged.text[0])
		log_info(link->log, "connected to the daemon");
	link->logged.text[0] = '\0';
	link->retry_ms = FIRST_RETRY_MS;
	return 0;
}

static int join_attempt(struct link *link, struct error *error)
{
	struct attempt *attempt = link->attempt;

	link->attempt = NULL;
	job_join(&attempt->job);
	return finish_attempt(link, attempt, error);
}

int link_connect(struct link *link, struct error *error)
{
	struct attempt *attempt;

	if (link->triplane)
		return 0;
	if (link->attempt)
		return join_attempt(link, error);
	attempt = attempt_create(link, error);
	if (!attempt)
		return -1;
	set_timer(link, 0);
	attempt_run(&attempt->job);
	return finish_attempt(link, attempt, error);
}

bool link_has_tried(const struct link *link)
{
	return link->has_tried;
}

struct triplane *link_get(const struct link *link)
{
	return link->triplane;
}

int link_get_fd(const struct link *link)
{
	return link->fd;
}

static void complain(struct link *link, const struct error *error)
{
	if (strcmp(error->text, link->logged.text) != 0)
		log_warning(link->log, "%s; trying again", error->text);
	link->logged = *error;
}

static void keep_trying(struct link *link)
{
	struct error error;
	uint64_t ticks;

	if (link->attempt) {
		if (job_is_done(&link->attempt->job) && join_attempt(link, &error) < 0)
			complain(link, &error);
	} else if (read(link->timer_fd, &ticks, sizeof(ticks)) > 0 &&
		   start_attempt(link, &error) < 0) {
		complain(link, &error);
		retry_later(link);
	}
}

void link_dispatch(struct link *link)
{
	const struct triplane_event *event;
	struct error error;
	int result = 1;

	if (!link->triplane) {
		keep_trying(link);
		return;
	}
	/* Only so many, since handling one may cause the next; the descriptor stays readable. */
	for (int count = 0; result > 0 && count < 64; count++) {
		result = triplane_next_event(link->triplane, 0, &event);
		if (result > 0 && link->handler->event)
			link->handler->event(link->data, event);
	}
	if (result < 0) {
		link_failure(link->triplane, &error);
		complain(link, &error);
		drop(link);
	}
}

enum link_wake link_wait(struct link *link, int fd, int timeout_ms)
{
	if (link->signal_fd < 0)
		link->signal_fd = signals_catch(SIGINT, SIGTERM);

	struct pollfd watched[] = {
		{ .fd = link->signal_fd, .events = POLLIN },
		{ .fd = link->fd, .events = POLLIN },
		{ .fd = fd, .events = POLLIN },
	};

	if (poll(watched, ARRAY_SIZE(watched), timeout_ms) <= 0)
		return LINK_WAKE_OTHER;
	if (watched[0].revents)
		return LINK_WAKE_STOP;
	if (watched[1].revents)
		link_dispatch(link);
	return watched[2].revents ? LINK_WAKE_READABLE : LINK_WAKE_OTHER;
}
