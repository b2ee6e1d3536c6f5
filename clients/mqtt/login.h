/* One try to connect to the broker and log in. It blocks, so it is a job for a thread. */
#ifndef TRIPLANE_MQTT_LOGIN_H
#define TRIPLANE_MQTT_LOGIN_H

#include <mosquitto.h>

#include "clients/common/job.h"
#include "clients/mqtt/options.h"

struct login {
	struct job job;
	struct mosquitto *client;
	struct address address;

	/* After the job: whether the broker accepted it, or else why not and what to do. */
	bool accepted;
	struct error cause;
	const char *advice;
	/* An MQTT 5 feature that a broker may lack. */
	bool has_subscription_ids;

	/* The broker's reason code, or -1 until it has answered. */
	int answer;
};

/* Its job is ready to start. The client's user data is the login. */
struct login *login_create(const struct bridge_options *options, struct error *error);

/* Takes NULL. */
void login_destroy(struct login *login);

#endif
