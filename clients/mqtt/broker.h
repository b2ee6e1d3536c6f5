/* The connection to the broker, made again whenever it is lost. */
#ifndef TRIPLANE_MQTT_BROKER_H
#define TRIPLANE_MQTT_BROKER_H

#include <mosquitto.h>

#include "clients/mqtt/options.h"
#include "common/log.h"

/* Both are called from broker_dispatch(). */
struct broker_handler {
	/* A new session, with no subscriptions. */
	void (*connected)(void *data);
	void (*message)(void *data, const struct mosquitto_message *message);
};

struct broker;

/* Does not connect yet. The arguments must outlive it. */
struct broker *broker_create(const struct options *options, const struct broker_handler *handler,
			     void *data, struct log *log, struct error *error);

/* Takes NULL. */
void broker_destroy(struct broker *broker);

/* Call broker_dispatch() when that descriptor, which may be -1, is readable, or after that long. */
int broker_get_fd(const struct broker *broker);
int broker_get_timeout_ms(const struct broker *broker);

/* May wait for a connection. SIGINT or SIGTERM then ends the program on the spot. */
void broker_dispatch(struct broker *broker);

/* These do nothing between connections. */
void broker_subscribe(struct broker *broker, const char *filter);
void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain);

/* The topic that the last will is for. */
void broker_set_available(struct broker *broker, bool available);

#endif
