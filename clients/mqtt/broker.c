#include "clients/mqtt/broker.h"

#include <mqtt_protocol.h>
#include <openssl/crypto.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

#include "clients/mqtt/login.h"
#include "common/clock.h"

#define FIRST_RETRY_MS 100
#define LONGEST_RETRY_MS 10000
/* A shorter session does not bring quick retries back: two panels with one id evict each other. */
#define STEADY_SESSION_MS 30000
#define SUSPICIOUS_SESSIONS 4
/* How often libmosquitto gets to see whether a ping is due. */
#define PING_CHECK_MS 2000
#define SUBSCRIPTION_REFUSED 0x80

/* MQTT 5 labels each message with the identifier of its subscription. */
enum subscription_id {
	SUBSCRIPTION_REPLAY = 1,
	SUBSCRIPTION_NEW,
};

struct broker {
	const struct bridge_options *options;
	uv_loop_t *loop;
	const struct broker_handler *handler;
	void *data;
	struct log *log;

	enum {
		BROKER_WAITING,
		BROKER_LOGGING_IN,
		BROKER_CONNECTED
	} state;
	/* While it logs in, the job's thread has this to itself. */
	struct login *login;
	uv_poll_t job_poll, socket_poll;
	int socket_events;
	/* Of the next try, or of the next check for a ping. */
	uint64_t due_ms;
	uint64_t connected_ms;
	int retry_ms, short_sessions;
	struct error logged;
};

static bool is_connected(const struct broker *broker)
{
	return broker->state == BROKER_CONNECTED;
}

/* Ends the try or the session. `advice` may be NULL. */
static void fail(struct broker *broker, const char *cause, const char *advice)
{
	const struct address *address = &broker->options->broker;
	bool was_connected = is_connected(broker);
	int length = (int)strlen(cause);
	struct error error;

	broker->short_sessions = was_connected ? broker->short_sessions + 1 : 0;
	if (was_connected && clock_now_ms() - broker->connected_ms >= STEADY_SESSION_MS) {
		broker->retry_ms = FIRST_RETRY_MS;
		broker->short_sessions = 0;
	}
	if (broker->short_sessions >= SUSPICIOUS_SESSIONS)
		advice = "has another panel the same --id?";
	error_format(&error, 0, "%s the broker at %s, port %u: %.*s; %s",
		     was_connected ? "lost" : "cannot connect to", address->host, address->port,
		     length - (length && cause[length - 1] == '.'), cause,
		     advice ? advice : "trying again");
	if (strcmp(error.text, broker->logged.text) != 0)
		log_warning(broker->log, "%s", error.text);
	broker->logged = error;

	if (was_connected)
		uv_close((uv_handle_t *)&broker->socket_poll, NULL);
	login_destroy(broker->login);
	broker->login = NULL;
	broker->state = BROKER_WAITING;
	broker->due_ms = clock_now_ms() + broker->retry_ms;
	broker->retry_ms = MIN(2 * broker->retry_ms, LONGEST_RETRY_MS);
}

static void on_message(struct mosquitto *client, void *data,
		       const struct mosquitto_message *message,
		       const mosquitto_property *properties)
{
	struct broker *broker = data;
	uint32_t id = 0;

	(void)client;
	mosquitto_property_read_varint(properties, MQTT_PROP_SUBSCRIPTION_IDENTIFIER, &id, false);
	broker->handler->message(broker->data,
				 &(struct message){
					 .topic = message->topic,
					 .payload = message->payloadlen ? message->payload : "",
					 .size = message->payloadlen,
					 .retained = message->retain,
					 .replayed = message->retain && id != SUBSCRIPTION_NEW,
				 });
}

static void on_subscribe(struct mosquitto *client, void *data, int id, int count,
			 const int *granted)
{
	struct broker *broker = data;

	(void)client, (void)id;
	if (count > 0 && granted[0] >= SUBSCRIPTION_REFUSED)
		log_warning(broker->log,
			    "the broker refused a subscription; check its access list");
}

/* Reads, writes and pings as far as that is possible without waiting. */
static void serve_socket(struct broker *broker)
{
	int result = mosquitto_loop(broker->login->client, 0, 1);

	if (result == MOSQ_ERR_SUCCESS && mosquitto_socket(broker->login->client) < 0)
		result = MOSQ_ERR_CONN_LOST;
	broker->due_ms = clock_now_ms() + PING_CHECK_MS;
	if (result != MOSQ_ERR_SUCCESS)
		fail(broker, mosquitto_strerror(result), NULL);
}

static void on_socket_ready(uv_poll_t *poll, int status, int events)
{
	struct broker *broker = poll->data;

	(void)events;
	/* libuv stops watching after an error. */
	if (status < 0)
		broker->socket_events = 0;
	serve_socket(broker);
}

static void start_session(struct broker *broker)
{
	struct mosquitto *client = broker->login->client;
	int result = uv_poll_init(broker->loop, &broker->socket_poll, mosquitto_socket(client));

	if (result < 0) {
		fail(broker, uv_strerror(result), NULL);
		return;
	}
	broker->socket_poll.data = broker;
	broker->socket_events = 0;
	mosquitto_user_data_set(client, broker);
	mosquitto_message_v5_callback_set(client, on_message);
	mosquitto_subscribe_callback_set(client, on_subscribe);
	broker->state = BROKER_CONNECTED;
	broker->connected_ms = clock_now_ms();
	broker->due_ms = broker->connected_ms + PING_CHECK_MS;
	broker->logged.text[0] = '\0';
	log_info(broker->log, "connected to the broker as %s/%s", broker->options->prefix,
		 broker->options->id);
	broker->handler->connected(broker->data);
}

static void on_login_done(uv_poll_t *poll, int status, int events)
{
	struct broker *broker = poll->data;

	(void)status, (void)events;
	uv_close((uv_handle_t *)poll, NULL);
	job_join(&broker->login->job);
	if (broker->login->accepted)
		start_session(broker);
	else
		fail(broker, broker->login->cause.text, broker->login->advice);
}

static int start_login(struct broker *broker, struct error *error)
{
	int result;

	if (!broker->login)
		broker->login = login_create(broker->options, error);
	if (!broker->login || job_start(&broker->login->job, error) < 0)
		return -1;
	result = uv_poll_init(broker->loop, &broker->job_poll, broker->login->job.fd);
	if (result < 0) {
		job_cancel(&broker->login->job);
		broker->login = NULL;
		return error_set(error, "%s", uv_strerror(result));
	}
	broker->job_poll.data = broker;
	uv_poll_start(&broker->job_poll, UV_READABLE, on_login_done);
	broker->state = BROKER_LOGGING_IN;
	return 0;
}

struct broker *broker_create(const struct bridge_options *options, uv_loop_t *loop,
			     const struct broker_handler *handler, void *data, struct log *log,
			     struct error *error)
{
	struct broker *broker = malloc(sizeof(*broker));

	if (!broker) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	*broker = (struct broker){ options, loop, handler, data, log, .retry_ms = FIRST_RETRY_MS };
	/* A login may still be running on its thread when the program exits. */
	OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, NULL);
	mosquitto_lib_init();
	/* The first is made now, so that a file that cannot be read stops the program. */
	broker->login = login_create(options, error);
	if (broker->login)
		return broker;
	broker_destroy(broker);
	return NULL;
}

void broker_destroy(struct broker *broker)
{
	if (!broker)
		return;
	if (is_connected(broker)) {
		/* If this is lost, so is the DISCONNECT, and the broker sends the will. */
		broker_set_available(broker, false);
		mosquitto_disconnect(broker->login->client);
	}
	if (broker->state == BROKER_LOGGING_IN) {
		job_cancel(&broker->login->job);
	} else {
		login_destroy(broker->login);
		mosquitto_lib_cleanup();
	}
	free(broker);
}

static void watch_socket(struct broker *broker)
{
	int events = UV_READABLE | (mosquitto_want_write(broker->login->client) ? UV_WRITABLE : 0);

	if (events != broker->socket_events)
		uv_poll_start(&broker->socket_poll, events, on_socket_ready);
	broker->socket_events = events;
}

int broker_update(struct broker *broker)
{
	uint64_t now_ms = clock_now_ms();
	struct error error;

	if (now_ms >= broker->due_ms) {
		if (is_connected(broker)) {
			serve_socket(broker);
			/* That may have brought a message, which the caller must see to. */
			return 0;
		}
		if (broker->state == BROKER_WAITING && start_login(broker, &error) < 0)
			fail(broker, error.text, NULL);
	}
	if (is_connected(broker))
		watch_socket(broker);
	return broker->state == BROKER_LOGGING_IN ? -1 : (int)(broker->due_ms - now_ms);
}

bool broker_has_unread(const struct broker *broker)
{
	struct pollfd input = { .events = POLLIN };

	if (!is_connected(broker))
		return false;
	input.fd = mosquitto_socket(broker->login->client);
	return poll(&input, 1, 0) > 0;
}

static void subscribe_as(struct broker *broker, const char *filter, enum subscription_id id)
{
	int options = MQTT_SUB_OPT_RETAIN_AS_PUBLISHED |
		      (id == SUBSCRIPTION_NEW ? MQTT_SUB_OPT_SEND_RETAIN_NEVER : 0);
	mosquitto_property *properties = NULL;

	mosquitto_property_add_varint(&properties, MQTT_PROP_SUBSCRIPTION_IDENTIFIER, id);
	mosquitto_subscribe_v5(broker->login->client, NULL, filter, 0, options, properties);
	mosquitto_property_free_all(&properties);
}

/*
 * Always at QoS 0, which keeps the messages in order: a broker holds back all but a few of those at
 * QoS 1, and lets the others pass. With a clean session, QoS 1 would not be any more reliable.
 */
void broker_subscribe(struct broker *broker, const char *filter)
{
	if (!is_connected(broker))
		return;
	if (broker->login->has_subscription_ids) {
		subscribe_as(broker, filter, SUBSCRIPTION_REPLAY);
		subscribe_as(broker, filter, SUBSCRIPTION_NEW);
	} else {
		mosquitto_subscribe(broker->login->client, NULL, filter, 0);
	}
}

void broker_unsubscribe(struct broker *broker, const char *filter)
{
	if (is_connected(broker))
		mosquitto_unsubscribe(broker->login->client, NULL, filter);
}

/* At most once: what is retained is sent afresh in each session, and a late key is a wrong one. */
void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain)
{
	if (is_connected(broker))
		mosquitto_publish(broker->login->client, NULL, topic, (int)strlen(payload), payload,
				  0, retain);
}

void broker_set_available(struct broker *broker, bool available)
{
	char topic[TOPIC_SIZE];

	broker_publish(broker, options_topic(broker->options, topic, "availability"),
		       available ? "online" : "offline", true);
}
