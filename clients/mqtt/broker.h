/* The connection to the broker, made again whenever it is lost. */
#ifndef TRIPLANE_MQTT_BROKER_H
#define TRIPLANE_MQTT_BROKER_H

#include <uv.h>

#include "clients/mqtt/options.h"
#include "common/log.h"

struct message {
	const char *topic;
	const void *payload;
	size_t size;
	/* The broker keeps it. MQTT 3.1.1 tells that only of one that is replayed. */
	bool retained;
	/* It is not new: the broker sent it because of a subscription. */
	bool replayed;
};

struct broker_handler {
	/* A new session, with no subscriptions. */
	void (*connected)(void *data);
	void (*message)(void *data, const struct message *message);
};

struct broker;

/* Does not connect yet. The arguments must outlive it. */
struct broker *broker_create(const struct bridge_options *options, uv_loop_t *loop,
			     const struct broker_handler *handler, void *data, struct log *log,
			     struct error *error);

/* After the loop has closed its handles. Takes NULL. */
void broker_destroy(struct broker *broker);

/* Call it last before each wait of the loop. Returns the longest wait in milliseconds, or -1. */
int broker_update(struct broker *broker);

/* Whether anything has come that the handler has not been given yet. */
bool broker_has_unread(const struct broker *broker);

/* These do nothing between connections. Each subscription, even a repeated one, has a replay. */
void broker_subscribe(struct broker *broker, const char *filter);
void broker_unsubscribe(struct broker *broker, const char *filter);
void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain);

/* The topic that the last will is for. */
void broker_set_available(struct broker *broker, bool available);

#endif
