#include "clients/webhook/senders.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "common/clock.h"

int senders_init(struct senders *senders, struct error *error)
{
	senders->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (senders->wake_fd < 0)
		return error_set(error, "cannot make a descriptor: %s", strerror(errno));
	pthread_mutex_init(&senders->mutex, NULL);
	list_init(&senders->waiting);
	list_init(&senders->busy);
	return 0;
}

void senders_finish(struct senders *senders)
{
	pthread_mutex_destroy(&senders->mutex);
	close(senders->wake_fd);
}

/* libmicrohttpd cannot answer in the middle of a body, and writes nothing while it reads one. */
static void interrupt(const struct sender *sender, unsigned int status, const char *cause)
{
	char answer[512];

	snprintf(answer, sizeof(answer),
		 "HTTP/1.1 %u Refused\r\nConnection: close\r\nContent-Type: text/plain\r\n"
		 "Content-Length: %zu\r\n\r\n%s\n",
		 status, strlen(cause) + 1, cause);
	log_warning(sender->senders->log, "%s: %u: %s", sender->address, status, cause);
	if (!sender->senders->encrypted)
		send(sender->fd, answer, strlen(answer), MSG_DONTWAIT | MSG_NOSIGNAL);
}

static void end(struct sender *sender)
{
	if (sender->state == SENDER_SENDING)
		interrupt(sender, 408, "the body came too slowly");
	shutdown(sender->fd, SHUT_RDWR);
	sender->state = SENDER_ENDED;
	sender->senders->count--;
	list_remove(&sender->link);
	list_append(&sender->senders->busy, &sender->link);
}

int senders_expire(struct senders *senders)
{
	uint64_t now_ms = clock_now_ms();
	eventfd_t wakes;
	int due_ms = -1;

	eventfd_read(senders->wake_fd, &wakes);
	pthread_mutex_lock(&senders->mutex);
	list_for_each(struct sender, sender, &senders->waiting, link) {
		if (sender->deadline_ms > now_ms) {
			due_ms = (int)(sender->deadline_ms - now_ms);
			break;
		}
		end(sender);
	}
	pthread_mutex_unlock(&senders->mutex);
	return due_ms;
}

/* A sender that has shown no token goes before one that has. */
static void make_room(struct senders *senders)
{
	for (enum sender_state state = SENDER_WAITING; state <= SENDER_SENDING; state++)
		list_for_each(struct sender, sender, &senders->waiting, link)
			if (senders->count >= SENDERS_MAX && sender->state == state)
				end(sender);
}

struct sender *sender_create(struct senders *senders, int fd)
{
	struct sender *sender = calloc(1, sizeof(*sender));
	struct sockaddr_storage peer = { 0 };

	if (!sender || (sender->fd = fcntl(fd, F_DUPFD_CLOEXEC, 3)) < 0) {
		free(sender);
		return NULL;
	}
	sender->senders = senders;
	if (getpeername(fd, (struct sockaddr *)&peer, &(socklen_t){ sizeof(peer) }) == 0)
		address_format(sender->address, (struct sockaddr *)&peer);
	pthread_mutex_lock(&senders->mutex);
	make_room(senders);
	senders->count++;
	list_append(&senders->busy, &sender->link);
	pthread_mutex_unlock(&senders->mutex);
	sender_enter(sender, SENDER_WAITING);
	return sender;
}

void sender_destroy(struct sender *sender)
{
	if (!sender)
		return;
	pthread_mutex_lock(&sender->senders->mutex);
	sender->senders->count -= sender->state != SENDER_ENDED;
	list_remove(&sender->link);
	pthread_mutex_unlock(&sender->senders->mutex);
	close(sender->fd);
	free(sender);
}

bool sender_enter(struct sender *sender, enum sender_state state)
{
	struct senders *senders = sender->senders;
	bool waits = state != SENDER_BEING_ANSWERED, is_open;

	pthread_mutex_lock(&senders->mutex);
	is_open = sender->state != SENDER_ENDED;
	if (is_open) {
		if (waits && list_empty(&senders->waiting))
			eventfd_write(senders->wake_fd, 1);
		sender->state = state;
		sender->deadline_ms = clock_now_ms() + senders->timeout_ms;
		list_remove(&sender->link);
		list_append(waits ? &senders->waiting : &senders->busy, &sender->link);
	}
	pthread_mutex_unlock(&senders->mutex);
	return is_open;
}

void sender_refuse(struct sender *sender, unsigned int status, const char *cause)
{
	/* With TLS, it gets its answer if the rest of the body comes in time. */
	if (sender->senders->encrypted || !sender_enter(sender, SENDER_WAITING))
		return;
	interrupt(sender, status, cause);
	/* The rest is still read, since closing with it unread can lose the answer on its way. */
	shutdown(sender->fd, SHUT_WR);
}
