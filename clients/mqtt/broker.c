#include "clients/mqtt/broker.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/clock.h"

#define KEEPALIVE_S 30
#define FIRST_RETRY_MS 100
#define LONGEST_RETRY_MS 10000
/* A shorter session does not bring quick retries back: two panels with one id evict each other. */
#define STEADY_SESSION_MS 30000
#define SUSPICIOUS_SESSIONS 4
/* How often libmosquitto gets to send pings, and what a full socket did not take. */
#define IDLE_TICK_MS 1000
#define BUSY_TICK_MS 20
#define SUBSCRIPTION_REFUSED 0x80

struct broker {
	const struct options *options;
	const struct broker_handler *handler;
	void *data;
	struct log *log;
	struct mosquitto *client;

	enum {
		BROKER_WAITING,
		BROKER_GREETING,
		BROKER_CONNECTED
	} state;
	uint64_t connected_ms, next_try_ms;
	int retry_ms, short_sessions;
	/* What libmosquitto said of this try, which its codes do not tell, and what was logged. */
	struct error cause, logged;
};

static bool is_connected(const struct broker *broker)
{
	return broker->state == BROKER_CONNECTED;
}

static void on_connect(struct mosquitto *client, void *data, int refusal)
{
	struct broker *broker = data;

	(void)client;
	if (refusal) {
		error_format(&broker->cause, 0, "%s Check --user and the password",
			     mosquitto_connack_string(refusal));
		return;
	}
	broker->state = BROKER_CONNECTED;
	broker->connected_ms = clock_now_ms();
	broker->logged.text[0] = '\0';
	log_info(broker->log, "connected to the broker as %s/%s", broker->options->prefix,
		 broker->options->id);
	broker->handler->connected(broker->data);
}

static void on_message(struct mosquitto *client, void *data,
		       const struct mosquitto_message *message)
{
	struct broker *broker = data;

	(void)client;
	broker->handler->message(broker->data, message);
}

static void on_subscribe(struct mosquitto *client, void *data, int id, int count,
			 const int *granted)
{
	struct broker *broker = data;

	(void)client, (void)id;
	if (count > 0 && granted[0] == SUBSCRIPTION_REFUSED)
		log_warning(broker->log,
			    "the broker refused a subscription; check its access list");
}

static void on_log(struct mosquitto *client, void *data, int level, const char *text)
{
	struct broker *broker = data;

	(void)client;
	if (level == MOSQ_LOG_ERR && !broker->cause.text[0])
		error_format(&broker->cause, 0, "%s", text);
}

/* Without this, OpenSSL would ask for an encrypted key's passphrase at the terminal. */
static int no_passphrase(char *out, int size, int writing, void *data)
{
	(void)out, (void)size, (void)writing, (void)data;
	return 0;
}

static int set_up_tls(struct mosquitto *client, const struct options *options, struct error *error)
{
	const char *files[] = { options->ca_file, options->cert_file, options->key_file };
	int result = MOSQ_ERR_SUCCESS;

	for (size_t i = 0; i < ARRAY_SIZE(files); i++)
		if (files[i] && access(files[i], R_OK) < 0)
			return error_set(error, "cannot read %s: %s", files[i], strerror(errno));
	if (!options->ca_file)
		result = mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
	/* libmosquitto takes a certificate only together with some authority. */
	if (result == MOSQ_ERR_SUCCESS)
		result = mosquitto_tls_set(client, options->ca_file,
					   options->ca_file ? NULL : "/etc/ssl/certs",
					   options->cert_file, options->key_file, no_passphrase);
	return result ? error_set(error, "cannot set TLS up: %s", mosquitto_strerror(result)) : 0;
}

static int set_up(struct broker *broker, struct error *error)
{
	const struct options *options = broker->options;
	char name[TOPIC_SIZE];
	int result;

	snprintf(name, sizeof(name), "%s-%s", options->prefix, options->id);
	broker->client = mosquitto_new(name, true, broker);
	if (!broker->client)
		return error_set(error, "cannot make an MQTT client: %s", strerror(errno));
	mosquitto_connect_callback_set(broker->client, on_connect);
	mosquitto_message_callback_set(broker->client, on_message);
	mosquitto_subscribe_callback_set(broker->client, on_subscribe);
	mosquitto_log_callback_set(broker->client, on_log);
	mosquitto_int_option(broker->client, MOSQ_OPT_TCP_NODELAY, 1);

	result = mosquitto_will_set(broker->client, options_topic(options, name, "availability"),
				    strlen("offline"), "offline", 1, true);
	if (result == MOSQ_ERR_SUCCESS && options->user)
		result = mosquitto_username_pw_set(broker->client, options->user,
						   options->password[0] ? options->password : NULL);
	if (result != MOSQ_ERR_SUCCESS)
		return error_set(error, "cannot use that user or prefix: %s",
				 mosquitto_strerror(result));
	return options->tls ? set_up_tls(broker->client, options, error) : 0;
}

struct broker *broker_create(const struct options *options, const struct broker_handler *handler,
			     void *data, struct log *log, struct error *error)
{
	struct broker *broker = malloc(sizeof(*broker));

	if (!broker) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	*broker = (struct broker){ options, handler, data, log, .retry_ms = FIRST_RETRY_MS };
	mosquitto_lib_init();
	if (set_up(broker, error) == 0)
		return broker;
	broker_destroy(broker);
	return NULL;
}

void broker_destroy(struct broker *broker)
{
	if (!broker)
		return;
	if (is_connected(broker)) {
		/* Should that not get through, neither does the goodbye, and the will is sent. */
		broker_set_available(broker, false);
		mosquitto_disconnect(broker->client);
	}
	mosquitto_destroy(broker->client);
	mosquitto_lib_cleanup();
	free(broker);
}

int broker_get_fd(const struct broker *broker)
{
	return broker->state == BROKER_WAITING ? -1 : mosquitto_socket(broker->client);
}

int broker_get_timeout_ms(const struct broker *broker)
{
	uint64_t now_ms = clock_now_ms();

	if (broker->state == BROKER_WAITING)
		return (int)(MAX(broker->next_try_ms, now_ms) - now_ms);
	if (broker->state == BROKER_GREETING || mosquitto_want_write(broker->client))
		return BUSY_TICK_MS;
	return IDLE_TICK_MS;
}

static const char *advice(const struct broker *broker)
{
	if (broker->short_sessions >= SUSPICIOUS_SESSIONS)
		return "; has another panel the same --id?";
	if (broker->state == BROKER_GREETING && !broker->cause.text[0])
		return "; does it want TLS, or a certificate?";
	return "; trying again";
}

static void fail(struct broker *broker, int result)
{
	const char *cause = broker->cause.text[0] ? broker->cause.text : mosquitto_strerror(result);
	const struct address *address = &broker->options->broker;
	bool was_connected = is_connected(broker);
	int length = (int)strlen(cause);
	struct error error;

	broker->short_sessions = was_connected ? broker->short_sessions + 1 : 0;
	if (was_connected && clock_now_ms() - broker->connected_ms >= STEADY_SESSION_MS) {
		broker->retry_ms = FIRST_RETRY_MS;
		broker->short_sessions = 0;
	}
	error_format(&error, 0, "%s the broker at %s, port %u: %.*s%s",
		     was_connected ? "lost" : "cannot connect to", address->host, address->port,
		     length - (length && cause[length - 1] == '.'), cause, advice(broker));
	if (strcmp(error.text, broker->logged.text) != 0)
		log_warning(broker->log, "%s", error.text);
	broker->logged = error;
	broker->state = BROKER_WAITING;
	broker->next_try_ms = clock_now_ms() + broker->retry_ms;
	broker->retry_ms = MIN(2 * broker->retry_ms, LONGEST_RETRY_MS);
}

static void leave(int number)
{
	(void)number;
	_exit(EXIT_SUCCESS);
}

/*
 * Only libmosquitto's blocking call tries each address of a name, and a silent host holds it for
 * minutes. With no session there is nothing to tidy, so a signal need not wait for it.
 */
static int connect_interruptibly(struct broker *broker)
{
	const struct address *address = &broker->options->broker;
	sigset_t signals, before;
	int result;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	signal(SIGINT, leave);
	signal(SIGTERM, leave);
	sigprocmask(SIG_UNBLOCK, &signals, &before);
	result = mosquitto_connect(broker->client, address->host, address->port, KEEPALIVE_S);
	sigprocmask(SIG_SETMASK, &before, NULL);
	return result;
}

void broker_dispatch(struct broker *broker)
{
	int result = MOSQ_ERR_SUCCESS;

	if (broker->state != BROKER_WAITING) {
		result = mosquitto_loop(broker->client, 0, 1);
	} else if (clock_now_ms() >= broker->next_try_ms) {
		broker->cause.text[0] = '\0';
		result = connect_interruptibly(broker);
		if (result == MOSQ_ERR_SUCCESS)
			broker->state = BROKER_GREETING;
	}
	if (result != MOSQ_ERR_SUCCESS)
		fail(broker, result);
}

void broker_subscribe(struct broker *broker, const char *filter)
{
	if (is_connected(broker))
		mosquitto_subscribe(broker->client, NULL, filter, 1);
}

/* At most once: what is retained is sent afresh in each session, and a late key is a wrong one. */
void broker_publish(struct broker *broker, const char *topic, const char *payload, bool retain)
{
	if (is_connected(broker))
		mosquitto_publish(broker->client, NULL, topic, (int)strlen(payload), payload, 0,
				  retain);
}

void broker_set_available(struct broker *broker, bool available)
{
	char topic[TOPIC_SIZE];

	broker_publish(broker, options_topic(broker->options, topic, "availability"),
		       available ? "online" : "offline", true);
}
