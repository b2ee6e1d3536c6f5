/* triplane-webhook: takes readings and notices from any program that can call a URL. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "clients/common/signals.h"
#include "clients/webhook/http.h"
#include "common/text/decode.h"

#define MAX_PEM_SIZE (1 << 20)
#define MAX_TIMEOUT_MS (3600 * 1000)

struct webhook_options {
	const char *server, *cert_file, *key_file;
	struct address listen;
	uint32_t timeout_ms;
};

#define FIELD(name) offsetof(struct webhook_options, name)

static const struct program_option table[] = {
	PROGRAM_SERVER_OPTION(FIELD(server)),
	{ "listen", "HOST:PORT", field_address, FIELD(listen),
	  .help = "where to serve (default: 127.0.0.1:8336; port 0: any free one)" },
	{ "cert-file", "FILE", field_string, FIELD(cert_file),
	  .help = "serve HTTPS with this certificate" },
	{ "key-file", "FILE", field_string, FIELD(key_file),
	  .help = "the certificate's private key" },
	{ "timeout", "DURATION", field_duration, FIELD(timeout_ms),
	  .help = "how long the head and the body of a request may each take (default: 10s)" },
	{ 0 },
};

static int complete(void *data, struct error *error)
{
	const struct webhook_options *options = data;

	if (!options->cert_file != !options->key_file)
		return error_set(error, "give --cert-file and --key-file together");
	if (options->timeout_ms == 0 || options->timeout_ms > MAX_TIMEOUT_MS)
		return error_set(error, "--timeout must be more than 0, and at most 1h");
	return 0;
}

static int read_pem(const char *path, struct buffer *text, struct error *error)
{
	int fd, result;

	if (!path)
		return 0;
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return error_set(error, "cannot read %s: %s", path, strerror(errno));
	result = decode_fd(fd, MAX_PEM_SIZE, NULL, text, error);
	close(fd);
	if (result < 0 || !strstr((const char *)text->data, "-----BEGIN "))
		return error_set(error, "%s is not in PEM form", path);
	return 0;
}

static int serve(struct http *http, const struct address *listen, int stop_fd, struct error *error)
{
	struct pollfd fds[] = { { .fd = stop_fd, .events = POLLIN },
				{ .fd = http->senders->wake_fd, .events = POLLIN } };
	struct bound_address bound;
	int listen_fd = address_listen_first(listen, &bound, error);

	if (listen_fd < 0 || http_start(http, listen_fd, error) < 0)
		return -1;
	if (!bound.loopback && !http->key)
		log_warning(http->senders->log, "this is not HTTPS, so anyone who can watch the "
						"network can read the tokens");
	printf("%s://%s/\n", http->key ? "https" : "http", bound.text);
	fflush(stdout);
	while (!fds[0].revents)
		poll(fds, ARRAY_SIZE(fds), senders_expire(http->senders));
	http_stop(http);
	return 0;
}

static int run(void *data, struct log *log, struct error *error)
{
	const struct webhook_options *options = data;
	struct service service = { .picture_mutex = PTHREAD_MUTEX_INITIALIZER };
	struct senders senders = { .log = log,
				   .timeout_ms = options->timeout_ms,
				   .encrypted = options->key_file };
	struct buffer certificate = { 0 }, key = { 0 };
	/* Before any thread starts, so that all of them have these blocked. */
	int result = -1, stop_fd = signals_catch(SIGINT, SIGTERM);

	if (stop_fd < 0)
		return error_set(error, "cannot watch for signals: %s", strerror(errno));
	if (read_pem(options->cert_file, &certificate, error) == 0 &&
	    read_pem(options->key_file, &key, error) == 0 && senders_init(&senders, error) == 0) {
		struct http http = { .service = &service,
				     .senders = &senders,
				     .certificate = (const char *)certificate.data,
				     .key = (const char *)key.data };

		pool_init(&service.pool, options->server);
		result = serve(&http, &options->listen, stop_fd, error);
		pool_finish(&service.pool);
		senders_finish(&senders);
	}
	buffer_finish(&certificate);
	buffer_finish(&key);
	close(stop_fd);
	return result;
}

int main(int argc, char **argv)
{
	static const struct program program = {
		.name = "triplane-webhook",
		.summary = "Take readings and notices over HTTP, from senders that have a token.",
		.table = table,
		.complete = complete,
		.run = run,
	};
	struct webhook_options options = { .listen = { "127.0.0.1", 8336 }, .timeout_ms = 10000 };

	return program_main(&program, &options, argc, argv);
}
