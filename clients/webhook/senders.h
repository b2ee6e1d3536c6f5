/*
 * The open connections, and the time that each has left for its request. libmicrohttpd ends only a
 * silent connection, so one byte now and then would keep a place for ever. For any thread.
 */
#ifndef TRIPLANE_WEBHOOK_SENDERS_H
#define TRIPLANE_WEBHOOK_SENDERS_H

#include <pthread.h>
#include <stdint.h>

#include "common/list.h"
#include "common/log.h"
#include "common/net/address.h"

/* Past this many, the one that has waited longest gives up its place. */
#define SENDERS_MAX 64

struct senders {
	struct log *log;
	/* For a request to arrive whole. */
	uint32_t timeout_ms;
	/* An answer cannot be written past the library's TLS. */
	bool encrypted;
	/* An eventfd that is readable when senders_expire() may be due sooner. */
	int wake_fd;

	pthread_mutex_t mutex;
	/* Those that are not being answered come in the order of their deadlines. */
	struct list waiting, busy;
	size_t count;
};

enum sender_state {
	/* For a request, or the rest of its head. */
	SENDER_WAITING,
	/* Its token is good, and its body is still coming. */
	SENDER_SENDING,
	SENDER_BEING_ANSWERED,
	SENDER_ENDED,
};

struct sender {
	struct list link;
	struct senders *senders;
	/* Its own descriptor, so that the number is never another socket's. */
	int fd;
	char address[ADDRESS_TEXT_SIZE];
	enum sender_state state;
	uint64_t deadline_ms;
};

/* Set the first three members. Returns 0, or -1 with nothing to finish. */
int senders_init(struct senders *senders, struct error *error);
void senders_finish(struct senders *senders);

/* Ends the connections whose time is up. Returns the time until the next, or -1 for none. */
int senders_expire(struct senders *senders);

/* NULL when out of memory or descriptors. */
struct sender *sender_create(struct senders *senders, int fd);
/* Takes NULL. */
void sender_destroy(struct sender *sender);

/* Its time starts again, unless it is being answered. False if it has been ended. */
bool sender_enter(struct sender *sender, enum sender_state state);

/* Answers in the middle of a body. `cause` is short, and quotes nothing that was sent. */
void sender_refuse(struct sender *sender, unsigned int status, const char *cause);

#endif
