#include "clients/mqtt/login.h"

#include <errno.h>
#include <mqtt_protocol.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Also how long libmosquitto waits for the broker's answer. */
#define KEEPALIVE_S 30
#define NO_ANSWER (-1)

static const char *advise(int answer)
{
	switch (answer) {
	case CONNACK_REFUSED_PROTOCOL_VERSION:
		return "the bridge needs MQTT 3.1.1 or 5";
	case CONNACK_REFUSED_IDENTIFIER_REJECTED:
	case MQTT_RC_CLIENTID_NOT_VALID:
		return "the identifier is PREFIX-ID, so try a shorter --prefix or --id";
	case CONNACK_REFUSED_BAD_USERNAME_PASSWORD:
	case CONNACK_REFUSED_NOT_AUTHORIZED:
	case MQTT_RC_BAD_USERNAME_OR_PASSWORD:
	case MQTT_RC_NOT_AUTHORIZED:
		return "check --user and the password";
	case MQTT_RC_RETAIN_NOT_SUPPORTED:
		return "the bridge needs retained messages (in Mosquitto: retain_available true)";
	default:
		return NULL;
	}
}

static const char *describe(int answer)
{
	/* The two versions of MQTT have a word each for this. */
	if (answer == MQTT_RC_NOT_AUTHORIZED)
		answer = CONNACK_REFUSED_NOT_AUTHORIZED;
	return answer < MQTT_RC_UNSPECIFIED ? mosquitto_connack_string(answer)
					    : mosquitto_reason_string(answer);
}

/* A feature that the broker does not mention is there. */
static bool has_feature(const mosquitto_property *properties, int feature)
{
	uint8_t available = 1;

	mosquitto_property_read_byte(properties, feature, &available, false);
	return available;
}

static void on_answer(struct mosquitto *client, void *data, int answer, int flags,
		      const mosquitto_property *properties)
{
	struct login *login = data;

	(void)client, (void)flags;
	login->has_subscription_ids &= has_feature(properties, MQTT_PROP_SUBSCRIPTION_ID_AVAILABLE);
	if (answer == 0 && !has_feature(properties, MQTT_PROP_RETAIN_AVAILABLE))
		answer = MQTT_RC_RETAIN_NOT_SUPPORTED;
	login->answer = answer;
}

/* libmosquitto's log has the cause of a TLS failure, which its codes do not tell. */
static void on_log(struct mosquitto *client, void *data, int level, const char *text)
{
	struct login *login = data;

	(void)client;
	if (level == MOSQ_LOG_ERR && !login->cause.text[0])
		error_format(&login->cause, 0, "%s", text);
}

/* Returns whether another version of MQTT is worth a try. */
static bool try_version(struct login *login, int version)
{
	bool reached;
	int result;

	login->answer = NO_ANSWER;
	login->cause.text[0] = '\0';
	login->has_subscription_ids = version == MQTT_PROTOCOL_V5;
	mosquitto_int_option(login->client, MOSQ_OPT_PROTOCOL_VERSION, version);
	result = mosquitto_connect(login->client, login->address.host, login->address.port,
				   KEEPALIVE_S);
	reached = result == MOSQ_ERR_SUCCESS;
	while (result == MOSQ_ERR_SUCCESS && login->answer == NO_ANSWER)
		result = mosquitto_loop(login->client, -1, 1);

	login->accepted = login->answer == 0 && result == MOSQ_ERR_SUCCESS;
	login->advice = advise(login->answer);
	if (login->answer > 0) {
		error_format(&login->cause, 0, "%s", describe(login->answer));
	} else if (!login->accepted && !login->cause.text[0]) {
		error_format(&login->cause, 0, "%s", mosquitto_strerror(result));
		if (reached && result != MOSQ_ERR_KEEPALIVE)
			login->advice = "does it want TLS, or a certificate?";
	}
	return reached &&
	       (login->answer == NO_ANSWER || login->answer == CONNACK_REFUSED_PROTOCOL_VERSION ||
		login->answer == MQTT_RC_UNSUPPORTED_PROTOCOL_VERSION);
}

static void run(struct job *job)
{
	struct login *login = CONTAINER_OF(job, struct login, job);

	if (try_version(login, MQTT_PROTOCOL_V5))
		try_version(login, MQTT_PROTOCOL_V311);
	mosquitto_connect_v5_callback_set(login->client, NULL);
	mosquitto_log_callback_set(login->client, NULL);
}

static void destroy(struct job *job)
{
	login_destroy(CONTAINER_OF(job, struct login, job));
}

/* Without this, OpenSSL would ask for an encrypted key's passphrase at the terminal. */
static int no_passphrase(char *out, int size, int writing, void *data)
{
	(void)out, (void)size, (void)writing, (void)data;
	return 0;
}

static int set_up_tls(struct mosquitto *client, const struct bridge_options *options,
		      struct error *error)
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

static int set_up(struct login *login, const struct bridge_options *options, struct error *error)
{
	char name[TOPIC_SIZE];
	int result;

	snprintf(name, sizeof(name), "%s-%s", options->prefix, options->id);
	login->client = mosquitto_new(name, true, login);
	if (!login->client)
		return error_set(error, "cannot make an MQTT client: %s", strerror(errno));
	mosquitto_connect_v5_callback_set(login->client, on_answer);
	mosquitto_log_callback_set(login->client, on_log);
	mosquitto_int_option(login->client, MOSQ_OPT_TCP_NODELAY, 1);

	result = mosquitto_will_set(login->client, options_topic(options, name, "availability"),
				    strlen("offline"), "offline", 1, true);
	if (result == MOSQ_ERR_SUCCESS && options->user)
		result = mosquitto_username_pw_set(login->client, options->user,
						   options->password[0] ? options->password : NULL);
	if (result != MOSQ_ERR_SUCCESS)
		return error_set(error, "cannot use that user or prefix: %s",
				 mosquitto_strerror(result));
	return options->tls ? set_up_tls(login->client, options, error) : 0;
}

struct login *login_create(const struct bridge_options *options, struct error *error)
{
	struct login *login = malloc(sizeof(*login));

	if (!login) {
		error_format(error, 0, "out of memory");
		return NULL;
	}
	*login = (struct login){ .job = { .run = run, .destroy = destroy },
				 .address = options->broker };
	if (set_up(login, options, error) == 0)
		return login;
	login_destroy(login);
	return NULL;
}

void login_destroy(struct login *login)
{
	if (!login)
		return;
	mosquitto_destroy(login->client);
	free(login);
}
